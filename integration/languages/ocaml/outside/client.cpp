#include "integration/languages/ocaml/outside/client.h"

#include "integration/languages/ocaml/analysis/purity.h"
#include "integration/languages/ocaml/outside/recipes.h"

namespace cinch::ocaml {
namespace {

using Core = Lowering::Core;
using verifier::Operation;
using verifier::variableOf;

bool isAlive(Type type) {
  return involves(type, {Kind::Cell, Kind::Array, Kind::Function});
}

/// Whether it may do something before it has all its arguments.
bool isStaged(const Expr& entry, std::size_t arguments) {
  return arguments > 1 && !isPure(entry, arguments - 1);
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

class Client {
 public:
  Client(Lowering& lowering, const Interface& interface, bool isLibrary)
      : lowering_(lowering),
        program_(lowering.program()),
        types_(lowering.types()),
        interface_(interface),
        harness_{.isLibrary = isLibrary},
        recipes_(lowering, interface, harness_) {}

  /// A type variable stands for any type. That matters only where its values are inspected, and
  /// then a proof for functions, of whose comparison nothing is known, covers all. The others give
  /// witnesses.
  void addEntry(const Export& entry) {
    const std::vector<Ty*> parts = partsOf(entry.value.type, true);
    const bool uniform = std::ranges::any_of(parts, &Ty::isSealed);
    std::vector<Ty*> generics;
    for (Ty* part : partsOf(entry.value.type)) {
      if (part->is(Ty::Form::Variable) && part->isGeneric && (part->inspected || uniform))
        generics.push_back(part);
    }
    Types instances{program_.integer};
    if (std::ranges::any_of(generics, &Ty::inspected)) {
      instances.insert(instances.end(), {types_.plain(Kind::Float), anyFunction()});
      if (interface_.hasGadts) instances.push_back(types_.abstract());
    }
    for (const Type instance : instances) addCallee(entry, generics, instance, false);
  }

  /// One that is not generic has the same type throughout the program.
  void settleWeakVariables(const Export& entry) {
    for (Ty* part : partsOf(entry.value.type)) {
      if (part->is(Ty::Form::Variable) && !part->isGeneric && part->inspected)
        types_.assign({part}, {anyFunction()});
    }
  }

  void addProperty(const Export& property) {
    std::vector<Ty*> generics = partsOf(property.value.type);
    std::erase_if(generics,
                  [](const Ty* one) { return !one->is(Ty::Form::Variable) || !one->isGeneric; });
    addCallee(property, generics, program_.integer, true);
  }

  Harness finish(const Block& definitions) && {
    if (callees_.empty()) {
      lowering_.start(definitions, unit());
      return {};
    }
    findGlobals();
    // Its operands are known only once the program is.
    lowering_.start(definitions, {Operation::Entry, unit().type});
    const bool stateful = surveyState(definitions);
    harness_.repeats = stateful && harness_.isLibrary;
    if (harness_.repeats) program_.separateInputs = false;
    recipes_.close(stateful, conversions_);
    Core entry{Operation::Entry, unit().type};
    if (harness_.repeats || !globals_.empty()) {
      entry.operands.push_back(harness_.repeats ? repeated(serveAny()) : serveAny());
    } else {
      program_.entries.clear();
      for (const Callee& callee : callees_) entry.operands.push_back(serveOne(callee));
    }
    for (Core& value : writable_) entry = lowering_.exposing(std::move(value), std::move(entry));
    Core* hole = nullptr;
    verifier::visit(program_.start->body,
                    [&](Core& part) { hole = part.is(Operation::Entry) ? &part : hole; });
    if (hole != nullptr) *hole = Lowering::with(conversions_, std::move(entry));
    return std::move(harness_);
  }

 private:
  /// An entry point, at one of its types.
  struct Callee {
    const Export* name;
    Core value;
    /// What stands for each argument in an input.
    Types inputs;
    bool isProperty;
    bool givesFunctions = false;
  };
  /// A value of the top level that may hold cells or arrays.
  struct Global {
    std::string name;
    Core value;
  };

  Core unit() { return lowering_.unit(); }
  Type anyFunction() { return types_.function(unit().type, unit().type); }

  void addCallee(const Export& entry, const std::vector<Ty*>& generics, Type instance,
                 bool isProperty) {
    Ty* written = entry.value.type;
    const std::size_t mark = types_.mark();
    types_.assign(generics, Types(generics.size(), instance));
    types_.learn(written, types_.widest(written, entry.value.offset));
    const Type real = types_.of(written, entry.value.offset);
    const Type seen = types_.seenAs(written, entry.value.offset);
    types_.rewind(mark);
    // A client cannot call what a sealed type hides.
    const auto showsFunctions = [&](Type type) {
      return std::ranges::count(types_.partsBefore(type), Kind::Function,
                                &verifier::TypeNode::kind) > 0;
    };
    if (!showsFunctions(seen)) return;
    Callee callee{&entry, lowering_.exported(entry.value, real, harness_.isLibrary && !isProperty),
                  recipes_.inputsOf(seen), isProperty};
    callee.givesFunctions = showsFunctions(resultAfter(seen, callee.inputs.size()));
    if (isProperty)
      std::ranges::transform(callee.inputs, callee.inputs.begin(),
                             [&](Type input) { return tableFor(input); });
    harness_.called.insert(entry.value.binder);
    callees_.push_back(std::move(callee));
  }

  /// For a function on plain data, a type of one value that stands for a pure one.
  Type tableFor(Type input) {
    Types parts = parametersOf(input);
    const std::size_t arity = parts.size();
    parts.push_back(resultAfter(input, arity));
    const auto isPlainData = [&](Type part) {
      return part->maker.empty() && !part->isMutable() && !part->is(Kind::Function) &&
             !types_.sealed().contains(part);
    };
    if (arity == 0 || !std::ranges::all_of(verifier::reachableFrom(parts), isPlainData))
      return input;
    const Type table =
        &program_.types.emplace_back(verifier::TypeNode{Kind::Data, "table", {}, {{"table"}}});
    harness_.tables.emplace(table, Harness::Table{harness_.tables.size(), arity, parts.back()});
    return table;
  }

  Core realised(Core input, Type type) {
    const auto table = harness_.tables.find(input.type);
    if (table == harness_.tables.end())
      return lowering_.converted(std::move(input), type, conversions_);
    verifier::Function& function = lowering_.newFunction(type, "given");
    function.isPart = function.isPrimitive = true;
    function.body = {.operation = Operation::Choose,
                     .type = table->second.result,
                     .constructor = table->second.source};
    for (const Type parameter : parametersOf(type)) {
      function.parameters.push_back({"x", parameter, lowering_.newVariable()});
      function.body.operands.push_back(variableOf(function.parameters.back().variable, parameter));
    }
    return closureOf(function);
  }

  void findGlobals() {
    for (const Export& global : interface_.values) {
      if (global.value.binder->definition->isValue) continue;
      const Type type = types_.of(global.value.type, global.value.offset);
      const Types shown = types_.partsBefore(types_.seenAs(global.value.type, global.value.offset));
      if (harness_.isLibrary && global.isDeclared && !type->is(Kind::Function) &&
          std::ranges::any_of(shown, &verifier::TypeNode::isMutable))
        writable_.push_back(lowering_.exported(global.value, type, false));
      const auto takesIt = [&](const Callee& callee) {
        return std::ranges::count(callee.inputs, type) > 0;
      };
      if (!involves(type, {Kind::Function}) && isAlive(type) &&
          std::ranges::any_of(callees_, takesIt))
        globals_.push_back({global.name, lowering_.exported(global.value, type, false)});
    }
  }

  /// Sets what the program says of the inputs. Returns whether one call can tell on the next.
  bool surveyState(const Block& definitions) {
    Types held;
    for (const Definition* definition : definitions) {
      if (definition->isValue || !definition->isOwn()) continue;
      for (const Binder* binder : definition->binders)
        held.push_back(types_.of(binder->type, binder->offset));
    }
    Types given;
    Types changed;
    for (const Core& value : writable_) changed.push_back(value.type);
    for (const Callee& callee : callees_) {
      given.insert(given.end(), callee.inputs.begin(), callee.inputs.end());
      changed.push_back(resultAfter(callee.value.type, callee.inputs.size()));
      if (!areSeparate(callee.inputs)) program_.separateInputs = false;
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

  void addToHarness(const Callee& callee) {
    harness_.entries.push_back(callOf(*callee.name, callee.inputs.size()));
    harness_.entries.back().isProperty = callee.isProperty;
  }

  /// Adds an entry to the program.
  Core serveOne(const Callee& callee) {
    verifier::Entry& entry = program_.entries.emplace_back(verifier::Entry{callee.name->name});
    const Expr* code = valueOf(*callee.name->value.binder);
    for (const Type type : callee.inputs) {
      const bool takes = code != nullptr && code->is(Expr::Form::Function);
      const Binder* parameter = takes ? soleVariableOf(code->cases[0].pattern) : nullptr;
      entry.inputs.push_back(
          {parameter != nullptr ? parameter->name : "arg" + std::to_string(entry.inputs.size() + 1),
           type});
      code = takes ? &code->cases[0].body : nullptr;
    }
    addToHarness(callee);
    return called(callee, argumentsOf(entry));
  }

  Core serveAny() {
    std::vector<std::string> names;
    std::vector<Core> branches;
    for (const Callee& callee : callees_) {
      std::vector<Core> arguments;
      for (const Type type : callee.inputs)
        arguments.push_back(variableOf(lowering_.newVariable(), type));
      names.push_back(callee.name->name);
      addToHarness(callee);
      Core call = called(callee, arguments);
      for (std::size_t i = arguments.size(); i-- > 0;)
        call = let(arguments[i].variable.index, argumentOf(arguments[i].type), std::move(call));
      branches.push_back(std::move(call));
    }
    Core any = chosen(names, std::move(branches), harness_.choice);
    if (!harness_.repeats) return any;
    Core noted = chosen({"raised"}, {unit()}, harness_.raised);
    return {Operation::Resume, unit().type, listOf(std::move(any), std::move(noted))};
  }

  /// `call`, again and again.
  Core repeated(Core call) {
    verifier::Function& client = lowering_.newFunction(anyFunction(), "client");
    client.parameters = {{"_", unit().type, lowering_.newVariable()}};
    client.variable = lowering_.newVariable();
    const Core again{
        Operation::Apply, unit().type, {variableOf(*client.variable, client.type), unit()}};
    client.body = let(lowering_.newVariable(), std::move(call), again);
    return let(*client.variable, closureOf(client), again);
  }

  Core argumentOf(Type type) {
    std::vector<std::string> names{""};
    std::vector<Core> values{{Operation::Input, type}};
    for (const auto& [name, value] : globals_) {
      if (value.type != type) continue;
      names.push_back(name);
      values.push_back(value);
    }
    return values.size() == 1 ? values[0]
                              : chosen(names, std::move(values), harness_.aliases.emplace_back());
  }

  Core called(const Callee& callee, std::vector<Core> arguments) {
    if (arguments.empty()) return lowering_.exposing(callee.value, unit());
    const Binder& binder = *callee.name->value.binder;
    const Types parameters = parametersOf(callee.value.type);
    for (std::size_t i = 0; i < arguments.size(); ++i)
      arguments[i] = realised(std::move(arguments[i]), parameters[i]);
    const Type result = resultAfter(callee.value.type, arguments.size());
    const bool staged = harness_.isLibrary && isStaged(callee.name->value, arguments.size());
    arguments.insert(arguments.begin(), callee.value);
    Core call{Operation::Apply, result, std::move(arguments)};
    if (callee.isProperty) return lowering_.required(std::move(call), binder);
    call = harness_.repeats || callee.givesFunctions
               ? lowering_.exposing(std::move(call), unit())
               : let(lowering_.newVariable(), std::move(call), unit());
    // No witness can name it, so no run goes on.
    if (callee.name->isInFunctor)
      call = let(lowering_.newVariable(), lowering_.unspecified(unit().type), std::move(call));
    // A client may keep the function that it gets for the first arguments, and call that many
    // times.
    return staged ? lowering_.exposing(callee.value, std::move(call)) : std::move(call);
  }

  /// Asks the outside for one of `names`, and goes on with the branch that has it.
  Core chosen(const std::vector<std::string>& names, std::vector<Core> branches, Type& type) {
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

  Lowering& lowering_;
  verifier::Program& program_;
  Monotypes& types_;
  const Interface& interface_;
  Harness harness_;
  Recipes recipes_;
  Lowering::Conversions conversions_;
  std::vector<Callee> callees_;
  std::vector<Global> globals_;
  /// What an interface lists, and a client can write to by itself.
  std::vector<Core> writable_;
};

}  // namespace

Harness lowerWithClient(Lowering& lowering, const Block& definitions, const Interface& interface,
                        const EntryPoints& entries) {
  Client client(lowering, interface, entries.isLibrary);
  for (const Export* entry : entries.called) client.settleWeakVariables(*entry);
  for (const Export* entry : entries.called) client.addEntry(*entry);
  for (const Export* property : entries.properties) client.addProperty(*property);
  return std::move(client).finish(definitions);
}

}  // namespace cinch::ocaml
