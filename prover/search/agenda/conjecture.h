// What the agenda keeps of each conjecture, and of each way to go at one.
#pragma once

#include "prover/search/agenda/agenda.h"
#include "rewrite/print.h"

namespace cinch {

inline std::string briefly(Term formula) {
  return Printer({.brief = true})(formula);
}

struct Agenda::Conjecture {
  enum class Status : std::uint8_t { New, Open, Proved, False };

  /// A stuck branch that asked for this lemma.
  struct Request {
    Strategy* strategy;
    std::weak_ptr<Branch> branch;
    std::optional<Substitution> closes;
    /// `Branch::seen` at the request. If the branch has changed since, `closes` no longer fits.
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
  /// Added to its cost if it repeats another conjecture, or has grown out of one.
  double penalty = 0;
  double cost = 0;
  Status status = Status::New;
  Term normal;
  std::optional<Theorem> theorem;
  std::vector<Strategy*> strategies;
  std::vector<Request> requests;
  Term inductOn;
  bool hinted = false;
  std::uint64_t stamp = 0;
  /// For the journal: who proposed it first, and its number once it is tried.
  const char* source = nullptr;
  int number = 0;
};

/// One scheme for one conjecture.
struct Agenda::Strategy {
  Conjecture* conjecture;
  Scheme scheme;
  Attempt::Limits limits;
  /// Added to the cost of the conjecture: for a later scheme, or for wide limits.
  double extraCost;
  std::unique_ptr<Attempt> attempt;
  /// Grows with the steps that it has taken, so that a costly attempt is not taken up at every
  /// lemma.
  double workCost = 0;
  bool queued = false;
  bool postponed = false;
  bool dropped = false;

  void drop() {
    dropped = true;
    attempt.reset();
  }
  double cost() const { return conjecture->cost + extraCost + workCost; }
};

}  // namespace cinch
