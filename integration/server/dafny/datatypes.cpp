#include "integration/server/dafny/datatypes.h"

#include <algorithm>

namespace cinch::clients::dafny {
namespace {

bool isConstructed(const Form& form) {
  return headOf(form).starts_with('#') && !headOf(form).starts_with("##") && !isBound(form);
}

bool isTest(const Form& form) {
  return form.size() == 2 && headOf(form).ends_with("_q");
}

}  // namespace

Axiom::Axiom(const Form& formula)
    : variables(formula.startsWith("forall") ? formula[1].items : Forms()),
      body(formula.startsWith("forall") ? formula[2] : formula) {}

std::optional<Forms> Axiom::declared(std::span<const Form> names) const {
  Forms declarations;
  std::set<std::string> seen;
  for (const Form& name : names) {
    const auto variable = std::ranges::find(variables, name.text, headOf);
    if (variable == variables.end() || !seen.insert(name.text).second) return std::nullopt;
    declarations.push_back(*variable);
  }
  return declarations;
}

void DatatypeReader::read(const Axiom& axiom) {
  static const Shape kCases("(=> ($Is ?0 ?1) ?2)");
  static const Shape kTestOfConstant("(=> (?0 ?1) (= ?1 ?2))");
  static const Shape kTest("(=> (?0 ?1) (exists ? (= ?1 ?2)))");
  static const Shape kTypedConstant("($Is ?0 ?1)");
  static const Shape kTyped("(= ($Is ?0 ?1) ?2)");
  static const Shape kRanked("(< ? (DtRank ?0))");
  static const Shape kDestructor("(= (?0 ?1) ?2)");
  const Form& body = axiom.body;
  if (const auto parts = kCases.match(body)) {
    const Form& options = parts->at(2);
    const Forms tests = options.startsWith("or")
                            ? Forms(options.items.begin() + 1, options.items.end())
                            : Forms{options};
    if (std::ranges::all_of(tests,
                            [&](const Form& t) { return isTest(t) && same(t[1], parts->at(0)); }))
      cases_[headOf(parts->at(1))] = tests;
  }
  for (const Shape* shape : {&kTestOfConstant, &kTest}) {
    const auto parts = shape->match(body);
    if (parts && isConstructed(parts->at(2)))
      constructorOfTester_[parts->at(0).text] = headOf(parts->at(2));
  }
  if (const auto parts = kTypedConstant.match(body))
    readTyping(axiom, parts->at(0), parts->at(1), named("true"));
  if (const auto parts = kTyped.match(body))
    readTyping(axiom, parts->at(0), parts->at(1), parts->at(2));
  if (const auto parts = kRanked.match(body)) ranked_.insert(headOf(parts->at(0)));
  if (const auto parts = kDestructor.match(body); parts && isConstructed(parts->at(1))) {
    const auto fields = argumentsOf(parts->at(1));
    const auto field = std::ranges::find(fields, parts->at(2).text, &Form::text);
    if (field == fields.end() || !axiom.declared(fields)) return;
    destructors_[parts->at(0).text].push_back(
        {headOf(parts->at(1)), static_cast<std::size_t>(field - fields.begin())});
  }
}

/// `$Is(#C(a, b), T) <==> $Is(a, A) && $Is(b, B)`
void DatatypeReader::readTyping(const Axiom& axiom, const Form& value, const Form& type,
                                const Form& condition) {
  static const Shape kField("($Is ?0 ?1)");
  const Forms conditions = conjunctsIn(condition);
  const auto fields = argumentsOf(value);
  if (!isConstructed(value) || conditions.size() != fields.size() || !axiom.declared(fields) ||
      !axiom.declared(argumentsOf(type)))
    return;
  Typing typing{type, {}};
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto parts = kField.match(conditions[i]);
    if (!parts || !same(parts->at(0), fields[i])) return;
    typing.fields.push_back(parts->at(1));
  }
  typings_[headOf(value)] = std::move(typing);
}

std::optional<Datatype> DatatypeReader::datatypeOf(const std::string& name,
                                                   const Forms& tests) const {
  Datatype datatype;
  for (const Form& test : tests) {
    const auto constructor = constructorOfTester_.find(headOf(test));
    if (constructor == constructorOfTester_.end()) return std::nullopt;
    const auto typing = typings_.find(constructor->second);
    if (typing == typings_.end() || headOf(typing->second.type) != name) return std::nullopt;
    const auto parameters = argumentsOf(typing->second.type);
    if (datatype.constructors.empty()) datatype.parameters = {parameters.begin(), parameters.end()};
    const Form fields =
        substituted(listOf(typing->second.fields), pairedUp(parameters, datatype.parameters));
    datatype.constructors.push_back({constructor->second, headOf(test), fields.items});
  }
  return datatype;
}

bool DatatypeReader::holdsItself(const std::string& name, const Program& program) const {
  std::set<std::string> reached;
  const std::function<void(const std::string&)> open = [&](const std::string& type) {
    const auto reach = [&](const Form& part) {
      if (part.text.starts_with("Tclass.") && reached.insert(part.text).second) open(part.text);
    };
    if (program.subsets.contains(type)) forEachPart(program.subsets.at(type).constraint, reach);
    for (const auto& [constructor, typing] : typings_) {
      if (headOf(typing.type) == type) forEachPart(listOf(typing.fields), reach);
    }
  };
  open(name);
  return reached.contains(name);
}

void DatatypeReader::addTo(Program& program) const {
  for (const auto& [name, tests] : cases_) {
    std::optional<Datatype> datatype = datatypeOf(name, tests);
    if (!datatype) continue;
    const bool ranked = std::ranges::any_of(
        datatype->constructors, [&](const Constructor& c) { return ranked_.contains(c.name); });
    if (ranked || (datatype->parameters.empty() && !holdsItself(name, program)))
      program.datatypes[name] = std::move(*datatype);
  }
  program.destructors = destructors_;
}

}  // namespace cinch::clients::dafny
