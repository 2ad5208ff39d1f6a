#include "prover/invariants/system.h"

#include <algorithm>

#include "rewrite/definition.h"

namespace cinch {

bool Predicate::isAbout(Term term) const {
  return std::ranges::any_of(std::span(parameters).subspan(given),
                             [&](Term parameter) { return occursIn(parameter, term); });
}

Term HornClause::formula() const {
  Terms premises = calls;
  append(premises, constraints);
  return implies(premises, head);
}

HornClause HornClause::mapped(const std::function<Term(Term)>& change) const {
  HornClause result{{}, {}, mapArguments(head, change)};
  for (const Term call : calls) addNew(result.calls, mapArguments(call, change));
  for (const Term constraint : constraints) {
    for (const Term part : conjunctsOf(change(constraint))) addNew(result.constraints, part);
  }
  return result;
}

std::size_t HornSystem::indexOf(const Symbol* symbol) const {
  if (positions.size() != predicates.size()) {
    positions.clear();
    for (const Predicate& predicate : predicates) {
      positions.emplace(predicate.symbol, positions.size());
    }
  }
  const auto found = positions.find(symbol);
  return found == positions.end() ? predicates.size() : found->second;
}

std::vector<Mentions> mentionsIn(const HornSystem& system) {
  std::vector<Mentions> mentions(system.predicates.size());
  for (std::size_t number = 0; number < system.clauses.size(); ++number) {
    const HornClause& clause = system.clauses[number];
    const auto mention = [&](Term call) {
      std::vector<std::size_t>& all = mentions[system.indexOf(call)].all;
      if (all.empty() || all.back() != number) all.push_back(number);
    };
    std::ranges::for_each(clause.calls, mention);
    if (clause.isQuery()) continue;
    mention(clause.head);
    mentions[system.indexOf(clause.head)].rules.push_back(number);
  }
  return mentions;
}

std::vector<Group> groupsOf(const HornSystem& system) {
  Definitions graph;
  Symbols all;
  SymbolMap<Terms> calls;
  for (const HornClause& clause : system.clauses) append(calls[clause.head.symbol()], clause.calls);
  for (const Predicate& predicate : system.predicates) {
    const Symbol* symbol = all.emplace_back(predicate.symbol);
    graph.add({symbol, {}, conjunction(*symbol->bank, calls[symbol])});
  }
  std::vector<Group> groups;
  for (const Component& component : componentsOf(graph, all)) {
    Group& group = groups.emplace_back();
    for (const Definition* member : component) {
      group.push_back(&system.predicates[system.indexOf(member->function)]);
    }
  }
  return groups;
}

Terms fieldsOf(Term term) {
  const Sort sort = term.sort();
  if (sort->constructors.size() != 1 || sort->recursive) return {term};
  Terms fields;
  for (const Term field : rebuilt(sort->constructors.front(), term).arguments()) {
    append(fields, fieldsOf(field));
  }
  return fields;
}

}  // namespace cinch
