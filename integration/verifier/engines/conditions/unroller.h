// The executions of one entry point, unrolled to a growing depth. The formula is exact within that
// depth: a model is a witness, and no model is a proof for those executions.
#pragma once

#include <deque>

#include "integration/verifier/engines/conditions/call_sites.h"

namespace cinch::verifier::conditions {

/// Some of the executions.
struct Bounds {
  /// How often calls within a recursion nest. Each element that a traversal passes counts as one
  /// too, and so does each level of a recursive input.
  std::size_t depth = 0;
  /// Of each integer in the input; zero for no limit.
  unsigned bits = 0;
};

class Unroller {
 public:
  /// `reaching` are the procedures that may come to `place`.
  Unroller(Encoding& encoding, const Procedure& entry, const Place* place,
           std::set<const Procedure*> reaching);

  /// Goes deeper until it finds a model that `confirm` accepts, or the budget is spent.
  void search(const Budget& budget, const std::function<bool(const z3::model&)>& confirm);

  const Procedure& entry() const { return entry_; }
  /// Whether no execution at all comes to the place.
  bool complete() const { return complete_; }
  /// The executions that are shown not to, if any.
  const std::optional<Bounds>& cleared() const { return cleared_; }
  /// Whether some execution within `bounds` comes to an end. If none does, clearing them is empty.
  bool returnsWithin(const Bounds& bounds) const;
  bool exhausted() const { return exhausted_; }
  /// Whether a model failed to fail when it was run, as one of real numbers may.
  bool misled() const { return misled_; }

 private:
  struct Frame {
    const Procedure* callee;
    Exprs arguments;
    /// An error in it only shows that the input is none.
    bool screening;
    z3::expr returns;
    z3::expr fails;
    std::size_t depth;
  };

  const Frame& frameFor(const Procedure& callee, const Exprs& arguments, bool screening,
                        std::size_t depth);
  void unfold(const Frame& frame, std::size_t depth);
  bool unfoldAll(const Budget& budget);
  void add(const z3::expr& formula);
  void seekReturn(const Budget& budget, const Exprs& limits, unsigned bits);
  void boundInputs(const Exprs& terms);
  /// Returns whether to go deeper.
  bool examine(const Budget& budget, const std::function<bool(const z3::model&)>& confirm);

  const Lists& lists_;
  const Procedure& entry_;
  const Place* place_;
  std::set<const Procedure*> reaching_;
  /// What the frames mean. The solver has these, and that the execution fails.
  Exprs meaning_;
  z3::solver solver_;
  std::map<std::tuple<const Procedure*, bool, std::vector<unsigned>>, Frame> frames_;
  /// Those that are not unfolded, by depth.
  std::multimap<std::size_t, const Frame*> folded_;
  /// For each narrow width, the constant that switches it on.
  std::map<unsigned, z3::expr> widths_;
  std::unordered_map<unsigned, z3::expr> bounded_;
  const Frame* root_;
  /// For each width, the least depth at which an execution is known to end.
  std::map<unsigned, std::size_t> returning_;
  std::size_t depth_ = 0;
  std::optional<Bounds> cleared_;
  /// How often Z3 has answered "unknown" with time to spare.
  int giveUps_ = 0;
  bool complete_ = false;
  bool exhausted_ = false;
  bool misled_ = false;
};

}  // namespace cinch::verifier::conditions
