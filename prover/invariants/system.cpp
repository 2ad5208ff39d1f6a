#include "prover/invariants/system.h"

#include <algorithm>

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

std::size_t HornSystem::indexOf(Term call) const {
  return static_cast<std::size_t>(std::ranges::find(predicates, call.symbol(), &Predicate::symbol) -
                                  predicates.begin());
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
