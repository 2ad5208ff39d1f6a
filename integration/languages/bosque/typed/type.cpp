#include "integration/languages/bosque/typed/type.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace cinch::bosque {
namespace {

std::string listed(Type type, std::size_t count, std::string_view separator) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < count; ++i) {
    names.push_back((type->is(Kind::Record) ? type->labels[i] + ": " : "") +
                    nameOf(type->parts[i]));
  }
  return fmt::format("{}", fmt::join(names, separator));
}

}  // namespace

std::optional<std::size_t> TypeNode::positionOf(const std::string& label) const {
  const auto found = std::ranges::find(labels, label);
  if (found == labels.end()) return std::nullopt;
  return found - labels.begin();
}

Type Types::newPrimitive(Kind kind, std::string name, Range range) {
  return &nodes_.emplace_back(TypeNode{
      .kind = kind, .id = nodes_.size(), .name = std::move(name), .range = std::move(range)});
}

TypeNode* Types::share(TypeNode node) {
  TypeNode*& known = shared_[{node.kind, node.parts, node.labels, node.marked}];
  node.id = nodes_.size();
  if (known == nullptr) known = &nodes_.emplace_back(std::move(node));
  return known;
}

Type Types::tuple(std::vector<Type> parts) {
  TypeNode node{.kind = Kind::Tuple, .parts = std::move(parts)};
  for (std::size_t i = 0; i < node.parts.size(); ++i) node.labels.push_back(std::to_string(i));
  return share(std::move(node));
}

Type Types::record(const std::map<std::string, Type>& fields) {
  TypeNode node{.kind = Kind::Record};
  for (const auto& [label, type] : fields) {
    node.labels.push_back(label);
    node.parts.push_back(type);
  }
  return share(std::move(node));
}

Type Types::list(Type element) {
  return share({.kind = Kind::List, .parts = {element}});
}

Type Types::function(std::vector<Type> parameters, Type result) {
  parameters.push_back(result);
  return share({.kind = Kind::Function, .parts = std::move(parameters)});
}

Type Types::unionOf(const std::vector<Type>& types, const std::string& name) {
  std::vector<Type> members;
  for (const Type type : types) std::ranges::copy(membersOf(type), std::back_inserter(members));
  std::ranges::sort(members, {}, &TypeNode::id);
  members.erase(std::unique(members.begin(), members.end()), members.end());
  if (members.size() == 1) return members.front();
  TypeNode* node = share({.kind = Kind::Union, .parts = std::move(members)});
  if (node->name.empty()) node->name = name;
  return node;
}

Type Types::markedUnion(std::vector<Type> members) {
  return share({.kind = Kind::Union, .parts = std::move(members), .marked = true});
}

Type Types::withParts(Type type, std::vector<Type> parts) {
  if (type->is(Kind::Union)) return unionOf(parts);
  return share({.kind = type->kind, .parts = std::move(parts), .labels = type->labels});
}

TypeNode* Types::newEntity(std::string name) {
  return &nodes_.emplace_back(TypeNode{Kind::Entity, nodes_.size(), std::move(name)});
}

std::vector<Type> membersOf(Type type) {
  return type->is(Kind::Union) ? type->parts : std::vector{type};
}

bool hasMember(Type type, Type member) {
  return type == member ||
         (type->is(Kind::Union) && std::ranges::find(type->parts, member) != type->parts.end());
}

std::optional<std::size_t> depthOf(Type type) {
  if (type->is(Kind::Entity)) return type->depth;
  std::optional<std::size_t> depth;
  if (type->is(Kind::Union)) {
    for (const Type member : type->parts) {
      const auto own = depthOf(member);
      if (own && (!depth || *own < *depth)) depth = own;
    }
    return depth;
  }
  depth = 0;
  for (const Type part : type->hasFields() ? type->parts : std::vector<Type>()) {
    const auto own = depthOf(part);
    if (!own) return std::nullopt;
    depth = std::max(*depth, *own + 1);
  }
  return depth;
}

Type simplestMember(Type type) {
  const std::vector<Type> members = membersOf(type);
  return *std::ranges::find(members, depthOf(type), depthOf);
}

verifier::Rounding roundingOf(Type number) {
  using verifier::Rounding;
  return number->is(Kind::Float)     ? Rounding::Binary
         : number->is(Kind::Decimal) ? Rounding::Decimal
                                     : Rounding::None;
}

std::string nameOf(Type type) {
  if (!type->name.empty()) return type->name;
  const std::size_t count = type->parts.size();
  switch (type->kind) {
    case Kind::Tuple: return "[" + listed(type, count, ", ") + "]";
    case Kind::Record: return "{" + listed(type, count, ", ") + "}";
    case Kind::List: return "List<" + nameOf(type->element()) + ">";
    case Kind::Function:
      return "fn(" + listed(type, count - 1, ", ") + ") -> " + nameOf(type->result());
    default: return count == 0 ? "error" : listed(type, count, " | ");
  }
}

}  // namespace cinch::bosque
