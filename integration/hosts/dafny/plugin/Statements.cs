// Statements: `k` is the kind, and `from` and `to` are where the text stands.
using System.Collections.Generic;
using System.Linq;
using Microsoft.Dafny;

namespace Cinch;

internal partial class Exporter {
  private readonly Dictionary<Statement, int> labels = new(ReferenceEqualityComparer.Instance);

  private int Label(Statement statement) => labels.TryAdd(statement, labels.Count) ? labels.Count - 1 : labels[statement];

  private List<object?> Nodes(IEnumerable<Statement>? some) => (some ?? []).Select(Node).ToList();

  private object? Node(Statement? s) {
    if (s == null) return null;
    object Make(string k, object x) => new { k, label = Label(s), from = Start(s.StartToken), to = End(s.EndToken), x };
    return s switch {
      BlockLikeStmt block => Make("block", Nodes(block.Body)),
      VarDeclStmt declared => Make("var", new { variables = Numbers(declared.Locals), then = Node(declared.Assign) }),
      VarDeclPattern matched => Make("pattern", new { pattern = Pattern(matched.LHS), value = Node(matched.RHS) }),
      AssignStatement assign => Make("together", Nodes(assign.ResolvedStatements)),
      AssignOrReturnStmt propagated => Make("in turn", Nodes(propagated.ResolvedStatements)),
      SingleAssignStmt one => Make("assign", new { target = Node(one.Lhs), value = Value(one.Rhs) }),
      AssignSuchThatStmt chosen => Make("choose", new { targets = Nodes(chosen.Lhss), formula = Node(chosen.Expr), assumed = chosen.AssumeToken != null }),
      CallStmt call => Make("call", new { callee = Callee(call.MethodSelect), a = Nodes([call.Receiver, .. call.Args]), targets = Nodes(call.Lhs) }),
      IfStmt choice => Make("if", new { guard = Node(choice.Guard), binds = choice.IsBindingGuard, yes = Node(choice.Thn), no = Node(choice.Els) }),
      AlternativeStmt choice => Make("alternatives", Alternatives(choice.Alternatives)),
      NestedMatchStmt match => Make("match", new {
        subject = Node(match.Source),
        cases = match.Cases.Select(one => new { pattern = Pattern(one.Pat), body = Nodes(one.Body), to = End(one.EndToken) }).ToList()
      }),
      WhileStmt { Body: not null } loop => Make("while", new { clauses = Clauses(loop), guard = Node(loop.Guard), body = Node(loop.Body) }),
      ForLoopStmt { Body: not null } loop => Make("for", new {
        clauses = Clauses(loop), index = Number(loop.LoopIndex), start = Node(loop.Start), end = Node(loop.End), up = loop.GoingUp, body = Node(loop.Body)
      }),
      AlternativeLoopStmt loop => Make("while alternatives", new {
        clauses = Clauses(loop),
        cases = Alternatives(loop.Alternatives),
        start = Start(Preceding(loop.Alternatives[0].Guard.StartToken, loop.UsesOptionalBraces ? "{" : "case"))
      }),
      BreakOrContinueStmt jump => Make(jump.IsContinue ? "continue" : "break", Label(jump.TargetStmt)),
      ReturnStmt leaving => Make("return", Nodes(leaving.HiddenUpdate == null ? [] : new Statement[] { leaving.HiddenUpdate })),
      AssertStmt claim => Make("assert", Clause(claim.Expr)),
      PredicateStmt assumption => Make("assume", Clause(assumption.Expr)),
      BlockByProofStmt proved => Make("by", new { claim = Node(proved.Body), proof = Node(proved.Proof) }),
      CalcStmt calc => Make("calc", new { steps = calc.Steps.Select(Clause).ToList(), hints = Nodes(calc.Hints), result = Node(calc.Result) }),
      ForallStmt each => Make("forall", new {
        variables = Numbers(each.BoundVars), range = Node(each.Range), ensures = Clauses(each.Ens), body = Node(each.Body),
        assigns = each.Kind == ForallStmt.BodyKind.Assign ? Node(each.S0) : null,
        calls = each.Kind == ForallStmt.BodyKind.Call ? Node(each.S0) : null
      }),
      HideRevealStmt reveal => Make("reveal", reveal.OffsetMembers.Where(member => member is Function or ConstantField).Select(Number).ToList()),
      PrintStmt print => Make("print", Nodes(print.Args)),
      _ => Make(s.GetType() == typeof(LabeledStatement) ? "label" : "other", s.GetType().Name)
    };
  }

  private object Value(AssignmentRhs value) => value switch {
    ExprRhs plain => new { k = "value", it = Node(plain.Expr) },
    AllocateArray array => new {
      k = "array", t = Number(array.Type), dimensions = Nodes(array.ArrayDimensions), initial = Node(array.ElementInit),
      display = array.InitDisplay == null ? null : Nodes(array.InitDisplay)
    },
    AllocateClass made => new { k = "object", t = Number(made.Type), call = Node(made.InitCall) },
    _ => new { k = "any" }
  };

  private object Alternatives(List<GuardedAlternative> all) =>
    all.Select(one => new { guard = Node(one.Guard), binds = one.IsBindingGuard, body = Nodes(one.Body), to = End(one.EndToken) }).ToList();

  private object Clauses(LoopStmt loop) => new {
    invariants = Clauses(loop.Invariants),
    first = loop.Invariants is [var first, ..] ? Start(Preceding(first.E.StartToken, "invariant")) : null,
    decreases = Nodes(loop.Decreases.Expressions),
    inferred = loop.InferredDecreases || loop.Decreases.Expressions is null or [],
    frame = Frame(loop.Mod)
  };

  private static Token Preceding(Token token, string spelling) =>
    token.val == spelling || token.Prev == null ? token : Preceding(token.Prev, spelling);
}
