// A folder includes only from the floors below it. docs/architecture.md has the same table.
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <map>

namespace cinch {
namespace {

namespace fs = std::filesystem;

/// From the ground up. The folders of one floor do not include one another.
const std::vector<std::vector<std::string>> kFloors{
    {"rewrite", "integration/formats/text", "integration/include", "prover/limits",
     "prover/parameters"},
    {"coverset", "integration/system"},
    {"prover/smt", "prover/goal", "prover/testing"},
    {"prover/kernel"},
    {"prover/theorems", "prover/session"},
    {"prover/termination"},
    {"prover/search/subgoal"},
    {"prover/search/attempt"},
    {"prover/search/agenda"},
    {"prover/search"},
    {"prover/invariants"},
    {"prover/lemmas/loops", "prover/lemmas/observers", "prover/lemmas/synthesis"},
    {"prover/lemmas/generalisation", "prover/lemmas/schemas"},
    {"prover/lemmas", "prover/refute", "prover/horn"},
    {"prover"},
    {"integration/formats/smtlib"},
    {"integration/formats/certificate", "integration/formats/report"},
    {"integration/tactic"},
    {"integration/verifier/ir"},
    {"integration/verifier/run"},
    {"integration/verifier/driver"},
    {"integration/verifier/engines/logic", "integration/verifier/engines/tests"},
    {"integration/verifier/engines/symbolic", "integration/verifier/engines/procedures"},
    {"integration/verifier/engines/unrolling", "integration/verifier/engines/refinement",
     "integration/verifier/engines/conditions"},
    {"integration/verifier"},
    {"integration/languages/bosque", "integration/languages/ocaml", "integration/languages/dminor"},
    {"integration/languages"},
    {"integration/server/z3", "integration/server/forms"},
    {"integration/server/why3"},
    {"integration/hosts/dafny/program"},
    {"integration/hosts/dafny/reading", "integration/hosts/dafny/running",
     "integration/hosts/dafny/discovery"},
    {"integration/hosts/dafny/model"},
    {"integration/hosts/dafny/guessing"},
    {"integration/hosts/dafny/search"},
    {"integration/hosts/dafny/writing"},
    {"integration/hosts/dafny", "integration/hosts"},
    {"integration/hosts/lean/theory"},
    {"integration/hosts/lean/writing"},
    {"integration/hosts/lean/replay"},
    {"integration/hosts/lean"},
    {"integration/server/solver", "integration/cli/suite"},
    {"integration/cli"}};

/// The innermost folder of the table that holds `file`, and its floor.
std::pair<std::string, std::size_t> floorOf(const fs::path& file) {
  for (fs::path folder = file.parent_path(); !folder.empty(); folder = folder.parent_path()) {
    for (std::size_t floor = 0; floor < kFloors.size(); ++floor) {
      if (std::ranges::count(kFloors[floor], folder.string()) > 0) return {folder, floor};
    }
  }
  ADD_FAILURE() << file << " is on no floor";
  return {};
}

/// Each source file, with each of the project's headers that it includes.
std::multimap<std::string, std::string> allIncludes() {
  const std::string directive = "#include \"";
  std::multimap<std::string, std::string> includes;
  for (const char* top : {"rewrite", "coverset", "prover", "integration"}) {
    for (const auto& entry : fs::recursive_directory_iterator(fs::path(CINCH_SOURCE_DIR) / top)) {
      std::ifstream file(entry.is_regular_file() ? entry.path() : "");
      for (std::string line; std::getline(file, line);) {
        if (!line.starts_with(directive)) continue;
        includes.emplace(entry.path().lexically_relative(CINCH_SOURCE_DIR),
                         line.substr(directive.size(), line.size() - directive.size() - 1));
      }
    }
  }
  return includes;
}

TEST(Layout, AFolderIncludesOnlyFromTheFloorsBelowIt) {
  const auto includes = allIncludes();
  ASSERT_GT(includes.size(), 100U);
  for (const auto& [file, header] : includes) {
    const auto [own, above] = floorOf(file);
    const auto [other, below] = floorOf(header);
    EXPECT_TRUE(own == other || below < above) << file << " includes " << header;
  }
}

TEST(Layout, TheVerifierAndTheLanguagesSeeOnlyThePublicInterfaceOfTheProver) {
  for (const auto& [file, header] : allIncludes()) {
    if (file.starts_with("integration/verifier/")) {
      EXPECT_THAT(header, testing::MatchesRegex("integration/(verifier|formats/text)/.*")) << file;
    } else if (file.starts_with("integration/languages/")) {
      EXPECT_THAT(header,
                  testing::MatchesRegex("integration/(languages|verifier|formats/text|system)/.*"))
          << file;
    }
  }
}

}  // namespace
}  // namespace cinch
