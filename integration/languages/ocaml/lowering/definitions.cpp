// The part of `Lowering` for definitions, their copies, and functions.
#include <ranges>

#include "integration/languages/ocaml/lowering/coverage.h"
#include "integration/languages/ocaml/lowering/evaluation_order.h"
#include "integration/languages/ocaml/lowering/lowering.h"
#include "integration/languages/ocaml/lowering/total_orders.h"

namespace cinch::ocaml {
namespace {

constexpr const char* kTopLevel = "the top level";

const Binder* soleVariableOf(const Pattern& pattern) {
  if (pattern.is(Pattern::Form::Annotated)) return soleVariableOf(pattern.parts[0]);
  return pattern.is(Pattern::Form::Variable) && pattern.parts.empty() ? pattern.binder : nullptr;
}

/// OCaml turns a local `let` with such a pattern into a `match`.
bool hasConstructor(const Pattern& pattern) {
  return pattern.is(Pattern::Form::Constructor) ||
         (pattern.is(Pattern::Form::Tuple) && pattern.parts.empty()) ||
         (pattern.is(Pattern::Form::Constant) && pattern.literals[0].kind == Kind::Bool) ||
         std::ranges::any_of(pattern.parts, hasConstructor);
}

bool readsMutable(const verifier::Pattern& pattern) {
  return pattern.form == verifier::Pattern::Form::Cell ||
         pattern.form == verifier::Pattern::Form::Array ||
         std::ranges::any_of(pattern.parts, readsMutable);
}

}  // namespace

Lowering::Lowering(verifier::Program& program, const Declaration& exceptions, const Source& source,
                   const verifier::ReadOptions& options)
    : program_(program),
      source_(source),
      options_(options),
      types_(program, !isUnbounded()),
      owner_(kTopLevel) {
  program.integer = types_.plain(Kind::Int);
  program.exception = types_.named(exceptions, {});
  program.hazards = {exceptionNamed("Stack_overflow"), exceptionNamed("Out_of_memory"),
                     exceptionNamed("Sys_error")};
}

void Lowering::run(const std::vector<const Definition*>& definitions, const Expr& last) {
  start(definitions, lower(last));
}

/// A definition is copied once all its uses are known, so it all goes from the end to the start.
void Lowering::start(const std::vector<const Definition*>& definitions, Core last) {
  unordered_ = unorderedIn(definitions);
  for (const Definition* definition : definitions | std::views::reverse)
    last = defined(*definition, std::move(last), true);
  program_.start = &newFunction(nullptr, "start");
  program_.start->body = std::move(last);
}

const Lowering::Instance& Lowering::instanceOf(const Definition& definition, const Types& types,
                                               std::optional<Site> site) {
  Uses& uses = uses_[&definition];
  // What a client has called raises to it, so that code has a copy of its own.
  const bool served = served_ && definition.isValue && !definition.inPrelude;
  const Instance*& known = uses.known[{types, site, served}];
  if (known != nullptr) return *known;
  Instance& instance = uses.instances.emplace_back(Instance{types, std::move(site), served});
  for (const Binder* binder : definition.binders) instance.variables[binder] = ++variableCount_;
  return *(known = &instance);
}

Lowering::Core Lowering::defined(const Definition& definition, Core rest, bool top) {
  if (!uses_.contains(&definition) && !(top && definition.inPrelude)) {
    if (top) served_ = false;
    instanceOf(definition, Types(definition.generics.size(), program_.integer), std::nullopt);
  }
  const auto uses = uses_.extract(&definition);
  if (!uses) return rest;
  for (const Instance& instance : uses.mapped().instances) {
    if ((top || uses.mapped().instances.size() > 1) && ++copies_ > options_.maxNesting) {
      throw InputError(
          "the program has too many definitions, once each has a copy for each of its types",
          instance.site ? instance.site->offset : definition.bindings[0].pattern.offset);
    }
    if (top) std::tie(site_, served_) = std::tie(instance.site, instance.served);
    rest = defined(definition, instance, std::move(rest), top);
  }
  return rest;
}

Lowering::Core Lowering::defined(const Definition& definition, const Instance& instance, Core rest,
                                 bool top) {
  types_.assign(definition.generics, instance.types);
  for (const auto& [binder, number] : instance.variables) variables_[binder] = number;
  verifier::Group* group = &program_.groups.emplace_back();
  for (const auto& [pattern, guard, value] : definition.bindings) {
    const Binder* name = soleVariableOf(pattern);
    const bool isFunction = name != nullptr && value.bare().is(Expr::Form::Function);
    if (top) owner_ = name != nullptr ? name->name.last : kTopLevel;
    if (isFunction) {
      verifier::Function& function = newFunction(typeOf(value), name->name.last, group);
      if (!definition.inPrelude) function.name = function.label;
      if (definition.recursive) function.variable = instance.variables.at(name);
      function.offset = name->name.offset;
      function.global = top;
      function.isPart = function.isPrimitive = definition.inPrelude && !definition.recursive;
      fill(function, value.bare());
      rest = let(instance.variables.at(name), closureOf(function), std::move(rest));
    } else if (name != nullptr || pattern.is(Pattern::Form::Any)) {
      rest = let(name == nullptr ? ++variableCount_ : instance.variables.at(name), lower(value),
                 std::move(rest));
      if (name != nullptr && !definition.inPrelude) rest.name = name->name.last;
    } else {
      Core subject = !top && hasConstructor(pattern) ? lowerSubject(value) : lower(value);
      verifier::Case only{lower(pattern, subject.type), std::nullopt, std::move(rest)};
      rest = matched(std::move(subject), listOf(std::move(only)), pattern.offset);
    }
  }
  return rest;
}

Lowering::Core Lowering::lowerVariable(const Expr& name, const Expr* firstArgument) {
  const Type type = typeOf(name);
  if (name.binder->external) {
    verifier::Function& function = newFunction(type, name.name.last);
    function.isPart = function.isPrimitive = true;
    std::vector<Core> operands;
    for (std::size_t i = 0; i < name.binder->arity; ++i) {
      function.parameters.push_back({"x", resultAfter(type, i)->parts[0], ++variableCount_});
      operands.push_back(variableOf(variableCount_, function.parameters.back().type));
    }
    function.body = primitive(name, std::move(operands), resultAfter(type, name.binder->arity));
    return closureOf(function);
  }
  if (name.definition == nullptr) return variableOf(variables_.at(name.binder), type);
  Types types;
  for (Ty* generic : name.instance) types.push_back(types_.of(generic, name.offset));
  // A comparison of functions raises.
  const bool fails =
      name.definition->hasPlaces || std::ranges::any_of(types, [](Type own) {
        return involves(own, {Kind::Function}) || involvesAbstract(own) || involvesContainer(own);
      });
  std::optional<Site> site;
  if (name.definition->inPrelude && fails) {
    const Binder& binder = *name.binder;
    site = site_.value_or(Site{name.offset, name.name.text(), owner_,
                               served_ && (binder.is("failwith") || binder.is("invalid_arg")),
                               binder.name.last.ends_with("sort") && firstArgument != nullptr &&
                                   isTotalOrder(*firstArgument)});
  }
  return variableOf(instanceOf(*name.definition, types, site).variables.at(name.binder), type);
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
void Lowering::fill(verifier::Function& function, const Expr& code) {
  const Type type = typeOf(code)->parts[0];
  const Case& first = code.cases[0];
  const bool single = code.cases.size() == 1 && !first.guard;
  const Binder* name = single ? soleVariableOf(first.pattern) : nullptr;
  const std::size_t number = name != nullptr ? variableFor(name) : ++variableCount_;
  function.parameters.push_back(
      {name != nullptr ? name->name.last : "arg" + std::to_string(function.parameters.size() + 1),
       type, number});
  std::vector<verifier::Case> cases =
      single ? listOf(verifier::Case{name != nullptr ? verifier::Pattern()
                                                     : lower(first.pattern, type)})
             : lower(code.cases, type);
  if (single && first.body.bare().is(Expr::Form::Function) && isExhaustive(cases, type) &&
      !readsMutable(cases[0].pattern)) {
    fill(function, first.body.bare());
    cases[0].body = std::move(function.body);
  } else if (single) {
    cases[0].body = lower(first.body);
  }
  function.body = name != nullptr
                      ? std::move(cases[0].body)
                      : matched(variableOf(number, type), std::move(cases), code.offset);
}

/// One from a `let` has that of the copy at hand. Any other gets a new one.
std::size_t Lowering::variableFor(const Binder* binder) {
  return binder->definition != nullptr ? variables_.at(binder)
                                       : variables_[binder] = ++variableCount_;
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
  verifier::Place*& known = places_[{offset, kind}];
  if (known == nullptr)
    known = &program_.allPlaces.emplace_back(
        verifier::Place{kind, offset, site_ ? site_->owner : owner_, failure});
  return known;
}

}  // namespace cinch::ocaml
