#include "tests/support/sandbox.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

TEST(Parameters, AnAssignmentChangesOneEntry) {
  Parameters parameters;
  for (const char* assignment : {"synthesis=0", "wideCost=0.25", "maxSchemes=3"})
    parameters.set(assignment);
  EXPECT_FALSE(parameters.synthesis);
  EXPECT_TRUE(parameters.generalisation);
  EXPECT_EQ(parameters.wideCost, 0.25);
  EXPECT_EQ(parameters.maxSchemes, 3U);
}

TEST(Parameters, ANegativeCostAZeroDivisorAndAnUnknownNameAreRefused) {
  for (const char* assignment :
       {"wideCost=-1", "wideCost=nan", "wideCost", "proofShare=0", "maxSchemes=-1", "maxSchemes=2x",
        "synthesis=2", "nonsense=1", ""}) {
    EXPECT_THROW(Parameters().set(assignment), std::invalid_argument) << assignment;
  }
}

TEST(Parameters, EachEntryOfTheTableIsWithinItsOwnRange) {
  Parameters parameters;
#define ENTRY(type, name, value, meaning) \
  EXPECT_NO_THROW(parameters.set(#name "=" + std::to_string(Parameters().name)));
#include "prover/parameters/table.inc"
#undef ENTRY
}

TEST(Parameters, ASourceThatIsSwitchedOffIsNotAsked) {
  Options options = kAmple;
  options.parameters.generalisation = false;
  Theory theory(withPrelude("(prove (forall ((xs List)) (= (rev (rev xs)) xs)))"), options);
  EXPECT_EQ(theory.decide().verdict, Verdict::Proved);
  EXPECT_EQ(theory.prover.journal().source("generalisation").asked, 0);
  EXPECT_GT(theory.prover.journal().source("synthesis").proved, 0);
}

using Tuning = Sandbox;

TEST_F(Tuning, TheCommandLineTakesSeveralAssignmentsAndRefusesABadOne) {
  const std::string prove = "cinch prove --verbose --timeout 300 proofs/lists/reverse.smt2 --tune ";
  const Finished tuned = run(prove + "generalisation=0 --tune wideCost=3");
  EXPECT_EQ(tuned.status, 0);
  EXPECT_THAT(tuned.err, testing::Not(testing::HasSubstr("from generalisation")));
  const Finished refused = run(prove + "wideCost=-1");
  EXPECT_EQ(refused.status, 3);
  EXPECT_THAT(refused.err, testing::HasSubstr("wideCost"));
}

}  // namespace
}  // namespace cinch
