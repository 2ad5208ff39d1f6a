#include "integration/server/solver/model.h"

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

/// Its body is null if it cannot be written.
Definition definitionIn(const Counterexample& counterexample, const Symbol* function,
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
  return definition;
}

/// Z3 writes a recursive function with a plain `define-fun`, and its clients take no other.
std::string entryOf(const Definition& definition, bool asZ3) {
  const Symbol* function = definition.function;
  Printer printer;
  const std::string parameters = printer.declarations(definition.parameters);
  return fmt::format("  (define-fun{} {} {} {}\n    {})\n",
                     !asZ3 && holds(functionsOf(definition.body), function) ? "-rec" : "",
                     quoted(function->name), parameters, printer(function->range),
                     printer(definition.body));
}

/// A row for each call that the goal makes or the witness decides.
std::string oldEntryOf(const Definition& definition, const Finding& finding,
                       Transcript::Engine& engine) {
  const Symbol* function = definition.function;
  if (function->domain.empty())
    return fmt::format("{} -> {}\n", function->name, show(definition.body));
  const Counterexample& counterexample = *finding.counterexample;
  Terms calls =
      subtermsWhere(finding.formula, [&](Term term) { return term.symbol() == function; });
  for (const auto& [call, result] : counterexample.witness.choices) {
    if (call.symbol() == function && call.isGround()) calls.push_back(call);
  }
  std::vector<std::string> rows;
  const auto valueOf = [&](Term term) {
    const Term value = evaluate(term, counterexample, engine);
    return value ? show(value) : "#unspecified";
  };
  for (const Term call : calls) {
    std::string row = " ";
    for (const Term argument : call.arguments()) row += " " + valueOf(argument);
    addNew(rows, row + " -> " + valueOf(call) + "\n");
  }
  Term otherwise = definition.body;
  while (otherwise.is(Op::Ite)) otherwise = otherwise[2];
  const bool constant = engine.prover.definitionOf(function) == nullptr && otherwise.isGround();
  return fmt::format("{} -> {{\n{}  else -> {}\n}}\n", function->name, fmt::join(rows, ""),
                     constant ? show(otherwise) : "#unspecified");
}

/// As Z3 gives a model in its old format: one string.
std::string asString(std::string_view lines) {
  std::string text = "\"";
  for (const char character : lines.substr(0, lines.size() - (lines.empty() ? 0 : 1))) {
    if (character == '"') text += '\\';
    text += character;
  }
  return text + "\"\n";
}

}  // namespace

std::string modelOf(const Finding& finding, Transcript::Engine& engine,
                    const SolverSettings& settings) {
  if (finding.model) return fmt::format("(\n  {}\n)\n", fmt::join(*finding.model, "\n  "));
  const Signature& signature = engine.declarations.signature();
  std::string text;
  for (const FunctionInstance& instance : signature.instances()) {
    const bool inScope = holds(signature.functionsNamed(instance.source->name), instance.source);
    if (!inScope || instance.source->kind != FunctionTemplate::Kind::Declared) continue;
    const Definition definition =
        definitionIn(finding.counterexample.value(), instance.symbol, engine);
    if (!definition.body) continue;
    text += settings.modelsInOldFormat ? oldEntryOf(definition, finding, engine)
                                       : entryOf(definition, settings.posesAsZ3);
  }
  return settings.modelsInOldFormat ? asString(text) : "(\n" + text + ")\n";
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
