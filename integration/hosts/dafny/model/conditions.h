// What Dafny has to show of a member, path by path. Values are expressions over the parameters and
// over variables that stand for what is not known. Each site that a path passes is noted among
// its facts, so that invariants and hints can be tried there with no new walk.
#pragma once

#include "integration/hosts/dafny/program/meaning.h"

namespace cinch::dafny {

/// The value of each variable of the program.
using State = std::shared_ptr<const Replacement>;

struct Fact {
  /// It holds only on some of the paths that were joined, where this is true.
  Expr guard;
  /// Null at a site.
  Expr formula;
  const Site* site = nullptr;
  State state;
  /// Whether the program has tested it.
  bool isBranch = false;
};
using Facts = std::vector<Fact>;

struct Obligation {
  Facts facts;
  Expr goal;
  Span span;
  std::string text;
  /// If it is that an invariant of this loop is well formed: only total invariants come before it.
  const Site* amongInvariants = nullptr;
};

/// A path that comes to a site. What is claimed there must hold in its state.
struct Arrival {
  Facts facts;
  State state;
};

struct LoopConditions {
  const Statement* statement = nullptr;
  const Loop* outer = nullptr;
  std::vector<Arrival> entries;
  std::vector<Arrival> turns;
  /// At the start of any turn. The last of its facts is the site.
  Arrival head;
  Expr heapBefore;
};

struct Invocation {
  const Callable* callee;
  /// From the values at the call to the callee's own parameters and results.
  Replacement inward;
};

struct Conditions {
  std::vector<Obligation> obligations;
  std::map<const Site*, std::vector<Arrival>> arrivals;
  /// In the order of the text.
  std::deque<LoopConditions> loops;
  /// Of methods.
  std::vector<Invocation> invocations;
  /// What had no model.
  std::vector<std::string> unknowns;
  /// Each `Read` that the member can make, of variables.
  Exprs parts;
};

Conditions conditionsOf(const Callable& member, Bank& bank);

/// That from one heap to the next nothing has changed outside `frame`, among what `existing` holds.
Expr onlyChanges(const Exprs& frame, Expr before, Expr after, Expr existing, const Exprs& parts);

/// `value` in the variables that a site can name, or null. With `solving` it may undo an addition,
/// and say `i - 1` for what `i` was.
Expr expressed(Expr value, const Site& site, const Replacement& state, const Exprs& bound,
               bool solving);

}  // namespace cinch::dafny
