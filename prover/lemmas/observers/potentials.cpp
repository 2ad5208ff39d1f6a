// Measures for a recursion in which no size falls: what the problem's own functions make of a
// parameter, how many pairs of a list of numbers are out of order, and how much work a list holds.

#include <algorithm>

#include "prover/lemmas/observers/observers.h"

namespace cinch {
namespace {

/// A function whose last parameter is a list, and which adds up `summand(head, tail)` along it.
const Symbol* defineSum(const char* name, const Terms& parameters,
                        const std::function<Term(Term, Term)>& summand, Session& session) {
  TermBank& bank = session.bank;
  const Symbol* function = session.kernel.introduce(name, sortsOf(parameters), bank.intSort());
  const Term list = parameters.back();
  const Term cell = rebuilt(consOf(list.sort()), list);
  const std::size_t rest = cell[0].sort() == list.sort() ? 0 : 1;
  const Term others = replace(bank.make(function, parameters), list, cell[rest]);
  session.kernel.define({function, parameters,
                         ite(isBuiltBy(cell.symbol(), list),
                             summand(cell[1 - rest], cell[rest]) + others, bank.numeral(0))});
  return function;
}

/// Null unless `list` is a list of numbers.
const Symbol* inversionsOf(Sort list, Session& session) {
  const Symbol* cons = consOf(list);
  if (cons == nullptr) return nullptr;
  const auto element = std::ranges::find_if(cons->domain, &SortNode::isNumeric);
  if (element == cons->domain.end() || cons->domain.size() != 2) return nullptr;
  const Symbol*& known = session.observers[{static_cast<int>(Observer::Inversions), list}];
  if (known != nullptr) return known;
  TermBank& bank = session.bank;
  const Term xs = bank.standardVariable(list, 0);
  const Term x = bank.standardVariable(*element, 0);
  const Symbol* smaller = defineSum(
      "cinch.smaller", {x, xs},
      [&](Term head, Term /*tail*/) {
        return ite(atMost(magnitude(x), magnitude(head)), bank.numeral(0), bank.numeral(1));
      },
      session);
  return known = defineSum(
             "cinch.inversions", {xs},
             [&](Term head, Term tail) { return bank.make(smaller, {head, tail}); }, session);
}

/// Summands that are never negative, and grow with the numbers and the structures in `item`.
Terms weightsOf(Term item) {
  const Sort sort = item.sort();
  if (sort->isInt()) return {maximum(item, item.bank().numeral(0))};
  // Twice the size, since a node may give way to two children and so to one more item.
  if (sort->recursive) return {2 * magnitude(item)};
  Terms weights;
  if (sort->constructors.size() != 1) return weights;
  for (const Term field : rebuilt(sort->base, item).arguments()) append(weights, weightsOf(field));
  return weights;
}

/// The work in a queue or a stack: one for each item, and its weight. Null if items have none.
const Symbol* weightOf(Sort list, Session& session) {
  const Symbol* cons = consOf(list);
  if (cons == nullptr || cons->domain.size() != 2) return nullptr;
  const Sort item = cons->domain[cons->domain[0] == list ? 1 : 0];
  if (weightsOf(session.bank.standardVariable(item, 0)).empty()) return nullptr;
  const Symbol*& known = session.observers[{static_cast<int>(Observer::Weight), list}];
  if (known != nullptr) return known;
  return known = defineSum(
             "cinch.weight", {session.bank.standardVariable(list, 0)},
             [&](Term head, Term /*tail*/) { return sum(session.bank, weightsOf(head)) + 1; },
             session);
}

}  // namespace

Terms measuresByFunctions(const Definition& definition, const Symbols& known, Session& session) {
  if (!session.parameters.potentials) return {};
  Terms measures;
  for (const Term parameter : definition.parameters) {
    Symbols functions = known;
    if (const Symbol* inversions = inversionsOf(parameter.sort(), session))
      addNew(functions, inversions);
    if (const Symbol* weight = weightOf(parameter.sort(), session)) addNew(functions, weight);
    for (const Symbol* function : functions) {
      if (function->domain == std::vector<Sort>{parameter.sort()} && function->range->isNumeric()) {
        measures.push_back(session.bank.make(function, {parameter}));
      }
    }
  }
  return measures;
}

}  // namespace cinch
