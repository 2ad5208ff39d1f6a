#include "prover/invariants/progress.h"

#include <algorithm>

#include "prover/invariants/call_view.h"
#include "prover/invariants/inputs.h"
#include "prover/invariants/positions.h"
#include "prover/invariants/shapes.h"
#include "prover/invariants/vocabulary.h"

namespace cinch {
namespace {

constexpr std::size_t kMostCallsInHints = 4;
constexpr std::size_t kMostProgressHints = 16;

/// Takes each fixed parameter to one that moves, and starts at the same value.
Substitution movedInputsOf(const Predicate& predicate, const HornSystem& system,
                           const Terms& fixed) {
  Substitution moved;
  for (const HornClause& clause : system.clauses) {
    if (clause.head.symbol() != predicate.symbol) continue;
    const CallView view(clause, clause.head, predicate, fixed);
    for (std::size_t i = 0; i < clause.head.arity(); ++i) {
      const Term start = view(clause.head[i]);
      if (!holds(fixed, predicate.parameters[i]) && holds(fixed, start) && !moved.find(start)) {
        moved.bind(start, predicate.parameters[i]);
      }
    }
  }
  return moved;
}

/// `call` with one argument replaced by what `replacements` gives for it, in each way.
template <class Replacements>
void addVariants(Term call, Terms& hints, Replacements&& replacements) {
  for (std::size_t i = 0; i < call.arity(); ++i) {
    Terms arguments(call.arguments().begin(), call.arguments().end());
    for (const Term other : replacements(call[i])) {
      if (other.sort() != call[i].sort()) continue;
      arguments[i] = collected(other);
      addNew(hints, call.bank().make(call.symbol(), arguments));
    }
  }
}

Terms progressHintsFor(const Predicate& predicate, const Terms& atoms, const Shapes& shapes,
                       const Terms& fixed, const Substitution& moved) {
  Terms formulas = atoms;
  for (const Shape& shape : shapes.shapes) {
    if (!shape.range.empty()) formulas.push_back(shape.body);
  }
  Terms calls = subtermsWith(formulas, Op::Function);
  calls.resize(std::min(calls.size(), kMostCallsInHints));
  Terms counters;
  Terms data;
  for (const Term parameter : predicate.parameters) {
    if (holds(fixed, parameter) || holds(predicate.idle, parameter)) continue;
    if (!parameter.sort()->isInt()) {
      data.push_back(parameter);
    } else if (holds(shapes.ends, parameter)) {
      counters.push_back(parameter);
    }
  }
  Terms hints = calls;
  for (const Term call : calls) {
    addNew(hints, moved(call));
    addVariants(call, hints, [&](Term /*argument*/) { return data; });
  }
  for (const long offset : {0, 1, -1}) {
    for (const Term counter : counters) {
      for (const Term call : calls) {
        addVariants(call, hints, [&](Term /*argument*/) { return Terms{counter + offset}; });
      }
    }
  }
  // A counter may tell how much is left.
  for (const Term counter : counters) {
    for (const Term call : calls) {
      addVariants(call, hints, [&](Term argument) {
        return argument.sort()->isInt() && holds(fixed, argument) ? Terms{argument - counter}
                                                                  : Terms();
      });
    }
  }
  // A call at a cell is of use only with a counter in the place of that.
  std::erase_if(hints, [&](Term hint) { return !variablesWithin(hint, predicate.head()); });
  hints.resize(std::min(hints.size(), kMostProgressHints));
  return hints;
}

}  // namespace

void addProgressHints(HornSystem& system, Session& session) {
  CellNames names;
  const std::vector<Shapes> shapes =
      shapesOf(system, Invariants(system.predicates.size()), names, session);
  const std::vector<Terms> atoms = atomsOf(system);
  const std::vector<Terms> fixed = fixedParametersOf(system);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    Predicate& predicate = system.predicates[i];
    const Substitution moved = movedInputsOf(predicate, system, fixed[i]);
    for (const Term hint : progressHintsFor(predicate, atoms[i], shapes[i], fixed[i], moved)) {
      addNew(predicate.hints, hint);
    }
  }
}

}  // namespace cinch
