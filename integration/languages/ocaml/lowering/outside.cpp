// The part of `Lowering` that plays the outside. It is code of the core like any other, so each
// engine knows what a client may do: choose an entry point, give it any values, which may be the
// program's own arrays, keep what it returns, and call again.
#include "integration/languages/ocaml/lowering/lowering.h"

namespace cinch::ocaml {
namespace {

bool isAlive(Type type) {
  return involves(type, {Kind::Cell, Kind::Array, Kind::Function});
}

Types parametersOf(Type function) {
  Types parameters;
  for (; function->is(Kind::Function); function = function->result())
    parameters.push_back(function->parts[0]);
  return parameters;
}

void addInspected(Ty* type, std::vector<Ty*>& variables) {
  type = actual(type);
  if (type->form == Ty::Form::Variable && type->inspected) variables.push_back(type);
  for (Ty* part : type->parts) addInspected(part, variables);
}

/// How many arguments it takes before it does anything.
std::size_t arityOf(const Expr& entry) {
  std::size_t arity = 0;
  for (const Case& binding : entry.definition->bindings) {
    if (binding.pattern.binder != entry.binder) continue;
    for (const Expr* code = &binding.body.bare(); code->is(Expr::Form::Function); ++arity) {
      if (code->cases.size() > 1) return arity + 1;
      code = &code->cases[0].body.bare();
    }
  }
  return std::max<std::size_t>(arity, 1);
}

/// The types of the cells and arrays that values of `types` may reach. A function may reach any.
std::set<Type> mutablesIn(const Types& types, const verifier::Program& program) {
  const Types parts = verifier::reachableFrom(types);
  std::set<Type> found(parts.begin(), parts.end());
  if (std::ranges::count(parts, Kind::Function, &verifier::TypeNode::kind) > 0) {
    for (const verifier::TypeNode& type : program.types) found.insert(&type);
  }
  std::erase_if(found, [](Type type) { return !type->isMutable(); });
  return found;
}

/// Whether they have no function among them, and no two mutable parts that might be one.
bool areSeparate(const Types& parameters) {
  return std::ranges::count_if(parameters, &verifier::TypeNode::isMutable) < 2 &&
         std::ranges::none_of(
             parameters,
             [](Type type) { return isAlive(type->isMutable() ? type->element() : type); });
}

}  // namespace

Harness Lowering::run(const std::vector<const Definition*>& definitions,
                      const std::vector<Expr>& exported, const EntryPoints& entries) {
  std::vector<Callee> callees;
  served_ = entries.isLibrary;
  for (const Expr* entry : entries.called) {
    for (Callee& callee : calleesOf(*entry)) callees.push_back(std::move(callee));
  }
  if (callees.empty()) {
    start(definitions, unit());
    return {};
  }
  std::vector<Global> globals;
  for (const Expr& value : exported) {
    const auto takesIt = [&](const Callee& callee) {
      return std::ranges::count(parametersOf(callee.value.type), typeOf(value)) > 0;
    };
    if (!value.definition->isValue && !involves(typeOf(value), {Kind::Function}) &&
        isAlive(typeOf(value)) && std::ranges::any_of(callees, takesIt)) {
      globals.push_back({notationOf(value.name), lowerVariable(value)});
    }
  }
  // Its operands are known only once the program is.
  start(definitions, {Operation::Entry, unit().type});
  Harness harness{.isLibrary = entries.isLibrary};
  harness.repeats = surveyState(definitions, callees) && entries.isLibrary;
  if (harness.repeats) program_.separateInputs = false;
  std::vector<Core> calls;
  if (harness.repeats || !globals.empty()) {
    calls.push_back(serveAny(callees, globals, harness));
    if (harness.repeats) calls[0] = repeated(std::move(calls[0]));
  } else {
    program_.entries.clear();
    for (const Callee& callee : callees) calls.push_back(serveOne(callee, harness));
  }
  verifier::visit(program_.start->body, [&](Core& expression) {
    if (expression.is(Operation::Entry)) expression.operands = std::move(calls);
  });
  return harness;
}

Lowering::Core Lowering::repeated(Core call) {
  verifier::Function& client = newFunction(types_.function(unit().type, unit().type), "client");
  client.parameters = {{"_", unit().type, ++variableCount_}};
  client.variable = ++variableCount_;
  const Core again{
      Operation::Apply, unit().type, {variableOf(variableCount_, client.type), unit()}};
  client.body = let(++variableCount_, std::move(call), again);
  return let(again[0].variable.index, closureOf(client), again);
}

/// A type variable stands for any type. That matters only where its values are inspected, and then
/// a proof for functions, of whose comparison nothing is known, covers all. The others give
/// witnesses.
std::vector<Lowering::Callee> Lowering::calleesOf(const Expr& entry) {
  std::vector<Ty*> inspected;
  addInspected(entry.type, inspected);
  const Type function = types_.function(unit().type, unit().type);
  // One that is not generic has the same type throughout the program.
  types_.assign(inspected, Types(inspected.size(), function));
  std::erase_if(inspected, [&](Ty* variable) {
    return std::ranges::count(entry.instance, variable, actual) == 0;
  });
  std::vector<Callee> callees;
  for (const Type type : inspected.empty()
                             ? Types{function}
                             : Types{program_.integer, types_.plain(Kind::Float), function}) {
    types_.assign(inspected, Types(inspected.size(), type));
    if (involves(typeOf(entry), {Kind::Function}))
      callees.push_back({&entry, lowerVariable(entry)});
  }
  return callees;
}

bool Lowering::surveyState(const std::vector<const Definition*>& definitions,
                           const std::vector<Callee>& callees) {
  Types held;
  for (const Definition* definition : definitions) {
    if (definition->isValue || definition->inPrelude) continue;
    for (const Binder* binder : definition->binders)
      held.push_back(types_.of(binder->type, binder->name.offset));
  }
  Types given;
  Types changed;
  for (const Callee& callee : callees) {
    const Types parameters = parametersOf(callee.value.type);
    given.insert(given.end(), parameters.begin(), parameters.end());
    changed.push_back(resultAfter(callee.value.type, parameters.size()));
    if (!areSeparate(parameters)) program_.separateInputs = false;
  }
  for (const verifier::Function& function : program_.functions) {
    verifier::visit(function.body, [&](const Core& expression) {
      if (expression.is(Operation::Write) || expression.is(Operation::Expose))
        changed.push_back(expression[0].type);
    });
  }
  const std::set<Type> state = mutablesIn(held, program_);
  std::ranges::set_intersection(state, mutablesIn(given, program_),
                                std::inserter(program_.shared, program_.shared.end()));
  if (!program_.shared.empty()) program_.separateInputs = false;
  return std::ranges::any_of(mutablesIn(changed, program_),
                             [&](Type type) { return state.contains(type); });
}

Lowering::Core Lowering::serveOne(const Callee& callee, Harness& harness) {
  const auto code =
      std::ranges::find_if(program_.functions, [&](const verifier::Function& function) {
        return !function.name.empty() && function.offset == callee.name->binder->name.offset;
      });
  verifier::Entry& entry =
      program_.entries.emplace_back(verifier::Entry{notationOf(callee.name->name)});
  for (const Type type : parametersOf(callee.value.type)) {
    const bool named =
        code != program_.functions.end() && entry.inputs.size() < code->parameters.size();
    entry.inputs.push_back({named ? code->parameters[entry.inputs.size()].name : "input", type});
  }
  harness.entries.push_back({entry.name, entry.inputs.size()});
  return called(callee, argumentsOf(entry), harness);
}

Lowering::Core Lowering::serveAny(const std::vector<Callee>& callees,
                                  const std::vector<Global>& globals, Harness& harness) {
  std::vector<std::string> names;
  std::vector<Core> branches;
  for (const Callee& callee : callees) {
    std::vector<Core> arguments;
    for (const Type type : parametersOf(callee.value.type))
      arguments.push_back(variableOf(++variableCount_, type));
    harness.entries.push_back(
        {names.emplace_back(notationOf(callee.name->name)), arguments.size()});
    Core call = called(callee, arguments, harness);
    for (std::size_t i = arguments.size(); i-- > 0;)
      call = let(arguments[i].variable.index, argumentOf(arguments[i].type, globals, harness),
                 std::move(call));
    branches.push_back(std::move(call));
  }
  Core any = chosen(names, std::move(branches), harness.choice);
  if (!harness.repeats) return any;
  Core noted = chosen({"raised"}, {unit()}, harness.raised);
  return {Operation::Resume, unit().type, listOf(std::move(any), std::move(noted))};
}

Lowering::Core Lowering::argumentOf(Type type, const std::vector<Global>& globals,
                                    Harness& harness) {
  std::vector<std::string> names{""};
  std::vector<Core> values{{Operation::Input, type}};
  for (const auto& [name, value] : globals) {
    if (value.type != type) continue;
    names.push_back(name);
    values.push_back(value);
  }
  return values.size() == 1 ? values[0]
                            : chosen(names, std::move(values), harness.aliases.emplace_back());
}

Lowering::Core Lowering::called(const Callee& callee, std::vector<Core> arguments,
                                const Harness& harness) {
  if (arguments.empty()) return exposing(callee.value, unit());
  const Type result = resultAfter(callee.value.type, arguments.size());
  const bool staged = harness.isLibrary && arityOf(*callee.name) < arguments.size();
  arguments.insert(arguments.begin(), callee.value);
  Core call{Operation::Apply, result, std::move(arguments)};
  Core whole = harness.repeats || involves(result, {Kind::Function})
                   ? exposing(std::move(call), unit())
                   : let(++variableCount_, std::move(call), unit());
  // A client may keep the function that it gets for the first arguments, and call that many times.
  return staged ? exposing(callee.value, std::move(whole)) : std::move(whole);
}

Lowering::Core Lowering::chosen(const std::vector<std::string>& names, std::vector<Core> branches,
                                Type& type) {
  verifier::TypeNode& choice =
      program_.types.emplace_back(verifier::TypeNode{Kind::Data, "choice"});
  Core match{Operation::Match, branches[0].type, {{Operation::Input, type = &choice}}};
  for (std::size_t i = 0; i < names.size(); ++i) {
    choice.constructors.push_back({names[i]});
    match.cases.push_back(
        {{verifier::Pattern::Form::Construct, {}, i}, std::nullopt, std::move(branches[i])});
  }
  return match;
}

}  // namespace cinch::ocaml
