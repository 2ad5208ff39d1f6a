// A witness overrules a proof, and so would hide a wrong one. Here none is sought.
#include <gmock/gmock.h>

#include <filesystem>
#include <regex>

#include "tests/support/subjects.h"

namespace cinch::verifier {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> buggyPrograms() {
  std::vector<std::string> paths;
  for (const char* folder :
       {"proofs/bosque", "proofs/dminor", "proofs/ocaml", "tests/integration/cases"}) {
    for (const auto& entry :
         fs::recursive_directory_iterator(fs::path(CINCH_SOURCE_DIR) / folder)) {
      const std::string name = entry.path().filename();
      const bool buggy = entry.path().stem().string().ends_with("_bug") ||
                         name == "approximate_unmarked.bsq" || name == "decimal_thirds.bsq" ||
                         name == "float_overflow.bsq";
      if (buggy && entry.is_regular_file())
        paths.push_back(entry.path().lexically_relative(CINCH_SOURCE_DIR));
    }
  }
  std::ranges::sort(paths);
  return paths;
}

class BuggyTwins : public testing::TestWithParam<std::string> {};

TEST_P(BuggyTwins, NoPlaceThatHasAWitnessIsProvedWithoutIt) {
  const Source source = Source::load(CINCH_SOURCE_DIR "/" + GetParam());
  const auto subject = subjectOf(source, {1000});
  std::vector<Finding> findings;
  const auto witnessed = [](const Finding& finding) { return finding.level == Level::Witnessed; };
  for (double seconds = 0.1; std::ranges::none_of(findings, witnessed); seconds *= 4) {
    ASSERT_LT(seconds, 200);
    findings =
        check(*subject, {.seconds = seconds, .maxDepth = 10000}, findingsFor(subject->places()));
  }
  std::erase_if(findings, std::not_fn(witnessed));
  for (Finding& finding : findings) finding = {finding.place};
  for (const Finding& finding :
       check(*subject, {.seconds = 0.7, .maxDepth = 10000, .seeksWitnesses = false}, findings)) {
    EXPECT_THAT(finding.level, testing::AnyOf(Level::Bounded, Level::Open))
        << finding.place->failure << " in " << finding.place->owner;
  }
}

INSTANTIATE_TEST_SUITE_P(Files, BuggyTwins, testing::ValuesIn(buggyPrograms()),
                         [](const auto& file) {
                           return std::regex_replace(file.param, std::regex("[^a-zA-Z0-9]"), "_");
                         });

}  // namespace
}  // namespace cinch::verifier
