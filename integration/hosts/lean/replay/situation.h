// A goal in Lean, and what is needed to speak of the prover's terms in it.
#pragma once

#include "integration/hosts/lean/writing/notation.h"
#include "integration/hosts/lean/writing/script.h"

namespace cinch::lean {

/// An induction hypothesis, as Lean has it.
struct Hypothesis {
  std::string name;
  /// It serves the instances that give these values.
  Substitution fixed;
  /// The variables that it quantifies, with their names in it.
  std::vector<std::pair<Term, std::string>> general;
  /// Of a strong induction: its first argument.
  Term measure;
};

struct Situation {
  GoalId goal;
  Notation write;
  /// The variables that a split has replaced.
  Substitution replaced;
  std::vector<std::pair<Term, std::string>> facts;
  /// The facts that a split has taken apart and so cleared, each with the rule that gives it back.
  std::vector<std::pair<Term, std::string>> inverted;
  std::vector<Hypothesis> hypotheses;
  /// The names of the lemmas that have not been cleared.
  std::vector<std::string> lemmas;
  /// The Skolem terms that stand for nothing here.
  Terms unnamed;
  /// The tactics that lead here from the last split.
  Script lines;

  /// Whether it is within a strong induction, whose hypothesis Lean's automation only gets lost in.
  bool isStrong() const { return !hypotheses.empty() && hypotheses.back().measure; }

  /// `term` over the variables that are left.
  Term at(Term term) const {
    for (Term before; std::exchange(before, term) != term;) term = replaced(term);
    return term;
  }

  /// Runs a tactic that is to leave one goal, and goes on with that.
  bool advance(const Channel& channel, const std::string& tactic,
               int heartbeats = Channel::kAmpleHeartbeats) {
    const auto goals = channel.run(goal, tactic, heartbeats);
    if (!goals || goals->size() != 1) return false;
    goal = goals->front();
    lines.push_back(tactic);
    return true;
  }

  /// A copy for a goal that a split leaves.
  Situation child() const {
    Situation copy = *this;
    copy.lines.clear();
    return copy;
  }

  /// `lines`, and then `rest` if there is one.
  std::optional<Script> then(const std::optional<Script>& rest) const {
    if (!rest) return std::nullopt;
    Script all = lines;
    append(all, *rest);
    return all;
  }
};

}  // namespace cinch::lean
