// The interface that each way to find counterexamples fills.
#pragma once

#include "prover/refute/witness.h"
#include "prover/session/session.h"

namespace cinch {

/// How much a search for counterexamples has covered.
struct Coverage {
  /// Every input with at most this many constructors was tried, with small numbers in it.
  int exhaustiveSize = -1;
  std::int64_t randomTests = 0;
  /// How deep the solver has unrolled the recursions.
  int unrollings = 0;
};

/// One way to look for values that make a formula false. What it finds is replayed by others.
class Finder {
 public:
  virtual ~Finder() = default;
  /// Searches until the session has spent `until` steps. It goes on from there at the next call.
  virtual std::optional<Witness> search(std::int64_t until) = 0;
  virtual bool exhausted() const = 0;
  /// For the journal.
  virtual const char* name() const = 0;
  /// Its share of the time, against the others'.
  virtual int share() const = 0;
  virtual void report(Coverage& /*coverage*/) const {}
};

/// The formula that finders work on, and all the variables that a witness must give a value.
struct Target {
  Term formula;
  Terms variables;
};

std::unique_ptr<Finder> randomTesting(Session& session, const Target& target);
std::unique_ptr<Finder> narrowing(Session& session, const Target& target, Narrowing::Order order);

/// Unrolls the recursive calls step by step, first those that the solver says are in the way.
std::unique_ptr<Finder> symbolicUnrolling(Session& session, const Target& target,
                                          const Terms& assumptions);

/// Gives each structure a shape, such as a list of 256, and solves for the contents. The sizes
/// come from the constants of the problem, and then in order.
std::unique_ptr<Finder> fixedShapes(Session& session, const Target& target,
                                    const Terms& assumptions);

/// Takes a model of a failed subgoal back to the goal's variables, through `eliminated`.
std::optional<Witness> modelOfSubgoal(Session& session, const Target& target,
                                      const Terms& assumptions, Term subgoal,
                                      const Substitution& eliminated);

}  // namespace cinch
