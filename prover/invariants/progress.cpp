#include "prover/invariants/progress.h"

#include <algorithm>

#include "prover/invariants/call_view.h"
#include "prover/invariants/positions.h"
#include "prover/invariants/vocabulary.h"

namespace cinch {
namespace {

constexpr std::size_t kMostCallsInHints = 4;
constexpr std::size_t kMostProgressHints = 16;

/// Whether the head's `argument` is one that a call has for a fixed parameter, or is new there.
bool isHandedOn(Term argument, const HornClause& clause, const HornSystem& system,
                const std::vector<Terms>& fixed) {
  bool fresh = argument.is(Op::Variable);
  for (const Term call : clause.calls) {
    for (std::size_t i = 0; i < call.arity(); ++i) {
      if (call[i] != argument) continue;
      if (holds(fixed[system.indexOf(call)], system.predicateOf(call).parameters[i])) return true;
      fresh = false;
    }
  }
  return fresh && std::ranges::count(clause.calls, clause.head.symbol(), &Term::symbol) == 0;
}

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

Terms progressHintsFor(const Predicate& predicate, const Terms& atoms, const Terms& fixed,
                       const Substitution& moved) {
  Terms calls = subtermsWith(atoms, Op::Function);
  calls.resize(std::min(calls.size(), kMostCallsInHints));
  Terms tests = atoms;
  std::erase_if(tests, isAboutContents);
  Terms counters;
  Terms data;
  for (const Term parameter : predicate.parameters) {
    if (holds(fixed, parameter) || holds(predicate.idle, parameter)) continue;
    if (!parameter.sort()->isInt()) {
      data.push_back(parameter);
    } else if (holds(variablesOf(tests), parameter)) {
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
  hints.resize(std::min(hints.size(), kMostProgressHints));
  return hints;
}

}  // namespace

std::vector<Terms> fixedParametersOf(const HornSystem& system) {
  std::vector<Terms> fixed;
  for (const Predicate& predicate : system.predicates) fixed.push_back(predicate.parameters);
  for (bool changed = true; std::exchange(changed, false);) {
    for (const HornClause& clause : system.clauses) {
      for (std::size_t i = 0; !clause.calls.empty() && i < clause.head.arity(); ++i) {
        if (isHandedOn(clause.head[i], clause, system, fixed)) continue;
        const Term parameter = system.predicateOf(clause.head).parameters[i];
        changed = std::erase(fixed[system.indexOf(clause.head)], parameter) > 0 || changed;
      }
    }
  }
  return fixed;
}

void addProgressHints(HornSystem& system) {
  const std::vector<Terms> atoms = atomsOf(system);
  const std::vector<Terms> fixed = fixedParametersOf(system);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    Predicate& predicate = system.predicates[i];
    const Substitution moved = movedInputsOf(predicate, system, fixed[i]);
    for (const Term hint : progressHintsFor(predicate, atoms[i], fixed[i], moved)) {
      addNew(predicate.hints, hint);
    }
  }
}

}  // namespace cinch
