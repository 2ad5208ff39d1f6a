module

public meta import Cinch.Definitions
public meta import Lean.Elab.Tactic.ElabTerm

/-!
Answers the requests of `cinch lean`, a line of JSON each, until it has a result. Cinch chooses every step. The proof
is made of the tactics that Lean has run, so nothing that Cinch says is believed.
-/

public meta section

open Lean Meta Elab Tactic

namespace Cinch

/-- Whether some variable or hypothesis has no name that a proof could use. -/
def hasHiddenNames (goal : MVarId) : MetaM Bool := goal.withContext do
  let context ← getLCtx
  context.anyM fun x => do
    let named := !x.userName.hasMacroScopes && (context.findFromUserName? x.userName).any (·.fvarId == x.fvarId)
    return !x.isImplementationDetail && !named && (← isClass? x.type).isNone

def describe (goal : MVarId) : ExportM Json := goal.withContext do
  let mut locals := #[]
  for x in ← getLCtx do
    if x.isImplementationDetail then continue
    let json := json% { name: $(← tagOf x.userName), value: $(x.isLet),
                        "instance": $((← isClass? x.type).isSome),
                        head: $(toString ((← instantiateMVars x.type).consumeMData.getAppFn.constName?.getD .anonymous)) }
    locals := locals.push <| ←
      if ← isProp x.type then json.setObjVal! "hypothesis" <$> termOf x.type
      else if ← isData x.toExpr then json.setObjVal! "variable" <$> variableOf x.toExpr
      else pure json
  let target ← instantiateMVars (← goal.getType)
  let binders ← forallTelescope target fun xs _ => xs.mapM fun x => do
    let name ← x.fvarId!.getUserName
    return json% { name: $(if name.hasMacroScopes then "" else name.toString), proof: $(← isProof x) }
  let claim ← if ← isProp target then termOf target else pure .null
  return json% { locals: $locals, binders: $binders, target: $claim, negated: $(target.consumeMData.isAppOf ``Not) }

/-- The statements of `given`, and of the earlier theorems of this file that speak of an exported function. -/
def factsFor (given : Array (String × Expr)) : ExportM Json := do
  let known := (← get).symbols.map (·.name)
  let mut facts := given
  for (name, info) in (← getEnv).constants.map₂ do
    let own ← info.type.getUsedConstants.filterM (notM <| isLibrary ·)
    if info.isTheorem && own.any known.contains && !(privateToUserName name).isInternalDetail &&
        (← findDeclarationRanges? name).isSome && !(← collectAxioms name).contains ``sorryAx then
      facts := facts.push ((← unresolveNameGlobalAvoidingLocals name).toString, info.type)
  let exported ← facts.mapIdxM fun i (text, statement) =>
    return json% { text: $text, given: $(decide (i < given.size)), forms: $(← instancesOf statement) }
  return json% { facts: $exported }

/-- Some procedures count no heartbeats, so there is a limit in time too. -/
def within {α : Type} (heartbeats milliseconds : Nat) (run : TacticM α) : TacticM (Option α) := do
  let stop ← IO.CancelToken.new
  let editor := (← readThe Core.Context).cancelTk?
  let due := (← IO.monoMsNow) + milliseconds
  discard <| IO.asTask (prio := .dedicated) do
    while !(← stop.isSet) && (← IO.monoMsNow) < due && !(← editor.elim (pure false) (·.isSet)) do IO.sleep 20
    stop.set
  let limited := withCurrHeartbeats <|
    withTheReader Core.Context ({ · with maxHeartbeats := heartbeats * 1000, cancelTk? := stop }) run
  -- The usual `catch` lets an interruption through.
  let always : MonadAlwaysExcept Exception TacticM := inferInstance
  let result ← always.except.tryCatch (some <$> limited) fun _ => pure none
  stop.set
  Core.checkInterrupted
  return result

/-- Runs `text` on a copy of `goal`. If it succeeds, the copy takes the place of any earlier one in the proof. -/
def attempt (goal : MVarId) (text : String) (heartbeats milliseconds : Nat) : TacticM (Option (List MVarId)) := do
  let .ok script := Parser.runParserCategory (← getEnv) `tactic s!"(\n{text}\n)" | return none
  let saved ← saveState
  let messages ← Core.getMessageLog
  let run : TacticM (List MVarId) := goal.withContext do
    let copy ← mkFreshExprSyntheticOpaqueMVar (← goal.getType)
    setGoals [copy.mvarId!]
    Core.resetMessageLog
    withEnableInfoTree false <| Term.withoutErrToSorry <| withoutRecover <| Term.withSynthesize <| evalTactic script
    if let some complaint := (← Core.getMessageLog).toList.find? (·.severity != .information) then throwError complaint.data
    goal.assign copy
    getUnsolvedGoals
  let result ← within heartbeats milliseconds run
  if result.isNone then saved.restore
  Core.setMessageLog messages
  return result

/-- The claim that `goal` does not hold for all values of its variables. -/
def denialOf (goal : MVarId) : MetaM MVarId := goal.withContext do
  let locals := (← getLCtx).decls.toArray.filterMap (·.filter (!·.isImplementationDetail)) |>.map (·.toExpr)
  let claim ← instantiateMVars (← mkForallFVars locals (← goal.getType) (usedLetOnly := false))
  let levels := (collectLevelParams {} claim).params.toList
  let claim := (claim.instantiateLevelParams levels (levels.map fun _ => .zero)).replaceLevel
    fun level => if level.isMVar then some .zero else none
  return (← mkFreshExprMVarAt {} #[] (mkNot claim)).mvarId!

def answerTo (request : Json) (goal : MVarId) (given : Array (String × Expr)) : ExportM Json := do
  let symbol (key : String) : ExportM Symbol := return (← get).symbols[← ofExcept (request.getObjValAs? Nat key)]!
  match ← ofExcept (request.getObjValAs? String "ask") with
  | "hidden" => toJson <$> hasHiddenNames goal
  | "goal" => describe goal
  | "facts" => goal.withContext (factsFor given)
  | "equation" => equationOf (← symbol "symbol") false
  | "simplified" => equationOf (← symbol "symbol") true
  | "cases" => casesOf (← symbol "symbol")
  | "rules" => rulesOf (← symbol "symbol")
  | "law" => lawOf (← symbol "symbol") (← symbol "inner") (← ofExcept (request.getObjValAs? Nat "position"))
  | other => throwError "cinch: the program asks for '{other}'; it is not of this package's version"

def start : MetaM (IO.Process.Child { stdin := .piped, stdout := .piped }) := do
  IO.Process.spawn { cmd := (← IO.getEnv "CINCH").getD "cinch", args := #["lean"], stdin := .piped, stdout := .piped }

/-- Waits for a line, and stops when the editor cancels. -/
def nextLine (output : IO.FS.Handle) : CoreM String := do
  let line ← IO.asTask (prio := .dedicated) output.getLine
  while !(← IO.hasFinished line) do
    Core.checkInterrupted
    discard <| IO.waitAny [line, ← IO.asTask (prio := .dedicated) (IO.sleep 50 *> pure "")]
  ofExcept line.get

/-- Closes `goal` and returns the text of its proof, or throws what Cinch reports. -/
def converse (goal : MVarId) (given : Array Syntax) (settings : Json) : TacticM String := do
  let given ← given.filterMapM fun fact => do
    let proof := (← abstractMVars (← elabTermForApply fact (mayPostpone := false))).expr
    unless ← isProof proof do return none
    return some ((fact.reprint.getD "").trimAscii.toString, ← inferType proof)
  let child ← start
  let send (json : Json) : IO Unit := do child.stdin.putStrLn json.compress; child.stdin.flush
  let mut goals := #[goal]
  let mut exports : Exports := {}
  try
    try send (settings.setObjVal! "version" (1 : Nat)) catch _ => pure ()
    repeat
      let .ok request := Json.parse (← nextLine child.stdout)
        | throwError "cinch: the program `{(← IO.getEnv "CINCH").getD "cinch"}` gave no answer. To get it, run \
            `scripts/setup` in Cinch's repository; then put its `build/bin` on the path, or set CINCH to the program."
      if let .ok proof := request.getObjValAs? String "proof" then
        if (← instantiateMVars (.mvar goal)).hasSorry || !(← goal.isAssigned) then throwError "cinch: Lean rejects the proof"
        return proof
      if let .ok report := request.getObjValAs? String "report" then throwError report
      let number (key : String) : TacticM Nat := ofExcept (request.getObjValAs? Nat key)
      let goal := goals[(request.getObjValAs? Nat "goal").toOption.getD 0]!
      let result ← match request.getObjValAs? String "run", request.getObjValAs? Bool "deny" with
        | .ok text, _ => some <$> attempt goal text (← number "heartbeats") (← number "milliseconds")
        | _, .ok _ => pure (some (some [← denialOf goal]))
        | _, _ => pure none
      match result with
      | some none => send (json% { error: true })
      | some (some fresh) =>
        send (json% { first: $(goals.size), goals: $(fresh.length) })
        goals := goals ++ fresh
      | none =>
        let exported ← within 20000 (← number "milliseconds") ((answerTo request goal given).run exports)
        let (answer, after) := exported.getD (.null, exports)
        send (json% { answer: $answer, declarations: $(after.declarations) })
        exports := { after with declarations := #[] }
    unreachable!
  finally
    child.kill
    discard child.wait

end Cinch
