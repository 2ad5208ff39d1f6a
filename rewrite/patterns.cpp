#include "rewrite/patterns.h"

#include "rewrite/decision_tree.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"
#include "rewrite/termination.h"

namespace cinch {

void Destructuring::add(Term pattern, Term subject) {
  if (pattern.is(Op::Constructor)) {
    if (pattern.sort()->constructors.size() > 1)
      guards.push_back(isBuiltBy(pattern.symbol(), subject));
    for (const Symbol* selector : pattern.symbol()->selectors)
      add(pattern[selector->index], subject.bank().make(selector, {subject}));
    return;
  }
  const bool calls = pattern.hasCalls() && pattern.arity() > 0;
  Terms unbound = variablesOf(pattern);
  std::erase_if(unbound, [&](Term variable) { return bool(values.find(variable)); });
  if (!calls && unbound.empty()) return guards.push_back(equal(subject, values(pattern)));
  if (pattern.is(Op::Variable)) return values.bind(pattern, subject);
  if (!calls && pattern.sort()->isInt() && unbound.size() == 1) {
    if (const auto value = Polynomial::difference(values(pattern), subject).solveFor(unbound[0]))
      return values.bind(unbound[0], *value);
  }
  unsolved.push_back(equal(subject, pattern));
}

std::optional<bool> decidedBy(Term guard, const Terms& path) {
  const Term atom = atomOf(guard);
  const bool positive = atom == guard;
  const auto isBound = [](Term term) { return term.is(Op::AtMost) && term[1].is(Op::Numeral); };
  for (const Term literal : path) {
    const Term known = atomOf(literal);
    const bool affirmed = known == literal;
    const bool settles = isBound(atom) && isBound(known) && atom[0] == known[0] &&
                         (known[1].number() < atom[1].number()) == affirmed;
    if (known == atom || settles) return affirmed == positive;
  }
  const Term test = asTester(atom);
  const Symbol* constructor = test ? knownConstructor(test[0], path) : nullptr;
  if (constructor == nullptr) return std::nullopt;
  return (constructor == test.symbol()->owner) == positive;
}

}  // namespace cinch
