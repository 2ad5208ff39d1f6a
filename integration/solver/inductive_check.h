// Cinch's part in one `check-sat`.
#pragma once

#include <atomic>
#include <chrono>

#include "integration/solver/transcript.h"

namespace cinch {

struct Finding {
  Verdict verdict = Verdict::Unknown;
  std::string reason = "incomplete";
  /// If proved: the names of the assertions and the assumed literals that the proof may rest on.
  std::vector<std::string> core;
  std::optional<Counterexample> counterexample;
  /// If unknown: assertions of the parts that were proved, for Z3 to go on from.
  std::string facts;
};

class InductiveCheck {
 public:
  /// `literals` are those of a `check-sat-assuming`.
  InductiveCheck(Transcript& transcript, std::span<const SExpr> literals, double seconds);

  Finding run();
  /// Any thread may call it.
  void cancel();

 private:
  Finding decideAlone(const Goal& goal);
  Finding decideByParts(const Goal& goal, const Terms& conditions);
  Finding decideWhole(const Goal& goal);
  bool needsInduction(const Goal& goal);
  std::string assertionOf(Term formula) const;
  void noteAssumptions(const Theorem& theorem);
  std::vector<std::string> coreOf(const Goal& goal) const;
  double secondsLeft() const;

  Transcript& transcript_;
  std::span<const SExpr> literals_;
  std::chrono::duration<double> limit_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::atomic<bool> cancelled_ = false;
  std::atomic<Transcript::Engine*> engine_ = nullptr;
  TermSet assumed_;
};

}  // namespace cinch
