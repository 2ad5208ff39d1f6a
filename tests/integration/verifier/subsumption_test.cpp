#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "integration/verifier/engines/conditions/subsumption.h"
#include "prover/testing/generator.h"

namespace cinch::verifier::conditions {
namespace {

using testing::ElementsAre;

std::vector<bool> subsumedOf(const Exprs& formulas) {
  std::vector<std::optional<Inequality>> read;
  std::ranges::transform(formulas, std::back_inserter(read), inequalityOf);
  std::vector<const Inequality*> inequalities;
  std::ranges::transform(read, std::back_inserter(inequalities),
                         [](const auto& one) { return one ? &*one : nullptr; });
  return subsumedAmong(inequalities);
}

TEST(Subsumption, KeepsTheStrongestBoundsAndWhatTheirRangesDoNotGive) {
  z3::context context;
  const z3::expr x = context.int_const("x");
  const z3::expr y = context.int_const("y");
  EXPECT_THAT(subsumedOf({x >= 0, y <= 9, y < 6, y <= 5, y - 100 * x <= 5, y <= x, x == y}),
              ElementsAre(false, true, false, true, true, false, false));
}

TEST(Subsumption, ABoundInOneModeSaysNothingOfTheOthers) {
  z3::context context;
  const z3::expr x = context.int_const("x");
  const z3::expr mode = context.bool_const("mode");
  EXPECT_THAT(subsumedOf({implied(mode, x <= 1), implied(!mode, x <= 2), x <= 3,
                          implied(mode, x <= 2), implied(!mode, x >= 0), x > 0}),
              ElementsAre(false, false, false, true, true, false));
}

RC_GTEST_PROP(SubsumptionAgreement, Z3DerivesAllFromThoseThatAreKept, (std::uint64_t seed)) {
  Random random(seed);
  z3::context context;
  const auto variable = [&] { return context.int_const(random.oneIn(2) ? "x" : "y"); };
  const auto side = [&] {
    const z3::expr number = context.int_val(random.below(9) - 4);
    const Exprs terms{number,
                      number,
                      variable(),
                      variable(),
                      -variable(),
                      -number * variable(),
                      variable() - variable(),
                      variable() + number};
    return terms[random.indexBelow(terms.size())];
  };
  Exprs formulas;
  while (formulas.size() < 10) {
    const z3::expr a = side();
    const z3::expr b = side();
    const z3::expr atom = Exprs{a <= b, a >= b, (a < b), (a > b)}[random.indexBelow(4)];
    formulas.push_back(random.oneIn(3) ? implied(context.bool_const("mode"), atom) : atom);
    z3::solver consistency(context, z3::solver::simple());
    consistency.add(allOf(context, formulas));
    if (consistency.check() != z3::sat) formulas.pop_back();
  }
  const std::vector<bool> subsumed = subsumedOf(formulas);
  z3::solver solver(context, z3::solver::simple());
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    if (!subsumed[i]) solver.add(formulas[i]);
  }
  solver.add(!allOf(context, formulas));
  RC_ASSERT(solver.check() == z3::unsat);
}

}  // namespace
}  // namespace cinch::verifier::conditions
