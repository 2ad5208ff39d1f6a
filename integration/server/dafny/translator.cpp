#include "integration/server/dafny/translator.h"

#include <algorithm>

namespace cinch::clients::dafny {
namespace {

Polarity opposite(Polarity polarity) {
  if (polarity == Polarity::Both) return polarity;
  return polarity == Polarity::Assumed ? Polarity::Claimed : Polarity::Assumed;
}

/// Whether `body` says of which type `variable` is.
bool isTyped(const Form& variable, const Form& body) {
  return variable[1].text != kUniversalSort || anyPart(body, [&](const Form& part) {
           return part.startsWith("$Is") && same(part[1], variable[0]);
         });
}

}  // namespace

Translator::Translator(const Program& program, const Forms& prelude, const Forms& formulas,
                       Lessons& lessons)
    : program_(program),
      lessons_(lessons),
      sorts_(program, prelude),
      footprints_(program, formulas),
      head_(headThatSuits(footprints_.bodies())) {}

Form Translator::read(const Form& formula, Polarity polarity) {
  static const Shape kLength("(_System.array.Length ?0)");
  Forms parts{this->formula(inListIdioms(formula, head_), polarity, {})};
  if (polarity == Polarity::Claimed) return parts[0];
  forEachPart(Form(parts[0]), [&](const Form& part) {
    if (kLength.match(part) && !anyPart(part, isBound))
      parts.push_back(filled("(<= 0 ?0)", {part}));
  });
  return allOf(std::move(parts));
}

Form Translator::formula(const Form& form, Polarity polarity, const Scope& scope) {
  try {
    return connective(form, polarity, scope);
  } catch (const Unreadable&) {
    if (polarity == Polarity::Both) throw;
    return named(polarity == Polarity::Assumed ? "true" : "false");
  }
}

Form Translator::connective(const Form& form, Polarity polarity, const Scope& scope) {
  const std::string& head = headOf(form);
  Forms parts;
  if (head == "true" || head == "false") return form;
  if (head == "not") return negated(formula(form[1], opposite(polarity), scope));
  if (head == "forall" || head == "exists") return quantifier(form, polarity, scope);
  if (head == "$Is") return membership(form[1], form[2], polarity, scope);
  if (head.ends_with("#canCall")) return permission(form, polarity, scope);
  if (head == "=>") {
    Form premise = formula(form[1], opposite(polarity), scope);
    return premise.is("false") ? named("true")
                               : implication(std::move(premise), formula(form[2], polarity, scope));
  }
  if (head == "and" || head == "or") {
    for (const Form& part : argumentsOf(form)) parts.push_back(formula(part, polarity, scope));
    return head == "and" ? allOf(std::move(parts)) : anyOf(std::move(parts));
  }
  if (head == "$IsAlloc") {
    if (mayHoldObjects(form[2])) throw Unreadable("allocation");
    return named("true");
  }
  if (head == "=" && isHeap(form[1]) && isHeap(form[2])) {
    if (polarity != Polarity::Assumed) throw Unreadable("heaps are compared");
    for (const std::string& field : footprints_.fields()) {
      parts.push_back(called("=", {fieldOfAll(form[1], named(field), scope).term,
                                   fieldOfAll(form[2], named(field), scope).term}));
    }
    return allOf(std::move(parts));
  }
  return termOf(named("Bool"), form, scope);
}

Forms Translator::bind(std::span<const Form> variables, Scope& scope) {
  Forms declarations;
  for (const Form& variable : variables) {
    if (isHeap(variable[0]) || isType(variable[0])) continue;
    const Typed& bound = scope[variable[0].text] = {variable[0], sorts_.declaredAs(variable[1])};
    declarations.push_back(listOf({bound.term, bound.sort}));
  }
  return declarations;
}

/// A variable whose type is not stated ranges over more than the sort that its uses give it.
Form Translator::quantifier(const Form& form, Polarity polarity, const Scope& scope) {
  if (const auto traversal =
          form.startsWith("forall") && head_ == Head::Front ? traversalIn(form) : std::nullopt) {
    lessons_.mayTraverse = true;
    if (lessons_.traverses) return recursionFor(*traversal, scope);
  }
  const Forms& variables = form[1].items;
  const bool mayNarrow =
      polarity == (form.startsWith("forall") ? Polarity::Assumed : Polarity::Claimed);
  for (const Form& variable : variables) {
    // Dafny's own induction hypothesis would only be in the way.
    if (headOf(variable).starts_with("$ih#") || !(mayNarrow || isTyped(variable, form[2])))
      throw Unreadable("a quantifier");
  }
  Scope inner = scope;
  const Forms declarations = bind(variables, inner);
  Form body = formula(form[2], polarity, inner);
  if (declarations.empty() || body.is("true") || body.is("false")) return body;
  return listOf({form[0], listOf(declarations), std::move(body)});
}

/// A function that is being checked keeps its promises at the calls that Dafny permits.
Form Translator::permission(const Form& canCall, Polarity polarity, const Scope& scope) {
  const std::string& permit = headOf(canCall);
  const auto function = program_.functions.find(permit.substr(0, permit.rfind('#')));
  if (function != program_.functions.end() && !function->second.beingChecked) return named("true");
  if (function == program_.functions.end() || polarity != Polarity::Assumed)
    throw Unreadable("a call is permitted");
  Forms facts;
  for (const Function::Fact& promise : function->second.promises) {
    const Form fact = substituted(inListIdioms(promise.formula, head_),
                                  pairedUp(promise.parameters, argumentsOf(canCall)));
    facts.push_back(formula(fact, polarity, scope));
  }
  return allOf(std::move(facts));
}

std::string Translator::scriptFor(const Forms& goals) {
  std::string text;
  Forms ranks;
  Forms bodies;
  const auto write = [&](const Form& command) { text += sorts_.resolved(command).str() + "\n"; };
  for (const auto& [name, instance] : instances_) {
    if (instance.body) {
      ranks.push_back(listOf({named(name), listOf(instance.parameters), instance.range}));
      bodies.push_back(*instance.body);
      continue;
    }
    Forms domain;
    for (const Form& parameter : instance.parameters) domain.push_back(parameter[1]);
    write(called("declare-fun", {named(name), listOf(domain), instance.range}));
  }
  if (!ranks.empty()) write(called("define-funs-rec", {listOf(ranks), listOf(bodies)}));
  for (const Form& assumption : assumptions_) write(called("assert", {assumption}));
  for (const Form& goal : goals) write(called("prove", {goal}));
  return sorts_.declarations() + text;
}

}  // namespace cinch::clients::dafny
