#include "prover/horn/slicing.h"

#include <algorithm>

namespace cinch {
namespace {

/// Whether the clause makes anything of the argument at `position` of its call number `number`.
bool isRead(const HornClause& clause, std::size_t number, std::size_t position,
            const HornSystem& system) {
  const Term argument = clause.calls[number][position];
  Terms readers = clause.constraints;
  for (std::size_t i = 0; i < clause.calls.size(); ++i) {
    for (std::size_t j = 0; j < clause.calls[i].arity(); ++j) {
      if (i != number || j != position) readers.push_back(clause.calls[i][j]);
    }
  }
  for (std::size_t j = 0; j < clause.head.arity(); ++j) {
    const Predicate& head = system.predicateOf(clause.head);
    if (!holds(head.idle, head.parameters[j])) readers.push_back(clause.head[j]);
  }
  return !argument.is(Op::Variable) || holds(variablesOf(readers), argument);
}

}  // namespace

SymbolSet derivablePredicates(const std::vector<const HornClause*>& clauses) {
  SymbolSet derivable;
  for (bool grown = true; std::exchange(grown, false);) {
    for (const HornClause* clause : clauses) {
      const auto isDerivable = [&](Term call) { return derivable.contains(call.symbol()); };
      if (std::ranges::all_of(clause->calls, isDerivable)) {
        grown = derivable.insert(clause->head.symbol()).second || grown;
      }
    }
  }
  return derivable;
}

SymbolSet queriedPredicates(const std::vector<const HornClause*>& clauses) {
  SymbolSet queried;
  for (bool grown = true; std::exchange(grown, false);) {
    for (const HornClause* clause : clauses) {
      if (!clause->isQuery() && !queried.contains(clause->head.symbol())) continue;
      for (const Term call : clause->calls) grown = queried.insert(call.symbol()).second || grown;
    }
  }
  return queried;
}

void markIdleParameters(HornSystem& system) {
  for (Predicate& predicate : system.predicates) predicate.idle = predicate.parameters;
  for (bool shrunk = true; std::exchange(shrunk, false);) {
    for (const HornClause& clause : system.clauses) {
      for (std::size_t number = 0; number < clause.calls.size(); ++number) {
        Predicate& callee = system.predicates[system.indexOf(clause.calls[number])];
        for (std::size_t i = 0; i < callee.parameters.size(); ++i) {
          if (holds(callee.idle, callee.parameters[i]) && isRead(clause, number, i, system)) {
            shrunk = std::erase(callee.idle, callee.parameters[i]) > 0;
          }
        }
      }
    }
  }
}

}  // namespace cinch
