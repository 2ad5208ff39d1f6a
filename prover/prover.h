// Decides goals: the search for a proof and the search for a counterexample take turns.
#pragma once

#include <memory>

#include "prover/goal.h"
#include "prover/refute/refuter.h"

namespace cinch {

struct Options {
  enum class Only : std::uint8_t { Both, Prove, Refute };

  double seconds = 10;
  Only only = Only::Both;
  bool trustDefinitions = false;
  std::uint64_t seed = 0;
};

enum class Verdict : std::uint8_t { Proved, Refuted, Unknown };

struct Outcome {
  Verdict verdict = Verdict::Unknown;
  /// If proved: the goal, derived from no more than it needs.
  std::optional<Theorem> theorem;
  std::optional<Counterexample> counterexample;

  // If unknown.
  std::string reason;
  std::optional<StuckGoal> stuck;
  /// Lemmas that passed testing and were not proved.
  Terms promising;
  Coverage coverage;
  /// The functions of the goal whose termination was not shown everywhere.
  std::vector<std::pair<const Symbol*, Standing>> doubtful;
};

/// Goals with the same assumptions share what is learnt, and each that is proved serves as a
/// lemma for the later ones. It belongs to one thread, but any thread may cancel.
class Prover {
 public:
  Prover(TermBank& bank, Solver& solver, const Definitions& definitions, Options options);

  Outcome decide(const Goal& goal);
  /// Makes the current call of `decide` answer `unknown` soon.
  void cancel();

  /// Admits the functions that `goal` needs, for looking at them. Null if the time ran out.
  Knowledge* prepare(const Goal& goal, const Symbols& functions);
  /// Whether a witness from elsewhere is a counterexample to `goal`.
  bool confirm(const Goal& goal, const Witness& witness);

  Options& options() { return options_; }

 private:
  Knowledge& knowledgeFor(const Goal& goal);
  template <class Work>
  std::string withinLimits(Work&& work);
  void stop();

  TermBank& bank_;
  Solver& solver_;
  const Definitions& definitions_;
  Options options_;
  Deadline deadline_;
  std::atomic<bool> cancelled_ = false;
  Terms assumptions_;
  std::unique_ptr<Knowledge> knowledge_;
};

}  // namespace cinch
