// The reader on sequences of any sort, the operators of SMT-LIB 2.7, and TIP's attributes.
#include <fmt/format.h>

#include "tests/support/sandbox.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

class Dialects : public Sandbox {
 protected:
  /// The status of `cinch prove`, whose certificate must check.
  int statusOn(const std::string& script) const {
    write("a.smt2", script);
    const Finished result = run("cinch prove --timeout 100 --certificate c a.smt2");
    const Finished check = run("cinch check a.smt2 c");
    EXPECT_EQ(check.status, 0) << script << result.out << result.err << check.err;
    return result.status;
  }
};

TEST_F(Dialects, ASequenceMayHoldAnySort) {
  const std::string sorts = R"((declare-sort U 0) (declare-datatype Colour ((red) (green)))
    (declare-datatype Nat ((zero) (succ (pred Nat))))
    (declare-datatype Pair (par (a) ((pair (key Int) (items (Seq a)))))))";
  for (const std::string element : {"U", "Colour", "Nat", "(Pair U)", "(Seq U)"}) {
    const std::string start =
        sorts + fmt::format(R"((declare-const x {0}) (declare-const s (Seq {0}))
      (define-fun first (par (a) (((t (Seq a))) a)) (seq.nth t 0)))",
                            element);
    EXPECT_EQ(statusOn(start + "(prove (= (first (seq.++ (seq.unit x) s)) x))"), 0) << element;
    EXPECT_EQ(statusOn(start + "(prove (= (first (seq.++ s (seq.unit x))) x))"), 1) << element;
    EXPECT_EQ(statusOn(start + "(prove (> (seq.len s) 0))"), 1) << element;
  }
}

TEST_F(Dialects, ASequenceInAWitnessIsPlainAndHasIntForASortParameter) {
  write("a.smt2", R"((prove (par (a) (forall ((s (Seq a))) (> (seq.len s) 0))))
    (prove (par (a) (forall ((s (Seq a))) (< (seq.len s) 2)))))");
  const std::string out = run("cinch prove --json a.smt2").out;
  EXPECT_THAT(out, testing::HasSubstr(R"x("s":"(as seq.empty (Seq Int))")x"));
  EXPECT_THAT(out, testing::HasSubstr(R"x("s":"(seq.++ (seq.unit 0) (seq.unit 0))")x"));
}

TEST_F(Dialects, InductionGoesAlongASequenceOfAnySort) {
  EXPECT_EQ(statusOn(R"((define-fun-rec count (par (a) (((s (Seq a))) Int))
      (ite (= s (as seq.empty (Seq a))) 0 (+ 1 (count (seq.extract s 1 (- (seq.len s) 1))))))
    (prove (par (a) (forall ((s (Seq a))) (= (count s) (seq.len s)))))
    (prove (= (count (seq.unit 7)) 1)))"),
            0);
}

TEST_F(Dialects, WhatLiesOutsideASequenceDependsOnItsSort) {
  EXPECT_NE(verdictOn(R"((declare-datatype Nat ((zero) (succ (pred Nat)))) (declare-const n Nat)
    (prove (=> (= n (seq.nth (as seq.empty (Seq Nat)) 0)) (>= (seq.nth (as seq.empty (Seq Int)) 0) 0))))",
                      kBrief),
            Verdict::Proved);
}

TEST_F(Dialects, AnOverflowIsAResultThatDoesNotFit) {
  // On three bits.
  const auto claim = [](const char* name, int x, int y, bool overflows) {
    return fmt::format("(= ({} ((_ int_to_bv 3) {}) ((_ int_to_bv 3) {})) {})", name, x & 7, y & 7,
                       overflows);
  };
  const auto outside = [](int number) { return number < -4 || number > 3; };
  std::string claims;
  for (int x = -4; x < 4; ++x) {
    claims += fmt::format("(= (sbv_to_int (_ bv{0} 3)) (- {1} 4)) (= (bvnego (_ bv{0} 3)) {2})",
                          x & 7, x + 4, outside(-x));
    for (int y = -4; y < 4; ++y) {
      claims += claim("bvsaddo", x, y, outside(x + y)) + claim("bvssubo", x, y, outside(x - y)) +
                claim("bvsmulo", x, y, outside(x * y)) +
                claim("bvsdivo", x, y, y != 0 && outside(x / y)) +
                claim("bvuaddo", x, y, (x & 7) + (y & 7) > 7) +
                claim("bvusubo", x, y, (x & 7) < (y & 7)) +
                claim("bvumulo", x, y, (x & 7) * (y & 7) > 7);
    }
  }
  EXPECT_EQ(verdictOn("(prove (and (not (bvsdivo #b1 #b0)) " + claims + "))"), Verdict::Proved);
}

TEST_F(Dialects, AMisusedOperatorIsNamed) {
  for (const auto& [term, complaint] :
       {std::pair("((_ divisible 0) 1)", "positive numeral"),
        std::pair("((_ divisible 2) true)", "takes one integer"),
        std::pair("(bvuaddo #b1 #b11)", "two bit-vectors of one width"),
        std::pair("(= 1 (ubv_to_int 1))", "one bit-vector")}) {
    const Finished result = run(fmt::format("echo '(prove {})' | cinch prove -", term));
    EXPECT_EQ(result.status, 3) << term;
    EXPECT_THAT(result.err, testing::HasSubstr(complaint));
  }
}

TEST_F(Dialects, AnAttributeMayFollowAnyDeclaredName) {
  EXPECT_EQ(statusOn(R"((declare-sort sk :skolem 0) (declare-const c :keep Int)
    (declare-const d :source |M.d| Int) (declare-fun g :keep :source M.g (Int) sk)
    (declare-datatypes (a) ((list :source |Prelude.[]| (nil :source |Prelude.[]|)
                                  (cons :source |Prelude.:| (head a) (tail (list a))))))
    (declare-datatype Nat :source M.Nat ((Z :source M.Z) (S :keep (p Nat))))
    (declare-datatypes ((Unit :source M.Unit 0)) (((unit :keep))))
    (define-fun-rec (par (a) (len :source M.len ((x (list a))) Int
      (! (match x (case nil 0) (case (cons y r) (+ 1 (len r)))) :decreases (x)))))
    (define-fun one :let () Int 1)
    (define-funs-rec ((even :source M.even ((n Nat)) Bool) (odd :keep ((n Nat)) Bool))
      ((ite (= n Z) true (odd (p n))) (ite (= n Z) false (even (p n)))))
    (assert :axiom |c is d| (= c d))
    (prove :source M.prop (and (odd (S Z)) (= (g c) (g d)) (= (len (cons unit (as nil (list Unit)))) one))))"),
            0);
}

}  // namespace
}  // namespace cinch
