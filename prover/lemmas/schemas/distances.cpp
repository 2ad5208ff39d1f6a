// Two calls of one recursion on a number may be any distance apart, and then no unfolding leads
// from one to the other. Often the call at that distance does.
//   `pow(x, m * n)` and `pow(x, m * n - n)`   give   `pow(x, i + j) = pow(x, i) * pow(x, j)`
#include "prover/lemmas/schemas/schema.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

/// The one integer argument in which they differ, by more than a constant.
std::optional<std::size_t> distantPositionOf(Term far, Term near) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < far.arity(); ++i) {
    if (far[i] == near[i]) continue;
    if (found || !far[i].sort()->isInt() ||
        Polynomial::difference(far[i], near[i]).monomials().empty())
      return std::nullopt;
    found = i;
  }
  return found;
}

Filling lawBetween(Term far, Term near, std::size_t position) {
  TermBank& bank = far.bank();
  Substitution instance;
  Terms arguments;
  for (const Term argument : near.arguments()) {
    instance.bind(arguments.emplace_back(bank.scratchVariable(argument.sort(), instance.size())),
                  argument);
  }
  const Term start = arguments[position];
  const Term distance = bank.scratchVariable(start.sort(), instance.size());
  instance.bind(distance, Polynomial::difference(far[position], near[position]).term());
  const auto at = [&](Term value) {
    arguments[position] = value;
    return bank.make(far.symbol(), arguments);
  };
  const Terms natural{atMost(bank.numeral(0), distance), atMost(bank.numeral(0), start)};
  const Term whole = at(distance + start);
  const Term first = at(distance);
  const Term second = at(start);
  return {{implies(natural, equal(whole, first * second)),
           implies(natural, equal(whole, first + second))},
          1,
          instance};
}

}  // namespace

Fillings distancesIn(const StuckGoal& goal, Term /*root*/, Session& session) {
  Terms calls = subtermsWhere(goal.formulas(), [&](Term term) {
    return term.is(Op::Function) && term.sort()->isInt() &&
           session.library.recursionOf(term.symbol()) != nullptr;
  });
  calls.resize(std::min(calls.size(), session.parameters.maxDistantCalls));
  Fillings fillings;
  for (const Term far : calls) {
    for (const Term near : calls) {
      if (far.symbol() != near.symbol()) continue;
      if (const auto position = distantPositionOf(far, near))
        fillings.push_back(lawBetween(far, near, *position));
    }
  }
  return fillings;
}

}  // namespace cinch
