// The resolved program as plain data: the members of its source files, and all that they mention.
// Types, declarations and variables are numbered. A node is `{k: kind, ...}`.
using System.Collections.Generic;
using System.Linq;
using Microsoft.Dafny;
using Type = Microsoft.Dafny.Type;

namespace Cinch;

internal partial class Exporter(DafnyOptions options) {
  private readonly Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance);
  private readonly List<Declaration> wanted = [];
  private readonly List<object> variables = [];
  private readonly List<object> types = [];
  private bool assumes;

  public object Export(Program program) {
    var modules = program.RawModules().ToList();
    foreach (var member in modules.SelectMany(module => module.TopLevelDecls).OfType<TopLevelDeclWithMembers>()
               .SelectMany(owner => owner.Members).OfType<MethodOrFunction>().Where(IsInSource)) {
      Number(member);
    }
    var declarations = new List<object>();
    while (declarations.Count < wanted.Count) declarations.Add(Describe(wanted[declarations.Count]));
    return new {
      roots = program.Compilation.RootSourceUris.Where(uri => uri.IsFile).Select(uri => uri.LocalPath),
      files = program.Compilation.RootSourceUris.Concat(program.Compilation.Includes.Select(include => include.IncludedFilename))
        .Where(uri => uri.IsFile).Select(uri => uri.LocalPath),
      imports = modules.SelectMany(module => module.TopLevelDecls.OfType<ModuleDecl>()
        .Where(import => import is not ModuleExportDecl && import.Signature?.ModuleDef != null).Select(import =>
          new { into = module.FullDafnyName, name = import.Name, module = import.Signature.ModuleDef.FullDafnyName, opened = import.Opened })),
      declarations,
      variables,
      types
    };
  }

  private static bool IsInSource(Declaration declaration) =>
    declaration.Origin.Uri is { IsFile: true } uri && uri.LocalPath.EndsWith(".dfy") && !declaration.Name.StartsWith("reveal_");

  private int Number(Declaration declaration) {
    if (numbers.TryAdd(declaration, wanted.Count)) wanted.Add(declaration);
    return numbers[declaration];
  }

  private int Number(IVariable variable) {
    if (!numbers.ContainsKey(variable)) {
      var type = Number(variable.Type);
      numbers[variable] = variables.Count;
      variables.Add(new { name = variable.Name, type });
    }
    return numbers[variable];
  }

  private int Number(Type given) {
    var type = given.NormalizeExpandKeepConstraints();
    if (numbers.TryGetValue(type, out var known)) return known;
    var of = type.TypeArgs.Select(Number).ToList();
    types.Add(type switch {
      ArrowType => new { k = "arrow", of },
      UserDefinedType { ResolvedClass: { } named } => new { k = "named", of, id = Number(named) },
      BitvectorType bits => new { k = "bits", of, width = bits.Width },
      SetType { Finite: false } or MapType { Finite: false } => new { k = "other", of, name = type.ToString() },
      _ => new { k = type.GetType().Name, of, name = type.ToString() }
    });
    return numbers[type] = types.Count - 1;
  }

  private List<int> Numbers(IEnumerable<IVariable> some) => some.Select(Number).ToList();

  private static int[] Start(Token token) => [token.line, token.col];
  private static int[] End(Token token) => [token.line, token.col + token.val.Length];

  private object Describe(Declaration declaration) {
    assumes = false;
    var owner = declaration as TopLevelDecl ?? ((MemberDecl)declaration).EnclosingClass;
    return new {
      name = declaration.Name,
      module = owner?.EnclosingModuleDefinition?.FullDafnyName ?? "",
      owner = declaration is MemberDecl && owner is not DefaultClassDecl ? owner?.Name : "",
      file = IsInSource(declaration) ? declaration.Origin.Uri.LocalPath : "",
      from = Start(declaration.StartToken),
      to = End(declaration.EndToken),
      it = declaration is MemberDecl member ? DescribeMember(member) : DescribeType((TopLevelDecl)declaration),
      assumes
    };
  }

  private object DescribeType(TopLevelDecl type) {
    var of = type.TypeArgs.Select(Number).ToList();
    return type switch {
      TypeParameter parameter => new { k = "parameter", of, traits = parameter.Characteristics.ToString() },
      NonNullTypeDecl nonNull => new { k = "nonnull", of, basis = Number(nonNull.Rhs) },
      SubsetTypeDecl subset => new { k = "subset", of, basis = Number(subset.Rhs), variable = Number(subset.Var), constraint = Node(subset.Constraint) },
      NewtypeDecl { Var: null } plain => new { k = "newtype", of, basis = Number(plain.BaseType) },
      NewtypeDecl bounded => new { k = "newtype", of, basis = Number(bounded.BaseType), variable = Number(bounded.Var), constraint = Node(bounded.Constraint) },
      IndDatatypeDecl data => new {
        k = data is TupleTypeDecl ? "tuple" : "data",
        of,
        constructors = data.Ctors.Select(one => new {
          name = one.Name,
          fields = one.Formals.Select(field => new { name = field.HasName || data is TupleTypeDecl ? field.Name : "", type = Number(field.Type) }).ToList()
        }).ToList()
      },
      CoDatatypeDecl => new { k = "codata", of },
      ArrayClassDecl array => new { k = "array", of, dimensions = array.Dims },
      ClassLikeDecl { IsReferenceTypeDecl: true } owner => new {
        k = owner is ClassDecl and not IteratorDecl ? "class" : "trait",
        of,
        fields = owner.Members.Concat(owner.InheritedMembers).OfType<Field>().Where(field => !field.IsStatic && field is not ConstantField { Rhs: not null })
          .Select(field => new { name = field.Name, type = Number(field.Type), mutable = field.IsMutable }).ToList()
      },
      _ => new { k = "other", of }
    };
  }

  private object DescribeMember(MemberDecl member) {
    var of = member.EnclosingClass.TypeArgs.Concat((member as MethodOrFunction)?.TypeArgs ?? []).Select(Number).ToList();
    int? receiver = member.IsStatic ? null : Number(ModuleResolver.GetReceiverType(member.Origin, member));
    if (member is ConstantField constant) {
      return new { k = "constant", of, receiver, type = Number(constant.Type), value = Node(constant.Rhs), hidden = constant.IsOpaque };
    }
    var callable = (MethodOrFunction)member;
    var contract = new {
      parameters = Numbers(callable.Ins),
      requires = Clauses(callable.Req),
      ensures = Clauses(callable.Ens),
      decreases = Nodes(callable.Decreases.Expressions),
      inferred = ((ICallable)callable).InferredDecreases
    };
    if (callable is Function function) {
      var plain = function is not (ExtremePredicate or PrefixPredicate or TwoStateFunction) && function.EnclosingClass is not TraitDecl;
      return new {
        k = "function", of, receiver, contract,
        type = Number(function.ResultType),
        results = Numbers(function.Result == null ? [] : [function.Result]),
        frame = Frame(function.Reads),
        value = plain ? Node(function.Body) : null,
        start = function.Body == null ? null : Start(function.Body.StartToken),
        hidden = function.IsOpaque || Attributes.Contains(function.Attributes, "opaque"),
        recursive = function.IsRecursive
      };
    }
    var method = (MethodOrConstructor)callable;
    return new {
      k = method switch { Constructor => "constructor", Lemma => "lemma", { IsLemmaLike: true } => "special lemma", _ => "method" },
      of, receiver, contract,
      results = Numbers(method.Outs),
      frame = Frame(method.Mod),
      body = IsInSource(method) ? Node(method.Body) : null
    };
  }

  private List<object> Clauses(IEnumerable<AttributedExpression> clauses) =>
    clauses.Select(clause => Clause(clause.E)).ToList();

  private object Clause(Expression formula) =>
    new { formula = Node(formula), from = Start(formula.StartToken), to = End(formula.EndToken) };

  private List<object?>? Frame(Specification<FrameExpression> frame) =>
    frame.Expressions == null ? null : Nodes(frame.Expressions.Select(one => one.E));
}
