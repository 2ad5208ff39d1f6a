#include "prover/invariants/search.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::array<Richness, 11> kLevels{
    {{},
     {.sums = false, .cells = CellRichness::Suggested},
     {.sums = false, .cells = CellRichness::Compared},
     {.conditions = 1, .sums = false},
     {.sums = false, .cells = CellRichness::ByCases},
     {.triples = true},
     {.products = true},
     {.conditions = 1, .sums = false, .cells = CellRichness::ByCases},
     {.sums = false, .rates = true},
     {.conditions = 2, .sums = false},
     {.conditions = 1, .triples = true}}};
/// Spacer cannot be taken up again, so its turns are saved up for tries of growing budgets.
constexpr unsigned kLastSpacerBudget = 1000000000;
constexpr unsigned kSpacerGrowth = 2;
/// It sees nothing of an array, so it gets one step in so many where there are cells.
constexpr std::int64_t kShareBesideCells = 10;

}  // namespace

InvariantSearch::InvariantSearch(Session& session, const HornSystem& system, Runs& runs,
                                 const Grounding& grounding)
    : session_(session), system_(system), runs_(runs), checks_(session, system, grounding) {
  const bool cells = grounding.unfolds && hasCells(system);
  for (const Richness& level : kLevels) {
    if (cells || level.cells == CellRichness::None) levels_.push_back(level);
  }
}

bool InvariantSearch::isSpacerDone() const {
  return spacerBudget_ > kLastSpacerBudget ||
         (level_ > 0 && std::ranges::all_of(abstractions_, &NumericAbstraction::exhausted));
}

bool InvariantSearch::exhausted() const {
  return level_ == levels_.size() && isSpacerDone();
}

std::optional<Invariants> InvariantSearch::run(std::int64_t until) {
  const std::int64_t steps = until - session_.spent();
  const std::int64_t forSpacer = level_ == 0 || isSpacerDone() ? 0
                                 : level_ == levels_.size()
                                     ? steps
                                     : steps / (sampler_ ? kShareBesideCells : 2);
  savedForSpacer_ += forSpacer;
  std::optional<Invariants> found;
  climbing_.spend(steps - forSpacer, session_, [&](std::int64_t end) {
    while (!found && level_ < levels_.size() && session_.spent() < end) found = climb(end);
  });
  if (found) return found;
  return level_ > 0 && savedForSpacer_ >= spacerBudget_ && !isSpacerDone() ? askSpacer()
                                                                           : std::nullopt;
}

std::optional<Invariants> InvariantSearch::climb(std::int64_t until) {
  const Richness& richness = levels_[level_];
  if (!fixpoint_) {
    std::vector<std::vector<CellFacts>> cells;
    if (richness.cells != CellRichness::None) {
      if (!sampler_) sampler_.emplace(session_, system_, basic_);
      cells = sampler_->factsOf(richness.cells);
    }
    fixpoint_.emplace(session_, system_, checks_, envelopesOf(system_, richness, runs_), basic_,
                      std::move(cells));
  }
  if (!fixpoint_->run(until)) return std::nullopt;
  const Invariants invariants = fixpoint_->invariants();
  fixpoint_.reset();
  if (level_++ == 0) {
    abstractions_.emplace_back(system_, Invariants(invariants.size()), checks_);
    abstractions_.emplace_back(system_, basic_ = invariants, checks_);
  }
  const auto open = std::ranges::find_if(system_.clauses, [&](const HornClause& clause) {
    return clause.isQuery() && !checks_.keeps(clause, invariants, clause.head);
  });
  open_ = open == system_.clauses.end() ? nullptr : &*open;
  if (open_ != nullptr) return std::nullopt;
  const Invariants needed = neededPartOf(invariants, system_, checks_).value_or(invariants);
  return sampler_ ? withoutSpareFormulas(needed, system_, checks_) : needed;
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
