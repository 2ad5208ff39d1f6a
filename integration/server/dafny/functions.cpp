// A function of the program becomes one definition for each choice of its type arguments.
#include <fmt/format.h>

#include <algorithm>

#include "integration/server/dafny/translator.h"

namespace cinch::clients::dafny {
namespace {

/// Polymorphic recursion would make ever longer ones.
constexpr std::size_t kLongestName = 600;

Renaming typesOf(const Function::Fact& fact, const Form& call) {
  Renaming types = pairedUp(fact.parameters, argumentsOf(call));
  std::erase_if(types, [](const auto& entry) { return !isType(named(entry.first)); });
  return types;
}

/// These are about allocation, ranks, tags and frames, of which the reading keeps nothing.
bool isBookkeeping(const std::string& name) {
  return name.starts_with("$Is") || name.starts_with("$Heap") || name.starts_with("$_") ||
         name.ends_with("Rank") || name == "dtype" || name == "$FunctionContextHeight" ||
         name.starts_with("lambda#");
}

}  // namespace

std::string Translator::nameOfInstance(const std::string& function,
                                       std::span<const Form> arguments) {
  std::string name = function;
  for (const Form& argument : arguments) {
    if (!isType(argument)) continue;
    if (anyPart(argument, isBound)) throw Unreadable("a type is quantified over");
    name += " " + argument.str();
  }
  std::erase(name, '|');
  if (name.size() > kLongestName) throw Unreadable("a type is too large");
  return name;
}

void Translator::readBody(const std::string& name, const std::function<Form()>& read) {
  const bool generic = std::exchange(generic_, false);
  try {
    instances_.at(name).body = read();
  } catch (const Unreadable&) {
    lessons_.unreadable.insert(name);
    throw Restart();
  }
  generic_ = generic;
}

Translator::Typed Translator::callOf(const std::string& name, std::vector<Typed> values) {
  const Instance& instance = instances_.at(name);
  if (instance.parameters.size() != values.size())
    throw Unreadable("the arguments differ in number");
  Forms arguments;
  for (std::size_t i = 0; i < values.size(); ++i) {
    sorts_.unify(instance.parameters[i][1], values[i].sort);
    arguments.push_back(std::move(values[i].term));
  }
  return {called(name, std::move(arguments)), instance.range};
}

Translator::Typed Translator::defined(const Form& call, const Function::Fact& body,
                                      const Scope& scope) {
  const auto given = argumentsOf(call);
  const std::string name = nameOfInstance(headOf(call), given);
  if (lessons_.unreadable.contains(name)) return declared(call, scope);
  if (!instances_.contains(name)) define(name, call, body);
  std::vector<Typed> values;
  for (std::size_t i = 0; i < given.size(); ++i) {
    const Form& parameter = body.parameters[i][0];
    if (!isHeap(parameter) && !isType(parameter)) values.push_back(term(given[i], scope));
  }
  for (const HeapPart& part : footprints_.of(headOf(call))) {
    const Form& heap = given[part.heap];
    values.push_back(part.object ? fieldOf(heap, given[*part.object], named(part.field), scope)
                                 : fieldOfAll(heap, named(part.field), scope));
  }
  return callOf(name, std::move(values));
}

void Translator::define(const std::string& name, const Form& call, const Function::Fact& body) {
  Scope scope;
  Instance& instance = instances_[name] = {
      bind(body.parameters, scope), sorts_.declaredAs(program_.ranks.at(headOf(call)).range)};
  for (const Form& parameter : body.parameters) {
    if (isHeap(parameter[0])) scope[kHeapParameter];
  }
  for (const HeapPart& part : footprints_.of(headOf(call))) {
    std::string local = fmt::format("{} {}", headOf(body.parameters[part.heap]), part.field);
    Form sort = sortOfField(part.field);
    if (part.object) {
      local += " " + headOf(body.parameters[*part.object]);
    } else {
      sort = filled("(Array Ref ?0)", {sort});
    }
    scope[local] = {named(local), sort};
    instance.parameters.push_back(listOf({named(local), sort}));
  }
  const Renaming types = typesOf(body, call);
  readBody(name, [&] {
    // It gives the parameters their sorts.
    const Form domain = formula(inListIdioms(substituted(body.precondition, types), head_),
                                Polarity::Assumed, scope);
    const Form value = substituted(withOpenEnds(body.formula, body.precondition), types);
    Form result = termOf(instance.range, inListIdioms(value, head_), scope);
    if (!lessons_.guarded.contains(name)) return result;
    instances_[name + " elsewhere"] = {{}, instance.range};
    return called("ite", {domain, std::move(result), named(name + " elsewhere")});
  });
  assumePromises(call);
}

/// The predicates take the sequence, and each variable that the property has from outside.
Form Translator::recursionFor(const Traversal& traversal, const Scope& scope) {
  const Form element = sorts_.unknown();
  const Form list = filled("(Sequence ?0)", {element});
  const Form sequence = termOf(list, traversal.sequence, scope);
  Scope inner = scope;
  for (const Form& variable : {traversal.element, traversal.later})
    inner[variable.text] = {variable, element};
  const Form property = formula(traversal.property, Polarity::Both, inner);
  Forms outer;
  Forms parameters{listOf({named("sequence!"), list})};
  for (const auto& [name, variable] : scope) {
    if (!mentions(property, name)) continue;
    outer.push_back(variable.term);
    parameters.push_back(listOf({variable.term, variable.sort}));
  }
  const auto on = [&](const std::string& predicate, Forms arguments) {
    arguments.insert(arguments.begin() + 1, outer.begin(), outer.end());
    return called(predicate, std::move(arguments));
  };
  const Form first = filled("(|Seq#First| sequence!)", {});
  const Form rest = filled("(|Seq#Rest| sequence!)", {});
  const auto between = [&](const Form& earlier, const Form& later) {
    return substituted(property,
                       {{traversal.element.text, earlier}, {traversal.later.text, later}});
  };
  const auto define = [&](const std::string& predicate, Forms conditions) {
    instances_[predicate] = {
        parameters, named("Bool"),
        filled("(or ((_ is |Seq#Empty|) sequence!) ?0)", {allOf(std::move(conditions))})};
  };
  const std::string name = fmt::format("along {}", instances_.size());
  if (traversal.kind == Traversal::Kind::Each) {
    define(name, {between(first, first), on(name, {rest})});
  } else if (traversal.kind == Traversal::Kind::Neighbours) {
    define(name, {filled("(or ((_ is |Seq#Empty|) ?0) ?1)",
                         {rest, between(first, called("Seq#First", {rest}))}),
                  on(name, {rest})});
  } else {
    const std::string after = name + " after";
    define(name,
           {on(after, {traversal.reflexive ? named("sequence!") : rest, first}), on(name, {rest})});
    parameters.push_back(listOf({traversal.element, element}));
    define(after, {between(traversal.element, first), on(after, {rest, traversal.element})});
  }
  return on(name, {sequence});
}

void Translator::assumePromises(const Form& call) {
  const auto function = program_.functions.find(headOf(call));
  if (function == program_.functions.end() || function->second.beingChecked) return;
  const bool generic = generic_;
  for (const Function::Fact& promise : function->second.promises) {
    const auto readAs = [&](const Form& part, Polarity polarity, const Scope& scope) {
      generic_ = polarity == Polarity::Claimed;
      return formula(inListIdioms(substituted(part, typesOf(promise, call)), head_), polarity,
                     scope);
    };
    Scope scope;
    const Forms variables = bind(promise.parameters, scope);
    Forms guards;
    for (const Form& guard : conjunctsIn(promise.precondition)) {
      const bool typing = guard.startsWith("$Is");
      guards.push_back(typing ? readAs(guard, Polarity::Claimed, scope)
                              : negated(readAs(negated(guard), Polarity::Assumed, scope)));
    }
    const Form fact = implication(allOf(guards), readAs(promise.formula, Polarity::Assumed, scope));
    if (fact.is("true")) continue;
    assumptions_.push_back(variables.empty() ? fact
                                             : filled("(forall ?0 ?1)", {listOf(variables), fact}));
  }
  generic_ = generic;
}

/// A constant, or a function of which no more is known than its promises.
Translator::Typed Translator::declared(const Form& call, const Scope& scope) {
  const auto rank = program_.ranks.find(headOf(call));
  if (rank == program_.ranks.end() || isBookkeeping(rank->first) || isHeap(call) || isType(call))
    throw Unreadable("'" + headOf(call) + "' has no reading");
  std::vector<Typed> values;
  for (const Form& argument : argumentsOf(call)) {
    if (isHeap(argument) && !argument.isList() && !isBound(argument)) {
      const Instance& heap =
          instances_.try_emplace(argument.text, Forms(), sortOfField("the whole heap"))
              .first->second;
      values.push_back({argument, heap.range});
    } else if (!isType(argument)) {
      values.push_back(term(argument, scope));
    }
  }
  const std::string name = nameOfInstance(rank->first, argumentsOf(call));
  const auto [entry, added] = instances_.try_emplace(name);
  Instance& instance = entry->second;
  if (added) {
    instance.range = sorts_.declaredAs(rank->second.range);
    for (const Typed& value : values)
      instance.parameters.push_back(listOf({named("x"), value.sort}));
    assumePromises(call);
  }
  if (instance.body) throw Unreadable("a function has other arguments than its definition");
  return callOf(name, std::move(values));
}

}  // namespace cinch::clients::dafny
