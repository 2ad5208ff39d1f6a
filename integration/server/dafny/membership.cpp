// `$Is(x, T)` gives `x` its sort, and becomes what the sort does not say: `0 <= x` for a `nat`, and
// a recursive predicate for a list of them.
#include <algorithm>
#include <array>

#include "integration/server/dafny/translator.h"
#include "rewrite/term.h"

namespace cinch::clients::dafny {
namespace {

/// These are just the values of their sorts, given that their arguments are.
constexpr std::array kWholeSorts{"TInt", "TBool", "TReal", "TSeq", "TBitvector"};

}  // namespace

/// The names in `type`, in the fields of its datatypes, and in the constraints of its subsets.
std::set<std::string> Translator::typesWithin(const Form& type) const {
  std::set<std::string> names;
  const std::function<void(const Form&)> reach = [&](const Form& part) {
    if (!part.isSymbol() || isBound(part) || !(isType(part) || part.is("null")) ||
        !names.insert(part.text).second)
      return;
    if (program_.subsets.contains(part.text) && !isArrow(part))
      forEachPart(program_.subsets.at(part.text).constraint, reach);
    if (!program_.datatypes.contains(part.text)) return;
    for (const Constructor& constructor : program_.datatypes.at(part.text).constructors)
      forEachPart(listOf(constructor.fields), reach);
  };
  forEachPart(type, reach);
  return names;
}

/// A type parameter, or a type with no definition. Its sort stands for its values, if it has any.
bool Translator::isAbstract(const std::string& type) {
  return !type.starts_with("Tclass.") && type.find('$') != std::string::npos;
}

bool Translator::mayHoldObjects(const Form& type) const {
  return anyPart(type, isBound) ||
         std::ranges::any_of(typesWithin(type), [&](const std::string& name) {
           const bool opaque = name.starts_with("Tclass.") && !program_.datatypes.contains(name) &&
                               !program_.subsets.contains(name);
           return opaque || name == "null" || isAbstract(name) || isArrow(named(name));
         });
}

Translator::Constraint Translator::constraintOf(const Form& type) const {
  Constraint constraint = Constraint::None;
  for (const std::string& name : typesWithin(type)) {
    if (holds(kWholeSorts, name) || program_.datatypes.contains(name)) continue;
    if (isAbstract(name) && !lessons_.emptinessMatters) continue;
    const bool exact =
        isAbstract(name) || (program_.subsets.contains(name) && !isArrow(named(name)));
    constraint = std::max(constraint, exact ? Constraint::Exact : Constraint::Beyond);
  }
  return constraint;
}

Form Translator::membership(const Form& value, const Form& type, Polarity polarity,
                            const Scope& scope) {
  if (anyPart(type, isBound)) throw Unreadable("a type is quantified over");
  const Form term = termOf(sorts_.of(type), value, scope);
  const std::string& name = headOf(type);
  if (isArrow(type) && !name.starts_with("Tclass._System.___hFunc") && !value.isList())
    heapless_.insert(value.text);
  const Constraint constraint = constraintOf(type);
  if (constraint == Constraint::Beyond && polarity != Polarity::Assumed)
    throw Unreadable("a type says more than its sort");
  if (polarity != Polarity::Assumed && !generic_ && !lessons_.emptinessMatters &&
      std::ranges::any_of(typesWithin(type), [&](const auto& part) { return isAbstract(part); })) {
    lessons_.emptinessMatters = true;
    throw Restart();
  }
  if (constraint == Constraint::None || isArrow(type)) return named("true");
  if (isAbstract(name)) {
    instances_.try_emplace(name + " has values", Forms(), named("Bool"));
    return named(name + " has values");
  }
  if (const auto subset = program_.subsets.find(name); subset != program_.subsets.end()) {
    Renaming values = pairedUp(subset->second.parameters, argumentsOf(type));
    Scope inner;
    inner[headOf(subset->second.variable)] = {term, sorts_.of(type)};
    return formula(substituted(inListIdioms(subset->second.constraint, head_), values), polarity,
                   inner);
  }
  if (name != "TSeq" && !program_.datatypes.contains(name)) return named("true");
  const Form predicate =
      predicateOf(type, constraint == Constraint::Exact ? Polarity::Both : Polarity::Assumed);
  return predicate.is("true") ? predicate : listOf({predicate, term});
}

/// The name of the predicate that says that all fields, at any depth, are of their types.
Form Translator::predicateOf(const Form& type, Polarity polarity) {
  const auto says = [&](const std::string& name) {
    return isAbstract(name) ? lessons_.emptinessMatters
                            : program_.subsets.contains(name) && !isArrow(named(name));
  };
  if (std::ranges::none_of(typesWithin(type), says)) return named("true");
  const std::string name = nameOfInstance("is", Forms{type});
  if (lessons_.unreadable.contains(name)) throw Unreadable("a type has no predicate");
  const Typed value{named("value!"), sorts_.of(type)};
  if (!instances_.try_emplace(name, Forms{listOf({value.term, value.sort})}, named("Bool")).second)
    return named(name);
  Forms cases;
  if (type.startsWith("TSeq")) {
    cases.push_back(
        filled("(or (= ?0 Seq#Empty) (and ($Is (Seq#First ?0) ?1) ($Is (Seq#Rest ?0) ?2)))",
               {value.term, type[1], type}));
  } else {
    const Datatype& datatype = program_.datatypes.at(headOf(type));
    const Renaming arguments = pairedUp(datatype.parameters, argumentsOf(type));
    for (const Constructor& constructor : datatype.constructors) {
      Forms fields;
      for (std::size_t i = 0; i < constructor.fields.size(); ++i) {
        fields.push_back(called("$Is", {called(selectorOf({constructor.name, i}), {value.term}),
                                        substituted(constructor.fields[i], arguments)}));
      }
      cases.push_back(implication(called(constructor.tester, {value.term}), allOf(fields)));
    }
  }
  readBody(name, [&] { return formula(allOf(cases), polarity, {{value.term.text, value}}); });
  return named(name);
}

}  // namespace cinch::clients::dafny
