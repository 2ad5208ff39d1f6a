#include "prover/invariants/search.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::array<Richness, 6> kLevels{{{},
                                           {.conditions = 1, .sums = false},
                                           {.triples = true},
                                           {.products = true},
                                           {.conditions = 2, .sums = false},
                                           {.conditions = 1, .triples = true}}};
/// Spacer cannot be taken up again, so each try gets several times the budget of the last.
constexpr unsigned kFirstSpacerBudget = 100000;
constexpr unsigned kLastSpacerBudget = 1000000000;
constexpr unsigned kSpacerGrowth = 4;

}  // namespace

bool InvariantSearch::exhausted() const {
  return level_ == kLevels.size() &&
         (abstraction_->exhausted() || spacerBudget_ > kLastSpacerBudget);
}

std::optional<Invariants> InvariantSearch::run(std::int64_t until) {
  while (!exhausted() && session_.spent() < until) {
    const bool spacersTurn =
        abstraction_ && !abstraction_->exhausted() && spacerBudget_ <= kLastSpacerBudget &&
        (level_ == kLevels.size() || climbed_ >= spacerBudget_ * kSpacerGrowth);
    if (auto invariants = spacersTurn ? askSpacer() : climb(until)) return invariants;
  }
  return std::nullopt;
}

std::optional<Invariants> InvariantSearch::climb(std::int64_t until) {
  const std::int64_t before = session_.spent();
  if (!fixpoint_) {
    fixpoint_.emplace(session_, system_, checks_, envelopesOf(system_, kLevels.at(level_), runs_),
                      basic_);
  }
  const bool reached = fixpoint_->run(until);
  climbed_ += session_.spent() - before;
  if (!reached) return std::nullopt;
  const Invariants invariants = fixpoint_->invariants();
  fixpoint_.reset();
  if (level_++ == 0) abstraction_.emplace(system_, basic_ = invariants, checks_);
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
  spacerBudget_ = std::max(kFirstSpacerBudget, spacerBudget_ * kSpacerGrowth);
  const std::optional<Invariants> proposal = abstraction_->propose(session_.solver, spacerBudget_);
  return proposal ? neededPartOf(*proposal, system_, checks_) : std::nullopt;
}

}  // namespace cinch
