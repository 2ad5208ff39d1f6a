module

public meta import Lean.Meta.Match.MatcherApp.Basic
public meta import Lean.Meta.AppBuilder
public meta import Lean.Meta.RecExt
public meta import Lean.PrettyPrinter
public meta import Lean.Data.Json
public meta import Lean.Util.CollectFVars

/-!
Types and terms as JSON, with no polymorphism and no proofs.

A *symbol* is a constant with its types, instances and closed relations filled in. A function of the library also has
its lambdas filled in, so that each loop is a recursion of its own, and is written back just as Lean has it. Types, symbols and variables
have numbers, and each is declared once, in the next reply.
-/

public meta section

open Lean Meta

namespace Cinch

/-- A function of the arguments that are not filled in, with the context in which it makes sense. -/
structure Symbol where
  name : Name
  lambda : Expr
  context : LocalContext
  instances : LocalInstances
  deriving Inhabited

structure Exports where
  types : Array String := #[]
  symbols : Array Symbol := #[]
  variables : Array FVarId := #[]
  declarations : Array Json := #[]

abbrev ExportM := StateRefT Exports MetaM

def declare (declaration : Json) : ExportM Unit :=
  modify fun s => { s with declarations := s.declarations.push declaration }

def node (kind : String) (parts : Array Json) : Json := .arr (#[toJson kind] ++ parts)

def moduleOf (name : Name) : MetaM Name := do
  let env ← getEnv
  return (env.getModuleIdxFor? name).elim .anonymous (env.header.moduleNames[·]!)

def isLibrary (name : Name) : MetaM Bool := return [`Init, `Std, `Lean].contains (← moduleOf name).getRoot

def textOf (e : Expr) : MetaM String := return (← ppExpr e).pretty 100000

/-- The last part of a name, as it must be written. -/
def tagOf (name : Name) : MetaM String := do
  let last := (name.eraseMacroScopes.components.getLastD `x).toString
  return if ((Parser.getTokenTable (← getEnv)).find? last).isSome then s!"«{last}»" else last

def isRelationType (type : Expr) : MetaM Bool :=
  forallTelescopeReducing type (whnfType := true) fun xs result => return !xs.isEmpty && result.isProp

/-- Whether terms of this type are data, and no types, instances or proofs. -/
def isDataType (type : Expr) : MetaM Bool := do
  if (← isProp type) || (← isClass? type).isSome then return false
  forallTelescopeReducing type (whnfType := true) fun _ result => return result.isProp || !result.isSort

def isData (e : Expr) : MetaM Bool := do isDataType (← inferType e)

def mentionsData (e : Expr) : MetaM Bool := (collectFVars {} e).fvarIds.anyM (isData <| .fvar ·)

def constructorsOf (type : Expr) : MetaM (Array Expr) := do
  let .const name levels := type.getAppFn | return #[]
  let .inductInfo info ← getConstInfo name | return #[]
  return info.ctors.toArray.map fun c => mkAppN (.const c levels) (type.getAppArgs.take info.numParams)

/-- Whether a structure only puts several numbers or values together, as a range does. -/
def isFlat (constructor : Name) : MetaM Bool := do
  forallTelescope (← getConstInfo constructor).type fun xs _ => do
    let types ← (← xs.filterM (isData ·)).mapM (inferType ·)
    return types.size > 1 && types.all fun type => type.isFVar || type.isConstOf ``Nat

/-- The library's other structures, but for the basic ones, are there to hide how something is stored. -/
def isDatatype (name : Name) : MetaM Bool := do
  let .inductInfo info ← getConstInfo name | return false
  let basic := [`Init.Prelude, `Init.Core].contains (← moduleOf name)
  let hides := (← isLibrary name) && info.ctors.length == 1 && !basic && !(← info.ctors.allM isFlat)
  return info.numIndices == 0 && !info.isReflexive && !info.ctors.isEmpty && !hides &&
    ![``Nat, ``Int, ``Bool, ``Char, ``String, ``BitVec].contains name

/-- With a prime after each bound name, so that it captures nothing that is written into it. -/
partial def primed : Expr → Expr := Expr.replace fun
  | .lam name type body info =>
    let stem := ((name.eraseMacroScopes.toString.dropWhile '_').dropEndWhile '\'').toString
    some (.lam (.mkSimple (stem ++ "'")) type (primed body) info)
  | _ => none

mutual

/-- Types that differ only in values, such as `Fin 2` and `Fin n`, are one. -/
partial def typeOf (written : Expr) : ExportM Nat := withIncRecDepth do
  let type ← whnf (← instantiateMVars written)
  let (name, parts) ← match type with
    | .forallE .. => forallBoundedTelescope type (some 1) fun xs rest => do
      if ← isData xs[0]! then return ("->", #[← typeOf (← inferType xs[0]!), ← typeOf rest])
      return ("", #[← typeOf rest])
    | .sort _ => pure ("Prop", #[])
    | _ => do
      let parts ← (← type.getAppArgs.filterM (isType ·)).filterM (notM <| isProp ·)
      pure (toString type.getAppFn.constName? ++ toString (type.getAppFn.fvarId?.map (·.name)), ← parts.mapM typeOf)
  if name == "" then return parts[0]!
  let key := s!"{name} {parts}"
  if let some known := (← get).types.idxOf? key then return known
  let number := (← get).types.size
  modify fun s => { s with types := s.types.push key }
  let head := type.getAppFn.constName?
  let datatype ← head.elim (pure false) (isDatatype ·)
  let constructors ← (if datatype then constructorsOf type else pure #[] : MetaM _) >>= (·.mapM constructorOf)
  let name := head.elim (if type.isForall || type.isSort then name else "") toString
  declare (json% { type: $number, name: $name, text: $(← textOf (if type.isForall then type else written)),
                   parts: $parts, constructors: $constructors })
  return number

partial def constructorOf (constructor : Expr) : ExportM Json := do
  forallTelescopeReducing (← inferType constructor) fun xs _ => do
    let fields ← xs.mapM fun x => do
      let field ← x.fvarId!.getDecl
      let type ← if ← isData x then some <$> typeOf field.type else pure none
      return json% { name: $(← tagOf field.userName), type: $type,
                     explicit: $(field.binderInfo.isExplicit) }
    let symbol ← symbolOf constructor.getAppFn (constructor.getAppArgs ++ xs)
    return json% { symbol: $(symbol.1), tag: $(← tagOf constructor.getAppFn.constName!), fields: $fields }

/-- The symbol of a call, and its arguments that are data. -/
partial def symbolOf (head : Expr) (arguments : Array Expr) : ExportM (Nat × Array Expr) := do
  -- The parameters of a structure, such as the bound of a `Fin`, are no part of its values.
  let fixed := match (← getEnv).find? head.constName! with
    | some (.ctorInfo info) => info.numParams
    | _ => 0
  let field := ((← getEnv).getProjectionFnInfo? head.constName!).filter (!·.fromClass)
  let fixed := field.elim fixed (·.numParams)
  let name := head.constName!
  let specialises := (← isLibrary name) && ((← isRecursiveDefinition name) || name == ``forIn)
  let rec fill (call : Expr) (holes data : Array Expr) : List Expr → ExportM (Nat × Array Expr)
    | [] => return (← numberOf head.constName! holes call, data)
    | argument :: rest => do
      let .forallE _ type _ _ ← whnf (← inferType call) | throwError "too many arguments"
      if specialises && argument.eta.isLambda && (← isDataType type) then
        let captured ← (collectFVars {} argument).fvarIds.map Expr.fvar |>.filterM (isData ·)
        let fresh ← captured.mapIdxM fun i x => do
          let type ← inferType x
          return (Name.mkSimple s!"cinchHole{data.size + i}_", fun _ => pure type)
        return ← withLocalDeclsD fresh fun more =>
          fill (call.app (primed (argument.replaceFVars captured more))) (holes ++ more) (data ++ captured) rest
      let relation := (← isRelationType type) && !(← mentionsData argument) && !head.isConstOf ``Exists
      let isData := (← isDataType type) && !relation
      unless isData || (← isProp type) && (← isClass? type).isNone || type.hasAnyFVar (holes.contains <| .fvar ·) do
        return ← fill (call.app argument) holes data rest
      withLocalDeclD (.mkSimple (if isData then s!"cinchHole{data.size}_" else "cinchProof")) type fun hole =>
        fill (call.app hole) (holes.push hole) (if isData then data.push argument else data) rest
  fill (mkAppN head (arguments.take fixed)) #[] #[] (arguments.toList.drop fixed)

partial def numberOf (name : Name) (holes : Array Expr) (body : Expr) : ExportM Nat := do
  let lambda ← mkLambdaFVars holes body
  let same (other : Symbol) : MetaM Bool := pure (other.name == name) <&&> (pure (other.lambda == lambda) <||>
    try withNewMCtxDepth <| withReducibleAndInstances <| isDefEq other.lambda lambda catch _ => pure false)
  for other in (← get).symbols, number in [0:(← get).symbols.size] do
    if ← same other then return number
  let number := (← get).symbols.size
  let symbol := { name, lambda, context := ← getLCtx, instances := ← getLocalInstances }
  modify fun s => { s with symbols := s.symbols.push symbol }
  let env ← getEnv
  let library ← isLibrary name
  let kind := match env.find? name with
    | some (.ctorInfo _) => "constructor"
    | some (.inductInfo _) => "predicate"
    | none => "opaque"
    | _ => (env.getProjectionFnInfo? name).elim "function" (if ·.fromClass then "method" else "field")
  let shown ← if (← inferType body).isAppOf ``Id then mkAppM ``Id.run #[body] else pure body
  -- A notation of the user's may have a grammar of its own, into which no term fits.
  let template ← withOptions (·.setBool `pp.notation (library || name.isAnonymous)
    |>.setBool `pp.fieldNotation (kind != "constructor" && shown == body) |>.setBool `pp.proofs true) (textOf shown)
  let parameters ← (← holes.filterM (isData ·)).mapM fun hole => do typeOf (← inferType hole)
  let speaks := (env.find? name).elim #[] (·.type.getUsedConstants.map toString)
  let reference ← if name.isAnonymous then pure name else unresolveNameGlobalAvoidingLocals name
  declare (json% { symbol: $number, name: $(privateToUserName name |>.toString), reference: $(reference.toString),
                   kind: $kind, library: $library, template: $template, speaks: $speaks, parameters: $parameters,
                   result: $(← typeOf (← inferType body)) })
  return number

end

def variableOf (x : Expr) : ExportM Json := do
  if let some known := (← get).variables.idxOf? x.fvarId! then return toJson known
  let type ← typeOf (← inferType x)
  let number := (← get).variables.size
  modify fun s => { s with variables := s.variables.push x.fvarId! }
  declare (json% { "variable": $number, name: $(← tagOf (← x.fvarId!.getUserName)), of: $type })
  return toJson number

def variablesOf (xs : Array Expr) : ExportM Json := do
  return .arr (← (← xs.filterM (isData ·)).mapM variableOf)

mutual

/-- What has no form of its own is a symbol of its variables, which has no definition. -/
partial def termOf (e : Expr) : ExportM Json := withIncRecDepth do
  let e := (← instantiateMVars e).consumeMData.headBeta
  if let some json ← knownForm e then return json
  let free ← (collectFVars {} e).fvarIds.map Expr.fvar |>.filterM (isData ·)
  let renamed ← free.zipIdx.foldlM (init := ← getLCtx) fun context (x, i) =>
    return context.setUserName x.fvarId! (.mkSimple s!"cinchHole{i}_")
  let symbol ← withLCtx' renamed (numberOf .anonymous free e)
  return node "call" (#[toJson symbol] ++ (← free.mapM termOf))

partial def knownForm (e : Expr) : ExportM (Option Json) := do
  if let some n := e.rawNatLit? then return node "number" #[toString n]
  if e.isStringLit || e.isCharLit then return node "literal" #[← typeOf (← inferType e), ← textOf e]
  match e with
  | .letE _ _ value body _ => termOf (body.instantiate1 value)
  | .proj name index subject =>
    let some field := (getStructureInfo? (← getEnv) name).bind (·.fieldNames[index]?) | return none
    termOf (← mkProjection subject field)
  | .lam name type body _ => withLocalDeclD name type fun x => do
    let inner ← termOf (body.instantiate1 x)
    if ← isData x then return node "lambda" #[← variableOf x, inner] else return inner
  | .forallE name type body _ => withLocalDeclD name type fun x => do
    if ← isProp type then return node "implies" #[← termOf type, ← termOf (body.instantiate1 x)]
    if ← isData x then return node "forall" #[← variableOf x, ← termOf (body.instantiate1 x)] else return none
  | _ => e.withApp fun head arguments => do
    if let .fvar x := head then
      if let some value ← x.getValue? then return ← termOf (value.beta arguments)
      unless ← isData head do return none
      return ← applied (node "variable" #[← variableOf head]) arguments
    if head.isConst then callOf e head arguments
    else if e.isApp then applied (← termOf head) arguments
    else return none

partial def applied (function : Json) (arguments : Array Expr) : ExportM Json := do
  (← arguments.filterM (isData ·)).foldlM (init := function) fun f x => return node "apply" #[f, ← termOf x]

partial def callOf (e head : Expr) (arguments : Array Expr) : ExportM (Option Json) := do
  if e.isAppOfArity ``OfNat.ofNat 3 || e.isAppOfArity ``namedPattern 4 then
    let numeric := [``Nat, ``Int].any (← whnf arguments[0]!).isConstOf && e.nat?.isSome
    let some value ← (if numeric then pure arguments[1]? else unfoldDefinition? e : MetaM _) | return none
    return ← termOf value
  if e.isAppOfArity ``Exists 2 then
    if ← isProp arguments[0]! then return node "and" #[← termOf arguments[0]!, ← termOf (← etaExpand arguments[1]!)]
  if let some choice ← matchMatcherApp? e (alsoCasesOn := true) then return ← matchOf choice
  let arity ← forallTelescopeReducing (← getConstInfo head.constName!).type fun xs _ => pure xs.size
  if arguments.size < arity then
    return ← forallBoundedTelescope (← inferType e) (some 1) fun xs _ => do termOf (← mkLambdaFVars xs (mkAppN e xs))
  let (symbol, data) ← symbolOf head (arguments.take arity)
  applied (node "call" (#[toJson symbol] ++ (← data.mapM termOf))) (arguments.extract arity)

/-- The patterns of an alternative are the arguments of the motive in its type. -/
partial def matchOf (choice : MatcherApp) : ExportM Json := do
  let matcher := mkAppN (.const choice.matcherName choice.matcherLevels.toList) choice.params
  let rows ← forallTelescope (← inferType matcher) fun xs _ => do
    choice.alts.mapIdxM fun i alternative => do
      forallTelescope (← inferType xs[1 + choice.discrs.size + i]!) fun fields result => do
        let body := alternative.beta (fields ++ choice.remaining)
        let mut patterns := #[]
        for pattern in result.getAppArgs, subject in choice.discrs do
          if ← isData subject then patterns := patterns.push (← patternOf pattern)
        return Json.arr #[.arr patterns, ← termOf body]
  return node "match" #[.arr (← (← choice.discrs.filterM (isData ·)).mapM termOf), .arr rows]

/-- A name for a pattern is written out, as `["named", variable, pattern]`. -/
partial def patternOf (pattern : Expr) : ExportM Json := do
  if pattern.isAppOfArity ``namedPattern 4 then
    return node "named" #[← termOf (pattern.getArg! 1), ← patternOf (pattern.getArg! 2)]
  let some _ ← pattern.getAppFn.constName?.bindM (isCtor? ·) | termOf pattern
  let (symbol, data) ← symbolOf pattern.getAppFn pattern.getAppArgs
  return node "call" (#[toJson symbol] ++ (← data.mapM patternOf))

end

end Cinch
