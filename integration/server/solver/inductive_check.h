// Cinch's part in one `check-sat`.
#pragma once

#include "integration/server/solver/patience.h"
#include "integration/server/solver/settings.h"
#include "integration/server/solver/transcript.h"

namespace cinch {

struct Finding {
  Verdict verdict = Verdict::Unknown;
  std::string reason = "incomplete";
  /// If proved: the names of the assertions and the assumed literals that the proof may rest on.
  std::vector<std::string> core;
  /// If refuted: a witness, and the formula that it makes false.
  std::optional<Counterexample> counterexample;
  Term formula;
  /// Or else, of Horn clauses: the commands that define their predicates.
  std::optional<std::vector<std::string>> model;
  /// If unknown: assertions of the parts that were proved, for Z3 to go on from.
  std::string facts;
  /// Of an audit: whether Z3's model may rest on a definition that Z3 has misread.
  bool misread = false;
  /// Whether it is unknown because the assertions are contradictory only with definitions that may
  /// be so by themselves. `reason` names those.
  bool blamesDefinitions = false;
};

class InductiveCheck {
 public:
  /// `literals` are those of a `check-sat-assuming`.
  InductiveCheck(Transcript& transcript, std::span<const SExpr> literals, double seconds,
                 const SolverSettings& settings);

  Finding run();
  /// Its one literal is the subject of a `query`.
  Finding answerQuery();
  /// Looks again at a `sat` of Z3's. It accepts a recursive definition that has no solution, and
  /// before 4.8.13 it misreads one that mentions a declared constant.
  Finding audit();
  /// With no regard to what Z3 has said.
  Finding reconsider();

  // Any thread may use these.
  void cancel();
  Patience patience;

 private:
  Goal readGoal();
  Transcript::Engine& startEngine();
  Finding decideClauses(const Goal& goal);
  Finding decideAlone(const Goal& goal);
  Finding blameDefinitions(const Goal& goal, Finding otherwise);
  bool follows(const Goal& goal, const Symbols& trusted, std::int64_t budget);
  Finding provedByZ3(const Goal& goal);
  Finding decideByParts(const Goal& goal, const Terms& conditions);
  Finding decideWhole(const Goal& goal);
  Outcome decide(const Goal& goal, double seconds);
  Prover& prover();
  std::string assertionOf(Term formula) const;
  std::vector<std::string> coreOf(const Goal& goal) const;
  double secondsLeft() const;

  Transcript& transcript_;
  std::span<const SExpr> literals_;
  std::chrono::duration<double> limit_;
  std::int64_t steps_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::atomic<bool> cancelled_ = false;
  std::atomic<Transcript::Engine*> engine_ = nullptr;
  /// The recursive functions in force that are not shown to terminate. Their equations may have no
  /// solution, and then everything follows from them. So a proof gets only what the kernel admits.
  Symbols doubtful_;
  TermSet assumed_;
};

}  // namespace cinch
