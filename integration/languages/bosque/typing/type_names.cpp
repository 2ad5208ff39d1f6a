#include "integration/languages/bosque/typing/type_names.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/text/source.h"

namespace cinch::bosque {
namespace {

/// Each doubles the members of the union that a record stands for.
constexpr std::size_t kMaxOptionalProperties = 6;

}  // namespace

TypeNames::TypeNames(const ProgramSyntax& program, Types& types)
    : program_(program), types_(types) {
  const std::vector<TypeSyntax>& declarations = program.types;
  addBasicTypes(types);
  for (const Basic which : kNamedBasicTypes) {
    known_[basic(types, which)->name] = basic(types, which);
  }
  for (const TypeSyntax& declaration : declarations) {
    if (known_.contains(declaration.name) || declaration.name == "List" ||
        !declarations_.emplace(declaration.name, &declaration).second) {
      throw InputError(fmt::format("there is already a type named '{}'", declaration.name),
                       declaration.offset);
    }
  }
  for (const TypeSyntax& declaration : declarations) {
    if (declaration.kind == TypeSyntax::Kind::Alias) continue;
    std::vector<const TypeSyntax*> lineage;
    addLineage(declaration, lineage);
    if (declaration.kind == TypeSyntax::Kind::Concept) continue;
    entities_.push_back({types.newEntity(declaration.name), std::move(lineage)});
    known_[declaration.name] = entities_.back().type;
  }
  for (std::size_t i = 0, count = entities_.size(); i < count; ++i) addFields(entities_[i]);
  for (const TypeSyntax& declaration : declarations) {
    if (declaration.kind == TypeSyntax::Kind::Alias) find(declaration.name, declaration.offset);
  }
  measureEntities();
  const auto early = std::exchange(earlyKeys_, std::nullopt);
  for (const auto& [key, offset] : early.value()) requireKey(key, offset);
}

void TypeNames::addLineage(const TypeSyntax& declaration, std::vector<const TypeSyntax*>& lineage) {
  if (std::ranges::count(lineage, &declaration) > 0) return;
  if (!open_.insert(&declaration).second) {
    throw InputError(fmt::format("'{}' provides itself", declaration.name), declaration.offset);
  }
  for (const Syntax& base : declaration.bases) {
    const auto found = declarations_.find(base.text);
    if (found == declarations_.end() || found->second->kind != TypeSyntax::Kind::Concept) {
      throw InputError(fmt::format("there is no concept named '{}'", base.text), base.offset);
    }
    addLineage(*found->second, lineage);
  }
  open_.erase(&declaration);
  lineage.push_back(&declaration);
}

void TypeNames::addFields(const Entity& entity) {
  for (const TypeSyntax* declaration : entity.lineage) {
    const std::size_t inherited = entity.type->parts.size();
    for (const Syntax& field : declaration->fields) {
      const Type type = resolve(field[0]);
      const auto earlier = entity.type->positionOf(field.text);
      // An entity may repeat what its concept declares.
      if (earlier && *earlier < inherited && entity.type->parts[*earlier] == type) continue;
      if (earlier) {
        throw InputError(fmt::format("{} already has a field '{}'", entity.type->name, field.text),
                         field.offset);
      }
      entity.type->labels.push_back(field.text);
      entity.type->parts.push_back(type);
    }
  }
}

void TypeNames::measureEntities() {
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Entity& entity : entities_) {
      const auto depth = depthOf(types_.tuple(entity.type->parts));
      changed = std::exchange(entity.type->depth, depth) != depth || changed;
    }
  }
  for (const Entity& entity : entities_) {
    if (entity.type->depth) continue;
    throw InputError(fmt::format("{} has no value, for each would have to hold another without end",
                                 entity.type->name),
                     entity.lineage.back()->offset);
  }
}

Type TypeNames::find(const std::string& name, std::size_t offset) {
  if (const auto bound = parameters.find(name); bound != parameters.end()) return bound->second;
  if (const auto known = known_.find(name); known != known_.end()) return known->second;
  const auto declaration = declarations_.find(name);
  if (declaration == declarations_.end()) return fromLibrary(name);
  const Type type = meaningOf(*declaration->second, offset);
  return known_[name] = type;
}

Type TypeNames::meaningOf(const TypeSyntax& declaration, std::size_t offset) {
  if (declaration.kind == TypeSyntax::Kind::Alias) {
    if (!open_.insert(&declaration).second) {
      throw InputError(fmt::format("'{}' is defined by itself; only an entity may be recursive",
                                   declaration.name),
                       offset);
    }
    return resolveParameter(declaration.bases.front());
  }
  std::vector<Type> members;
  for (const Entity& entity : entities_) {
    if (std::ranges::count(entity.lineage, &declaration) > 0) members.push_back(entity.type);
  }
  if (members.empty()) {
    throw InputError(fmt::format("no entity provides '{}', so it has no value", declaration.name),
                     offset);
  }
  return types_.unionOf(members, declaration.name);
}

Type TypeNames::resolve(const Syntax& syntax) {
  const Type type = resolveParameter(syntax);
  if (!type->is(Kind::Function)) return type;
  throw InputError("a function can be passed to a function, but not returned or stored",
                   syntax.offset);
}

Type TypeNames::resolveParameter(const Syntax& syntax) {
  if (syntax.is(Form::TypeName) || syntax.is(Form::Name)) return named(syntax);
  if (syntax.is(Form::TupleType) || syntax.is(Form::RecordType)) return structure(syntax);
  if (syntax.is(Form::IntersectionType)) return intersection(syntax);
  std::vector<Type> parts;
  for (const Syntax& part : syntax.parts) parts.push_back(resolve(part));
  if (syntax.is(Form::UnionType)) return types_.unionOf(parts);
  return types_.function({parts.begin(), parts.end() - 1}, parts.back());
}

Type TypeNames::named(const Syntax& syntax) {
  if (!syntax.parts.empty()) {
    const Type first = resolve(syntax[0]);
    if (syntax.text == "List") return types_.list(first);
    return collectionOf(first, syntax.text == "Map" ? resolve(syntax[1]) : nullptr,
                        syntax[0].offset)
        .type;
  }
  if (const Type type = find(syntax.text, syntax.offset)) return type;
  static const std::map<std::string, std::string> kAdvice{
      {"List", "a list needs the type of its elements, as in List<Int>"},
      {"Set", "a set needs the type of its elements, as in Set<Int>"},
      {"Map", "a map needs the types of its keys and values, as in Map<String, Int>"}};
  throw InputError(kAdvice.contains(syntax.text)
                       ? kAdvice.at(syntax.text)
                       : fmt::format("there is no type named '{}'", syntax.text),
                   syntax.offset);
}

/// With optional entries, it is the union of the shapes that it allows.
Type TypeNames::structure(const Syntax& syntax) {
  const bool tuple = syntax.is(Form::TupleType);
  std::vector<Type> shapes{tuple ? types_.tuple({}) : types_.record({})};
  for (const Syntax& entry : syntax.parts) {
    const bool optional = entry.is(Form::OptionalEntry);
    const Type type = resolve(optional ? entry[0] : entry);
    if (!tuple && shapes.back()->positionOf(entry.label)) {
      throw InputError(fmt::format("there is already a property '{}'", entry.label), entry.offset);
    }
    if (tuple && !optional && shapes.size() > 1) {
      throw InputError("the optional entries of a tuple come last", entry.offset);
    }
    if (optional && shapes.size() >= std::size_t{1} << kMaxOptionalProperties) {
      throw InputError(fmt::format("the limit is {} optional properties", kMaxOptionalProperties),
                       entry.offset);
    }
    std::vector<Type> longer = optional ? shapes : std::vector<Type>();
    for (const Type shape : tuple ? std::vector{shapes.back()} : shapes) {
      std::vector<Type> parts = shape->parts;
      std::map<std::string, Type> fields{{entry.label, type}};
      for (std::size_t i = 0; i < parts.size(); ++i) fields[shape->labels[i]] = parts[i];
      parts.push_back(type);
      longer.push_back(tuple ? types_.tuple(parts) : types_.record(fields));
    }
    shapes = std::move(longer);
  }
  return types_.unionOf(shapes);
}

Type TypeNames::intersection(const Syntax& syntax) {
  std::vector<Type> members = membersOf(resolve(syntax[0]));
  for (const Syntax& part : syntax.parts) {
    std::erase_if(members,
                  [type = resolve(part)](Type member) { return !hasMember(type, member); });
  }
  if (members.empty()) throw InputError("no value has all of these types", syntax.offset);
  return types_.unionOf(members);
}

}  // namespace cinch::bosque
