// The part of `Lowering` for definitions, their copies, and functions.
#include <ranges>

#include "integration/languages/ocaml/analysis/evaluation_order.h"
#include "integration/languages/ocaml/analysis/purity.h"
#include "integration/languages/ocaml/analysis/total_orders.h"
#include "integration/languages/ocaml/lowering/coverage.h"
#include "integration/languages/ocaml/lowering/lowering.h"

namespace cinch::ocaml {
namespace {

constexpr const char* kTopLevel = "the top level";
/// A recursion may call itself at ever larger types. After so many, they are abstract.
constexpr std::size_t kMostRecursiveCopies = 6;

bool readsMutable(const verifier::Pattern& pattern) {
  return pattern.form == verifier::Pattern::Form::Cell ||
         pattern.form == verifier::Pattern::Form::Array ||
         std::ranges::any_of(pattern.parts, readsMutable);
}

}  // namespace

Lowering::Lowering(verifier::Program& program, const Declaration& exceptions,
                   const Sources& sources, const verifier::ReadOptions& options)
    : program_(program),
      exceptions_(exceptions),
      sources_(sources),
      options_(options),
      types_(program, !isUnbounded()),
      owner_(kTopLevel) {
  program.integer = types_.plain(Kind::Int);
  program.exception = types_.named(exceptions, {});
  program.hazards = {exceptionNamed("Stack_overflow"), exceptionNamed("Out_of_memory"),
                     exceptionNamed("Sys_error")};
}

Lowering::Core Lowering::exported(const Expr& variable, Type type, bool served) {
  served_ = served;
  Core value = converted(copyOf(*variable.binder, variable, type, nullptr), type);
  const Binder* precondition = variable.binder->precondition;
  return precondition == nullptr ? value
                                 : guarded(std::move(value), *precondition, {Operation::Halt});
}

void Lowering::start(const Block& definitions, Core last) {
  unordered_ = unorderedIn(definitions);
  served_ = false;
  last = defined(definitions, std::move(last), true);
  program_.start = &newFunction(nullptr, "start");
  program_.start->body = std::move(last);
}

/// One that has effects has a single copy.
const Lowering::Instance& Lowering::instanceOf(const Definition& definition, Types types,
                                               std::optional<Site> site) {
  const auto recursion = recursions_.find(&definition);
  const bool inside = recursion != recursions_.end();
  std::deque<Instance>& instances = inside ? recursion->second : uses_[&definition].instances;
  if (!definition.isValue && !instances.empty()) return instances[0];
  const auto isKnown = [&] { return std::ranges::count(instances, types, &Instance::types) > 0; };
  const std::size_t most = isLarge() && definition.isOwn() ? 1
                           : inside                        ? kMostRecursiveCopies
                                                           : SIZE_MAX;
  const bool isOneTooMany = instances.size() >= most && !isKnown();
  for (std::size_t i = 0; i < types.size(); ++i) {
    const Ty* generic = definition.generics[i];
    const bool isShared = !definition.isValue && generic->inspected && !types_.hasValue(generic);
    if (isOneTooMany || isShared) types[i] = types_.abstract();
  }
  // What a client has called raises to it, so that code has a copy of its own.
  const bool served = served_ && definition.isValue && definition.isOwn();
  const Instance* none = nullptr;
  const Instance*& known = inside ? none : uses_[&definition].known[{types, site, served}];
  const auto same =
      inside ? std::ranges::find(instances, types, &Instance::types) : instances.end();
  if (known != nullptr || same != instances.end()) return known != nullptr ? *known : *same;
  Instance& instance = instances.emplace_back(Instance{std::move(types), std::move(site), served});
  const std::size_t mark = types_.mark();
  types_.assign(definition.generics, instance.types);
  for (const Binder* binder : definition.binders) {
    Type type = typeOf(binder->type, binder->offset);
    if (definition.recursive && !type->is(Kind::Function)) type = types_.function(type, type);
    instance.variables[binder] = {newVariable(), type};
  }
  types_.rewind(mark);
  return *(known = &instance);
}

/// A definition is copied once all its uses are known, so it all goes from the end to the start.
Lowering::Core Lowering::defined(const Block& definitions, Core rest, bool top) {
  const std::tuple outer(site_, served_);
  for (const Definition* definition : definitions | std::views::reverse) {
    const bool inLibrary = !definition->isOwn() && definition->isMember;
    if (!uses_.contains(definition) && !inLibrary)
      instanceOf(*definition, types_.valuesOf(definition->generics, nullptr, nullptr),
                 std::nullopt);
    const auto uses = uses_.extract(definition);
    if (!uses) continue;
    for (const Instance& instance : uses.mapped().instances) {
      if ((top || uses.mapped().instances.size() > 1) && ++copies_ > options_.maxNesting) {
        throw InputError(
            "the program has too many definitions, once each has a copy for each of its types",
            instance.site ? instance.site->offset : definition->bindings[0].pattern.offset);
      }
      if (top || inLibrary) std::tie(site_, served_) = std::tie(instance.site, instance.served);
      const std::size_t mark = types_.mark();
      rest = definition->recursive ? definedRecursively(*definition, instance, std::move(rest), top)
                                   : defined(*definition, instance, std::move(rest), top);
      types_.rewind(mark);
      std::tie(site_, served_) = outer;
    }
  }
  return rest;
}

Lowering::Core Lowering::defined(const Definition& definition, const Instance& instance, Core rest,
                                 bool top) {
  types_.assign(definition.generics, instance.types);
  const auto& [pattern, guard, value] = definition.bindings[0];
  const Binder* name = soleVariableOf(pattern);
  if (top) owner_ = name != nullptr ? name->name : kTopLevel;
  if (pattern.is(Pattern::Form::Any)) return let(newVariable(), lower(value), std::move(rest));
  if (name == nullptr) {
    const Type type = rest.type;
    const auto bound = [&](const Case& /*binding*/, Type /*wanted*/) {
      for (const auto& [binder, own] : instance.variables) {
        const Variable& found = variables_.at(binder);
        rest = let(own.number, converted(variableOf(found.number, found.type), own.type),
                   std::move(rest));
      }
      return std::move(rest);
    };
    Core subject = lower(value, pattern.type ? typeOf(pattern.type, pattern.offset) : nullptr);
    return matched(std::move(subject), definition.bindings, type, false, pattern.offset, bound);
  }
  const auto& [number, type, constructors] = instance.variables.at(name);
  if (value.is(Expr::Form::Function) && type->is(Kind::Function))
    return let(number, closureOf(functionFor(definition.bindings[0], instance, nullptr, top)),
               std::move(rest));
  rest = let(number, lower(value, type), std::move(rest));
  if (definition.isOwn()) rest.name = name->name;
  return rest;
}

Lowering::Core Lowering::definedRecursively(const Definition& definition, const Instance& instance,
                                            Core rest, bool top) {
  verifier::Group* group = &program_.groups.emplace_back();
  std::deque<Instance>& copies = recursions_[&definition] = {instance};
  for (std::size_t i = 0; i < copies.size(); ++i) {
    const std::size_t mark = types_.mark();
    types_.assign(definition.generics, copies[i].types);
    for (const Case& binding : definition.bindings) {
      if (top) owner_ = binding.pattern.binder->name;
      verifier::Function& function = functionFor(binding, copies[i], group, top);
      function.variable = copies[i].variables.at(binding.pattern.binder).number;
      rest = let(*function.variable, closureOf(function), std::move(rest));
    }
    types_.rewind(mark);
  }
  recursions_.erase(&definition);
  return rest;
}

verifier::Function& Lowering::functionFor(const Case& binding, const Instance& instance,
                                          verifier::Group* group, bool top) {
  const Binder& name = *binding.pattern.binder;
  const bool isOwn = name.definition->isOwn();
  verifier::Function& function = newFunction(instance.variables.at(&name).type, name.name, group);
  if (isOwn) function.name = function.label;
  function.offset = name.offset;
  function.global = top;
  function.isPart = function.isPrimitive = !isOwn && !name.definition->recursive;
  if (binding.body.type != nullptr) types_.learn(binding.body.type, function.type);
  fill(function, binding.body, function.type);
  return function;
}

const Binder& Lowering::meaningOf(const Binder& binder, Type type) {
  for (const Binder* meaning : binder.meanings) {
    std::vector<Ty*> generics = partsOf(meaning->type);
    std::erase_if(generics, std::not_fn(&Ty::isVariable));
    const std::size_t mark = types_.mark();
    types_.assign(generics, types_.valuesOf(generics, meaning->type, type));
    const bool fits = typeOf(meaning->type, 0) == type;
    types_.rewind(mark);
    if (fits) return *meaning;
  }
  return binder;
}

Lowering::Core Lowering::lowerVariable(const Expr& name, Type type, const Expr* firstArgument) {
  const Binder& binder = meaningOf(*name.binder, type);
  if (binder.definition != nullptr) {
    Core value = copyOf(binder, name, type, firstArgument);
    if (binder.precondition == nullptr) return value;
    const verifier::Place* place = placeAt(verifier::Place::Kind::Requires, name.offset,
                                           "the precondition of " + name.name + " is broken");
    return guarded(std::move(value), *binder.precondition,
                   {.operation = Operation::Fail, .place = place});
  }
  if (!binder.external) {
    const Variable& own = variables_.at(&binder);
    Core value = variableOf(own.number, own.type);
    // In `Error _ as e`, the type of `e` is more general than that of what was matched.
    if (own.constructors.empty() || type == own.type || !types_.areAkin(own.type, type))
      return value;
    Conversions conversions;
    return with(conversions, convertedByParts(value, type, own.constructors, conversions));
  }
  const Types parameters = parametersOf(type);
  if (parameters.size() < std::max<std::size_t>(binder.arity, 1))
    return unspecified(type, name.name);
  verifier::Function& function = newFunction(type, name.name);
  function.isPart = function.isPrimitive = true;
  std::vector<Core> operands;
  while (operands.size() < std::max<std::size_t>(binder.arity, 1)) {
    function.parameters.push_back({"x", parameters[operands.size()], newVariable()});
    operands.push_back(variableOf(variableCount_, function.parameters.back().type));
  }
  function.body =
      primitive(binder, name, std::move(operands), resultAfter(type, function.parameters.size()));
  return closureOf(function);
}

Lowering::Core Lowering::copyOf(const Binder& binder, const Expr& name, Type type,
                                const Expr* firstArgument) {
  Types types = types_.valuesOf(binder.definition->generics, binder.type, type);
  std::optional<Site> site = siteFor(name, binder, types, firstArgument);
  const Variable& copy =
      instanceOf(*binder.definition, std::move(types), std::move(site)).variables.at(&binder);
  return variableOf(copy.number, copy.type);
}

std::optional<Lowering::Site> Lowering::siteFor(const Expr& name, const Binder& binder,
                                                const Types& types, const Expr* firstArgument) {
  const Definition& definition = *binder.definition;
  if (definition.isOwn() || !definition.isMember) return std::nullopt;
  // A comparison of functions raises.
  const auto mayRaise = [&](Type own) { return own != nullptr && mayHoldFunction(own); };
  if (!definition.reach.places && std::ranges::none_of(types, mayRaise)) return std::nullopt;
  Site site = site_.value_or(Site{
      name.offset, name.name, owner_,
      served_ && (binder.is("failwith") || binder.is("invalid_arg")),
      binder.name.ends_with("sort") && firstArgument != nullptr && isTotalOrder(*firstArgument)});
  site.pure = definition.reach.asksPurity && binder.origin == Origin::Prelude &&
              firstArgument != nullptr && arrowsIn(binder.type) > 0 &&
              isPure(*firstArgument, arrowsIn(headOf(binder.type)->parts[0]));
  return site;
}

///     fun f x y -> if precondition x y then f x y else otherwise
Lowering::Core Lowering::guarded(Core function, const Binder& precondition, Core otherwise) {
  const Types parameters = parametersOf(function.type);
  if (parameters.size() < precondition.arity) return function;
  verifier::Function& check = newFunction(function.type, "checked");
  check.isPart = check.isPrimitive = true;
  Core call{Operation::Apply, resultAfter(function.type, precondition.arity),
            listOf(std::move(function))};
  Type testType = types_.plain(Kind::Bool);
  for (std::size_t i = precondition.arity; i-- > 0;)
    testType = types_.function(parameters[i], testType);
  Core test{Operation::Apply, types_.plain(Kind::Bool),
            listOf(converted(copyOf(precondition, {}, testType, nullptr), testType))};
  for (const Type type : std::span(parameters).first(precondition.arity)) {
    check.parameters.push_back({"x", type, newVariable()});
    test.operands.push_back(call.operands.emplace_back(variableOf(variableCount_, type)));
  }
  otherwise.type = call.type;
  check.body = {Operation::If, otherwise.type, listOf(std::move(test), std::move(call), otherwise)};
  return closureOf(check);
}

verifier::Function& Lowering::newFunction(Type type, const std::string& label,
                                          verifier::Group* group) {
  verifier::Function& function =
      program_.functions.emplace_back(verifier::Function{.label = label, .type = type});
  function.group = group != nullptr ? group : &program_.groups.emplace_back();
  function.group->members.push_back(&function);
  return function;
}

/// It takes the next parameter too, unless matching this one can fail or depends on when it is
/// done.
void Lowering::fill(verifier::Function& function, const Expr& code, Type type) {
  const Case& first = code.cases[0];
  const bool single = code.cases.size() == 1 && !first.guard;
  const Binder* name = single ? soleVariableOf(first.pattern) : nullptr;
  const Core parameter = variableOf(newVariable(), type->parts[0]);
  function.parameters.push_back(
      {name != nullptr ? name->name : "arg" + std::to_string(function.parameters.size() + 1),
       parameter.type, variableCount_});
  bool goesOn = single && first.body.is(Expr::Form::Function) && type->result()->is(Kind::Function);
  if (goesOn && name == nullptr) {
    Matching trial;
    std::optional<verifier::Pattern> pattern = lower(first.pattern, parameter.type, trial);
    goesOn = pattern && !trial.unsure && !readsMutable(*pattern) &&
             isExhaustive({{std::move(*pattern)}}, parameter.type);
  }
  const auto bodyOf = [&](const Case& branch, Type wanted) {
    if (!goesOn) return lower(branch.body, wanted);
    if (branch.body.type != nullptr) types_.learn(branch.body.type, wanted);
    fill(function, branch.body, wanted);
    return std::move(function.body);
  };
  if (name == nullptr) {
    function.body =
        matched(parameter, code.cases, type->result(), code.isTotal, code.offset, bodyOf);
    return;
  }
  if (first.pattern.type != nullptr) types_.learn(first.pattern.type, parameter.type);
  variables_[name] = {parameter.variable.index, parameter.type};
  function.body = Core(bodyOf(first, type->result()));
}

const verifier::Place* Lowering::limitAt(std::size_t offset) {
  if (site_) offset = site_->offset;
  const verifier::Place*& known = limits_[offset];
  if (known == nullptr)
    known = &program_.limits.emplace_back(verifier::Place{verifier::Place::Kind::Overflow, offset});
  return known;
}

verifier::Place* Lowering::placeAt(verifier::Place::Kind kind, std::size_t offset,
                                   const std::string& failure) {
  if (site_) offset = site_->offset;
  if (offset >= kLibraryBase) offset = 0;
  verifier::Place*& known = places_[{offset, kind}];
  if (known == nullptr)
    known = &program_.allPlaces.emplace_back(
        verifier::Place{kind, offset, site_ ? site_->owner : owner_, failure});
  return known;
}

}  // namespace cinch::ocaml
