#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;

class Why3 : public Sandbox {
 protected:
  void SetUp() override {
    if (!has("why3")) GTEST_SKIP() << "Why3 is not installed";
    if (CINCH_SANITIZED) GTEST_SKIP() << "a sanitizer needs more address space than Why3 allows";
  }

  /// Their names, each with a comma after it.
  std::string validGoalsIn(const std::string& file, int seconds) const {
    return run(R"(why3 --extra-config "$BUILD/share/cinch/why3.conf" prove -P cinch -t )" +
               std::to_string(seconds) + " " + file +
               R"( | grep -B1 'is: Valid' | sed -n 's/^Goal \(.*\)\.$/\1/p' | tr '\n' ,)")
        .out;
  }
};

TEST_F(Why3, AllButTheFalseGoalAreValid) {
  EXPECT_EQ(validGoalsIn("proofs/clients/lists.mlw", 8),
            "total_append,total_flip,flip_flip,onto_flip,");
}

TEST_F(Why3, InductivePredicatesGetInductionOnTheirDerivations) {
  EXPECT_EQ(validGoalsIn("proofs/clients/predicates.mlw", 20),
            "multiples,transitive,ordered_tail,parity,tri'vc,gauss,");
}

TEST_F(Why3, ACoinductivePredicateGetsNoInduction) {
  write("a.mlw", R"(module A use int.Int
      coinductive up int = Up: forall n. up (n + 1) -> up n
      goal never: forall n. not (up n) end
    module B use int.Int
      inductive down int = Down: forall n. down (n + 1) -> down n
      goal none: forall n. not (down n) end
    module C use int.Int
      inductive reach int = Start: reach 0 | Step: forall n. reach n -> reach (n + 3) | Far: reach (-1)
      goal last_rule: forall n. reach n -> n >= 0 end
    module D use int.Int
      inductive same int int = Same: forall n. same n n | Up: forall m n. same m n -> same m (n + 1)
      goal diagonal: forall n. same n n -> n = 0 end)");
  EXPECT_EQ(validGoalsIn("a.mlw", 2), "none,");
}

TEST_F(Why3, EachConstructMeansWhatItDoesInWhy3) {
  const std::vector<std::string> truths{
      "(let x = 1 in let x = x + 1 in x) = 2 /\\ (if 1 < 2 then 3 else 4) = 3",
      "((true -> false) -> false) /\\ not (true <-> false)",
      "let (a, b) = (1, True) in match b with True -> a = 1 | False -> false end",
      "match Cons {cost = 3; tag = ()} Nil with Cons {cost = c} _ -> c = 3 | Nil -> false end",
      "(B True 2).size = 2 /\\ (A 1).size = 1",
      "(fun x y -> x - y) 3 1 = 2 /\\ (fun x -> x > 0) 1",
      "let m = (fun _ -> 0)[1 <- 5] in m[1] = 5 /\\ m[2] = 0",
      "div (-7) 2 = -4 /\\ mod (-7) 2 = 1 /\\ 0x1F = 31",
      "1.5e-2 *. 2.0e2 = 3.0 /\\ -0x1.8p3 = -12.0",
      "V.lsr_bv (V.sub V.zeros V.one) (4 : V.t) = (15 : V.t) /\\ V.slt V.ones V.zeros",
      "V.rotate_left_bv (129 : V.t) (9 : V.t) = (3 : V.t) /\\ V.t'int V.ones = 255",
      "exists x. forall y. y * y >= x",
      "(3 : digit) = 3"};
  std::string text;
  std::string expected;
  for (std::size_t i = 0; i < 2 * truths.size(); ++i) {
    const std::string name = (i % 2 == 0 ? "yes" : "no") + std::to_string(i / 2);
    text += "module M" + name +
            R"( use int.Int use int.EuclideanDivision use real.RealInfix use list.List
      use map.Map use bv.BV8 as V
      type item 'a = { cost: int; tag: 'a } type shape = A (size: int) | B bool (size: int)
      type digit = < range 0 9 > meta coercion function digit'int
      goal )" +
            name + (i % 2 == 0 ? ": (" : ": not (") + truths[i / 2] + ") end\n";
    if (i % 2 == 0) expected += name + ",";
  }
  write("a.mlw", text);
  EXPECT_EQ(validGoalsIn("a.mlw", 1), expected);
}

using Why3Tasks = Sandbox;

TEST_F(Why3Tasks, ABrokenTaskGetsAnError) {
  for (const std::string task :
       {R"(<theory name="g"><realized/><axiom)", R"(<theory name="g"></theory>)",
        R"(<theory name="g"><lemma name="g"><prems/><concls><case/></concls></lemma></theory>)",
        R"(<theory name="g"><odd/><lemma name="g"><prems/><concls/></lemma></theory>)"}) {
    write("a.task", task);
    const Finished finished = run("cinch smt a.task");
    EXPECT_THAT(finished.out, HasSubstr("(error \"the task cannot be read: ")) << task;
    EXPECT_EQ(finished.status, 3) << task;
  }
}

}  // namespace
}  // namespace cinch
