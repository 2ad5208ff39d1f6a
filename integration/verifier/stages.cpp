#include "integration/verifier/stages.h"

#include "integration/verifier/engines/conditions/stage.h"
#include "integration/verifier/engines/refinement/stage.h"
#include "integration/verifier/engines/tests/stages.h"
#include "integration/verifier/engines/unrolling/stage.h"

namespace cinch::verifier {
namespace {

/// A longer list would help nobody.
constexpr std::size_t kMostNamed = 8;

void addUnmodelled(const Expression& code, std::set<const Group*>& seen,
                   std::vector<std::string>& names) {
  visit(code, [&](const Expression& part) {
    if (part.is(Operation::Unspecified) && !part.name.empty() && names.size() < kMostNamed &&
        std::ranges::count(names, part.name) == 0)
      names.push_back(part.name);
    if (part.is(Operation::Apply) && part.function != nullptr)
      addUnmodelled(part.function->body, seen, names);
    if (!part.is(Operation::Closure) || !seen.insert(part.function->group).second) return;
    for (const Function* member : part.function->group->members)
      addUnmodelled(member->body, seen, names);
  });
}

void noteUnmodelled(const Slice& slice, Ledger& ledger) {
  std::set<const Group*> seen;
  std::vector<std::string> names;
  addUnmodelled(slice.start->body, seen, names);
  for (const Place* place : names.empty() ? PlaceList() : slice.places)
    ledger.amend(place, [&](Finding& finding) { finding.unmodelled = names; });
}

}  // namespace

Stages stagesFor(const Program& program, Style style, const PlaceList& places, Notation notation,
                 Ledger& ledger) {
  using enum symbolic::Clauses;
  const auto witnesses = std::make_shared<Witnesses>(program, std::move(notation), ledger);
  const auto whole = std::make_shared<const Slice>(Slice{places, program.start, program.start});
  std::vector<std::shared_ptr<symbolic::SliceFacts>> slices;
  for (auto& slice : style == Style::Effects ? slicesOf(program, places) : std::vector{whole})
    slices.push_back(std::make_shared<symbolic::SliceFacts>(std::move(slice)));
  for (const auto& facts : slices) {
    if (program.uses(Operation::Unspecified)) noteUnmodelled(*facts->slice, ledger);
  }
  Stages stages;
  const auto refine = [&](symbolic::Clauses clauses) {
    for (const auto& facts : slices) stages.push_back(refinementStage(witnesses, facts, clauses));
  };
  const auto unroll = [&] {
    for (const auto& facts : slices) {
      if (!program.limits.empty())
        stages.push_back(symbolic::unrollingStage(witnesses, facts->slice, true));
      stages.push_back(symbolic::unrollingStage(witnesses, facts->slice, false));
    }
  };
  const auto deduce = [&] {
    for (const auto& facts : slices)
      conditions::addStages(witnesses, facts->slice, style == Style::Contracts, stages);
  };
  auto [random, longRuns, overflows] = testStages(witnesses, places);

  // With no recursion there is nothing to infer. Clauses then only repeat the tests that lead to
  // each branch, where conditions share them.
  const bool deducesFirst =
      style == Style::Functions && std::ranges::none_of(program.functions, &Function::recursive);

  stages.push_back(std::move(random));
  if (deducesFirst) deduce();
  if (style == Style::Contracts) {
    deduce();
  } else if (style == Style::Effects) {
    refine(Local);
    refine(Lengths);
    unroll();
  } else {
    refine(Definitions);
    unroll();
  }
  stages.push_back(std::move(longRuns));
  if (style == Style::Effects) {
    deduce();
    refine(Elements);
    refine(Exact);
    refine(OneElement);
    stages.push_back(std::move(overflows));
  } else if (style == Style::Functions) {
    if (!deducesFirst) deduce();
    refine(Lengths);
    refine(Elements);
  }
  return stages;
}

}  // namespace cinch::verifier
