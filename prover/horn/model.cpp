#include "prover/horn/model.h"

#include <algorithm>

#include "prover/theorems/derivation.h"

namespace cinch {

Modelling::Modelling(const Goal& goal, Knowledge& outer)
    : goal_(goal),
      problem_(outer.session.kernel.definitions()),
      definitions_(&problem_),
      knowledge_(outer, {definitions_, {}}) {}

void Modelling::interpret(Definition definition) {
  const Symbol* function = definition.function;
  if (function->op != Op::Function || session().definitions.find(function) != nullptr ||
      session().kernel.isIntroduced(function) || function->range != definition.body.sort() ||
      variablesOf(definition.parameters) != definition.parameters ||
      !variablesWithin(definition.equation(), definition.head())) {
    throw Rejected("that is no interpretation of a declared function");
  }
  definitions_.add(predicates_.emplace_back(std::move(definition)));
}

void Modelling::assign(Term variable, Term value) {
  if (!variable.is(Op::Variable) || values_.find(variable) || !value.isGround() ||
      value.sort() != variable.sort()) {
    throw Rejected("that is no value for a variable of the goal");
  }
  values_.bind(variable, value);
}

Term Modelling::claim() const {
  Terms assertions = goal_.assumptions;
  assertions.push_back(negation(values_(goal_.formula)));
  return conjunction(goal_.formula.bank(), assertions);
}

/// A definition that has no solution leaves the script with no model, whatever the clauses say.
bool Modelling::isConsistent() {
  constexpr std::int64_t kSteps = 1000000;
  Terms formulas = goal_.assumptions;
  formulas.push_back(goal_.formula);
  Symbols functions = problem_.reachableFrom(functionsOf(formulas));
  std::erase_if(functions,
                [&](const Symbol* function) { return problem_.find(function) == nullptr; });
  knowledge_.admission.admit(functions, kSteps);
  return std::ranges::all_of(functions, [&](const Symbol* function) {
    const TerminationStatus* termination = knowledge_.admission.terminationOf(function);
    return termination != nullptr && (!termination->doubtfulCall ||
                                      termination->kind == TerminationStatus::Kind::TailRecursive);
  });
}

std::optional<HornModel> Modelling::accept(const Theorem& theorem) {
  const bool whole = !goal_.incomplete && goal_.generic.empty() && goal_.placeholders.empty() &&
                     goal_.placeholderSorts.empty();
  if (!whole || theorem.formula() != claim() || !isConsistent()) return std::nullopt;
  HornModel model{predicates_, values_, theorem, {}, shared_from_this()};
  Terms formulas;
  for (const Definition& invented : introducedIn(theorem, session().kernel))
    formulas.push_back(invented.head());
  for (const Theorem& step : derivationOf(theorem)) formulas.push_back(step.formula());
  for (const Definition& predicate : predicates_) formulas.push_back(predicate.body);
  for (const Symbol* function : session().definitions.reachableFrom(functionsOf(formulas))) {
    const Definition* definition = session().definitions.find(function);
    if (definition != nullptr && problem_.find(function) == nullptr &&
        std::ranges::count(predicates_, function, &Definition::function) == 0) {
      model.auxiliary.add(*definition);
    }
  }
  return model;
}

}  // namespace cinch
