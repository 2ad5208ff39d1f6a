#include "prover/invariants/search.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::array<Richness, 7> kLevels{{{},
                                           {.conditions = 1, .sums = false},
                                           {.triples = true},
                                           {.products = true},
                                           {.sums = false, .rates = true},
                                           {.conditions = 2, .sums = false},
                                           {.conditions = 1, .triples = true}}};
/// Spacer cannot be taken up again, so its turns are saved up for tries of growing budgets.
constexpr unsigned kLastSpacerBudget = 1000000000;
constexpr unsigned kSpacerGrowth = 2;

}  // namespace

bool InvariantSearch::isSpacerDone() const {
  return spacerBudget_ > kLastSpacerBudget ||
         (level_ > 0 && std::ranges::all_of(abstractions_, &NumericAbstraction::exhausted));
}

bool InvariantSearch::exhausted() const {
  return level_ == kLevels.size() && isSpacerDone();
}

std::optional<Invariants> InvariantSearch::run(std::int64_t until) {
  const std::int64_t steps = until - session_.spent();
  const std::int64_t forSpacer = level_ == 0 || isSpacerDone() ? 0
                                 : level_ == kLevels.size()    ? steps
                                                               : steps / 2;
  savedForSpacer_ += forSpacer;
  std::optional<Invariants> found;
  climbing_.spend(steps - forSpacer, session_, [&](std::int64_t end) {
    while (!found && level_ < kLevels.size() && session_.spent() < end) found = climb(end);
  });
  if (found) return found;
  return level_ > 0 && savedForSpacer_ >= spacerBudget_ && !isSpacerDone() ? askSpacer()
                                                                           : std::nullopt;
}

std::optional<Invariants> InvariantSearch::climb(std::int64_t until) {
  if (!fixpoint_) {
    fixpoint_.emplace(session_, system_, checks_, envelopesOf(system_, kLevels.at(level_), runs_),
                      basic_);
  }
  if (!fixpoint_->run(until)) return std::nullopt;
  const Invariants invariants = fixpoint_->invariants();
  fixpoint_.reset();
  if (level_++ == 0) {
    abstractions_.emplace_back(system_, Invariants(invariants.size()), checks_);
    abstractions_.emplace_back(system_, basic_ = invariants, checks_);
  }
  const auto open = std::ranges::find_if(system_.clauses, [&](const HornClause& clause) {
    return clause.isQuery() &&
           checks_.breach(clause, invariants, clause.head).status != Satisfiability::Unsatisfiable;
  });
  open_ = open == system_.clauses.end() ? nullptr : &*open;
  if (open_ != nullptr) return std::nullopt;
  return neededPartOf(invariants, system_, checks_).value_or(invariants);
}

std::optional<Invariants> InvariantSearch::askSpacer() {
  const Journal::Stage stage(session_.journal, "Spacer");
  NumericAbstraction& abstraction = abstractions_[spacerTries_++ % abstractions_.size()];
  if (abstraction.exhausted()) return std::nullopt;
  const std::optional<Invariants> proposal = abstraction.propose(session_.solver, spacerBudget_);
  savedForSpacer_ -= spacerBudget_;
  spacerBudget_ *= kSpacerGrowth;
  return proposal ? neededPartOf(*proposal, system_, checks_) : std::nullopt;
}

}  // namespace cinch
