#include "prover/termination/postconditions.h"

#include <algorithm>

#include "prover/termination/measures.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr std::size_t kMostOffsets = 9;

/// The result and its fields, each with the condition under which it exists.
std::vector<Clause> partsOfResult(Term result) {
  std::vector<Clause> parts{{{}, result}};
  const Sort sort = result.sort();
  for (const Symbol* constructor : sort->recursive ? Symbols() : sort->constructors) {
    const Terms built =
        sort->constructors.size() == 1 ? Terms() : Terms{isBuiltBy(constructor, result)};
    for (const Term field : rebuilt(constructor, result).arguments())
      parts.push_back({built, field});
  }
  return parts;
}

/// In ascending order.
std::vector<mpz_class> offsetsIn(Term body) {
  std::vector<mpz_class> offsets{0};
  for (const Term number : subtermsWith(body, Op::Numeral)) {
    if (offsets.size() >= kMostOffsets) break;
    addNew(offsets, number.number());
    addNew(offsets, mpz_class(-number.number()));
  }
  std::ranges::sort(offsets);
  return offsets;
}

}  // namespace

bool reachesNestedRecursion(Term formula, const Definitions& definitions) {
  return std::ranges::any_of(
      componentsOf(definitions, functionsOf(formula)), [](const Component& component) {
        const auto isMember = [&](const Symbol* function) {
          return memberOf(component, function) != nullptr;
        };
        return std::ranges::any_of(recursiveCallsOf(component), [&](const RecursiveCall& call) {
          return std::ranges::any_of(functionsOf(call.call.arguments()), isMember);
        });
      });
}

bool needsPostconditions(const Rankings& rankings, const RecursiveCalls& calls) {
  return std::ranges::any_of(calls, [&](const RecursiveCall& call) {
    const Ranking& callee = rankings.at(call.callee->function);
    Terms terms = callee.measure;
    terms.push_back(callee.domain);
    return std::ranges::any_of(functionsOf(call.callee->at(call.call)(terms)),
                               [&](const Symbol* function) { return rankings.contains(function); });
  });
}

Term guessPostcondition(const Definition& definition, Term domain, const Symbols& observers,
                        Tester& tester) {
  TermBank& bank = domain.bank();
  Terms claims;
  for (const Clause& part : partsOfResult(definition.head())) {
    const auto keep = [&](Term claim) {
      claim = implies(part.premises, claim);
      return !tester.fails(implies(domain, claim), Tester::Depth::Thorough) &&
             addNew(claims, claim);
    };
    const Term after = extentOf(part.conclusion, tester.theories());
    for (const Term parameter : after ? definition.parameters : Terms()) {
      if (parameter.sort() != part.conclusion.sort()) continue;
      const Term before = extentOf(parameter, tester.theories());
      if (!keep(equal(after, before))) {
        const auto offsets =
            parameter.sort()->isInt() ? offsetsIn(definition.body) : std::vector<mpz_class>{0};
        for (const auto& [low, high] : {std::pair(after, before), std::pair(before, after)}) {
          for (const mpz_class& offset : offsets) {
            if (keep(atMost(low, high + bank.numeral(offset)))) break;
          }
        }
        continue;
      }
      for (const Symbol* observer : observers) {
        if (!observer->range->isInt() || observer->domain.size() != 2 ||
            observer->domain[1] != parameter.sort())
          continue;
        // The members of a recursion have to speak of the same element.
        const Term element = bank.standardVariable(observer->domain[0], 0);
        keep(equal(bank.make(observer, {element, part.conclusion}),
                   bank.make(observer, {element, parameter})));
      }
    }
  }
  return claims.empty() ? Term() : conjunction(bank, claims);
}

}  // namespace cinch
