#include "integration/smtlib/rules.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// That `text`, or with `denied` its negation, holds for all values of the variables of rules.
Assertion readOpen(const SExpr& text, bool denied, Declarations& declarations) {
  TermBank& bank = declarations.signature().bank();
  TermReader reader = declarations.reader({});
  Assertion assertion;
  for (const auto& [name, sort] : declarations.ruleVariables()) {
    reader.bind(name, assertion.variables.emplace_back(bank.newVariable(name, sort)));
  }
  try {
    assertion.body = reader.read(text, bank.boolSort());
    declarations.defineInstances();
  } catch (const IllFormed& error) {
    text.fail(error.what());
  } catch (const PolymorphicRecursion& error) {
    text.fail(error.what());
  }
  if (denied) assertion.body = negation(assertion.body);
  const Statement opened = assertion.body.is(Op::Forall) ? statementOf(assertion.body)
                                                         : Statement{true, {}, assertion.body};
  append(assertion.variables, opened.variables);
  assertion.body = opened.body;
  std::erase_if(assertion.variables,
                [&](Term variable) { return !occursIn(variable, assertion.body); });
  return assertion;
}

/// A relation by itself asks for any fact of it.
Assertion denialOf(const SExpr& subject, Declarations& declarations) {
  Signature& signature = declarations.signature();
  const auto named = subject.isSymbol() ? signature.functionsNamed(subject.text)
                                        : std::span<FunctionTemplate* const>();
  if (named.size() != 1 || named[0]->domain.empty() || !named[0]->parameters.empty()) {
    return readOpen(subject, true, declarations);
  }
  if (!named[0]->range->isBool()) subject.fail("expected a relation");
  Assertion assertion;
  for (const Sort sort : named[0]->domain)
    assertion.variables.push_back(signature.bank().newVariable("x", sort));
  assertion.body =
      negation(signature.bank().make(signature.instantiate(*named[0], {}), assertion.variables));
  return assertion;
}

}  // namespace

Assertion readRule(const SExpr& command, Declarations& declarations) {
  Assertion rule = readOpen(command[1], false, declarations);
  if (command.size() > 2 && command[2].isSymbol()) rule.name = command[2].text;
  return rule;
}

Goal goalOfQuery(const SExpr& subject, std::vector<Assertion> rules, Declarations& declarations) {
  rules.push_back(denialOf(subject, declarations));
  Goal goal = goalOf(rules, nullptr, declarations);
  goal.horn = true;
  return goal;
}

}  // namespace cinch
