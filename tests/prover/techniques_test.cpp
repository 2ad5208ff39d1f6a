// Each technique proves something that is left open when it is switched off.
#include <gmock/gmock.h>

#include "coverset/joint.h"
#include "prover/testing/premises.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

constexpr std::int64_t kStepsOfATechnique = 3000000;

/// The proof must also pass as a certificate.
void expectProof(const std::string& text) {
  Theory theory(withPrelude(text), briefSearch(Options::Only::Prove, kStepsOfATechnique));
  EXPECT_EQ(Theory(withPrelude(text)).check(theory.certificate()), Verdict::Proved);
}

void expectProofOnlyWith(bool Parameters::* technique, const std::string& text) {
  expectProof(text);
  Options without = briefSearch(Options::Only::Prove, 50000);
  without.parameters.*technique = false;
  EXPECT_EQ(verdictOn(withPrelude(text), without), Verdict::Unknown);
}

const std::string kTwoTypes = R"(
  (declare-datatypes ((A 0) (B 0)) (((a0) (a1 (ab B) (aa A))) ((b0) (b1 (ba A) (bb B)))))
  (define-funs-rec ((sa ((x A)) Int) (sb ((y B)) Int))
    ((match x ((a0 1) ((a1 y r) (+ (sb y) (sa r))))) (match y ((b0 1) ((b1 x r) (+ (sa x) (sb r))))))))";

TEST(MutualInduction, MakesTheClaimsAboutSiblingsByAnalogy) {
  expectProofOnlyWith(&Parameters::siblings, kTwoTypes + "(prove (forall ((x A)) (> (sa x) 0)))");
}

TEST(MutualInduction, JoinsMoreAnalogiesThanOtherClaims) {
  const std::size_t count = 2 * Parameters().maxJointClaims;
  std::string heads;
  std::string bodies;
  for (std::size_t i = 0; i < count; ++i) {
    heads += "(f" + std::to_string(i) + " ((xs List)) Int)";
    bodies += "(ite (= xs nil) 0 (+ 1 (f" + std::to_string((i + 1) % count) + " (tail xs))))";
  }
  expectProof("(define-funs-rec (" + heads + ") (" + bodies +
              ")) (prove (forall ((xs List)) (>= (f0 xs) 0)))");
}

TEST(MutualInduction, TakesTheClaimsThatAreGiven) {
  expectProof(kTwoTypes + "(prove (forall ((x A) (y B)) (and (> (sa x) 0) (> (sb y) 0))))");
}

TEST(MutualInduction, DoesNotLetFalseClaimsProveOneAnother) {
  const std::string goal =
      "(prove (forall ((t Int) (x A) (y B)) (ite (= t 0) (< (sa x) 90) (< (sb y) 90))))";
  EXPECT_EQ(verdictOn(kTwoTypes + goal, briefSearch(Options::Only::Prove)), Verdict::Unknown);
}

TEST(MutualInduction, AJointFormulaGivesItsClaimsBack) {
  Theory theory(kTwoTypes + "(prove (forall ((x A) (y B)) (and (> (sa x) 0) (> (sb y) 0))))");
  const Terms claims = conjunctsOf(theory.goal().formula);
  EXPECT_FALSE(isJoint(joined({claims[0], claims[0]})));
  Terms found;
  for (const Claim& claim : claimsOf(joined(claims))) found.push_back(claim.formula);
  for (const Term claim : claims) EXPECT_TRUE(holds(found, standardRenaming(claim)(claim)));
}

TEST(MutualInduction, JoinsLemmasThatAskForOneAnother) {
  expectProofOnlyWith(&Parameters::cycles, R"(
    (declare-datatype Fate ((delivered) (data-lost) (ack-lost)))
    (declare-datatype Net ((quiet) (slot (fate Fate) (later Net))))
    (define-fun-rec received ((net Net) (todo List) (sent Bool) (wanted Bool)) List
      (ite (or (= net quiet) (= todo nil)) nil
      (ite (= (fate net) data-lost) (received (later net) todo sent wanted)
        (let ((rest (ite (= (fate net) delivered)
                         (received (later net) (tail todo) (not sent) (not sent))
                         (received (later net) todo sent (not sent)))))
          (ite (= sent wanted) (cons (head todo) rest) rest)))))
    (define-fun-rec prefix ((a List) (b List)) Bool
      (or (= a nil) (and (distinct b nil) (= (head a) (head b)) (prefix (tail a) (tail b)))))
    (prove (forall ((net Net) (ms List)) (prefix (received net ms false false) ms))))");
}

TEST(PartialMatches, FillAVariableOfALemmaWithABaseValue) {
  expectProofOnlyWith(&Parameters::partialMatches, R"(
    (declare-fun good (List) Bool) (declare-fun fine (List) Bool)
    (assert (forall ((xs List) (ys List)) (=> (fine (app xs ys)) (good (app xs ys)))))
    (prove (forall ((zs List)) (=> (fine zs) (good zs)))))");
}

TEST(PartialMatches, SolveForTheOtherSummand) {
  expectProofOnlyWith(&Parameters::partialMatches, R"(
    (declare-fun p (Int) Bool)
    (assert (forall ((i Int) (j Int)) (=> (and (p i) (<= 7 j)) (p (+ i j)))))
    (prove (forall ((m Int) (n Int)) (=> (and (p m) (<= (+ m 7) n)) (p n)))))");
}

TEST(Observers, SayHowTheNodesOfATableAreMade) {
  expectProofOnlyWith(&Parameters::observers, R"(
    (declare-fun f (Int) Int)
    (declare-datatype Memo ((cold) (memo (arg Int) (result Int) (earlier Memo))))
    (define-fun-rec look ((k Int) (m Memo)) Int
      (match m ((cold (f k)) ((memo x y r) (ite (= x k) y (look k r))))))
    (define-fun-rec answer ((ks List) (m Memo)) List
      (match ks ((nil nil) ((cons k r) (cons (look k m) (answer r (memo k (f k) m)))))))
    (define-fun-rec direct ((ks List)) List (match ks ((nil nil) ((cons k r) (cons (f k) (direct r))))))
    (prove (forall ((ks List)) (= (answer ks cold) (direct ks)))))");
}

TEST(Potentials, WeighTheItemsOfAWorkList) {
  expectProofOnlyWith(&Parameters::potentials, R"(
    (define-fun-rec sum ((xs List)) Int (match xs ((nil 0) ((cons x r) (+ x (sum r))))))
    (define-fun-rec serve ((queue List)) Int
      (match queue ((nil 0) ((cons job r)
        (ite (<= job 1) (+ job (serve r)) (+ 1 (serve (app r (cons (- job 1) nil)))))))))
    (prove (forall ((xs List)) (= (serve xs) (sum xs)))))");
}

TEST(Synthesis, ComputesWithTheOperatorsOfOtherTheories) {
  expectProof(R"(
    (declare-datatype Bytes ((end) (byte (first (_ BitVec 4)) (rest Bytes))))
    (define-fun-rec sum ((p Bytes) (acc (_ BitVec 4))) (_ BitVec 4)
      (match p ((end acc) ((byte x r) (sum r (bvadd acc x))))))
    (prove (forall ((p Bytes) (x (_ BitVec 4))) (= (sum (byte x p) #x0) (bvadd x (sum p #x0))))))");
}

TEST(Products, HaveTheSignOfTheirFactors) {
  expectProof(R"(
    (define-fun-rec natural ((xs List)) Bool (match xs ((nil true) ((cons x r) (and (>= x 0) (natural r))))))
    (define-fun-rec cost ((xs List) (k Int)) Int (match xs ((nil 0) ((cons x r) (+ (* k x) (cost r k))))))
    (prove (forall ((xs List) (k Int)) (=> (and (natural xs) (>= k 0)) (>= (cost xs k) 0)))))");
}

/// What thorough tests say of the last goal, once inputs are grown for it.
Tester::Result thoroughlyTested(const std::string& text, Options options = kAmple) {
  Theory theory(withPrelude(text), options);
  const Term goal = theory.goal().formula;
  Tester& tester = theory.prover.prepare(theory.goal(), functionsOf(goal))->session.tester;
  tester.growInputsFor(goal);
  return tester.test(goal, Tester::Depth::Thorough);
}

TEST(Tests, RunAnAxiomatisedOperatorInSeveralModels) {
  const std::string monoid = R"(
    (declare-sort M 0) (declare-fun op (M M) M) (declare-const unit M)
    (assert (forall ((x M) (y M) (z M)) (= (op (op x y) z) (op x (op y z)))))
    (assert (forall ((x M)) (and (= (op unit x) x) (= (op x unit) x)))))";
  EXPECT_EQ(thoroughlyTested(monoid + "(prove (forall ((x M) (y M)) (= (op x y) (op y x))))"),
            Tester::Result::Failed);
  EXPECT_EQ(
      thoroughlyTested(monoid + "(prove (forall ((x M)) (= (op x (op x x)) (op (op x x) x))))"),
      Tester::Result::Passed);
}

TEST(Tests, GrowInputsUnderATightPremise) {
  const std::string text = R"(
    (declare-datatype Tree ((leaf) (node (left Tree) (cached Int) (right Tree))))
    (define-fun size ((t Tree)) Int (match t ((leaf 0) ((node l n r) n))))
    (define-fun-rec sized ((t Tree)) Bool
      (match t ((leaf true) ((node l n r) (and (sized l) (sized r) (= n (+ 1 (size l) (size r))))))))
    (prove (forall ((t Tree)) (=> (sized t) (< (size t) 6)))))";
  EXPECT_EQ(thoroughlyTested(text), Tester::Result::Failed);
  Options without = kAmple;
  without.parameters.growth = false;
  EXPECT_EQ(thoroughlyTested(text, without), Tester::Result::Passed);
}

TEST(Tests, DrawTheLiteralsThatTheProblemLooksFor) {
  EXPECT_EQ(thoroughlyTested(R"(
    (define-fun-rec special ((s String)) Bool (= s "../"))
    (prove (forall ((s String)) (not (special s)))))"),
            Tester::Result::Failed);
}

TEST(Tests, SolveAPremiseThatNamesTheFieldsOfAResult) {
  Theory theory(
      withPrelude("(prove (forall ((xs List) (y Int) (ys List)) (=> (= (rev xs) (cons y ys)) (<= y "
                  "(len ys)))))"));
  EXPECT_EQ(variablesOf(withPremisesSolved(theory.goal().formula)), Terms{theory.read("xs")});
}

TEST(Tests, ComeBeforeAProofThatDividesByALargeNumber) {
  const std::string text = R"(
    (define-fun-rec sum ((xs List)) Int (match xs ((nil 0) ((cons x r) (+ x (sum r))))))
    (define-fun-rec words ((xs List)) Bool (match xs ((nil true) ((cons x r) (and (<= 0 x 65535) (words r))))))
    (define-fun fold ((s Int)) Int (+ (mod s 65536) (div s 65536)))
    (define-fun-rec eager ((xs List) (s Int)) Int (match xs ((nil s) ((cons x r) (eager r (fold (+ s x)))))))
    (prove (forall ((xs List)) (=> (words xs) (= (mod (fold (sum xs)) 65536) (eager xs 0))))))";
  EXPECT_EQ(verdictOn(withPrelude(text), briefSearch(Options::Only::Both, 1)), Verdict::Refuted);
}

TEST(AnUnknown, SaysWhereItStoppedHoweverEarly) {
  Theory theory(withPrelude("(prove (forall ((xs List)) (= (rev (rev xs)) xs)))"),
                briefSearch(Options::Only::Prove, 0));
  EXPECT_TRUE(theory.decide().stuck.has_value());
}

}  // namespace
}  // namespace cinch
