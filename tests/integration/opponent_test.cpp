// A certificate cannot show that a script was misread, for the checker has the same reader. So each
// way into Cinch is held against Z3, on a copy of the script that needs no reading.

#include <iostream>
#include <sstream>

#include "tests/support/sandbox.h"
#include "tests/support/scripts.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

constexpr std::size_t kScriptsAtOnce = 100;
constexpr Options kGlance{.seconds = 0.1, .steps = 6000};

std::uint64_t settingOr(const char* name, std::uint64_t otherwise) {
  const char* value = std::getenv(name);
  return value == nullptr ? otherwise : std::stoull(value);
}

Verdict verdictOf(const std::string& reply) {
  return reply == "sat" ? Verdict::Refuted : reply == "unsat" ? Verdict::Proved : Verdict::Unknown;
}

class Opponent : public Sandbox {
 protected:
  void compare(std::uint64_t first, std::size_t count) {
    std::vector<RandomScript> scripts;
    for (std::size_t i = 0; i < count; ++i) scripts.push_back(randomScript(first + i));
    const std::uint64_t batch = first / kScriptsAtOnce;
    std::string forSolver = datatypesOfScripts(batch % 2 == 0);
    std::string forProve = forSolver;
    for (const RandomScript& script : scripts) {
      forSolver += script.forSolver;
      forProve += script.forProve;
    }
    const std::vector<Verdict> replies = repliesTo(forSolver);
    ASSERT_EQ(replies.size(), count) << "from seed " << first;
    Theory theory(batch % 3 == 0 ? forSolver : forProve, kGlance);
    const std::vector<Verdict> opponent = verdictsOfZ3(scripts);
    for (std::size_t i = 0; i < count; ++i) {
      SCOPED_TRACE("seed " + std::to_string(first + i) + "\n" + scripts[i].forProve + "; as\n" +
                   scripts[i].plain);
      std::map<std::string, Verdict> verdicts{{"z3", opponent[i]}, {"smt", replies[i]}};
      for (const bool proof : {false, true}) {
        theory.prover.options().only = proof ? Options::Only::Prove : Options::Only::Refute;
        verdicts[proof ? "prove" : "refute"] =
            theory.prover.decide(theory.script.goals().at(i)).verdict;
      }
      expectAgreement(verdicts);
    }
  }

  std::map<std::string, std::size_t> decided_;

 private:
  void expectAgreement(const std::map<std::string, Verdict>& verdicts) {
    std::set<Verdict> given;
    for (const auto& [who, verdict] : verdicts) {
      if (verdict == Verdict::Unknown) continue;
      given.insert(verdict);
      ++decided_[who];
    }
    EXPECT_LE(given.size(), 1U) << testing::PrintToString(verdicts);
  }

  /// Z3 may overrun its time limit without end, or crash. It then starts again at the next script.
  std::vector<Verdict> repliesOfZ3(const std::string& preamble,
                                   const std::vector<std::string>& scripts) const {
    std::vector<Verdict> replies;
    while (replies.size() < scripts.size()) {
      std::string text = preamble;
      for (std::size_t i = replies.size(); i < scripts.size(); ++i)
        text += "(push)" + scripts[i] + "(check-sat)(pop)\n";
      write("plain.smt2", text);
      std::istringstream lines(run("(ulimit -t 3; z3 -t:100 plain.smt2)").out);
      for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("(error")) {
          EXPECT_THAT(line, testing::HasSubstr("canceled"));
        } else {
          replies.push_back(verdictOf(line));
        }
      }
      if (replies.size() < scripts.size()) replies.push_back(Verdict::Unknown);
    }
    return replies;
  }

  /// Z3 takes a declared sort to be large, so a proof must also stand where it has one element.
  std::vector<Verdict> verdictsOfZ3(const std::vector<RandomScript>& scripts) const {
    std::vector<std::string> texts;
    for (const RandomScript& script : scripts) texts.push_back(script.plain);
    std::vector<Verdict> verdicts = repliesOfZ3("(declare-sort U 0)", texts);
    for (std::size_t i = 0; i < scripts.size(); ++i) {
      if (verdicts[i] != Verdict::Proved || !scripts[i].usesDeclaredSort)
        texts[i] = "(assert false)";
    }
    const std::vector<Verdict> small = repliesOfZ3("(declare-datatype U ((only)))", texts);
    for (std::size_t i = 0; i < scripts.size(); ++i) {
      if (small[i] == Verdict::Refuted) verdicts[i] = Verdict::Refuted;
    }
    return verdicts;
  }

  std::vector<Verdict> repliesTo(const std::string& text) const {
    write("all.smt2", text);
    std::istringstream lines(run("cinch smt --timeout 0.05 all.smt2").out);
    std::vector<Verdict> replies;
    for (std::string line; std::getline(lines, line);) {
      if (line == "sat" || line == "unsat" || line == "unknown") {
        replies.push_back(verdictOf(line));
      } else {
        ADD_FAILURE() << line << ", after " << replies.size() << " replies";
      }
    }
    return replies;
  }
};

TEST_F(Opponent, NoWayIntoCinchDisagreesWithZ3OrWithAnother) {
  const std::uint64_t first = settingOr("CINCH_FIRST_SCRIPT", 0);
  const std::uint64_t count = settingOr("CINCH_SCRIPTS", 300);
  for (std::uint64_t done = 0; done < count; done += kScriptsAtOnce) {
    compare(first + done, std::min<std::uint64_t>(kScriptsAtOnce, count - done));
  }
  std::cout << count << " scripts; decided: " << testing::PrintToString(decided_) << "\n";
  for (const char* who : {"z3", "smt", "prove", "refute"})
    EXPECT_GT(decided_[who], count / 10) << who;
}

}  // namespace
}  // namespace cinch
