// Decides goals: the search for a proof and the search for a counterexample take turns.
#pragma once

#include <memory>

#include "prover/goal/goal.h"
#include "prover/horn/solver.h"
#include "prover/refute/refuter.h"
#include "prover/search/subgoal/open_subgoals.h"

namespace cinch {

struct Options {
  enum class Only : std::uint8_t { Both, Prove, Refute };

  double seconds = 10;
  Only only = Only::Both;
  bool trustDefinitions = false;
  std::uint64_t seed = 0;
  /// Give up at values that falsify the goal, though the assumptions are not shown to hold.
  bool stopAtCandidate = false;
  /// A limit in steps, which unlike time is the same at each run.
  std::int64_t steps = std::numeric_limits<std::int64_t>::max();
  /// Whether that limit also stops termination proofs, whose results later goals would share.
  bool strict = false;
  Parameters parameters;
};

enum class Verdict : std::uint8_t { Proved, Refuted, Unknown };

/// Why there is no verdict.
enum class Stop : std::uint8_t {
  Exhausted,
  Timeout,
  StepLimit,
  OutOfMemory,
  Cancelled,
  Unsupported,  ///< The goal, or a part of it, could not be stated.
  Rejected,     ///< A certificate does not establish its verdict.
};

struct Outcome {
  Verdict verdict = Verdict::Unknown;
  /// If proved: the goal, derived from no more than it needs.
  std::optional<Theorem> theorem;
  /// The assertions that it rests on.
  std::vector<Given> givens;
  /// The functions that the proof, or a suggestion, defines for itself.
  Definitions introduced;
  /// The user's functions that equal a size or an invented function.
  std::vector<Rule> aliases;
  std::optional<Counterexample> counterexample;
  // For Horn clauses, one of: a model, a derivation of `false`, or the clause that is left open.
  std::optional<HornModel> model;
  std::vector<DerivedFact> derivation;
  Term openClause;
  /// Something that went wrong beside the verdict.
  std::string warning;
  std::int64_t steps = 0;

  // If unknown. `reason` is `stop` in words, for users.
  Stop stop = Stop::Exhausted;
  std::string reason;
  std::optional<StuckGoal> stuck;
  /// Lemmas that passed testing and were not proved.
  Terms suggestions;
  Coverage coverage;
  /// The functions of the goal whose termination was not shown everywhere.
  std::vector<std::pair<const Symbol*, TerminationStatus>> doubtful;
};

/// Goals with the same assumptions share what is learnt, and each that is proved serves as a
/// lemma for the later ones. It belongs to one thread, but any thread may cancel.
class Prover {
 public:
  Prover(TermBank& bank, Solver& solver, const Definitions& definitions, Options options);

  Outcome decide(const Goal& goal);
  /// Makes the current call, or else the next, answer `unknown` soon.
  void cancel();
  /// Takes back a cancellation that no call has seen.
  void resume();
  /// Call it when a function that was open has been defined. Lemmas are kept, as hints.
  void forget() { knowledge_.reset(); }

  /// What quick tests say of a goal. `Unclear` if the time ran out.
  Tester::Result test(const Goal& goal);
  std::vector<OpenSubgoal> subgoalsOf(const Goal& goal);
  /// The value of `term` in the model of a counterexample, or null.
  Term valueIn(const Counterexample& counterexample, Term term);

  /// Admits the functions that `goal` needs, for looking at them. Null if the time ran out.
  Knowledge* prepare(const Goal& goal, const Symbols& functions);
  /// Takes a proof from elsewhere: `derive` replays it in the session's kernel.
  Outcome acceptProof(const Goal& goal, const std::function<Theorem(Session&)>& derive);
  /// Takes a witness from elsewhere, if it is confirmed.
  Outcome acceptWitness(const Goal& goal, const std::function<Witness(Session&)>& read);

  /// Takes a model from elsewhere: `derive` states it, and replays the proof of its claim.
  Outcome acceptModel(const Goal& goal, const std::function<Theorem(Modelling&)>& derive);

  /// The problem's definition, or one recovered from the last goal's assumptions, or null.
  const Definition* definitionOf(const Symbol* function) const {
    return (knowledge_ ? knowledge_->session.definitions : definitions_).find(function);
  }
  const Definitions& definitions() const { return definitions_; }
  Options& options() { return options_; }
  Journal& journal() { return journal_; }

 private:
  std::optional<Outcome> decideClauses(const Goal& goal);

  bool reaches(const Goal& goal, const Symbols& functions) const;
  Knowledge& knowledgeFor(const Goal& goal);
  template <class Work>
  std::optional<Stop> withinLimits(Work&& work);
  void stop();
  void conclude(const Goal& goal, Outcome& outcome, Stop stop, const std::string& detail = "");

  TermBank& bank_;
  Solver& solver_;
  const Definitions& definitions_;
  Options options_;
  Deadline deadline_;
  Journal journal_;
  std::atomic<bool> cancelled_ = false;
  Terms assumptions_;
  /// The lemmas of earlier proofs. The first `inherited_` were proved before `knowledge_` was last
  /// rebuilt, so they serve only as hints.
  Terms learnt_;
  std::size_t inherited_ = 0;
  std::unique_ptr<Knowledge> knowledge_;
};

}  // namespace cinch
