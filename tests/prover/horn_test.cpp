#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "prover/horn/reduction.h"
#include "prover/testing/generator.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::ThrowsMessage;

const std::string kCounter = R"((set-logic HORN)(declare-fun P (Int) Bool)(assert (P 0))
  (assert (forall ((x Int)) (=> (and (P x) (< x 10)) (P (+ x 2))))))";

/// The verdict, once its certificate has been checked against a fresh reading of the text.
Verdict checkedVerdictOn(const std::string& text) {
  Theory theory(text);
  const Outcome outcome = theory.decide();
  if (outcome.verdict == Verdict::Unknown) return outcome.verdict;
  return Theory(text).check(certificateHeader() + certificateEntry(theory.goal(), outcome));
}

/// Clauses about two predicates on pairs of small numbers, and their least fixed point.
class SmallSystem {
 public:
  explicit SmallSystem(std::uint64_t seed) : random_(seed) {
    for (int count = 3 + random_.below(4), i = 0; i < count; ++i) {
      Rule& rule = rules_.emplace_back(Rule{{}, atom(), operand(), operand(), !random_.oneIn(4)});
      for (int calls = i == 0 ? 0 : random_.below(3); calls > 0; --calls)
        rule.body.push_back(atom());
    }
    rules_.push_back({{atom()}, {kQuery, {}, {}}, operand(), operand(), !random_.oneIn(4)});
    if (random_.oneIn(3)) rules_.back().body.push_back(atom());
  }

  std::string text() const {
    std::string script =
        "(set-logic HORN)(declare-fun P0 (Int Int) Bool)(declare-fun P1 (Int Int) Bool)";
    for (const Rule& rule : rules_) {
      std::string body =
          fmt::format("(<= 0 v0 {0}) (<= 0 v1 {0}) (<= 0 v2 {0}) ({1} {2} {3})", kLargest,
                      rule.ordered ? "<=" : "=", textOf(rule.left), textOf(rule.right));
      for (const Atom& call : rule.body) body += textOf(call);
      script += fmt::format("\n(assert (forall ((v0 Int) (v1 Int) (v2 Int)) (=> (and {}) {})))",
                            body, textOf(rule.head));
    }
    return script;
  }

  bool derivesFalse() const {
    std::set<Fact> facts;
    for (std::size_t before = 1; std::exchange(before, facts.size()) != facts.size();) {
      for (const Rule& rule : rules_) {
        for (int code = 0; code < kRange * kRange * kRange; ++code) {
          const Numbers values{code % kRange, code / kRange % kRange, code / kRange / kRange, 0};
          const int gap = valueOf(rule.right, values) - valueOf(rule.left, values);
          const auto known = [&](const Atom& call) { return facts.contains(factOf(call, values)); };
          if ((rule.ordered ? gap >= 0 : gap == 0) && std::ranges::all_of(rule.body, known)) {
            facts.insert(factOf(rule.head, values));
          }
        }
      }
    }
    return !facts.empty() && facts.rbegin()->front() == kQuery;
  }

 private:
  static constexpr int kLargest = 3;
  static constexpr int kRange = kLargest + 1;
  static constexpr int kQuery = 2;
  /// The three variables, and zero.
  using Numbers = std::array<int, 4>;
  using Fact = std::array<int, 3>;
  struct Operand {
    std::size_t variable = 3;
    int offset = 0;
  };
  struct Atom {
    int predicate;
    Operand first, second;
  };
  struct Rule {
    std::vector<Atom> body;
    Atom head;
    Operand left, right;
    bool ordered;
  };

  Operand operand() { return {random_.indexBelow(4), random_.oneIn(2) ? 0 : random_.below(3)}; }
  Atom atom() { return {random_.below(2), operand(), operand()}; }
  static int valueOf(Operand term, const Numbers& values) {
    return values.at(term.variable) + term.offset;
  }
  static Fact factOf(const Atom& call, const Numbers& values) {
    return {call.predicate, valueOf(call.first, values), valueOf(call.second, values)};
  }
  static std::string textOf(Operand term) {
    return term.variable == 3 ? std::to_string(term.offset)
                              : fmt::format("(+ v{} {})", term.variable, term.offset);
  }
  static std::string textOf(const Atom& call) {
    if (call.predicate == kQuery) return "false";
    return fmt::format("(P{} {} {})", call.predicate, textOf(call.first), textOf(call.second));
  }

  Random random_;
  std::vector<Rule> rules_;
};

RC_GTEST_PROP(Horn, TheAnswerIsThatOfTheLeastFixedPoint, ()) {
  const SmallSystem system(
      *rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>())));
  RC_LOG(system.text());
  RC_CLASSIFY(system.derivesFalse(), "unsatisfiable");
  RC_ASSERT(checkedVerdictOn(system.text()) ==
            (system.derivesFalse() ? Verdict::Proved : Verdict::Refuted));
}

TEST(Horn, ClausesMayBeWrittenInAnyOfTheirForms) {
  for (const auto& [query, verdict] : std::vector<std::pair<std::string, Verdict>>{
           {"(not (exists ((x Int)) (and (P x) (= x 7))))", Verdict::Refuted},
           {"(not (exists ((x Int)) (and (P x) (= x 8))))", Verdict::Proved},
           {"(not (P 7))", Verdict::Refuted},
           {"(not (P 10))", Verdict::Proved},
           {"(forall ((x Int)) (=> (P x) (forall ((y Int)) (=> (P y) (<= (+ x y) 20)))))",
            Verdict::Refuted},
           {"(forall ((x Int)) (=> (exists ((y Int)) (and (P y) (= x (+ y 1)))) (< x 11)))",
            Verdict::Proved},
           {"(forall ((x Int)) (=> (or (P x) (P (- x))) (and (<= x 10) (ite (> x 0) (> x 1) "
            "true))))",
            Verdict::Refuted}}) {
    EXPECT_EQ(checkedVerdictOn(kCounter + "(assert " + query + ")"), verdict) << query;
  }
}

TEST(Horn, APredicateWithNoArgumentsMayStandInGroundClausesAlone) {
  const std::string text = kCounter + "(declare-const bad Bool)(assert (not bad))";
  EXPECT_EQ(checkedVerdictOn(text + "(assert (=> (P 3) bad))"), Verdict::Refuted);
  EXPECT_EQ(checkedVerdictOn(text + "(assert (=> (P 4) bad))"), Verdict::Proved);
}

TEST(Horn, RealsBitVectorsAndArraysAreArgumentsToo) {
  const auto loop = [](const std::string& sort, const std::string& start, const std::string& next,
                       const std::string& claim) {
    return checkedVerdictOn(
        fmt::format(R"((set-logic HORN)(declare-fun P ({0}) Bool)(assert (P {1}))
      (assert (forall ((x {0})) (=> (P x) (P {2}))))(assert (forall ((x {0})) (=> (P x) {3}))))",
                    sort, start, next, claim));
  };
  EXPECT_EQ(loop("Real", "1.0", "(/ x 2.0)", "(> x 0.0)"), Verdict::Refuted);
  EXPECT_EQ(loop("Real", "1.0", "(/ x 2.0)", "(> x 0.1)"), Verdict::Proved);
  EXPECT_EQ(loop("(_ BitVec 8)", "#x00", "(bvadd x #x02)", "(= (bvand x #x01) #x00)"),
            Verdict::Refuted);
  EXPECT_EQ(loop("(_ BitVec 8)", "#x01", "(bvshl x #x01)", "(distinct x #x00)"), Verdict::Proved);
  const std::string zeros = "((as const (Array Int Int)) 0)";
  EXPECT_EQ(loop("(Array Int Int)", zeros, "(store x 1 (+ (select x 1) 1))", "(>= (select x 1) 0)"),
            Verdict::Refuted);
  EXPECT_EQ(loop("(Array Int Int)", zeros, "(store x 1 (+ (select x 1) 1))", "(< (select x 1) 3)"),
            Verdict::Proved);
}

const std::string kLengths = R"((set-logic HORN)(declare-datatype L ((nil) (cons (hd Int) (tl L))))
  (declare-fun Len (Int L) Bool)(declare-fun Last (Int L) Bool)(assert (Len 0 nil))
  (assert (forall ((n Int) (x Int) (r L)) (=> (Len n r) (Len (+ n 1) (cons x r)))))
  (assert (forall ((x Int)) (Last x (cons x nil))))
  (assert (forall ((x Int) (y Int) (r L)) (=> (Last y r) (Last y (cons x r))))))";

TEST(Horn, APartialFunctionKeepsItsDomain) {
  const std::string query =
      "(assert (forall ((n Int) (y Int) (r L)) (=> (and (Len n r) (Last y r)) (> n {}))))";
  EXPECT_EQ(checkedVerdictOn(kLengths + fmt::format(fmt::runtime(query), 0)), Verdict::Refuted);
  EXPECT_EQ(checkedVerdictOn(kLengths + fmt::format(fmt::runtime(query), 1)), Verdict::Proved);
}

TEST(Horn, AModelCanBePastedBackAsDefinitions) {
  const std::string query = "(forall ((n Int) (r L)) (=> (Len n r) (>= n 0)))";
  std::string script = "(declare-datatype L ((nil) (cons (hd Int) (tl L))))";
  for (const std::string& command : Theory(kLengths + "(assert " + query + ")").report().model)
    script += command;
  EXPECT_EQ(verdictOn(script + "(prove (and (Len 1 (cons 5 nil)) " + query + "))"),
            Verdict::Proved);
}

TEST(Horn, ALongLoopIsJumpedOver) {
  const GoalReport report = Theory(R"((set-logic HORN)(declare-fun P (Int Int) Bool)(assert (P 0 0))
    (assert (forall ((x Int) (y Int)) (=> (P x y) (P (+ x 1) (ite (< x 500000000) y (+ y 1))))))
    (assert (forall ((x Int) (y Int)) (=> (P x y) (distinct y 500000000)))))")
                                .report();
  EXPECT_THAT(report.derivation, Contains("(P 1000000000 500000000)"));
}

TEST(Horn, WhatIsNoHornClauseIsDecidedAsAnyOtherGoal) {
  EXPECT_EQ(verdictOn(R"((set-logic HORN)(declare-fun P (Int) Bool)
    (assert (or (P 1) (P 2)))(assert (not (P 1)))(assert (not (P 2))))"),
            Verdict::Proved);
}

TEST(Horn, AnUnknownNamesTheClauseAtWhichItFails) {
  const GoalReport report = Theory(kCounter + "(assert (forall ((y Int)) (=> (P y) (< y 10))))",
                                   {.seconds = 300, .only = Options::Only::Refute, .steps = 200000})
                                .report();
  EXPECT_EQ(report.verdict, Verdict::Unknown);
  EXPECT_THAT(report.clause, HasSubstr("(P y)"));
}

TEST(Horn, AModelIsRejectedForOtherClauses) {
  const std::string certificate = Theory(kCounter + "(assert (not (P 7)))").certificate();
  EXPECT_THROW(Theory(kCounter + "(assert (not (P 8)))").check(certificate), InputError);
}

TEST(Horn, AForgedModelCanNeitherAssumeTheClausesNorRedefineAFunction) {
  const auto check = [](const std::string& lines) {
    Theory(R"((set-logic HORN)(define-fun two () Int 2)(declare-fun P (Int) Bool)
      (assert (forall ((x Int)) (P x)))(assert (forall ((x Int)) (=> (P x) (distinct x two)))))")
        .check(
            R"((cinch-certificate 2)(model "goal 1" (function P "P" (Int) Bool) (variable x Int))" +
            lines + ")");
  };
  const auto isRejected = [](const char* why) { return ThrowsMessage<InputError>(HasSubstr(why)); };
  EXPECT_THAT([&] { check("(step 1 (assume (P x)))"); }, isRejected("no such assumption"));
  EXPECT_THAT([&] { check("(interpret (P x) true)(interpret (P x) false)"); },
              isRejected("no interpretation"));
  EXPECT_THAT([&] { check("(variable y Bool)(interpret (P x) y)"); },
              isRejected("no interpretation"));
  EXPECT_THAT([&] { check("(interpret (P x) (not (P x)))(step 1 (admit P (size-change)))"); },
              isRejected("termination"));
}

TEST(Horn, ASignIsKeptThroughALongChainOfQuotients) {
  std::string text =
      "(set-logic HORN) (declare-fun P0 (Int) Bool) (assert (forall ((x Int)) (P0 (abs x))))";
  for (int i = 1; i <= 30; ++i) {
    text += fmt::format(R"((declare-fun P{0} (Int) Bool)
      (assert (forall ((r Int)) (=> (and (P{1} r) (distinct r (- 1))) (P{0} (div {0} (+ r 1))))))
      (assert (not (P{0} (- 1)))))",
                        i, i - 1);
  }
  EXPECT_EQ(verdictOn(text + "(check-sat)"), Verdict::Refuted);
}

TEST(Horn, ADerivationRunsThroughAChainThatIsInlined) {
  std::string text = "(set-logic HORN) (declare-fun P0 (Int) Bool) (assert (P0 0))";
  for (int i = 1; i <= 300; ++i) {
    text += fmt::format(R"((declare-fun P{0} (Int) Bool)
      (assert (forall ((x Int)) (=> (P{1} x) (P{0} (+ x 1))))))",
                        i, i - 1);
  }
  EXPECT_EQ(verdictOn(text + "(assert (not (P300 300))) (check-sat)"), Verdict::Proved);
  EXPECT_EQ(verdictOn(text + "(assert (not (P300 299))) (check-sat)"), Verdict::Refuted);
}

/// Each link adds a call of its own, so the joined clause outgrows the first pieces.
TEST(Horn, AChainThatGrowsAsItIsJoinedIsInlinedToItsEnd) {
  TermBank bank;
  const Term x = bank.newVariable("x", bank.intSort());
  HornSystem system;
  Term last;
  for (int i = 0; i < 400; ++i) {
    const Symbol* symbol = bank.newFunction("P", {x.sort()}, bank.boolSort());
    const Term test = bank.make(bank.newFunction("test", {x.sort()}, bank.boolSort()), {x});
    system.predicates.push_back({symbol, {bank.newVariable("p", x.sort())}});
    const Term head = bank.make(symbol, {x});
    system.clauses.push_back({last ? Terms{last} : Terms(), {test}, head});
    last = head;
  }
  system.clauses.push_back({{last}, {}, bank.truth(false)});
  const ReducedSystem reduced = reductionOf(system, {}, Deadline());
  EXPECT_THAT(reduced.system.predicates, testing::IsEmpty());
  ASSERT_EQ(reduced.system.clauses.size(), 1U);
  EXPECT_EQ(reduced.system.clauses.front().constraints.size(), 400U);
}

TEST(Horn, ADerivationKeepsTheCopiesOfAnInlinedRuleApart) {
  const std::string text = R"((set-logic HORN)
    (declare-fun A (Int) Bool) (declare-fun B (Int) Bool) (declare-fun C (Int Int) Bool)
    (assert (forall ((x Int) (y Int)) (=> (> x 0) (A x))))
    (assert (forall ((x Int)) (=> (A x) (B (+ x 10)))))
    (assert (forall ((x Int) (y Int)) (=> (and (B x) (B y)) (C y x)))))";
  EXPECT_EQ(checkedVerdictOn(text + "(assert (not (C 11 57))) (check-sat)"), Verdict::Proved);
  EXPECT_EQ(checkedVerdictOn(text + "(assert (not (C 57 10))) (check-sat)"), Verdict::Refuted);
}

TEST(Horn, AProofCannotInterpretAPredicate) {
  EXPECT_THAT(
      [] {
        Theory(kCounter + "(assert (not (P 7)))").check(R"((cinch-certificate 2)(proof "goal 1"
      (function P "P" (Int) Bool) (variable x Int) (interpret (P x) true)))");
      },
      ThrowsMessage<InputError>(HasSubstr("expected a declaration or a step")));
}

}  // namespace
}  // namespace cinch
