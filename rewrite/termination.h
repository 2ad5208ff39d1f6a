// Termination arguments that can be read off the text of a definition, and the formulas that a
// measure has to satisfy. The kernel relies on this file.
#pragma once

#include <optional>

#include "rewrite/definition.h"

namespace cinch {

using RecursiveCalls = std::vector<RecursiveCall>;

/// The constructor of `subject`, if the guards leave only one.
const Symbol* knownConstructor(Term subject, const Terms& guards);

enum class Descent : std::uint8_t { None, Weak, Strict };

/// How the size of an argument of the call compares with that of a parameter of the caller.
Descent descentOf(const RecursiveCall& call, std::size_t parameter, std::size_t argument);

/// Size-change termination (Lee, Jones and Ben-Amram): in every endless chain of calls, some
/// value would shrink without end. Structural and lexicographic descent are special cases.
bool terminatesBySizeChange(const RecursiveCalls& calls);

/// Whether the argument at `position` falls in a path ordering on constructor terms at each call.
bool terminatesByPathOrder(const RecursiveCalls& calls, std::size_t position, bool rightToLeft);

/// Integer terms, compared lexicographically.
using Measure = Terms;

/// Some part of `after` is below that of `before`, which is not negative, and no earlier part
/// has grown. The relation is well founded.
Term falls(const Measure& before, const Measure& after);

/// A well-founded order on the values of a goal's variables: by a measure, by the path ordering
/// on the value of one term, or by a derivation. With none, nothing is smaller than anything.
struct Order {
  Measure measure;
  Term path;
  bool rightToLeft = false;
  /// The first split of the induction must be on this term: see predicates.h.
  Term derivation;

  bool operator==(const Order& other) const = default;
  bool empty() const { return measure.empty() && !path && !derivation; }
  Terms variables() const {
    return path || derivation ? variablesOf(path ? path : derivation) : variablesOf(measure);
  }
  /// Where `guards` hold, the result implies that `change` leads to smaller values.
  Term smaller(const Substitution& change, const Terms& guards, TermBank& bank) const;
};

/// For one function: where it is claimed to terminate, and why. Both are over its parameters.
struct Ranking {
  Term domain;
  Measure measure;
  /// Null, or a formula about the call on the parameters, for all values of any further variables.
  /// A nested recursion needs that of the inner call to show that the outer one descends.
  Term postcondition;
};

using Rankings = SymbolMap<Ranking>;

/// For each call: from inside the caller's domain it stays in the callee's, and the measure falls.
/// Then, for each function with a postcondition: its body keeps it. All may assume the
/// postconditions of calls that descend, so together they are one induction on the measure.
Terms obligationsOf(const Component& component, const Rankings& rankings);

}  // namespace cinch
