#include "tests/support/sandbox.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

const std::string kReverse = withPrelude("(prove (forall ((xs List)) (= (rev (rev xs)) xs)))");

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

auto isRejected(const std::string& why) {
  return ThrowsMessage<InputError>(HasSubstr(why));
}

TEST(Certificate, IsRejectedForAnotherGoal) {
  Theory other(withPrelude("(prove (forall ((xs List)) (= (rev xs) xs)))"));
  EXPECT_THAT([&] { other.check(Theory(kReverse).certificate()); },
              isRejected("it is not the goal"));
}

TEST(Certificate, IsRejectedAfterADefinitionChanges) {
  Theory changed(replaced(kReverse, "(app (rev r) (cons x nil))", "(app (rev r) (cons 0 nil))"));
  EXPECT_THAT([&] { changed.check(Theory(kReverse).certificate()); },
              isRejected("does not follow"));
}

TEST(Certificate, ALemmaCannotUseItself) {
  EXPECT_THAT(
      [] {
        Theory("(prove false)")
            .check(
                R"((cinch-certificate 1) (proof "goal 1" (step 1 (conclude false (from (1))))))");
      },
      isRejected("step 1 fails: it cites a step that does not come before it"));
}

TEST(Certificate, AWitnessIsRunAgain) {
  const std::string certificate =
      Theory(withPrelude("(prove (forall ((xs List)) (< (len xs) 2)))")).certificate();
  Theory other(withPrelude("(prove (forall ((xs List)) (< (len xs) 3)))"));
  EXPECT_THAT([&] { other.check(certificate); }, isRejected("no counterexample"));
}

TEST(Certificate, ALaterVersionIsRefusedByName) {
  EXPECT_THAT([] { parseCertificate("(cinch-certificate 99)"); }, isRejected("versions 1 to 3"));
}

using Stored = Sandbox;

TEST_F(Stored, CertificatesOfVersionOneStillCheck) {
  const Finished result = run(R"(for c in "$SOURCE"/tests/integration/certificates-1/*.cert; do
    cinch check "${c%.cert}.smt2" "$c" || exit 1; done)");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("checked, proved"));
  EXPECT_THAT(result.out, HasSubstr("checked, refuted"));
}

TEST_F(Stored, CheckPointsAtTheFirstStepThatFails) {
  run("cinch prove --certificate c proofs/lists/reverse.smt2; sed 's/(cons x nil)/nil/' "
      "proofs/lists/reverse.smt2 >b.smt2");
  const Finished result = run("cinch check b.smt2 c");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err,
              testing::ContainsRegex("c:[0-9]+:[0-9]+: rejected: goal 1: step [0-9]+ fails"));
}

TEST_F(Stored, Cvc5ConfirmsTheExportedLeaves) {
  if (!has("cvc5")) GTEST_SKIP() << "cvc5 is not installed";
  const Finished result = run(R"(for p in proofs/sorting/merge_sort proofs/paper/add_associative; do
      cinch prove --timeout 120 --certificate c $p.smt2 >&2 && cinch check --export leaves/$p $p.smt2 c >&2
    done; find leaves -type f -exec cvc5 {} \; | sort -u)");
  EXPECT_EQ(result.out, "unsat\n") << result.err;
}

class Caching : public Sandbox {
 protected:
  void SetUp() override {
    write("a.smt2", kReverse + "(prove (forall ((n Nat)) (= (add Z n) n)))");
    ASSERT_EQ(hits(), "");
  }

  /// The goals that came from the cache.
  std::string hits() const {
    EXPECT_EQ(run("cinch prove --json --cache cache a.smt2 >results").status, 0);
    return run(R"(grep '"cached":true' results | grep -o 'goal [0-9]' | tr '\n' ,)").out;
  }
};

TEST_F(Caching, AnEditCostsOnlyTheGoalsThatItTouches) {
  EXPECT_EQ(hits(), "goal 1,goal 2,");
  write("a.smt2", replaced(read("a.smt2"), "(S (add x w))", "(add (S x) w)"));
  EXPECT_EQ(hits(), "goal 1,");
}

TEST_F(Caching, ADamagedEntryIsAMiss) {
  run("find cache -type f -exec truncate -s 90 {} +");
  EXPECT_EQ(hits(), "");
  EXPECT_EQ(hits(), "goal 1,goal 2,");
}

TEST_F(Caching, AForgedEntryIsNotBelieved) {
  run(R"(for f in $(find cache -type f); do echo '(cinch-certificate 1) (refutation "goal 1"
    (constructor nil "nil" () List) (witness (values (xs nil)) (choices)))' >$f; done)");
  EXPECT_EQ(hits(), "");
}

TEST_F(Caching, TwoProcessesShareAFolder) {
  const Finished result =
      run("rm -r cache; for i in 1 2 3 4; do cinch prove --cache cache a.smt2 & done; wait");
  EXPECT_EQ(result.err, "");
  EXPECT_THAT(result.out, Not(HasSubstr(": unknown")));
  EXPECT_EQ(hits(), "goal 1,goal 2,");
}

}  // namespace
}  // namespace cinch
