#include "integration/solver/model.h"

#include <fmt/format.h>

#include "rewrite/print.h"

namespace cinch {
namespace {

Term evaluate(Term term, const Counterexample& counterexample, Transcript::Engine& engine) {
  Substitution unvalued;
  for (const auto& [variable, constant] : engine.declarations.constants()) {
    if (!counterexample.witness.values.find(variable)) unvalued.bind(variable, constant);
  }
  return engine.prover.valueIn(counterexample, unvalued(term));
}

std::string entryOf(const Symbol* function, const Counterexample& counterexample,
                    Transcript::Engine& engine) {
  Definition definition{function};
  const Definition* recovered = engine.prover.definitionOf(function);
  if (function->domain.empty()) {
    const Term constant = engine.bank.make(function);
    const Term variable = inverse(engine.declarations.constants()).find(constant);
    definition.body = evaluate(variable ? variable : constant, counterexample, engine);
  } else if (recovered != nullptr) {
    definition = *recovered;
    definition.body =
        replace(definition.body, definition.head(),
                tableOf(function, definition.parameters, counterexample.witness, engine.solver));
  } else {
    for (const Sort sort : function->domain) {
      definition.parameters.push_back(engine.bank.newVariable("x", sort));
    }
    definition.body =
        tableOf(function, definition.parameters, counterexample.witness, engine.solver);
  }
  if (!definition.body) return "";
  Printer printer;
  const std::string parameters = printer.declarations(definition.parameters);
  return fmt::format("  (define-fun{} {} {} {}\n    {})\n",
                     holds(functionsOf(definition.body), function) ? "-rec" : "",
                     quoted(function->name), parameters, printer(function->range),
                     printer(definition.body));
}

}  // namespace

std::string modelOf(const Counterexample& counterexample, Transcript::Engine& engine) {
  const Signature& signature = engine.declarations.signature();
  std::string text = "(\n";
  for (const FunctionInstance& instance : signature.instances()) {
    const bool inScope = holds(signature.functionsNamed(instance.source->name), instance.source);
    if (inScope && instance.source->kind == FunctionTemplate::Kind::Declared) {
      text += entryOf(instance.symbol, counterexample, engine);
    }
  }
  return text + ")\n";
}

std::string valueOf(const SExpr& term, const Counterexample& counterexample,
                    Transcript::Engine& engine) {
  const Term read = engine.declarations.reader({}).read(term);
  engine.declarations.defineInstances();
  const Term value = evaluate(read, counterexample, engine);
  if (!value) term.fail("this term has no value that can be computed");
  return show(value);
}

}  // namespace cinch
