#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "integration/verifier/engines/conditions/products.h"
#include "prover/testing/generator.h"

namespace cinch::verifier::conditions {
namespace {

/// `term` with the real operation for each opaque one.
z3::expr exactly(const z3::expr& term) {
  Exprs parts;
  for (const z3::expr& part : argumentsOf(term)) parts.push_back(exactly(part));
  const std::string name = term.decl().name().str();
  if (name == "Int.*") return parts[0] * parts[1];
  if (name == "Int.div") return parts[0] / parts[1];
  if (name == "Int.mod") return z3::mod(parts[0], parts[1]);
  return parts.empty() ? term : call(term.decl(), parts);
}

RC_GTEST_PROP(ProductAgreement, EachLawHoldsOfNumbers, (std::uint64_t seed, bool opaque)) {
  Random random(seed);
  z3::context context;
  Products products(opaque ? Multiplication::Opaque : Multiplication::Exact);
  Exprs terms{context.int_const("x"), context.int_const("y"), context.int_const("z"),
              context.int_val(3), context.int_val(-2)};
  z3::model model(context);
  for (const z3::expr& variable : std::span(terms).first(3)) {
    const mpz_class scale = mpz_class(1) << (random.oneIn(2) ? 0 : 8 * random.indexBelow(5));
    z3::func_decl name = variable.decl();
    z3::expr value = numeral(context, scale * (random.below(5) - 2) + (random.below(3) - 1));
    model.add_const_interp(name, value);
  }
  for (int i = 0; i < 6; ++i) {
    const z3::expr a = terms[random.indexBelow(terms.size())];
    const z3::expr b = terms[random.indexBelow(terms.size())];
    const z3::expr term = random.oneIn(2) ? a * b : random.oneIn(3) ? z3::mod(a, b) : a / b;
    for (const z3::expr& law : products.lawsOf(term)) {
      RC_LOG() << law << "\n";
      RC_ASSERT(model.eval(exactly(law), true).is_true());
    }
    terms.push_back(products.of(term));
  }
}

TEST(Products, TheLawsAloneBoundAShare) {
  z3::context context;
  const z3::expr x = context.int_const("x");
  const z3::expr part = context.int_const("part");
  for (const z3::expr& whole : {context.int_const("whole"), context.int_val(100)}) {
    Products products(Multiplication::Opaque);
    z3::solver solver(context);
    const auto read = [&](const z3::expr& term) {
      solver.add(allOf(context, products.lawsOf(term)));
      return products.of(term);
    };
    const z3::expr share = read(read(x * part) / whole);
    solver.add(x >= 0 && 0 <= part && whole > 0 && (share < 0 || share > x));
    EXPECT_EQ(solver.check(), z3::sat);
    solver.add(part <= whole);
    EXPECT_EQ(solver.check(), z3::unsat);
  }
}

}  // namespace
}  // namespace cinch::verifier::conditions
