// `cinch-z3` beside the Z3 that it stands in for.
#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

/// Z3 does not come back from this by itself.
constexpr const char* kEndless =
    "(declare-const x Int)(declare-const y Int)(declare-const z Int)(assert (= (+ (* x x x) (* y y "
    "y) (* z z z)) 114))(check-sat-using qfnia)";

class Relaying : public Sandbox {
 protected:
  void SetUp() override {
    if (!has("z3")) GTEST_SKIP() << "z3 is not installed";
  }

  void expectTheSameAsZ3(const std::string& script, const std::string& flags = "") const {
    write("a.smt2", script);
    const Finished own = run("cinch-z3 " + flags + " a.smt2");
    const Finished real = run("z3 " + flags + " a.smt2");
    EXPECT_EQ(own.out, real.out) << script;
    EXPECT_EQ(own.status, real.status) << script;
  }

  void writeProgram(const std::string& name, const std::string& body) const {
    write(name, "#!/bin/bash\n" + body + "\n");
    run("chmod +x " + name);
  }
};

TEST_F(Relaying, WhatZ3AnswersIsPassedOnByteForByte) {
  for (const char* script :
       {"(set-option :print-success true)(declare-const p Bool)(push 2)(check-sat)(get-info "
        ":name)(pop 3)(echo \"a\")(exit)(check-sat)",
        "(set-option :global-declarations true)(push)(declare-const p Bool)(pop)(assert "
        "p)(check-sat)(get-model)(get-option :global-declarations)",
        "(set-option :produce-assertions true)(assert (! true :named "
        "a))(get-assertions)(reset)(declare-const a Int)(check-sat)",
        "(declare-const x Int)(assert-soft (> x 3) :weight 2)(assert-soft (< x 0))(minimize "
        "x)(check-sat)(get-objectives)",
        "(check-sat) (assert y)(check-sat)(assert (and true 1))\n; note\n(check-sat) foo "
        "(assert false) ) (check-sat) (assert",
        "(set-logic QF_BV)(declare-const x Int)(check-sat)",
        "(declare-fun par (Int Int) Bool) #| (pop) |# (assert (par (+ 1 2) 2))(check-sat)",
        "(define-fun-rec fac ((n Int)) Int (ite (= n 0) 1 (* n (fac (- n 1)))))(declare-const k "
        "Int)(assert (= k (fac 3)))(check-sat)(get-model)",
        "(declare-sort U 0)(declare-const u U)(assert (select ((as const (Array U Bool)) false) "
        "u))(check-sat)",
        "(set-option :regular-output-channel \"stderr\")(check-sat)(set-option "
        ":regular-output-channel \"stdout\")(echo \"b\")"}) {
    expectTheSameAsZ3(script);
  }
}

TEST_F(Relaying, ItTakesTheOtherOptionsOfZ3) {
  expectTheSameAsZ3("(declare-const x Int)(assert (> x 1))(check-sat)", "-model --");
  EXPECT_THAT(run("cinch-z3 -st a.smt2").out, HasSubstr(":total-time"));
  expectTheSameAsZ3("p cnf 1 1\n1 0\n", "-dimacs");
  EXPECT_EQ(run("cinch-z3 missing.smt2").status, run("z3 missing.smt2").status);
}

TEST_F(Relaying, AnAnswerOfAKindThatZ3GetsWrongIsNotPassedOn) {
  EXPECT_THAT(
      run(R"(cinch smt --timeout 100 "$SOURCE/tests/integration/cases/solver/horn_increment_all.horn")")
          .out,
      "sat\n");
  write("a.smt2", R"((declare-sort U 0)(declare-const u U)
    (assert (= (store ((as const (Array U Bool)) false) u true) ((as const (Array U Bool)) true)))(check-sat))");
  EXPECT_THAT(run("cinch smt --timeout 2 a.smt2").out, testing::AnyOf("sat\n", "unknown\n"));
}

TEST_F(Relaying, ACheckThatOverrunsIsKilledAndTheStateComesBack) {
  writeProgram("deaf", R"(exec z3 -in)");
  write("a.smt2", std::string("(declare-const p Bool)(assert p)(push)") + kEndless +
                      "(get-info :reason-unknown)(pop)(check-sat (not p))\n(assert q)");
  EXPECT_THAT(run("CINCH_Z3=./deaf cinch smt --timeout 0.5 a.smt2").out,
              StartsWith("unknown\n(:reason-unknown \"timeout\")\nunsat\n(error \"line 2 "));
}

TEST_F(Relaying, AZ3ThatDiesIsReplaced) {
  writeProgram("frail", R"(echo $$ >pid; exec z3 "$@")");
  const Finished result = run(R"(export CINCH_Z3=./frail; coproc cinch-z3 -in
    echo '(declare-const p Bool)(assert p)(check-sat)' >&${COPROC[1]}; read reply <&${COPROC[0]}; kill -KILL $(cat pid)
    echo '(assert (not p))(check-sat)' >&${COPROC[1]}; read reply <&${COPROC[0]}; echo $reply)");
  EXPECT_EQ(result.out, "unsat\n");
  EXPECT_THAT(result.err, HasSubstr("Z3 died"));
  writeProgram("broken", "kill -SEGV $$");
  EXPECT_EQ(run("echo '(check-sat)' | CINCH_Z3=./broken cinch-z3 -in").out, "unknown\n");
}

TEST_F(Relaying, Z3DoesNotOutliveCinch) {
  writeProgram("noted", R"(echo $$ >pid; exec z3 "$@")");
  write("a.smt2", kEndless);
  EXPECT_EQ(
      run(R"(CINCH_Z3=./noted cinch-z3 a.smt2 & until [ -s pid ]; do sleep 0.01; done; kill -KILL $!
    for i in $(seq 1000); do grep -qs '^State:.[RS]' /proc/$(cat pid)/status || exit 0; sleep 0.01; done; exit 1)")
          .status,
      0);
}

TEST_F(Relaying, CinchUnderTheNameOfZ3IsPassedOver) {
  run(R"(mkdir link script && ln -s "$BUILD/bin/cinch-z3" link/z3)");
  writeProgram("script/z3", R"(exec cinch-z3 "$@")");
  write("a.smt2", "(declare-const x Int)(assert (< x 3))(maximize x)(check-sat)(get-value (x))");
  EXPECT_EQ(run(R"(PATH="$PWD/link:$PWD/script:$PATH" CINCH_Z3=z3 z3 a.smt2)").out,
            "sat\n((x 2))\n");
}

TEST_F(Relaying, WithNoExecutableTheLibraryServes) {
  write(
      "a.smt2",
      R"((set-option :produce-unsat-cores true)(set-option :print-success true)(declare-const p Bool)
    (assert (! (and p (not p)) :named a))(check-sat)(get-unsat-core)(set-option :print-success false)
    (reset)(declare-const p Int)(assert q)(check-sat))");
  EXPECT_THAT(run(R"(PATH=/nowhere "$BUILD/bin/cinch-z3" a.smt2)").out,
              testing::MatchesRegex("(success\n){3}unsat\n.a.\n.error .line 3 .*\nsat\n"));
  EXPECT_THAT(run(R"(PATH=/nowhere "$BUILD/bin/cinch-z3" -version)").out, StartsWith("Z3 version"));
}

TEST_F(Relaying, AGoalThatZ3GivesUpOnEndsLongBeforeTheTimeLimit) {
  const std::string start =
      R"((set-option :timeout 800000)(set-option :auto_config false)(set-option :smt.mbqi false)(declare-const k Int)
    (declare-fun f (Int) Int)(declare-fun never (Int) Int))";
  const std::string failsATest =
      R"((assert (forall ((n Int)) (! (= (f n) (ite (<= n 0) 0 (+ n (f (- n 1))))) :pattern ((never n)))))
    (assert (not (! (< (f k) 10) :lblneg here)))(check-sat))";
  const std::string cannotBeRun =
      R"((set-option :cinch.patience 100)(assert (forall ((n Int)) (! (> (f (+ n 1)) (f n)) :pattern ((never n)))))
    (assert (not (! (< (f k) 10) :lblneg here)))(check-sat))";
  const std::string runsOutOfSteps = R"((set-option :rlimit 100000)
    (assert (forall ((n Int)) (! (= (f n) (ite (<= n 1) 0 (+ 1 (f (ite (= (mod n 2) 0) (div n 2) (+ (* 3 n) 1)))))) :pattern ((never n)))))
    (assert (not (>= (f k) 0)))(check-sat))";
  for (const std::string& rest : {failsATest, cannotBeRun, runsOutOfSteps}) {
    write("a.smt2", start + rest);
    EXPECT_EQ(run("timeout 200 cinch-z3 a.smt2").out, "unknown\n") << rest;
  }
}

TEST_F(Relaying, AModelOfCinchsOwnHasTheFormatThatWasAskedFor) {
  run(R"(cp "$SOURCE/tests/integration/cases/solver/control_flow_model.smt2" a.smt2; sed -i 's/:timeout 2000/:timeout 0/' a.smt2)");
  EXPECT_THAT(run("cinch-z3 a.smt2").out, HasSubstr("ControlFlow -> {\n  0 0 -> 2\n"));
  const std::string model = run("sed 's/model.v2 true/model.v2 false/' a.smt2 | cinch-z3 -in").out;
  EXPECT_THAT(model, HasSubstr("(define-fun app "));
}

}  // namespace
}  // namespace cinch
