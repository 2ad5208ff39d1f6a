#include <gmock/gmock.h>

#include <csignal>
#include <future>
#include <thread>

#include "prover/limits/hard_deadline.h"
#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;

std::string nested(const std::string& open, const std::string& inner, const std::string& close,
                   std::size_t depth) {
  std::string text;
  for (std::size_t i = 0; i < depth; ++i) text += open;
  text += inner;
  for (std::size_t i = 0; i < depth; ++i) text += close;
  return text;
}

class Limits : public Sandbox {
 protected:
  void SetUp() override {
    if (CINCH_SANITIZED) GTEST_SKIP() << "a sanitizer needs far more stack and memory";
  }
};

constexpr const char* kLength = R"((declare-datatype List ((nil) (cons (head Int) (tail List))))
  (define-fun-rec len ((xs List)) Int (ite (= xs nil) 0 (+ 1 (len (tail xs))))))";

TEST_F(Limits, ALongLiteralListIsOrdinary) {
  write("p.smt2", std::string(kLength) + "(prove (forall ((xs List)) (>= (len " +
                      nested("(cons 1 ", "xs", ")", 10000) + ") 10000)))");
  EXPECT_EQ(run("cinch prove --timeout 100 --certificate c p.smt2 && cinch check p.smt2 c").status,
            0);
}

TEST_F(Limits, ThousandsOfUnrelatedAssertionsAreOrdinary) {
  std::string text = std::string(kLength) + "(declare-const c0 Int)";
  for (int i = 1; i < 3000; ++i) {
    text += "(declare-const c" + std::to_string(i) + " Int) (assert (> c" + std::to_string(i) +
            " c" + std::to_string(i - 1) + "))";
  }
  write("p.smt2", text + "(assert (not (forall ((xs List)) (>= (len xs) 0)))) (check-sat)");
  EXPECT_EQ(run("cinch prove --timeout 100 --certificate c p.smt2 && cinch check p.smt2 c").status,
            0);
}

TEST_F(Limits, FiftyThousandLetsAreOrdinaryInAProgram) {
  write("p.bsq", "function f(x: BigInt): BigInt ensures $return > x { " +
                     nested("let x = x + 1 in ", "x", "", 50000) + " }");
  EXPECT_EQ(run("cinch verify --timeout 100 p.bsq").status, 0);
  EXPECT_EQ(run("cinch run p.bsq 'f(1)'").out, "50001\n");
}

TEST_F(Limits, WhatNestsTooDeeplyIsRefused) {
  write("p.smt2", "(prove " + nested("(not ", "true", ")", 300000) + ")");
  write("p.bsq", "function f(): Int { " + nested("(", "1", ")", 300000) + " }");
  write("sum.bsq", "function f(x: Int): Int { " + nested("", "x", " + x", 300000) + " }");
  for (const char* limit : {"", "ulimit -v 1000000; "}) {
    for (const char* command :
         {"cinch prove p.smt2", "cinch verify p.bsq", "cinch verify sum.bsq"}) {
      const Finished result = run(std::string(limit) + command);
      EXPECT_EQ(result.status, 3) << limit << command;
      EXPECT_THAT(result.err, HasSubstr("deep")) << limit << command;
    }
  }
}

TEST_F(Limits, RunningOutOfMemoryIsUnknownWithThatReason) {
  const Finished result = run("cinch prove --memory 30 --json proofs/lists/reverse.smt2");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.out, HasSubstr(R"("reason":"out of memory")"));
}

TEST_F(Limits, NoLimitOnMemoryMakesItCrash) {
  for (const std::string flags : {"1", "2", "5", "20", "49", "60", "1 --jobs 16"}) {
    for (const char* command :
         {"prove proofs/lists/reverse.smt2", "verify proofs/bosque/paper/peano.bsq"}) {
      const Finished result = run(std::string("cinch ") + command + " --memory " + flags);
      EXPECT_TRUE(
          result.status == 0 ||
          (result.status <= 3 && (result.out + result.err).find("memory") != std::string::npos))
          << flags << " " << command << ": " << result.status << result.out << result.err;
    }
  }
}

TEST_F(Limits, TheGoalsAfterOneOnWhichZ3CrashesAreDecided) {
  const Finished result = run(R"(cp "$SOURCE"/tests/integration/cases/verdicts/seq_*_int.smt2 a.smt2
    echo '(prove (forall ((n Int)) (> n 0)))' >>a.smt2; cinch prove a.smt2 proofs/lists/reverse.smt2)");
  EXPECT_EQ(result.status, 1) << result.err;
  EXPECT_THAT(result.out, HasSubstr("a.smt2: goal 2: refuted"));
  EXPECT_THAT(result.out, HasSubstr("reverse.smt2: goal 1: proved"));
}

TEST_F(Limits, WorkOnALeashThatCrashesEndsNothingElse) {
  const std::vector<std::pair<std::function<void()>, std::string>> crashes{
      {[] { std::ignore = std::raise(SIGSEGV); }, "segmentation fault"},
      {[] { std::abort(); }, "abort"},
      {[] { std::exit(1); }, "exit"}};
  for (const auto& [work, how] : crashes) {
    const HardDeadline hardDeadline;
    EXPECT_FALSE(hardDeadline.run(work));
    EXPECT_THAT(hardDeadline.whyItStopped(), HasSubstr(how));
  }
}

TEST_F(Limits, NoLimitOnTheAddressSpaceMakesItCrash) {
  for (int megabytes = 90; megabytes <= 420; megabytes += 30) {
    for (const char* command :
         {"prove proofs/lists/reverse.smt2", "verify proofs/bosque/paper/peano.bsq"}) {
      const Finished result =
          run("ulimit -v " + std::to_string(megabytes * 1024) + "; cinch " + command);
      EXPECT_TRUE(
          result.status == 0 ||
          (result.status <= 3 && (result.out + result.err).find("memory") != std::string::npos))
          << megabytes << " " << command << ": " << result.status << result.out << result.err;
    }
  }
}

TEST_F(Limits, AFullDiskLeavesTheEarlierFileAsItWas) {
  write("c", "(cinch-certificate 1)");
  const Finished result =
      run("set -o pipefail; (ulimit -f 0; cinch prove --certificate c proofs/lists/reverse.smt2) "
          "2>&1 | cat");
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.out, HasSubstr("c: File too large"));
  EXPECT_EQ(run("cat c; ls -A | grep cinch").out, "(cinch-certificate 1)");
}

TEST_F(Limits, AClosedPipeIsAnError) {
  for (const char* command :
       {"prove proofs/lists/reverse.smt2", "verify proofs/bosque/paper/peano.bsq"}) {
    const Finished result = run(std::string("exec 3> >(true); wait $!; cinch ") + command + " >&3");
    EXPECT_EQ(result.status, 3) << command;
    EXPECT_THAT(result.err, HasSubstr("cannot write the output")) << command;
  }
}

TEST(HardDeadline, LeavesWorkBehindThatIgnoresItsDeadline) {
  const auto release = std::make_shared<std::promise<void>>();
  const HardDeadline hardDeadline;
  hardDeadline.setDue(HardDeadline::Clock::now());
  EXPECT_FALSE(hardDeadline.run([release] { release->get_future().wait(); }));
  release->set_value();
}

TEST(HardDeadline, CountsOnlyProcessorTimeIfTheWorkAsksForThat) {
  const HardDeadline patient;
  EXPECT_TRUE(patient.run([=] {
    patient.allowProcessorTime(0);
    std::this_thread::sleep_for(3 * HardDeadline::kGrace);
  }));
  const auto released = std::make_shared<std::atomic<bool>>();
  const HardDeadline hardDeadline;
  EXPECT_FALSE(hardDeadline.run([=] {
    hardDeadline.allowProcessorTime(0);
    while (!*released) {
    }
  }));
  *released = true;
}

TEST(HardDeadline, PassesOnWhatTheWorkThrows) {
  EXPECT_THROW(HardDeadline().run([] { throw std::bad_alloc(); }), std::bad_alloc);
}

}  // namespace
}  // namespace cinch
