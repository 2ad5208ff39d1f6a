// Looks for a derivation of a query by unfolding the clauses into Z3, from the query down. A call
// that is not unfolded yet is blocked, and the unsat core says which to unfold next (Lal, Qadeer
// and Lahiri's stratified inlining).
//
// The derivation is a tree of positions. Each stands for one use of a clause, whichever that is, so
// the clauses of a loop share one position for each step.
#pragma once

#include <deque>

#include "prover/invariants/system.h"
#include "prover/session/session.h"

namespace cinch {

class DerivationSearch {
 public:
  /// Both must outlive it.
  DerivationSearch(Session& session, const HornSystem& system);

  /// Goes on until the session has spent `until` steps.
  std::optional<Derivation> run(std::int64_t until);
  bool exhausted() const { return exhausted_; }

 private:
  struct Position;
  struct Node;
  /// A clause with variables of its own, and whether it is the one that derives a node.
  struct Choice {
    Term taken;
    Inference inference;
    std::vector<Node*> premises;
  };
  /// A fact of one predicate at one position, and whether the derivation has it.
  struct Node {
    Position* position;
    Term fact;
    Term used;
    std::vector<Choice> choices;
    bool unfolded = false;
  };
  struct Position {
    SymbolMap<Node*> nodes;
    /// By the number of the call.
    std::vector<Position*> below;
  };

  Node* nodeAt(Position& position, Term call);
  void unfold(Node& node);
  void deepen(std::vector<Node*> nodes);
  std::optional<Derivation> derivationIn(const TermMap<Term>& model) const;

  Session& session_;
  const HornSystem& system_;
  std::deque<Position> positions_{1};
  std::deque<Node> nodes_;
  Terms formulas_;
  Terms observed_;
  unsigned budget_ = Effort::kUsual;
  bool exhausted_ = false;
};

}  // namespace cinch
