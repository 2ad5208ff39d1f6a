#include "integration/formats/smtlib/specialiser.h"

#include "prover/smt/sequences.h"
#include "rewrite/arrays.h"
#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {

Sort Specialiser::operator()(Sort sort) {
  if (sort->kind == SortKind::Parameter) {
    const auto bound = sorts_.find(sort->name);
    return bound == sorts_.end() ? sort : bound->second;
  }
  std::vector<Sort> parts;
  for (const Sort part : sort->arguments) parts.push_back((*this)(part));
  return parts == sort->arguments ? sort : signature_.withArguments(sort, parts);
}

Term Specialiser::operator()(Term term) {
  if (const auto known = done_.find(term); known != done_.end()) return known->second;
  const Term result = copy(term);
  return done_[term] = result;
}

Terms Specialiser::operator()(std::span<const Term> terms) {
  Terms copies;
  for (const Term term : terms) copies.push_back((*this)(term));
  return copies;
}

const Symbol* Specialiser::functionFor(const Symbol* function) {
  const FunctionInstance& instance = *signature_.instanceOf(function);
  std::vector<Sort> arguments;
  for (const Sort sort : instance.arguments) arguments.push_back((*this)(sort));
  return signature_.instantiate(*instance.source, arguments);
}

const Symbol* Specialiser::constructorFor(const Symbol* constructor) {
  const Sort datatype = (*this)(constructor->range);
  if (!datatype->isDatatype()) throw PolymorphicRecursion();
  return datatype->constructors[constructor->index];
}

Term Specialiser::copy(Term term) {
  TermBank& bank = term.bank();
  const Symbol* head = term.symbol();
  if (head->body) {
    const Terms variables = freshBoundVariables(term);
    const Terms copies = (*this)(variables);
    return bank.bind(term.op(), copies, (*this)(bodyAt(term, variables)));
  }
  const Terms arguments = (*this)(term.arguments());
  switch (term.op()) {
    case Op::Variable: return bank.newVariable(head->name, (*this)(term.sort()));
    case Op::Element: {
      // Only a sort that the user declares has numbered values.
      const Sort sort = (*this)(term.sort());
      if (sort->kind != SortKind::Declared && sort->kind != SortKind::Parameter)
        throw PolymorphicRecursion();
      return bank.element(sort, head->index);
    }
    case Op::Function: return bank.make(functionFor(head), arguments);
    case Op::Constructor: return bank.make(constructorFor(head), arguments);
    case Op::Tester: return bank.make(constructorFor(head->owner)->tester, arguments);
    case Op::Selector:
      return bank.make(constructorFor(head->owner)->selectors[head->index], arguments);
    case Op::Equal:
    case Op::Ite: return bank.make(term.op(), arguments);
    case Op::Size:
    case Op::Apply:
    case Op::Select:
    case Op::Store:
    case Op::ConstantArray:
      return bank.make(bank.builtin(term.op(), sortsOf(arguments), (*this)(term.sort())),
                       arguments);
    case Op::Theory:
      if (isPointwise(term)) return pointwise(operationOf(term), arguments);
      if (!isOnUsersSequences(head)) return bank.make(head, arguments);
      if (arguments.empty()) return sequenceOf((*this)(term.sort()), {});
      return bank.make(
          bank.builtin(Op::Theory, sortsOf(arguments), (*this)(term.sort()), head->name),
          arguments);
    default: return bank.make(head, arguments);
  }
}

}  // namespace cinch
