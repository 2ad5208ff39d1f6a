// Expressions that Cinch does not model, and on which Z3 alone would give a wrong answer.
#include <cinch/cinch.h>
#include <gmock/gmock.h>

namespace cinch {
namespace {

class TacticVerdicts : public testing::Test {
 protected:
  z3::context context;
  Tactic tactic{context, {std::chrono::milliseconds(500)}};
  z3::expr n = context.int_const("n");

  Status statusOf(const z3::expr& assertion) {
    z3::solver solver(context);
    solver.add(assertion);
    return tactic.check(solver).status;
  }
};

TEST_F(TacticVerdicts, ADefinedFunctionCountsInsideALambdaOrAnArray) {
  z3::func_decl f = context.function("f", context.int_sort(), context.int_sort());
  tactic.define(f(n), context.int_val(0));
  EXPECT_NE(statusOf(z3::select(z3::lambda(n, f(n)), 3) != 0), Status::Refuted);
  EXPECT_NE(statusOf(z3::select(z3::as_array(f), 3) != 0), Status::Refuted);
}

TEST_F(TacticVerdicts, ASortThatZ3InterpretsGetsNoElementsFromCinch) {
  const z3::sort one(context, Z3_mk_finite_domain_sort(context, context.str_symbol("One"), 1));
  const z3::expr x = context.constant("x", one);
  const z3::expr y = context.constant("y", one);
  EXPECT_NE(tactic.prove(z3::forall(x, y, x == y)).status, Status::Refuted);
  EXPECT_NE(tactic.prove(n > 0 || z3::forall(x, y, x == y)).status, Status::Refuted);
}

TEST_F(TacticVerdicts, ADeclaredSortMayHaveOneElement) {
  const z3::sort sort = context.uninterpreted_sort("U");
  const auto all = [&](bool value) { return z3::const_array(sort, context.bool_val(value)); };
  EXPECT_NE(statusOf(z3::store(all(false), context.constant("u", sort), context.bool_val(true)) ==
                     all(true)),
            Status::Proved);
}

TEST_F(TacticVerdicts, SoMayOneOfSeveralIndexes) {
  const z3::expr_vector assertions = context.parse_string(R"((declare-sort U 0) (declare-const u U)
    (assert (= (store ((as const (Array U U Bool)) false) u u true)
               ((as const (Array U U Bool)) true))))");
  EXPECT_NE(statusOf(assertions[0]), Status::Proved);
}

TEST_F(TacticVerdicts, AnOptionForPrintingChangesNoValue) {
  z3::set_param("pp.decimal", true);
  const z3::expr r = context.real_const("r");
  const Status status = tactic.prove(z3::implies(r == context.real_val(1, 3), 3 * r == 1)).status;
  z3::set_param("pp.decimal", false);
  EXPECT_EQ(status, Status::Proved);
}

}  // namespace
}  // namespace cinch
