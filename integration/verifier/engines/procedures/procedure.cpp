#include "integration/verifier/engines/procedures/procedure.h"

namespace cinch::verifier::conditions {
namespace {

std::vector<z3::expr*> termsOf(Instance& instance) {
  std::vector<z3::expr*> terms{&instance.result, &instance.value};
  for (std::vector<Step>* steps : {&instance.premises, &instance.steps}) {
    for (Step& step : *steps) {
      terms.push_back(&step.guard);
      terms.push_back(&step.formula);
      for (z3::expr& argument : step.arguments) terms.push_back(&argument);
    }
  }
  return terms;
}

}  // namespace

Instance Procedure::at(const Exprs& arguments, bool brief) const {
  Instance instance = body;
  if (brief) {
    instance.premises.clear();
    std::erase_if(instance.steps, [](const Step& step) { return step.kind >= Step::Kind::Know; });
  } else {
    for (const z3::expr& fact : atEntry) {
      instance.premises.push_back({Step::Kind::Know, fact.ctx().bool_val(true), fact});
    }
  }
  Exprs values = arguments;
  for (std::size_t i = values.size() - parameters.size(); i < locals.size(); ++i) {
    values.push_back(fresh("local", locals[i].get_sort()));
  }
  const std::vector<z3::expr*> places = termsOf(instance);
  Exprs terms;
  for (const z3::expr* term : places) terms.push_back(*term);
  terms = substituted(terms, joined(parameters, locals), values, brief);
  for (std::size_t i = 0; i < places.size(); ++i) *places[i] = terms[i];
  return instance;
}

}  // namespace cinch::verifier::conditions
