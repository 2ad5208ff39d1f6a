#include <cinch/cinch.h>
#include <gmock/gmock.h>
#include <malloc.h>

#include <future>
#include <random>
#include <set>

namespace cinch {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

/// Lists of integers in a context of their own, with `app` and `rev` declared.
struct Lists {
  Lists() {
    const z3::expr sample =
        context.parse_string(R"((declare-datatype Ints ((nil) (cons (head Int) (tail Ints))))
      (declare-const xs Ints) (assert (= (cons (head xs) (tail xs)) nil)))")[0];
    nil = sample.arg(1);
    cons = sample.arg(0).decl();
    head = sample.arg(0).arg(0).decl();
    tail = sample.arg(0).arg(1).decl();
    const z3::sort list = nil.get_sort();
    xs = context.constant("xs", list);
    ys = context.constant("ys", list);
    app = context.function("app", list, list, list);
    rev = context.function("rev", list, list);
  }

  z3::expr appBody() const { return z3::ite(xs == nil, ys, cons(head(xs), app(tail(xs), ys))); }
  z3::expr revBody() const {
    return z3::ite(xs == nil, nil, app(rev(tail(xs)), cons(head(xs), nil)));
  }
  void define() {
    tactic.define(rev(xs), revBody());
    tactic.define(app(xs, ys), appBody());
  }
  z3::solver solverWithAxioms() {
    z3::solver solver(context);
    solver.add(z3::forall(xs, ys, app(xs, ys) == appBody()));
    solver.add(z3::forall(xs, rev(xs) == revBody()));
    return solver;
  }

  z3::context context;
  z3::expr nil{context}, xs{context}, ys{context};
  z3::func_decl cons{context}, head{context}, tail{context}, app{context}, rev{context};
  Tactic tactic{context, {.timeout = 120s}};
};

struct TacticTest : Lists, testing::Test {};

TEST_F(TacticTest, AProofComesWithLemmasAndACertificate) {
  define();
  const Result result = tactic.prove(rev(rev(xs)) == xs);
  ASSERT_EQ(result.status, Status::Proved);
  ASSERT_GT(result.lemmas.size(), 0U);
  for (const z3::expr& lemma : result.lemmas) EXPECT_EQ(tactic.prove(lemma).status, Status::Proved);
  Lists other;
  other.define();
  EXPECT_EQ(
      other.tactic.replay(other.rev(other.rev(other.xs)) == other.xs, result.certificate).status,
      Status::Proved);
  EXPECT_EQ(other.tactic.replay(other.rev(other.xs) == other.xs, result.certificate).status,
            Status::Unknown);
}

TEST_F(TacticTest, ALimitInStepsEndsASearchAtTheSamePointEachTime) {
  const auto stepsToProve = [](std::int64_t limit, const std::string& reason) {
    Lists lists;
    lists.define();
    lists.tactic.limitSteps(limit);
    EXPECT_EQ(lists.tactic.prove(lists.rev(lists.rev(lists.xs)) == lists.xs).reason, reason);
    return lists.tactic.steps();
  };
  const std::int64_t all = stepsToProve(std::numeric_limits<std::int64_t>::max(), "");
  const std::int64_t some = stepsToProve(1000, "step limit");
  EXPECT_LT(some, all);
  EXPECT_EQ(stepsToProve(1000, "step limit"), some);
}

TEST_F(TacticTest, AWitnessIsAModelInTheCallersContext) {
  define();
  const Result result = tactic.prove(rev(xs) == xs);
  ASSERT_EQ(result.status, Status::Refuted);
  EXPECT_TRUE(
      result.model.value().eval(head(xs) != head(tail(xs)) && tail(tail(xs)) == nil).is_true());
}

TEST_F(TacticTest, MutualRecursionIsDefinedOneFunctionAtATime) {
  const z3::expr n = context.int_const("n");
  const z3::func_decl even = context.function("even", n.get_sort(), context.bool_sort());
  const z3::func_decl odd = context.function("odd", n.get_sort(), context.bool_sort());
  tactic.define(even(n), n <= 0 || odd(n - 1));
  tactic.define(odd(n), n > 0 && even(n - 1));
  EXPECT_EQ(tactic.prove(even(n) != odd(n)).status, Status::Proved);
}

TEST_F(TacticTest, DefinitionsAreRecoveredFromASolver) {
  z3::solver solver = solverWithAxioms();
  solver.add(rev(rev(ys)) != ys);
  EXPECT_EQ(tactic.check(solver).satisfiability(), z3::unsat);
  EXPECT_EQ(solver.assertions().size(), 3U);
}

TEST_F(TacticTest, Z3DecidesWhatNeedsNoInduction) {
  z3::solver solver(context);
  solver.add(context.bv_const("b", 8) * 3 == 1);
  EXPECT_EQ(tactic.check(solver).model.value().eval(context.bv_const("b", 8)).get_numeral_int(),
            171);
}

TEST_F(TacticTest, ChecksFollowASolverThatGrowsAndShrinks) {
  std::mt19937 random(7);
  const auto number = [&] {
    return context.int_const(("n" + std::to_string(random() % 3)).c_str());
  };
  z3::solver solver(context);
  std::set<z3::check_result> answers;
  for (unsigned step = 0, depth = 0; step < 120; ++step) {
    if (depth > 0 && random() % 3 == 0) {
      const unsigned count = 1 + (random() % depth);
      solver.pop(count);
      depth -= count;
    } else {
      solver.push();
      ++depth;
      solver.add(number() < number() + static_cast<int>(random() % 3));
    }
    const z3::check_result expected = solver.check();
    ASSERT_EQ(tactic.check(solver).satisfiability(), expected) << solver;
    answers.insert(expected);
  }
  EXPECT_THAT(answers, testing::UnorderedElementsAre(z3::sat, z3::unsat));
}

TEST_F(TacticTest, ADefinitionCountsForAssertionsThatWereCheckedBeforeIt) {
  z3::solver solver(context);
  solver.add(app(nil, ys) != ys);
  for (int i = 0; i < 2; ++i) EXPECT_EQ(tactic.check(solver).satisfiability(), z3::sat);
  define();
  EXPECT_EQ(tactic.check(solver).satisfiability(), z3::unsat);
}

TEST_F(TacticTest, AnAssumptionEndsWithItsScope) {
  define();
  tactic.push();
  tactic.assume(ys == nil);
  EXPECT_EQ(tactic.prove(app(xs, ys) == xs).status, Status::Proved);
  tactic.pop();
  EXPECT_EQ(tactic.prove(app(xs, ys) == xs).status, Status::Refuted);
}

TEST_F(TacticTest, Z3DischargesTheSubgoalsOfATrueGoalOnly) {
  define();
  for (const auto& [claim, open] :
       {std::pair(app(xs, nil) == xs, 0), std::pair(app(xs, nil) == nil, 1)}) {
    z3::goal goal(context);
    goal.add(!claim);
    const std::vector<z3::goal> subgoals = tactic.apply(goal);
    EXPECT_EQ(subgoals.size(), 2U);
    EXPECT_EQ(std::ranges::count_if(subgoals,
                                    [&](const z3::goal& subgoal) {
                                      z3::solver solver(context);
                                      solver.add(subgoal.as_expr());
                                      return solver.check() != z3::unsat;
                                    }),
              open);
  }
}

TEST_F(TacticTest, TheGuardedFormulaLetsZ3DoTheInduction) {
  define();
  z3::solver solver = solverWithAxioms();
  solver.add(tactic.guarded(app(xs, nil) == xs));
  solver.add(app(xs, nil) != xs);
  EXPECT_EQ(solver.check(), z3::unsat);
}

TEST_F(TacticTest, APropertyOfAReductionIsDecided) {
  const z3::expr total = context.int_const("total");
  const z3::expr x = context.int_const("x");
  const Reduction largest{xs, context.int_val(0), z3::ite(x > total, x, total), total, x};
  EXPECT_EQ(tactic.prove(largest, total >= 0).status, Status::Proved);
  EXPECT_EQ(tactic.prove(largest, total != -1, Invariant{total >= 0, ys}).status, Status::Proved);
  EXPECT_EQ(tactic.prove(largest, total < 5, Invariant{total < 5, ys}).status, Status::Refuted);
}

TEST_F(TacticTest, AnotherThreadCanCancel) {
  define();
  tactic.settings().search = Settings::Search::Counterexample;
  auto result = std::async(std::launch::async, [&] { return tactic.prove(rev(rev(xs)) == xs); });
  while (result.wait_for(20ms) != std::future_status::ready) tactic.cancel();
  EXPECT_EQ(result.get().reason, "cancelled");
  tactic.settings().search = Settings::Search::Both;
  EXPECT_EQ(tactic.prove(rev(rev(xs)) == xs).status, Status::Proved);
}

TEST_F(TacticTest, AMisuseIsAnError) {
  define();
  EXPECT_THROW(tactic.define(rev(xs), xs), Error);
  EXPECT_THROW(tactic.define(context.function("f", xs.get_sort(), xs.get_sort())(nil), xs), Error);
  EXPECT_THROW(tactic.prove(xs), Error);
  z3::context foreign;
  EXPECT_THROW(tactic.prove(foreign.bool_val(true)), Error);
  EXPECT_THROW(tactic.pop(), Error);
}

TEST_F(TacticTest, ALemmaIsFoundOnceForAHundredCalls) {
  define();
  const Result first = tactic.prove(rev(rev(xs)) == xs);
  ASSERT_EQ(first.lemmas.size(), 1);
  for (int i = 0; i < 100; ++i) {
    const z3::expr longer = cons(context.int_val(i), xs);
    EXPECT_THAT(tactic.prove(rev(rev(longer)) == longer).explanation,
                testing::StartsWith("  by rewriting"));
  }
}

TEST(Tactics, GiveBackTheMemoryOfAThousandCalls) {
  const auto callOften = [](int count) {
    Lists lists;
    lists.define();
    for (int i = 0; i < count; ++i) {
      const z3::expr longer = lists.cons(lists.context.int_val(i % 50), lists.xs);
      const z3::expr claim = lists.rev(i % 2 == 0 ? lists.rev(longer) : longer) == longer;
      EXPECT_EQ(lists.tactic.prove(claim).status, i % 2 == 0 ? Status::Proved : Status::Refuted);
    }
  };
  const auto inUse = [] { return mallinfo2().uordblks + mallinfo2().hblkhd; };
  callOften(10);
  const std::size_t before = inUse();
  callOften(1000);
  // Z3 keeps the names that it has seen, and the allocator some blocks for each thread.
  constexpr std::size_t kSlack = 256 << 10;
  EXPECT_LT(inUse(), before + kSlack);
}

TEST(Tactics, RunOnSeparateThreadsAndPrintNothing) {
  const auto work = [] {
    Lists lists;
    lists.define();
    return lists.tactic.prove(lists.rev(lists.rev(lists.xs)) == lists.xs).explanation;
  };
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  auto other = std::async(std::launch::async, work);
  EXPECT_THAT(work(), HasSubstr("induction"));
  EXPECT_THAT(other.get(), HasSubstr("induction"));
  EXPECT_EQ(testing::internal::GetCapturedStderr() + testing::internal::GetCapturedStdout(), "");
}

TEST(Tactic, SolvesHornClausesAndGivesTheirModel) {
  z3::context context;
  const z3::expr x = context.int_const("x");
  const z3::func_decl reached = context.function("reached", x.get_sort(), context.bool_sort());
  z3::expr_vector clauses(context);
  clauses.push_back(reached(0));
  clauses.push_back(z3::forall(x, z3::implies(reached(x), reached(x + 2))));
  clauses.push_back(!reached(7));
  Tactic tactic(context, {.timeout = 300s});
  const Result safe = tactic.solve(clauses);
  ASSERT_EQ(safe.satisfiability(), z3::sat);
  EXPECT_TRUE(safe.model.value().eval(reached(4) && !reached(7)).is_true());
  clauses.push_back(!reached(8));
  EXPECT_EQ(tactic.solve(clauses).satisfiability(), z3::unsat);
}

TEST(Tactic, KeepsTheHintsForAPredicateThatTheClausesKeep) {
  z3::context context;
  const z3::expr x = context.int_const("x");
  const z3::func_decl reached = context.function("reached", x.get_sort(), context.bool_sort());
  z3::expr_vector clauses(context);
  clauses.push_back(reached(1));
  clauses.push_back(z3::forall(x, z3::implies(reached(x), reached(10 * x))));
  clauses.push_back(z3::forall(x, z3::implies(reached(x), z3::mod(x, 101) != 5)));
  const z3::expr rest = z3::mod(x, 101);
  z3::expr_vector hints(context);
  hints.push_back(
      z3::implies(reached(x), (rest == 1 || rest == 10 || rest == 100 || rest == 91) && x < 500));
  Tactic tactic(context, {.timeout = 300s});
  const Result safe = tactic.solve(clauses, hints);
  ASSERT_EQ(safe.satisfiability(), z3::sat);
  EXPECT_TRUE(safe.model.value().eval(reached(1000) && !reached(2)).is_true());
  clauses.push_back(!reached(1000));
  EXPECT_EQ(tactic.solve(clauses, hints).satisfiability(), z3::unsat);
}

}  // namespace
}  // namespace cinch
