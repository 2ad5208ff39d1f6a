// The search for the proof of one member. It goes by levels, each for what the last has left open:
// invariants; then steps; then a new lemma for each claim that is stuck; then the lemmas that the
// prover finds for those.
#pragma once

#include "integration/hosts/dafny/running/trial.h"
#include "integration/hosts/dafny/search/library.h"
#include "integration/hosts/dafny/search/steps.h"

namespace cinch::dafny {

class Search {
 public:
  /// `depth` is zero for a member of the user's.
  Search(const Callable& member, const std::map<const Loop*, Samples>& samples, Library& library,
         verifier::Clock::time_point end, int depth = 0);

  /// A proof that meets each obligation in the model, or nothing.
  std::optional<Proof> complete();
  /// Whether Dafny accepts it or not. Where the model has none, it is the best that there is.
  Proof first();
  /// After Dafny has turned down the last one, with errors at these hints. Nothing once all is
  /// tried.
  std::optional<Proof> next(const std::vector<Hint>& rejected, bool malformed,
                            verifier::Clock::time_point end);

  const Obligation* stuck() const { return selection_.open(); }
  /// Methods whose contracts leave out something that is stuck, each with that clause.
  std::vector<std::pair<const Callable*, Expr>> missingPromises() const;
  const std::vector<std::string>& unknowns() const { return conditions_.unknowns; }
  bool ranOutOfTime() const { return late_; }

 private:
  enum class Level : std::uint8_t { Invariants, Steps, Claims, Discovery };

  void guess();
  bool solve(Level level);
  bool climb();
  void findMeasures(const Selection::Helpers& helpers);
  Selection::Helpers helpersAt(Level level);
  Proof proof() const;
  // repairs.cpp
  bool repair(const Stuck& stuck, Level level);
  void conjectureFor(const Stuck& stuck, Situation& situation, Level level);
  Steps hypothesesFor(Situation& situation);
  Steps callsFor(Situation& situation);

  const Callable& member_;
  const std::map<const Loop*, Samples> samples_;
  Library& library_;
  int depth_;
  Conditions conditions_;
  Model model_;
  Selection selection_;
  /// For each loop whose end is still to be shown: what might fall.
  std::map<const Loop*, std::vector<Exprs>> measures_;
  std::map<const Site*, Exprs> chosenMeasures_;
  /// Of a lemma that calls itself.
  std::optional<Exprs> ownMeasure_;
  std::set<std::pair<Expr, Level>> repaired_;
  Level level_ = Level::Invariants;
  int retries_ = 0;
  /// How many tiers of hints are kept whether the model needs them or not.
  int widened_ = 0;
  bool late_ = false;
};

}  // namespace cinch::dafny
