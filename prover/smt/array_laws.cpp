#include "prover/smt/array_laws.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// The elements of a map may hold further arrays. Leaving laws out only weakens a query.
constexpr int kLawRounds = 2;

Term indexOfDifference(Term a, Term b) {
  TermBank& bank = a.bank();
  return bank.make(
      bank.builtin(Op::Function, {a.sort(), a.sort()}, a.sort()->arguments[0], "difference"),
      {a, b});
}

}  // namespace

bool hasUnknownSize(Sort sort) {
  if (sort->kind == SortKind::Array) return std::ranges::any_of(sort->arguments, hasUnknownSize);
  if (!sort->isDatatype())
    return !sort->isBool() && !sort->isInt() && sort->kind != SortKind::Theory;
  return !sort->recursive && std::ranges::any_of(sort->constructors, [](const Symbol* constructor) {
    return std::ranges::any_of(constructor->domain, hasUnknownSize);
  });
}

Term lawAt(Term array, Term index) {
  return equal(select(array, index), isPointwise(array) ? elementOf(array, index) : array[0]);
}

Terms arrayLawsFor(std::span<const Term> formulas) {
  Terms laws;
  Terms all(formulas.begin(), formulas.end());
  for (int round = 0; round < kLawRounds; ++round) {
    laws.clear();
    Terms indexes;
    const Terms arrays = subtermsWhere(all, isOpaqueArray);
    std::vector<Sort> maybeSmall;
    for (const Term array : arrays) {
      addNew(indexes, indexOfDifference(array, array));
      if (hasUnknownSize(array.sort()->arguments[0]))
        addNew(maybeSmall, array.sort()->arguments[0]);
    }
    visit(all, [&](Term term) {
      if (term.is(Op::Select) || term.is(Op::Store)) addNew(indexes, term[1]);
      // It may be what shows that the stores have not covered its sort.
      if (holds(maybeSmall, term.sort())) addNew(indexes, term);
      if (!term.is(Op::Equal) || term[0].sort()->kind != SortKind::Array) return true;
      const Term index = indexOfDifference(term[0], term[1]);
      addNew(indexes, index);
      laws.push_back(either(term, negation(equal(select(term[0], index), select(term[1], index)))));
      return true;
    });
    for (const Term array : arrays) {
      for (const Term index : indexes) {
        if (index.sort() == array.sort()->arguments[0]) laws.push_back(lawAt(array, index));
      }
    }
    append(all, laws);
  }
  return laws;
}

}  // namespace cinch
