// A sandbox for tests that need Dafny 4.
#pragma once

#include <nlohmann/json.hpp>

#include <map>
#include <sstream>

#include "tests/support/sandbox.h"

namespace cinch {

class Dafny : public Sandbox {
 protected:
  void SetUp() override {
    if (!hasDafny()) GTEST_SKIP() << "Dafny 4 is not installed";
  }

  /// What `cinch prove --json` says of each, by name.
  std::map<std::string, nlohmann::json> membersOf(const std::string& arguments) const {
    std::map<std::string, nlohmann::json> members;
    const Finished finished = run("cinch prove --json " + arguments);
    EXPECT_NE(finished.status, 3) << finished.err;
    std::istringstream lines(finished.out);
    for (std::string line; std::getline(lines, line);) {
      const nlohmann::json member = nlohmann::json::parse(line);
      members[member["goal"]] = member;
    }
    return members;
  }
};

}  // namespace cinch
