// What the commands say of Horn clauses.
#include <nlohmann/json.hpp>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;

class HornCommands : public Sandbox {};

TEST_F(HornCommands, SafeIsSuccessAndUnsafeIsFailure) {
  for (const auto& [file, word, status, field] :
       {std::tuple("two_counters", "safe", 0, "model"),
        std::tuple("long_loop_unsafe", "unsafe", 1, "derivation"),
        std::tuple("paths_unsafe", "unsafe", 1, "derivation")}) {
    const std::string path = std::string(" proofs/horn/") + file + ".smt2";
    // The second run has it from the cache.
    for (const std::string flags : {" --certificate c --report r.html", " --jobs 2"}) {
      const Finished result = run("cinch prove --timeout 100 --json --cache kept" + flags + path);
      EXPECT_EQ(result.status, status) << file;
      const auto line = nlohmann::json::parse(result.out);
      EXPECT_EQ(line.at("verdict"), word);
      EXPECT_FALSE(line.contains("counterexample"));
      EXPECT_TRUE(line.contains(field) || line.contains("cached")) << result.out;
    }
    EXPECT_THAT(run("cinch check" + path + " c").out, HasSubstr(std::string("checked, ") + word));
    EXPECT_THAT(read("r.html"), HasSubstr(std::string(">") + word + "<"));
  }
}

TEST_F(HornCommands, TheSummaryCountsThemApart) {
  const Finished result =
      run("cinch prove --timeout 100 proofs/horn/two_counters.smt2 proofs/lists/reverse.smt2");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("\n1 proved, 0 refuted, 1 safe, 0 unsafe, 0 unknown\n"));
}

TEST_F(HornCommands, ClausesWithADeclaredConstantNeverSucceed) {
  for (const auto& [failure, word] :
       {std::pair("(< x 0)", "refuted"), std::pair("true", "unsafe")}) {
    write("a.smt2",
          std::string("(set-logic HORN) (declare-const n Int) (declare-fun p (Int) Bool)") +
              "(assert (p n)) (assert (forall ((x Int)) (=> (and (p x) " + failure +
              ") false))) (check-sat)");
    const Finished result = run("cinch prove --timeout 100 a.smt2");
    EXPECT_THAT(result.out, HasSubstr(std::string("goal 1: ") + word));
    EXPECT_EQ(result.status, 1);
  }
}

}  // namespace
}  // namespace cinch
