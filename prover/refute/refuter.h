// The search for a counterexample: several finders take turns, and what one finds is shrunk and
// confirmed.
#pragma once

#include "prover/refute/confirmation.h"
#include "prover/refute/finder.h"
#include "prover/session/allowance.h"

namespace cinch {

struct Counterexample {
  Witness witness;
  /// The two sides of the conclusion, or else its outermost calls, each with its value.
  std::vector<std::pair<Term, Term>> values;
  /// The open values that the replay depended on.
  std::vector<std::pair<Term, Term>> chosen;
  /// The value of each function or constant that the goal depends on and nothing defines.
  std::vector<std::pair<const Symbol*, Term>> declared;
};

class Refuter {
 public:
  /// With `stopAtCandidate` it stops at the first values that falsify the goal, and does not
  /// confirm the assumptions there.
  Refuter(Knowledge& knowledge, const Goal& goal, bool stopAtCandidate = false);

  /// Goes on for about `steps` steps.
  std::optional<Counterexample> run(std::int64_t steps);
  /// Tries the subgoals at which a proof has stopped: a model of one may be a counterexample.
  std::optional<Counterexample> examine(const Agenda& agenda, std::int64_t steps);
  /// Confirms a witness as it is.
  std::optional<Counterexample> accept(const Witness& witness);
  /// What was confirmed before the time ran out, though it may not be the smallest.
  const std::optional<Counterexample>& confirmed() const { return confirmed_; }

  /// With `stopAtCandidate`: whether the definitions alone make the goal false at some values.
  bool hasCandidate() const { return candidate_; }
  bool exhausted() const;
  Coverage coverage() const;

 private:
  std::optional<Counterexample> consider(Witness witness, std::int64_t steps);
  bool confirm(const Witness& witness, std::int64_t steps);

  Session& session_;
  const Parameters& parameters_ = session_.parameters;
  const Goal& goal_;
  Target target_;
  Confirmation confirmation_;
  std::vector<std::unique_ptr<Finder>> finders_;
  /// A witness that only waits for its assumptions to be proved.
  std::optional<Witness> unconfirmed_;
  std::optional<Counterexample> confirmed_;
  TermSet examined_;
  Allowance examination_;
  int rounds_ = 0;
  /// One for each finder.
  std::vector<Allowance> allowances_;
  bool stopAtCandidate_;
  /// The steps that are left before the solver joins in, and whether it has.
  std::int64_t stepsBeforeSolver_;
  bool symbolic_ = false;
  bool candidate_ = false;
};

}  // namespace cinch
