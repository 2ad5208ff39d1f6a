#include "prover/horn/slicing.h"

#include <algorithm>
#include <numeric>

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
  SymbolMap<std::vector<const HornClause*>> users;
  for (const HornClause* clause : clauses) {
    for (const Term call : clause->calls) users[call.symbol()].push_back(clause);
  }
  SymbolSet derivable;
  const auto isDerivable = [&](Term call) { return derivable.contains(call.symbol()); };
  for (std::vector<const HornClause*> waiting = clauses; !waiting.empty();) {
    const HornClause* clause = waiting.back();
    waiting.pop_back();
    if (std::ranges::all_of(clause->calls, isDerivable) &&
        derivable.insert(clause->head.symbol()).second) {
      append(waiting, users[clause->head.symbol()]);
    }
  }
  return derivable;
}

SymbolSet queriedPredicates(const std::vector<const HornClause*>& clauses) {
  SymbolMap<Terms> callees;
  Terms waiting;
  for (const HornClause* clause : clauses) {
    append(clause->isQuery() ? waiting : callees[clause->head.symbol()], clause->calls);
  }
  SymbolSet queried;
  while (!waiting.empty()) {
    const Symbol* predicate = waiting.back().symbol();
    waiting.pop_back();
    if (queried.insert(predicate).second) append(waiting, callees[predicate]);
  }
  return queried;
}

SymbolSet loopHeadsOf(const HornSystem& system) {
  // For each predicate, and last for the start: the heads of the rules that it leads into.
  std::vector<std::vector<std::size_t>> next(system.predicates.size() + 1);
  for (const HornClause& clause : system.clauses) {
    if (clause.isQuery()) continue;
    if (clause.calls.empty()) next.back().push_back(system.indexOf(clause.head));
    for (const Term call : clause.calls)
      next[system.indexOf(call)].push_back(system.indexOf(clause.head));
  }
  enum class Visit : std::uint8_t { New, OnPath, Done };
  std::vector<Visit> visits(next.size(), Visit::New);
  SymbolSet heads;
  for (std::vector path{next.size() - 1}; !path.empty();) {
    std::vector<std::size_t>& waiting = next[path.back()];
    visits[path.back()] = waiting.empty() ? Visit::Done : Visit::OnPath;
    if (waiting.empty()) {
      path.pop_back();
      continue;
    }
    const std::size_t head = waiting.back();
    waiting.pop_back();
    if (visits[head] == Visit::OnPath) heads.insert(system.predicates[head].symbol);
    if (visits[head] == Visit::New) path.push_back(head);
  }
  return heads;
}

void markIdleParameters(HornSystem& system) {
  for (Predicate& predicate : system.predicates) predicate.idle = predicate.parameters;
  const std::vector<Mentions> mentions = mentionsIn(system);
  std::vector<std::size_t> waiting(system.clauses.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  while (!waiting.empty()) {
    const HornClause& clause = system.clauses[waiting.back()];
    waiting.pop_back();
    for (std::size_t number = 0; number < clause.calls.size(); ++number) {
      const std::size_t index = system.indexOf(clause.calls[number]);
      Predicate& callee = system.predicates[index];
      for (std::size_t i = 0; i < callee.parameters.size(); ++i) {
        if (!holds(callee.idle, callee.parameters[i]) || !isRead(clause, number, i, system))
          continue;
        std::erase(callee.idle, callee.parameters[i]);
        append(waiting, mentions[index].rules);
      }
    }
  }
}

}  // namespace cinch
