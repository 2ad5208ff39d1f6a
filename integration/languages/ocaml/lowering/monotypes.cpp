#include "integration/languages/ocaml/lowering/monotypes.h"

#include <fmt/format.h>

#include <array>

#include "integration/formats/text/source.h"

namespace cinch::ocaml {
namespace {

constexpr std::size_t kMostMonotypes = 200000;
constexpr std::size_t kLongestTypeName = 200;
/// A type may have ever larger instances of itself in it. Past this, their arguments are abstract.
constexpr std::size_t kMostGrowth = 4;
constexpr std::size_t kMostGrowthOfAGadt = 1;
constexpr std::size_t kMostVisits = 300;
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

std::string nameOf(const Declaration& declaration, const Types& arguments) {
  if (arguments.size() == 1) return asOperand(arguments[0]) + " " + declaration.name;
  std::vector<std::string> names;
  std::ranges::transform(arguments, std::back_inserter(names), &verifier::TypeNode::name);
  return names.empty() ? declaration.name
                       : fmt::format("({}) {}", fmt::join(names, ", "), declaration.name);
}

}  // namespace

Types parametersOf(Type function) {
  Types parameters;
  for (; function->is(Kind::Function); function = function->result())
    parameters.push_back(function->parts[0]);
  return parameters;
}

Type Monotypes::of(Ty* type, std::size_t offset) {
  return convertIn(Mode::Plain, type, offset);
}

Type Monotypes::widest(Ty* type, std::size_t offset) {
  return convertIn(Mode::Widest, type, offset);
}

Type Monotypes::seenAs(Ty* type, std::size_t offset) {
  return convertIn(Mode::Client, type, offset);
}

Type Monotypes::convertIn(Mode mode, Ty* type, std::size_t offset) {
  offset_ = offset;
  const Mode outer = std::exchange(mode_, mode);
  const Type made = convert(type, nullptr);
  mode_ = outer;
  return made;
}

const std::vector<Ty*>& Monotypes::variablesOf(Ty* type) {
  const auto [known, added] = variables_.try_emplace(type);
  if (added)
    std::ranges::copy_if(partsOf(type), std::back_inserter(known->second), &Ty::isVariable);
  return known->second;
}

/// One that a declaration does not take as a parameter is quantified there, and may be any type.
Type Monotypes::valueOf(const Ty* variable, const Values* parameters) {
  const bool isRow = variable->is(Ty::Form::Row);
  if (parameters != nullptr) {
    const auto given = parameters->find(variable);
    return given != parameters->end() ? given->second : abstract();
  }
  if (const auto known = values_.find(variable); known != values_.end() && known->second != nullptr)
    return known->second;
  if (isRow) return nullptr;
  return variable->isGeneric && variable->inspected ? abstract() : plain(Kind::Int);
}

Type Monotypes::convert(Ty* type, const Values* parameters) {
  if (type->isVariable()) {
    const Type value = valueOf(type, parameters);
    return value != nullptr ? value : abstract();
  }
  if (const Type whole = type->row != nullptr ? valueOf(type->row, parameters) : nullptr)
    return whole;
  if (type->is(Ty::Form::Named) && type->declaration->kind < Kind::Data)
    return plain(type->declaration->kind);
  Types values;
  for (const Ty* variable : variablesOf(type)) values.push_back(valueOf(variable, parameters));
  auto& [made, begun, visits] = converted_[{type, mode_, std::move(values)}];
  if (made != nullptr) return made;
  if (type->is(Ty::Form::Variant)) {
    if (++visits == 1) return made = withMembers(type, parameters, begun);
    return begun != nullptr ? begun : begun = &program_.types.emplace_back();
  }
  // A cycle ends at a declaration or at a variant, unless it has taken `-rectypes`.
  return ++visits > kMostVisits ? abstract() : made = convertParts(type, parameters);
}

Type Monotypes::convertParts(Ty* type, const Values* parameters) {
  if (type->is(Ty::Form::Opaque)) return abstract();
  if (verifier::TypeNode* none = nullptr; type->is(Ty::Form::Record))
    return withMembers(type, parameters, none);
  const bool hides = type->is(Ty::Form::Named) && type->declaration->isSealed;
  const Mode outer = std::exchange(mode_, hides && mode_ == Mode::Client ? Mode::Plain : mode_);
  Types parts;
  for (Ty* part : type->parts) parts.push_back(convert(part, parameters));
  mode_ = outer;
  if (type->is(Ty::Form::Tuple)) return tuple(parts);
  if (type->is(Ty::Form::Arrow)) return function(parts[0], parts[1]);
  return type->declaration->viewed != nullptr ? viewed(*type->declaration, parts)
                                              : named(*type->declaration, parts);
}

Type Monotypes::viewed(const Declaration& view, const Types& arguments) {
  const auto real = [&] {
    const Mode outer = std::exchange(mode_, Mode::Plain);
    const Type made = named(*view.viewed, arguments);
    mode_ = outer;
    return made;
  };
  if (mode_ != Mode::Client) return real();
  if (!view.isSealed)
    return std::ranges::any_of(partsOf(view), &Ty::isSealed) ? named(view, arguments) : real();
  Type type = nullptr;
  if (auto* made = intern({Ty::Form::Opaque, &view, arguments}, Kind::Data,
                          nameOf(view, arguments) + " recipe", type)) {
    const Type own = real();
    sealed_[made] = {made, own, &view, arguments};
  }
  return type;
}

/// One that has itself in it is the first that was made of all that are alike.
Type Monotypes::withMembers(Ty* type, const Values* parameters, verifier::TypeNode*& begun) {
  const bool isRecord = type->is(Ty::Form::Record);
  std::vector<verifier::Constructor> constructors =
      constructorsOf(type->members, isRecord, parameters);
  if (mode_ == Mode::Widest && !type->isClosed) constructors.push_back({"`Other", {abstract()}});
  Shape shape{type->form};
  for (const verifier::Constructor& one : constructors) {
    shape.signature +=
        fmt::format("{}{}{}{}", shape.signature.empty() ? "" : " | ", one.name,
                    fmt::join(one.labels, "; "), one.fields.empty() || isRecord ? "" : " of _");
    shape.arguments.insert(shape.arguments.end(), one.fields.begin(), one.fields.end());
  }
  const std::string name = isRecord ? "{" + shape.signature + "}" : "[" + shape.signature + "]";
  if (constructors.empty()) return abstract();
  if (begun == nullptr) {
    Type known = nullptr;
    if (auto* made = intern(shape, Kind::Data, name, known)) made->constructors = constructors;
    return known;
  }
  *begun = {Kind::Data, name.substr(0, kLongestTypeName), {}, std::move(constructors)};
  known_.emplace(shapes_[begun] = shape, begun);
  for (const Type earlier : cyclic_) {
    if (Pairs assumed; areAlike(earlier, begun, assumed)) return earlier;
  }
  return cyclic_.emplace_back(begun);
}

std::vector<verifier::Constructor> Monotypes::constructorsOf(const std::vector<Member>& members,
                                                             bool isRecord,
                                                             const Values* parameters) {
  std::vector<verifier::Constructor> constructors(isRecord ? 1 : 0);
  for (const Member& member : members) {
    if (isRecord) {
      constructors[0].labels.push_back(member.name);
    } else {
      constructors.push_back({member.name});
    }
    for (Ty* field : member.types) {
      const Type content = convert(field, parameters);
      constructors.back().fields.push_back(member.isMutable ? holder(Kind::Cell, content)
                                                            : content);
    }
  }
  return constructors;
}

verifier::TypeNode* Monotypes::intern(const Shape& shape, Kind kind, std::string name,
                                      Type& known) {
  const auto [entry, added] = known_.emplace(shape, nullptr);
  known = entry->second;
  if (!added) return nullptr;
  if (known_.size() > kMostMonotypes) throw InputError("the types here are too large", offset_);
  if (name.size() > kLongestTypeName) name = "_";
  verifier::TypeNode& made = program_.types.emplace_back(verifier::TypeNode{kind, std::move(name)});
  shapes_[&made] = shape;
  depths_[&made] = 1 + depthOf(shape.arguments);
  known = entry->second = &made;
  return &made;
}

std::size_t Monotypes::depthOf(const Types& types) {
  std::size_t depth = 0;
  for (const Type type : types) depth = std::max(depth, depths_[type]);
  return depth;
}

Type Monotypes::plain(Kind kind) {
  constexpr std::array kNames{"int", "bool", "char", "float", "string"};
  const auto position = static_cast<std::size_t>(kind);
  Type& type = plain_.at(position);
  if (type != nullptr) return type;
  verifier::TypeNode* made =
      intern({.signature = kNames.at(position)}, kind, kNames.at(position), type);
  if (bounded_ && kind == Kind::Int) made->range = {kLeastInt, -kLeastInt - 1};
  return type;
}

Type Monotypes::holder(Kind kind, Type element) {
  Type type = nullptr;
  const std::string word = kind == Kind::Array ? "array" : "cell";
  if (auto* made = intern({Ty::Form::Named, nullptr, {element}, word}, kind,
                          asOperand(element) + " " + word, type))
    made->parts = {element};
  return type;
}

Type Monotypes::tuple(const Types& parts) {
  std::vector<std::string> names;
  std::ranges::transform(parts, std::back_inserter(names), asOperand);
  Type type = nullptr;
  const std::string name = parts.empty() ? "unit" : fmt::format("{}", fmt::join(names, " * "));
  if (auto* made = intern({Ty::Form::Tuple, nullptr, parts}, Kind::Data, name, type))
    made->constructors = {{"", parts}};
  return type;
}

Type Monotypes::function(Type from, Type to) {
  Type type = nullptr;
  const std::string name =
      (from->is(Kind::Function) ? asOperand(from) : from->name) + " -> " + to->name;
  if (auto* made = intern({Ty::Form::Arrow, nullptr, {from, to}}, Kind::Function, name, type))
    made->parts = {from, to};
  return type;
}

Type Monotypes::named(const Declaration& declaration, const Types& arguments) {
  if (declaration.kind == Kind::Array) return holder(Kind::Array, arguments[0]);
  if (declaration.kind != Kind::Data) return plain(declaration.kind);
  Match given;
  for (std::size_t i = 0; i < std::min(arguments.size(), declaration.parameters.size()); ++i)
    match(declaration.parameters[i], arguments[i], given);
  const Values& values = given.values;
  if (declaration.alias != nullptr) return convert(declaration.alias, &values);
  const Shape shape{Ty::Form::Named, &declaration, arguments};
  if (const auto known = known_.find(shape); known != known_.end()) return known->second;
  const auto [outermost, isFirst] = underWay_.emplace(&declaration, depthOf(arguments));
  if (depthOf(arguments) >
      outermost->second + (declaration.isGadt() ? kMostGrowthOfAGadt : kMostGrowth))
    return named(declaration, Types(arguments.size(), abstract()));
  // An abstract value is known by a number, which tells only whether two are one and the same.
  const std::vector<std::pair<const Member*, Values>> members =
      membersAt(declaration, arguments, values);
  Type type = nullptr;
  verifier::TypeNode& made = *intern(shape, members.empty() ? Kind::Int : Kind::Data,
                                     nameOf(declaration, arguments), type);
  made.maker = members.empty() ? kAbstract : declaration.maker;
  std::vector<verifier::Constructor> constructors;
  if (declaration.isRecord) {
    constructors = constructorsOf(declaration.members, true, &values);
  } else {
    for (const auto& [member, own] : members)
      constructors.push_back(constructorsOf({*member}, false, &own)[0]);
  }
  made.constructors = std::move(constructors);
  if (bounded_ && made.isList()) made.range = {0, kLongestList};
  if (isFirst) underWay_.erase(outermost);
  return type;
}

/// A GADT has those constructors whose results can be this instance.
std::vector<std::pair<const Member*, Monotypes::Values>> Monotypes::membersAt(
    const Declaration& declaration, const Types& arguments, const Values& parameters) const {
  std::vector<std::pair<const Member*, Values>> members;
  for (const Member& member : declaration.members) {
    Match own{member.result == nullptr ? parameters : Values()};
    bool fits = true;
    for (std::size_t i = 0;
         member.result != nullptr && i < std::min(arguments.size(), member.result->parts.size());
         ++i)
      fits = match(member.result->parts[i], arguments[i], own) && fits;
    if (fits) members.emplace_back(&member, std::move(own.values));
  }
  return members;
}

Types Monotypes::partsBefore(Type type) const {
  Types found{type};
  std::set<Type> seen{type};
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const Type part : sealed_.contains(found[i]) ? Types() : found[i]->components()) {
      if (seen.insert(part).second) found.push_back(part);
    }
  }
  return found;
}

const Monotypes::Traits& Monotypes::traitsOf(Type type) {
  const auto [known, added] = traits_.try_emplace(type);
  Traits& traits = known->second;
  for (const Type part : added ? verifier::reachableFrom({type}) : Types()) {
    traits.functions = traits.functions || part->is(Kind::Function);
    traits.mutables = traits.mutables || part->isMutable();
    const Declaration* declaration =
        shapes_.contains(part) ? shapes_.at(part).declaration : nullptr;
    traits.extensibles =
        traits.extensibles || (declaration != nullptr && declaration->isExtensible);
    traits.floats = traits.floats || part->is(Kind::Float);
    (part->maker == kAbstract ? traits.abstracts : traits.models) |= !part->maker.empty();
  }
  return traits;
}

}  // namespace cinch::ocaml
