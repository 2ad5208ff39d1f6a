#include "integration/formats/report/definitions.h"

#include <fmt/format.h>

#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// Each member of the family of `sort` counts the constructors that hold another.
std::string commandForSizes(Sort sort) {
  std::deque<Definition> sizes;
  Component component;
  for (const Sort member : sort->family) {
    const Term value = member->bank->newVariable("x", member);
    Term body;
    for (const Symbol* constructor : member->constructors) {
      const Term size = sizeFromFields(rebuilt(constructor, value));
      body = body ? ite(isBuiltBy(constructor, value), size, body) : size;
    }
    component.push_back(
        &sizes.emplace_back(Definition{member->bank->sizeFunction(member), {value}, body}));
  }
  return commandFor(component);
}

}  // namespace

std::string commandFor(const Component& component) {
  std::vector<std::string> ranks;
  std::vector<std::string> bodies;
  bool recursive = false;
  for (const Definition* definition : component) {
    const Symbol* function = definition->function;
    const bool size = function->op == Op::Size;
    Printer printer;
    printer.reserve(definition->body);
    const std::string parameters = printer.declarations(definition->parameters);
    ranks.push_back(fmt::format("{} {} {}", size ? "cinch.size" : quoted(function->name),
                                parameters, printer(function->range)));
    bodies.push_back(printer(definition->body));
    recursive = size || holds(functionsOf(definition->body), function);
  }
  if (component.size() == 1) {
    return fmt::format("(define-fun{} {} {})", recursive ? "-rec" : "", ranks[0], bodies[0]);
  }
  return fmt::format("(define-funs-rec (({})) ({}))", fmt::join(ranks, ") ("),
                     fmt::join(bodies, " "));
}

std::vector<std::string> commandsFor(const Terms& terms, const Definitions& auxiliary) {
  std::vector<std::string> commands;
  std::vector<Sort> measured;
  visitThroughBinders(auxiliary.withEquations(terms), [&](Term term) {
    if (term.is(Op::Size) && !holds(measured, term[0].sort())) {
      append(measured, term[0].sort()->family);
      commands.push_back(commandForSizes(term[0].sort()));
    }
    return true;
  });
  for (const Component& component : componentsOf(auxiliary, functionsOf(terms))) {
    commands.push_back(commandFor(component));
  }
  return commands;
}

}  // namespace cinch
