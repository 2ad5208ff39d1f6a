module

public meta import Cinch.Terms
public meta import Lean.Meta.Eqns
public meta import Lean.Meta.Tactic.Delta
public meta import Lean.Meta.Tactic.Simp.Main
public meta import Lean.Meta.Tactic.Simp.Attr

/-! What Lean knows about a symbol, in each of the ways that Cinch may ask for it. -/

public meta section

open Lean Meta

namespace Cinch

/-- Runs `k` on variables for the arguments of a symbol, and on its call. -/
def withCall {α : Type} (symbol : Symbol) (k : Array Expr → Expr → ExportM α) : ExportM α :=
  withLCtx symbol.context symbol.instances (lambdaTelescope symbol.lambda k)

/-- By its equation lemma. A method of a class is what its instance says. -/
def unfolded (name : Name) (call : Expr) : MetaM (Option Expr) := do
  if let some (_, _, a, b) := call.app4? ``BEq.beq then
    let lawful := mkAppN (.const ``LawfulBEq call.getAppFn.constLevels!) (call.getAppArgs.take 2)
    if (← synthInstance? lawful).isSome then return ← mkEq a b
  if ← isProjectionFn name then return ← unfoldProjInst? call
  unless ← isRecursiveDefinition name do
    if let some value ← withTransparency .all (delta? call) then return value
  let some equation ← getUnfoldEqnFor? name | return none
  let (_, _, statement) ← forallMetaTelescope (← inferType (← mkConstWithFreshMVarLevels equation))
  let some (_, left, right) := statement.eq? | return none
  unless ← isDefEq left (call.getAppPrefix left.getAppNumArgs) do return none
  return (← instantiateMVars right).beta (call.getAppArgs.extract left.getAppNumArgs)

/-- What `simp` makes of `e`, if anything. It also gets those of the theorems `extra` that there are. -/
def simplified (e : Expr) (extra : Array Name := #[]) : MetaM (Option (Expr × Array String)) := do
  let (env, usual) := (← getEnv, ← getSimpTheorems)
  let extra := extra.toList.eraseDups.toArray.filter fun name => env.contains name && !usual.isLemma (.decl name)
  let theorems ← extra.foldlM (·.addConst ·) usual
  let (result, _) ← simp e (← Simp.mkContext (simpTheorems := #[theorems])) #[← Simp.getSimprocs]
  return if (result.expr.find? (· == e)).isSome then none else (result.expr, extra.map toString)

def equationOf (symbol : Symbol) (simplify : Bool) : ExportM Json := withCall symbol fun xs call => do
  let some body ← (if simplify then (·.map (·.1)) <$> simplified call else unfolded symbol.name call : MetaM _)
    | return .null
  -- A proof meets a `do` block as `simp` leaves it, which is often as a fold.
  let body ← if body.getUsedConstants.contains ``Id.run then (·.elim body (·.1)) <$> simplified body else pure body
  return json% { parameters: $(← variablesOf xs), body: $(← termOf body), lemmas: [] }

/-- By what `simp` gives for each constructor in one argument. For `List.range` and `Nat.succ` it also tries
`List.range_succ`, as the library names such lemmas. -/
def casesOf (symbol : Symbol) : ExportM Json := withCall symbol fun xs whole => do
  for x in xs, position in [0:xs.size] do
    let mut rows := #[]
    let mut lemmas := #[]
    let type ← whnf (← inferType x)
    let splits ← pure (whole.getAppArgs.contains x) <&&> isData x <&&> (pure (type.isConstOf ``Nat) <||> type.getAppFn.constName?.elim (pure false) (isDatatype ·))
    let constructors ← if splits then constructorsOf type else pure #[]
    for constructor in constructors do
      let name := constructor.getAppFn.constName!
      let usual := symbol.name.appendAfter s!"_{name.getString!}"
      let row ← forallTelescopeReducing (← inferType constructor) fun fields _ => do
        let pattern := mkAppN constructor fields
        lambdaTelescope (symbol.lambda.beta ((xs.take position).push pattern)) fun rest call => do
          let row (value : Json) := return Json.arr #[.arr #[← patternOf pattern], value]
          let some (value, used) ← simplified call #[usual, usual.updatePrefix name.getPrefix]
            -- A proof among the arguments may rule the case out, as that of `xs[i]` does for `[]`.
            | if fields.isEmpty && (← rest.anyM (isProof ·)) then return some (← row (node "any" #[← typeOf (← inferType call)]), #[])
              else return none
          -- `simp` may have done no more than write the pattern in another way, as `n + 1` for `n.succ`.
          if value.isAppOf symbol.name then
            if ← withDefault (value.getAppArgs.anyM (isDefEq pattern ·)) then return none
          return some (← row (← termOf (value.replaceFVars rest (xs.extract (position + 1)))), used)
      let some (row, used) := row | break
      rows := rows.push row
      lemmas := lemmas ++ used
    if !rows.isEmpty && rows.size == constructors.size then
      let body := node "match" #[.arr #[← termOf x], .arr rows]
      return json% { parameters: $(← variablesOf xs), body: $body, lemmas: $lemmas }
  return .null

/-- What `simp` says of one symbol on the result of another, as a formula. -/
def lawOf (outer inner : Symbol) (position : Nat) : ExportM Json :=
  let context := inner.context.foldl (init := outer.context) fun all x =>
    if all.contains x.fvarId then all else all.addDecl (x.setIndex all.numIndices)
  withLCtx context outer.instances <| lambdaTelescope outer.lambda fun xs call =>
  lambdaTelescope inner.lambda fun ys value => do
    let hole := (← xs.filterM (isData ·))[position]!
    let nested := call.replaceFVar hole value
    if (← xs.anyM (isProof ·)) then return .null
    let some (result, _) ← simplified nested | return .null
    termOf (← mkForallFVars (xs.erase hole ++ ys) (← mkEq nested result))

def rulesOf (symbol : Symbol) : ExportM Json := withCall symbol fun xs call => do
  let info ← getConstInfoInduct symbol.name
  let parameters := xs.filter (call.getAppArgs.take info.numParams).contains
  let rules ← (← constructorsOf call).mapM fun rule => do
    forallTelescope (← inferType rule) fun fields conclusion => do
      let fields ← fields.mapM fun x => do
        let field ← x.fvarId!.getDecl
        let json := json% { name: $(field.userName.eraseMacroScopes.toString), explicit: $(field.binderInfo.isExplicit),
                            recursive: $(field.type.getForallBody.isAppOf symbol.name) }
        if ← isProof x then return json.setObjVal! "premise" (← termOf field.type)
        if ← isData x then return json.setObjVal! "variable" (← variableOf x)
        return json
      let name := rule.getAppFn.constName!
      return json% { name: $(← tagOf name), reference: $((← unresolveNameGlobalAvoidingLocals name).toString),
                     fields: $fields, conclusion: $(← termOf conclusion) }
  return json% { parameters: $(← variablesOf parameters), rules: $rules }

def bodyOf : Expr → Expr
  | .lam _ _ body _ => bodyOf body
  | e => e

/-- The forms of a statement at those types at which the exported symbols stand. -/
def instancesOf (statement : Expr) : ExportM (Array Json) := do
  let symbols := (← get).symbols
  let mut found := #[]
  for first in #[none] ++ (symbols.filter (statement.getUsedConstants.contains ·.name)).map some do
    let instance? ← withNewMCtxDepth do
      let levels := (collectLevelParams {} statement).params.toList
      let general := statement.instantiateLevelParams levels (← mkFreshLevelMVars levels.length)
      let (xs, _, body) ← forallMetaTelescope general
      let statics ← xs.filterM fun x => notM (isData x <||> isProof x)
      let whole ← mkForallFVars (xs.filter (!statics.contains ·)) body (binderInfoForMVars := .default)
      for symbol in first.toArray ++ symbols do
        let fixed := (bodyOf symbol.lambda).getAppArgs.takeWhile (!·.hasLooseBVars)
        let whole ← instantiateMVars whole
        if let some call := whole.find? fun e => e.isAppOfArity symbol.name fixed.size && !e.hasLooseBVars && e.hasMVar then
          try discard <| isDefEq call (mkAppN (bodyOf symbol.lambda).getAppFn fixed) catch _ => pure ()
      for x in statics do
        if let some value ← (try synthInstance? (← inferType x) catch _ => pure none) then discard <| isDefEq x value
      let whole ← instantiateMVars whole
      return if whole.hasMVar then none else some whole
    if let some whole := instance? then
      unless found.contains whole do found := found.push whole
  found.mapM termOf

end Cinch
