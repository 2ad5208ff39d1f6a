#include "prover/testing/simplest.h"

namespace cinch {

Terms parametersFor(Sort function) {
  Terms parameters;
  for (const Sort sort : std::span(function->arguments).first(function->arguments.size() - 1)) {
    parameters.push_back(function->bank->newVariable("x", sort));
  }
  return parameters;
}

Term simplestTerm(Sort sort, Theories& theories) {
  TermBank& bank = *sort->bank;
  switch (sort->kind) {
    case SortKind::Bool: return bank.truth(false);
    case SortKind::Int: return bank.numeral(0);
    case SortKind::Declared:
    case SortKind::Parameter: return bank.element(sort, 0);
    case SortKind::Theory: return theories.sample(sort, 0);
    case SortKind::Function:
    case SortKind::Array: {
      const Term result = simplestTerm(sort->arguments.back(), theories);
      if (!result) return {};
      if (sort->kind == SortKind::Function) {
        return bank.bind(Op::Closure, parametersFor(sort), result);
      }
      return bank.make(bank.builtin(Op::ConstantArray, {result.sort()}, sort), {result});
    }
    case SortKind::Datatype: break;
  }
  Terms fields;
  for (const Sort field : sort->base->domain) {
    fields.push_back(simplestTerm(field, theories));
    if (!fields.back()) return {};
  }
  return bank.make(sort->base, fields);
}

}  // namespace cinch
