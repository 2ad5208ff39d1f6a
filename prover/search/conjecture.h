// What the agenda keeps of each conjecture, and of each way to go at one.
#pragma once

#include "prover/search/agenda.h"
#include "rewrite/print.h"

namespace cinch {

/// For splitting much further than a first attempt does.
inline constexpr double kWideReachCost = 2.5;
inline constexpr std::uint32_t kLargestLemma = 160;

inline std::string briefly(Term formula) {
  return Printer({.brief = true})(formula);
}

struct Agenda::Conjecture {
  enum class Status : std::uint8_t { New, Open, Proved, False };

  /// A stuck branch that asked for this lemma.
  struct Request {
    Line* line;
    std::weak_ptr<Branch> branch;
    std::optional<Substitution> closes;
    /// The branch as it was then. An instance closes only that.
    std::optional<std::size_t> seen;
    bool conditional = false;

    /// Gives the branch the lemma, now that it is proved.
    void fulfil(Term lemma) const {
      const auto open = branch.lock();
      if (!open || !closes) return;
      if (conditional) {
        Attempt::supply(*open, {lemma, *closes});
      } else if (open->seen == seen) {
        Attempt::close(*open, {lemma, *closes});
      }
    }
  };

  Term formula;
  Term canonical;
  /// The conjecture that first asked for it.
  Conjecture* parent = nullptr;
  /// Beyond what its proposals say, for repeating another conjecture.
  double penalty = 0;
  double cost = 0;
  Status status = Status::New;
  Term normal;
  std::optional<Theorem> theorem;
  std::vector<Line*> lines;
  std::vector<Request> requests;
  Term along;
  bool suggested = false;
  std::uint64_t stamp = 0;
  /// For the journal: who proposed it first, and its number once it is tried.
  const char* source = nullptr;
  int number = 0;
};

/// One scheme for one conjecture.
struct Agenda::Line {
  Conjecture* conjecture;
  Scheme scheme;
  Attempt::Reach reach;
  /// Beyond that of the conjecture.
  double extraCost;
  std::unique_ptr<Attempt> attempt;
  /// Grows with the steps that it has taken, so that a costly attempt is not taken up at every
  /// lemma.
  double fatigue = 0;
  bool queued = false;
  bool postponed = false;
  bool dropped = false;

  double cost() const { return conjecture->cost + extraCost + fatigue; }
};

}  // namespace cinch
