// Expressions: `k` is the kind, `t` the type and `a` the operands.
using System.Collections.Generic;
using System.Linq;
using Microsoft.BaseTypes;
using Microsoft.Dafny;

namespace Cinch;

internal partial class Exporter {
  private List<object?> Nodes(IEnumerable<Expression?>? some) => (some ?? []).Select(Node).ToList();

  private object? Node(Expression? given) {
    if (given == null) return null;
    var e = given.Resolved;
    if (e?.Type == null) return new { k = "other", t = Number(Type.Bool), a = new List<object>(), x = given.ToString() };
    object Make(string k, object? x, params Expression?[] operands) => new { k, t = Number(e.Type), a = Nodes(operands), x };
    return e switch {
      StaticReceiverExpr => null,
      StringLiteralExpr text => Make("string", Characters(text)),
      CharLiteralExpr character => Make("number", Util.UnescapedCharacters(options, (string)character.Value!, false).First().ToString()),
      LiteralExpr { Value: null } => Make("null", null),
      LiteralExpr { Value: bool truth } => Make("number", truth ? "1" : "0"),
      LiteralExpr { Value: BigDec real } => Make("decimal", new { mantissa = real.Mantissa.ToString(), exponent = real.Exponent }),
      LiteralExpr literal => Make("number", literal.Value!.ToString()),
      ThisExpr => Make("this", null),
      IdentifierExpr name => Make("variable", Number(name.Var)),
      BinaryExpr binary => Make("binary", binary.Op.ToString(), binary.E0, binary.E1),
      FreshExpr { At: null } fresh => Make("fresh", null, fresh.E),
      UnaryOpExpr { Op: UnaryOpExpr.Opcode.Not or UnaryOpExpr.Opcode.Cardinality } unary => Make(unary.Op.ToString(), null, unary.E),
      ConversionExpr conversion => Make("as", Number(conversion.ToType), conversion.E),
      ITEExpr { IsBindingGuard: false } choice => Make("if", null, choice.Test, choice.Thn, choice.Els),
      OldExpr { At: null } old => Make("old", null, old.Expr),
      SeqSelectExpr select => Make(select.SelectOne ? "index" : "slice", null, select.Seq, select.E0, select.E1),
      MultiSelectExpr select => Make("index", null, [select.Array, .. select.Indices]),
      SeqUpdateExpr update => Make("update", null, update.Seq, update.Index, update.Value),
      DisplayExpression display => Make("display", null, [.. display.Elements]),
      MapDisplayExpr map => Make("display", null, [.. map.Elements.SelectMany(entry => new[] { entry.A, entry.B })]),
      MultiSetFormingExpr forming => Make("multiset", null, forming.E),
      SeqConstructionExpr created => Make("seq", null, created.N, created.Initializer),
      DatatypeValue value => Make("construct", value.Ctor!.Name, [.. value.Arguments]),
      MemberSelectExpr { Member: Function or ConstantField { Rhs: not null } or ConstantField { IsStatic: true }, Member: not SpecialFunction } select =>
        Make("member", Callee(select), select.Obj),
      MemberSelectExpr select => Make("field", new { name = select.MemberName, mutable = select.Member is Field { IsMutable: true } }, select.Obj),
      FunctionCallExpr { Function: SpecialFunction } special => Make("special", special.Name, [special.Receiver, .. special.Args]),
      FunctionCallExpr call => Make("call", Callee(call.Function, call.TypeApplication_AtEnclosingClass, call.TypeApplication_JustFunction), [call.Receiver, .. call.Args]),
      ApplyExpr apply => Make("apply", null, [apply.Function, .. apply.Args]),
      LambdaExpr lambda => Make(lambda.Reads.Expressions is [_, ..] ? "reading lambda" : "lambda", Numbers(lambda.BoundVars), lambda.Range, lambda.Term),
      MapComprehension map => Make("map", Numbers(map.BoundVars), map.Range, map.Term, map.TermLeft),
      ComprehensionExpr binder => Make(binder switch { ForallExpr => "forall", ExistsExpr => "exists", _ => "set" }, Numbers(binder.BoundVars), binder.Range, binder.Term),
      LetExpr let => Make(let.Exact ? "let" : "choose", let.LHSs.Select(Pattern).ToList(), [let.Body, .. let.RHSs]),
      NestedMatchExpr match => Make("match", match.Cases.Select(one => Pattern(one.Pat)).ToList(), [match.Source, .. match.Cases.Select(one => one.Body)]),
      StmtExpr hinted => Hinted(hinted),
      _ => Make("other", given.ToString())
    };
  }

  private object? Hinted(StmtExpr hinted) {
    assumes |= hinted.S is not (AssertStmt or HideRevealStmt);
    return Node(hinted.E);
  }

  private List<int> Characters(StringLiteralExpr text) =>
    Util.UnescapedCharacters(options, (string)text.Value!, text.IsVerbatim).ToList();

  private object Callee(MemberSelectExpr select) =>
    Callee(select.Member, select.TypeApplicationAtEnclosingClass, select.TypeApplicationJustMember);

  private object Callee(MemberDecl member, List<Type> outer, List<Type> own) =>
    new { id = Number(member), of = outer.Concat(own).Select(Number).ToList() };

  private object Pattern<T>(CasePattern<T> pattern) where T : class, IVariable =>
    pattern.Var != null
      ? new { variable = Number(pattern.Var) }
      : new { constructor = pattern.Ctor!.Name, a = (pattern.Arguments ?? []).Select(Pattern).ToList() };

  private object Pattern(ExtendedPattern pattern) => pattern switch {
    LitPattern literal => new { literal = Node(literal.OptimisticallyDesugaredLit) },
    DisjunctivePattern any => new { any = any.Alternatives.Select(Pattern).ToList() },
    IdPattern { ResolvedLit: { } literal } => new { literal = Node(literal) },
    IdPattern { Ctor: { } one } built => new { constructor = one.Name, a = (built.Arguments ?? []).Select(Pattern).ToList() },
    IdPattern { BoundVar: { } variable } => new { variable = Number(variable) },
    _ => new { wildcard = true }
  };
}
