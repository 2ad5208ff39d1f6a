module

public meta import Cinch.Dialogue
public meta import Lean.Meta.Tactic.TryThis

/-! The tactics `cinch` and `cinch?`. -/

public meta section

open Lean Elab Tactic

namespace Cinch

syntax timeLimit := atomic(" (" &"timeout" " := ") (scientific <|> num) ")"
syntax facts := " [" term,* "]"

/--
Closes the goal by induction, with lemmas that it finds, or reports a counterexample.

* `cinch [h, lemma]` gives it facts. The hypotheses and the file's earlier theorems need no mention.
* `cinch (timeout := 30)` sets the time limit, which is 10 seconds at first.
* `cinch?` offers the proof, which then needs no Cinch.

It runs the program that the variable `CINCH` names, or else the `cinch` on the path.
-/
syntax (name := prove) "cinch" (timeLimit)? (facts)? : tactic

@[inherit_doc prove]
syntax (name := suggest) "cinch?" (timeLimit)? (facts)? : tactic

@[tactic prove, tactic suggest]
def elabCinch : Tactic := fun call => withMainContext do
  let suggests := call.isOfKind ``suggest
  let seconds := call[1].getOptional?.bind (·[3].reprint) |>.getD "10"
  let given := call[2].getOptional?.map (·[1].getSepArgs) |>.getD #[]
  let goal ← getMainGoal
  let others := (← getGoals).erase goal
  -- The tactic has its own limit, in time.
  let proof ← withTheReader Core.Context ({ · with maxHeartbeats := 0 }) <|
    converse goal given (json% { seconds: $seconds, suggests: $suggests })
  setGoals others
  if suggests then
    let column := ((← getFileMap).toPosition (call.getPos?.getD 0)).column
    let indented := proof.replace "\n" ("\n".pushn ' ' column)
    Meta.Tactic.TryThis.addSuggestion call
      { suggestion := .string indented, messageData? := some proof }

end Cinch
