#include "integration/server/dafny/partial_values.h"

#include "integration/server/dafny/footprints.h"
#include "integration/server/dafny/sorts.h"

namespace cinch::clients::dafny {
namespace {

constexpr std::string_view kHandle = "#Handle";

/// `-->` or `~>`
bool isPartialArrow(const Form& type) {
  return isArrow(type) && headOf(type).find("TotalFunc") == std::string::npos;
}

/// Whether it is `name` and an arity, as in `Handle2`.
bool isNumbered(const std::string& head, std::string_view name) {
  return head.size() > name.size() && head.starts_with(name) &&
         head.find_first_not_of("0123456789", name.size()) == std::string::npos;
}

/// What a lambda gives at any arguments, through the lambdas that it gives.
Form innermostOf(const Form& value, const Program& program) {
  if (value.startsWith("SetRef_to_SetBox")) return innermostOf(value[1], program);
  const auto found = program.abstractions.find(headOf(value));
  if (found == program.abstractions.end()) return value;
  const Abstraction& lambda = found->second;
  return innermostOf(substituted(lambda.body, pairedUp(lambda.captured, argumentsOf(value))),
                     program);
}

/// A lambda is `HandleN(body, precondition, frame)`.
bool isPartialValue(const Form& form, const Program& program) {
  const std::string& head = headOf(form);
  if (isPartialArrow(form) || program.partial.contains(head)) return true;
  return isNumbered(head, "Handle") && form.size() == 4 &&
         !(innermostOf(form[2], program).is("true") && innermostOf(form[3], program).is("false"));
}

/// What the program says about `name`.
Forms meaningOf(const std::string& name, const Program& program) {
  Forms forms;
  if (program.abstractions.contains(name)) forms.push_back(program.abstractions.at(name).body);
  if (program.fieldTypes.contains(name)) forms.push_back(program.fieldTypes.at(name));
  if (program.subsets.contains(name) && !isArrow(named(name)))
    forms.push_back(program.subsets.at(name).constraint);
  if (const auto datatype = program.datatypes.find(name); datatype != program.datatypes.end()) {
    for (const Constructor& constructor : datatype->second.constructors)
      forms.insert(forms.end(), constructor.fields.begin(), constructor.fields.end());
  }
  if (const auto function = program.functions.find(name); function != program.functions.end()) {
    std::vector<Function::Fact> facts = function->second.promises;
    if (function->second.body) facts.push_back(*function->second.body);
    for (const Function::Fact& fact : facts) {
      forms.push_back(fact.precondition);
      forms.push_back(fact.formula);
    }
  }
  return forms;
}

}  // namespace

void notePartialValues(const Form& axiom, Program& program) {
  static const Shape kEquation("(= ?0 ?1)");
  static const Shape kFieldType("($Is (Heap#Read ? ? ?0) ?1)");
  constexpr std::string_view kRequires = "#requires";
  forEachPart(axiom, [&](const Form& part) {
    if (const auto field = kFieldType.match(part); field && isField(field->at(0)))
      program.fieldTypes.try_emplace(field->at(0).text, field->at(1));
    const auto sides = kEquation.match(part);
    if (!sides) return;
    const Form& left = sides->at(0);
    const std::string& head = headOf(left);
    if (head.ends_with(kRequires) && !sides->at(1).is("true"))
      program.partial.insert(head.substr(0, head.size() - kRequires.size()).append(kHandle));
    if (!left.startsWith("select") || !isNumbered(headOf(left[1]), "Reads") ||
        sides->at(1).is("false"))
      return;
    for (const Form& argument : argumentsOf(left[1])) {
      if (headOf(argument).ends_with(kHandle)) program.partial.insert(headOf(argument));
    }
  });
}

bool reachesPartialValue(const Forms& formulas, const Program& program) {
  std::set<std::string> seen;
  for (Forms pending = formulas; !pending.empty();) {
    const Form formula = std::move(pending.back());
    pending.pop_back();
    const bool found = anyPart(formula, [&](const Form& part) {
      if (seen.insert(headOf(part)).second) {
        for (Form& more : meaningOf(headOf(part), program)) pending.push_back(std::move(more));
      }
      return isPartialValue(part, program);
    });
    if (found) return true;
  }
  return false;
}

}  // namespace cinch::clients::dafny
