#include "integration/languages/ocaml/lowering/monotypes.h"

#include <fmt/format.h>

#include <array>

#include "integration/formats/text/source.h"

namespace cinch::ocaml {
namespace {

constexpr std::size_t kDeepestDeclaration = 200;
constexpr std::size_t kMostMonotypes = 20000;
constexpr std::int64_t kMostConversions = 50000000;
constexpr std::size_t kLongestTypeName = 200;
constexpr std::int64_t kLeastInt = -(std::int64_t{1} << 62);
/// No memory holds more elements.
constexpr std::int64_t kLongestList = std::int64_t{1} << 48;

bool isTuple(Type type) {
  return type->constructors.size() == 1 && type->constructors[0].name.empty() &&
         type->constructors[0].labels.empty() && !type->constructors[0].fields.empty();
}

std::string asOperand(Type type) {
  return type->is(Kind::Function) || isTuple(type) ? "(" + type->name + ")" : type->name;
}

}  // namespace

bool involvesAbstract(Type type) {
  return std::ranges::count(verifier::reachableFrom({type}), kAbstract,
                            &verifier::TypeNode::maker) > 0;
}

bool involvesContainer(Type type) {
  return std::ranges::any_of(verifier::reachableFrom({type}), [](Type part) {
    return !part->maker.empty() && part->maker != kAbstract;
  });
}

Type Monotypes::of(Ty* type, std::size_t offset) {
  offset_ = offset;
  return convert(type, generics_);
}

void Monotypes::assign(const std::vector<Ty*>& generics, const Types& values) {
  for (std::size_t i = 0; i < generics.size(); ++i) generics_[generics[i]] = values[i];
}

Type Monotypes::convert(Ty* type, const Values& values) {
  if (++steps_ > kMostConversions || known_.size() > kMostMonotypes ||
      depth_ > kDeepestDeclaration) {
    throw InputError("the types here are too large, or have instances without end", offset_);
  }
  type = actual(type);
  Types parts;
  for (Ty* part : type->parts) parts.push_back(convert(part, values));
  switch (type->form) {
    case Ty::Form::Variable: return values.contains(type) ? values.at(type) : plain(Kind::Int);
    case Ty::Form::Tuple: return tuple(parts);
    case Ty::Form::Arrow: return function(parts[0], parts[1]);
    default: return named(*type->declaration, parts);
  }
}

verifier::TypeNode* Monotypes::intern(const Key& key, std::string name, Type& known) {
  const auto [entry, added] = known_.emplace(key, nullptr);
  if (name.size() > kLongestTypeName) name = "_";
  verifier::TypeNode* made =
      added ? &program_.types.emplace_back(verifier::TypeNode{std::get<Kind>(key), std::move(name)})
            : nullptr;
  if (added) entry->second = made;
  known = entry->second;
  return made;
}

Type Monotypes::plain(Kind kind) {
  constexpr std::array kNames{"int", "bool", "char", "float", "string"};
  Type type = nullptr;
  verifier::TypeNode* made =
      intern({kind, nullptr, {}}, kNames.at(static_cast<std::size_t>(kind)), type);
  if (made != nullptr && bounded_ && kind == Kind::Int) made->range = {kLeastInt, -kLeastInt - 1};
  return type;
}

Type Monotypes::holder(Kind kind, Type element) {
  Type type = nullptr;
  const std::string name = asOperand(element) + (kind == Kind::Array ? " array" : " cell");
  if (auto* made = intern({kind, nullptr, {element}}, name, type)) made->parts = {element};
  return type;
}

Type Monotypes::tuple(const Types& parts) {
  std::vector<std::string> names;
  std::ranges::transform(parts, std::back_inserter(names), asOperand);
  Type type = nullptr;
  const std::string name = parts.empty() ? "unit" : fmt::format("{}", fmt::join(names, " * "));
  if (auto* made = intern({Kind::Data, nullptr, parts}, name, type))
    made->constructors = {{"", parts}};
  return type;
}

Type Monotypes::function(Type from, Type to) {
  Type type = nullptr;
  const std::string name =
      (from->is(Kind::Function) ? asOperand(from) : from->name) + " -> " + to->name;
  if (auto* made = intern({Kind::Function, nullptr, {from, to}}, name, type))
    made->parts = {from, to};
  return type;
}

Type Monotypes::named(const Declaration& declaration, const Types& arguments) {
  if (declaration.kind == Kind::Array) return holder(Kind::Array, arguments[0]);
  if (declaration.kind != Kind::Data) return plain(declaration.kind);
  Values values;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    values[declaration.parameters[i]] = arguments[i];
    names.push_back(arguments.size() == 1 ? asOperand(arguments[i]) : arguments[i]->name);
  }
  const std::string before = names.size() > 1 ? fmt::format("({}) ", fmt::join(names, ", "))
                             : names.empty()  ? ""
                                              : names[0] + " ";
  Type type = nullptr;
  // An abstract value is known by a number, which tells only whether two are one and the same.
  const bool abstract = declaration.maker == kAbstract;
  verifier::TypeNode* made = intern({abstract ? Kind::Int : Kind::Data, &declaration, arguments},
                                    before + declaration.name, type);
  if (made != nullptr) made->maker = declaration.maker;
  if (made == nullptr || abstract) return type;
  ++depth_;
  std::vector<verifier::Constructor> constructors(declaration.isRecord ? 1 : 0);
  for (const Member& member : declaration.members) {
    verifier::Constructor& constructor =
        declaration.isRecord ? constructors[0]
                             : constructors.emplace_back(verifier::Constructor{member.name});
    if (declaration.isRecord) constructor.labels.push_back(member.name);
    for (Ty* field : member.types) {
      const Type content = convert(field, values);
      constructor.fields.push_back(member.isMutable ? holder(Kind::Cell, content) : content);
    }
  }
  --depth_;
  made->constructors = std::move(constructors);
  if (bounded_ && made->isList()) made->range = {0, kLongestList};
  return type;
}

}  // namespace cinch::ocaml
