// The part of `TypeNames` for the types that a program need not declare. Its own names come first.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <functional>

#include "integration/formats/text/source.h"
#include "integration/languages/bosque/typing/library.h"
#include "integration/languages/bosque/typing/type_names.h"

namespace cinch::bosque {
namespace {

/// Past so many aliases in a row, one is defined by itself.
constexpr int kMostAliases = 50;

void visitSyntax(const Syntax& syntax, const std::function<void(const Syntax&)>& action) {
  action(syntax);
  for (const Syntax& part : syntax.parts) visitSyntax(part, action);
}

void visitSyntax(const ProgramSyntax& program, const std::function<void(const Syntax&)>& action) {
  const auto all = [&](const std::vector<Syntax>& trees, const std::vector<Clause>& clauses) {
    for (const Syntax& tree : trees) visitSyntax(tree, action);
    for (const Clause& clause : clauses) visitSyntax(clause.condition, action);
  };
  for (const TypeSyntax& type : program.types) {
    all(type.fields, type.invariants);
    all(type.bases, {});
  }
  for (const FunctionSyntax& function : program.functions) {
    all(function.parameters, function.preconditions);
    all({}, function.postconditions);
    visitSyntax(function.result, action);
    visitSyntax(function.body, action);
  }
}

/// The part of `type` that keeps it from being a key, or null.
Type obstacleIn(Type type, std::vector<Type>& around) {
  if (type->isFractional() || type->is(Kind::List) || type->name.ends_with('>') ||
      std::ranges::count(around, type) > 0)
    return type;
  around.push_back(type);
  for (const Type part : type->parts) {
    if (const Type obstacle = obstacleIn(part, around)) return obstacle;
  }
  around.pop_back();
  return nullptr;
}

}  // namespace

Type TypeNames::fromLibrary(const std::string& name) {
  const auto isConstant = [&](const FunctionSyntax& own) {
    return own.constant && own.name == name;
  };
  if (name.empty() || std::isupper(static_cast<unsigned char>(name.front())) == 0 ||
      std::ranges::any_of(program_.functions, isConstant))
    return nullptr;
  if (name == "Any") return known_[name] = everything();
  if (name == "Some") {
    std::vector<Type> members = membersOf(everything());
    std::erase(members, basic(types_, Basic::None));
    return known_[name] = types_.unionOf(members, name);
  }
  const auto declaration = std::ranges::find(prelude().types, name, &TypeSyntax::name);
  if (declaration == prelude().types.end()) return nullptr;
  const Entity& entity = entities_.emplace_back(Entity{types_.newEntity(name), {&*declaration}});
  addFields(entity);
  entity.type->depth = 1;
  fromLibrary_.insert(entity.type);
  return known_[name] = entity.type;
}

/// Whether it can be resolved without `Any` and `Some`.
bool TypeNames::isBounded(const Syntax& type, int depth) const {
  if (type.is(Form::TypeName) && type.parts.empty()) {
    const auto own = declarations_.find(type.text);
    if (own == declarations_.end()) return type.text != "Any" && type.text != "Some";
    return own->second->kind != TypeSyntax::Kind::Alias ||
           (depth < kMostAliases && isBounded(own->second->bases.front(), depth + 1));
  }
  return std::ranges::all_of(type.parts,
                             [&](const Syntax& part) { return isBounded(part, depth); });
}

/// The world is closed: it has the basic types, the entities, and the types that the program
/// writes.
Type TypeNames::everything() {
  std::vector<Type> members;
  for (const Basic which : kNamedBasicTypes) members.push_back(basic(types_, which));
  for (const Entity& entity : entities_) members.push_back(entity.type);
  const std::set<const TypeSyntax*> open = std::exchange(open_, {});
  visitSyntax(program_, [&](const Syntax& syntax) {
    const bool written = syntax.is(Form::TupleType) || syntax.is(Form::RecordType) ||
                         (syntax.is(Form::TypeName) &&
                          (!syntax.parts.empty() || !declarations_.contains(syntax.text)));
    if (!written || !isBounded(syntax, 0)) return;
    // A name in a pattern may be that of no type.
    const Type type = syntax.is(Form::TypeName) && syntax.parts.empty()
                          ? find(syntax.text, syntax.offset)
                          : resolve(syntax);
    if (type != nullptr) members.push_back(type);
  });
  open_ = open;
  return types_.unionOf(members, "Any");
}

const TypeNames::Collection& TypeNames::collectionOf(Type key, Type value, std::size_t offset) {
  const auto unmarked = [&](Type type) { return types_.unionOf(membersOf(type)); };
  key = unmarked(key);
  value = value == nullptr ? nullptr : unmarked(value);
  for (const Collection& known : collections_) {
    if (known.key == key && known.value == value) return known;
  }
  if (earlyKeys_) {
    earlyKeys_->emplace_back(key, offset);
  } else {
    requireKey(key, offset);
  }
  TypeNode* type =
      types_.newEntity(value == nullptr ? fmt::format("Set<{}>", nameOf(key))
                                        : fmt::format("Map<{}, {}>", nameOf(key), nameOf(value)));
  // No program can write this label.
  type->labels = {value == nullptr ? "toList()" : "entries()"};
  type->parts = {types_.list(value == nullptr ? key : types_.tuple({key, value}))};
  type->depth = 1;
  return collections_.emplace_back(Collection{type, key, value});
}

const TypeNames::Collection* TypeNames::asCollection(Type type) const {
  const auto found = std::ranges::find(collections_, type, &Collection::type);
  return found == collections_.end() ? nullptr : &*found;
}

void TypeNames::requireKey(Type type, std::size_t offset) {
  std::vector<Type> around;
  const Type obstacle = obstacleIn(type, around);
  if (obstacle == nullptr) return;
  throw InputError(
      fmt::format("{} is no key type{}; a key is made of none, truth values, integers and strings, "
                  "with no recursion",
                  nameOf(type), obstacle == type ? "" : ", for it holds " + nameOf(obstacle)),
      offset);
}

}  // namespace cinch::bosque
