#include "integration/server/dafny/footprints.h"

#include <algorithm>

namespace cinch::clients::dafny {

bool isField(const Form& form) {
  return form.is("IndexField") || (!isBound(form) && form.text.find('.') != std::string::npos &&
                                   form.text.find('@') == std::string::npos);
}

Footprints::Footprints(const Program& program, const Forms& formulas) : program_(program) {
  for (const Form& formula : formulas) reach(formula);
  for (bool grown = true; std::exchange(grown, false);) {
    for (auto& [function, parts] : parts_) {
      for (const HeapPart& part : partsReadBy(*program.functions.at(function).body))
        grown = parts.insert(part).second || grown;
    }
  }
  for (auto& [function, parts] : parts_) {
    std::erase_if(parts, [all = parts](const HeapPart& part) {
      return part.object && all.contains({part.heap, part.field, std::nullopt});
    });
  }
}

void Footprints::reach(const Form& formula) {
  forEachPart(formula, [&](const Form& part) {
    if (headOf(part) == "Heap#Read" && part.isList() && isField(part[3]))
      fields_.insert(part[3].text);
    if (!part.isSymbol() || !reached_.insert(part.text).second) return;
    const auto follow = [&](const Form& body) {
      bodies_.push_back(body);
      reach(body);
    };
    if (program_.abstractions.contains(part.text)) follow(program_.abstractions.at(part.text).body);
    if (program_.subsets.contains(part.text)) reach(program_.subsets.at(part.text).constraint);
    const auto function = program_.functions.find(part.text);
    if (function == program_.functions.end()) return;
    if (function->second.body) {
      parts_[part.text];
      follow(function->second.body->formula);
      reach(function->second.body->precondition);
    }
    for (const Function::Fact& promise : function->second.promises) {
      reach(promise.precondition);
      reach(promise.formula);
    }
  });
}

std::set<HeapPart> Footprints::partsReadBy(const Function::Fact& function) const {
  const auto positionOf = [&](const Form& name) -> std::optional<std::size_t> {
    const auto parameter = std::ranges::find(function.parameters, name.text, headOf);
    if (parameter == function.parameters.end()) return std::nullopt;
    return parameter - function.parameters.begin();
  };
  std::set<HeapPart> parts;
  const auto add = [&](const Form& heap, const std::string& field, const Form& object) {
    if (const auto position = positionOf(heap))
      parts.insert({*position, field, positionOf(object)});
  };
  forEachPart(function.formula, [&](const Form& form) {
    if (!form.isList()) return;
    if (headOf(form) == "Heap#Read" && isField(form[3])) add(form[1], form[3].text, form[2]);
    if (program_.bodyOf(form) == nullptr) return;
    const auto arguments = argumentsOf(form);
    for (const HeapPart& part : of(headOf(form)))
      add(arguments[part.heap], part.field, part.object ? arguments[*part.object] : Form());
  });
  return parts;
}

}  // namespace cinch::clients::dafny
