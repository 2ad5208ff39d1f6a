// Each stage by itself, for one round.
#include <gmock/gmock.h>

#include "integration/languages/bosque/lowering/lowering.h"
#include "integration/languages/bosque/syntax/parser.h"
#include "integration/languages/bosque/typing/typing.h"
#include "integration/verifier/engines/conditions/stage.h"
#include "integration/verifier/engines/refinement/stage.h"
#include "integration/verifier/engines/tests/stages.h"
#include "integration/verifier/engines/unrolling/stage.h"

namespace cinch::verifier {
namespace {

using testing::ElementsAre;
using Maker =
    std::function<Stages(const std::shared_ptr<Witnesses>&, const std::shared_ptr<const Slice>&)>;

/// The level that the stages of `make` give each place.
std::vector<Level> levelsOf(const std::string& text, const Maker& make) {
  constexpr std::size_t kDepth = 10000;
  const bosque::TypedProgram typed(bosque::parseProgram(text, kDepth));
  const bosque::Lowering lowering(typed.program());
  const Program& program = lowering.core;
  Input last;
  const Notation notation{[&](const Input& input) {
                            last = input;
                            return "";
                          },
                          [&](const std::string& /*text*/, const Limits& limits) {
                            return execute(program, last, limits).place;
                          }};
  const auto stages = [&](Ledger& ledger) {
    return make(std::make_shared<Witnesses>(program, notation, ledger),
                std::make_shared<const Slice>(Slice{program.places, program.start, program.start}));
  };
  std::vector<Level> levels;
  for (const Finding& finding : drive(stages, {.seconds = 600, .rounds = 1, .maxDepth = kDepth},
                                      findingsFor(program.places)))
    levels.push_back(finding.level);
  return levels;
}

/// Its first place is safe by an invariant. The second fails on 3, and the third on one large
/// number.
constexpr const char* kCounting = R"(
  function count(n: BigInt): BigInt { if (n <= 0) then 0 else 1 + count(n - 1) }
  function main(n: BigInt, k: BigInt): BigInt {
    if (count(n) < 0) then error elif (n == 3) then error elif (7 * k == 864192) then error else 0
  })";

TEST(Stages, TestsFindACommonBugAndProveNothing) {
  EXPECT_THAT(levelsOf(kCounting,
                       [](const auto& witnesses, const auto& slice) {
                         auto [random, longRuns, overflows] = testStages(witnesses, slice->places);
                         return listOf(std::move(random));
                       }),
              ElementsAre(Level::Open, Level::Witnessed, Level::Open));
}

TEST(Stages, UnrollingFindsAnExactBugAndBoundsTheRest) {
  EXPECT_THAT(levelsOf(kCounting,
                       [](const auto& witnesses, const auto& slice) {
                         return listOf(symbolic::unrollingStage(witnesses, slice, false));
                       }),
              ElementsAre(Level::Bounded, Level::Witnessed, Level::Witnessed));
}

TEST(Stages, RefinementTypesFindAnInvariant) {
  EXPECT_EQ(levelsOf(kCounting,
                     [](const auto& witnesses, const auto& slice) {
                       return listOf(refinementStage(witnesses,
                                                     std::make_shared<symbolic::SliceFacts>(slice),
                                                     symbolic::Clauses::Lengths));
                     })[0],
            Level::Proved);
}

TEST(Stages, ConditionsProveAndRefute) {
  EXPECT_THAT(levelsOf(kCounting,
                       [](const auto& witnesses, const auto& slice) {
                         Stages stages;
                         conditions::addStages(witnesses, slice, true, stages);
                         return stages;
                       }),
              ElementsAre(Level::Proved, Level::Witnessed, Level::Witnessed));
}

TEST(Driver, APlaceThatNoStageHoldsOpenGetsThreeRounds) {
  const Place place;
  int rounds = 0;
  const auto stages = [&](Ledger& /*ledger*/) { return listOf(stageOf([&] { ++rounds; })); };
  EXPECT_TRUE(drive(stages, {}, {{&place}})[0].final);
  EXPECT_EQ(rounds, 3);
}

}  // namespace
}  // namespace cinch::verifier
