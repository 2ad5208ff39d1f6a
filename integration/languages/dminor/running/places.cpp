#include "integration/languages/dminor/running/places.h"

#include <fmt/format.h>

#include <algorithm>

namespace cinch::dminor {
namespace {

/// Also through the functions and the types that it names.
std::vector<const Node*> accumulationsFrom(const Node& root, const Module& module) {
  std::vector<const Node*> found;
  std::set<const Node*> seen;
  for (std::vector<const Node*> waiting{&root}; !waiting.empty();) {
    const Node* next = waiting.back();
    waiting.pop_back();
    if (!seen.insert(next).second) continue;
    visit(*next, [&](const Node& node) {
      if (node.is(Form::Accumulate) && !node.implicit) found.push_back(&node);
      if (node.is(Form::Named)) waiting.push_back(&module.types[node.index].type);
      if (node.is(Form::Call)) waiting.push_back(&module.functions[node.index].body);
    });
  }
  return found;
}

const char* operandsOf(const std::string& sign) {
  if (sign == "&&" || sign == "||" || sign == "!") return "a logical";
  return sign == "::" || sign == "++" ? "a collection" : "an integer";
}

}  // namespace

Places::Places(const Module& module) : module_(module) {
  for (const Function& function : module.functions) {
    if (!function.result.is(Form::Any))
      add(function.result, Place::Kind::Result, function.name, "the result is not of this type");
    addAll(function.body, function.name);
  }
  visit(module, [&](const Node& node, const std::string& owner) {
    std::vector<const Node*> loops =
        node.is(Form::Refinement) ? accumulationsFrom(node[1], module) : std::vector<const Node*>();
    if (loops.empty()) return;
    add(node, Place::Kind::Order, owner, "this refinement depends on the order of a collection");
    orders_[&node] = std::move(loops);
  });
  std::ranges::stable_sort(
      sorted_, {}, [](const Place* place) { return std::pair(place->offset, place->kind); });
}

const Place* Places::at(const Node& node, Place::Kind kind) const {
  const auto found = places_.find({&node, kind});
  return found == places_.end() ? nullptr : &found->second;
}

void Places::add(const Node& node, Place::Kind kind, const std::string& owner,
                 std::string failure) {
  sorted_.push_back(&(places_[{&node, kind}] = {kind, node.offset, owner, std::move(failure)}));
}

void Places::addAll(const Node& node, const std::string& owner) {
  using Kind = Place::Kind;
  if (node.isType()) return;
  const auto has = [&](Kind kind, std::string failure) {
    add(node, kind, owner, std::move(failure));
  };
  switch (node.form) {
    case Form::Unary:
    case Form::Binary:
      if (node.implicit || node.text == "==" || node.text == "!=") break;
      has(Kind::Operand,
          fmt::format("an operand of {} is not {}", node.text, operandsOf(node.text)));
      if (node.text == "/" || node.text == "%") has(Kind::Division, "division by zero");
      break;
    case Form::Conditional: has(Kind::Operand, "the condition is not a logical"); break;
    case Form::Count:
    case Form::Accumulate: has(Kind::Operand, "this needs a collection"); break;
    case Form::Field: has(Kind::Field, "there is no field " + node.text); break;
    case Form::Test: has(Kind::Test, "the type test itself goes wrong"); break;
    case Form::Ascription: has(Kind::Ascription, "the value is not of this type"); break;
    case Form::Call:
      for (std::size_t i = 0; i < node.parts.size(); ++i) {
        const Parameter& parameter = module_.functions[node.index].parameters[i];
        if (parameter.type.is(Form::Any)) continue;
        add(node[i], Kind::Argument, owner,
            fmt::format("this is not of the type of {}'s parameter {}", node.text,
                        module_.variables[parameter.variable]));
      }
      break;
    default: break;
  }
  for (const Node& part : node.parts) addAll(part, owner);
}

}  // namespace cinch::dminor
