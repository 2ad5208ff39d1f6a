#include "integration/languages/bosque/lowering/representation.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "integration/languages/bosque/typing/widening.h"

namespace cinch::bosque {
namespace {

bool isEntity(Type type) {
  return type->is(Kind::Entity);
}

bool isNominal(Type type) {
  return !type->isNever() && std::ranges::all_of(membersOf(type), isEntity);
}

}  // namespace

Representation::Representation(const Program& program, verifier::Program& core,
                               InvariantOf invariantOf)
    : program_(program), core_(core), invariantOf_(std::move(invariantOf)) {
  for (const TypeNode& type : program.types) {
    if (type.is(Kind::Entity)) families_[&type] = std::make_shared<Members>(1, &type);
    if (!type.is(Kind::Union)) continue;
    if (!type.name.empty()) concepts_[type.parts] = type.name;
    std::shared_ptr<Members> family;
    for (const Type entity : type.parts | std::views::filter(isEntity)) {
      const std::shared_ptr<Members> other = families_.at(entity);
      if (!family) family = other;
      if (family == other) continue;
      for (const Type moved : *other) families_[family->emplace_back(moved)] = family;
    }
    if (family) std::ranges::sort(*family, {}, &TypeNode::id);
  }
}

std::vector<Representation::Members> Representation::tagsOf(Type type) const {
  std::vector<Members> tags;
  for (const Type member : type->is(Kind::Union) && !isNominal(type) ? type->parts : Members()) {
    const auto kin = std::ranges::find_if(tags, [&](const Members& tag) {
      return isEntity(member) && isEntity(tag[0]) && families_.at(member) == families_.at(tag[0]);
    });
    (kin == tags.end() ? tags.emplace_back() : *kin).push_back(member);
  }
  return tags;
}

std::vector<std::string> Representation::tagNamesOf(Type type) const {
  std::vector<std::string> names;
  for (const Members& tag : tagsOf(type)) {
    std::string name = layoutOf(tag[0]);
    // `Int` and `Nat` are laid out alike, and are still two members.
    while (std::ranges::count(names, name) > 0) name += "'";
    names.push_back(name);
  }
  return names;
}

std::optional<std::size_t> Representation::tagOf(Type type, Type member) const {
  const std::vector<Members> tags = tagsOf(type);
  for (std::size_t i = 0; i < tags.size(); ++i) {
    if (std::ranges::count(tags[i], member) > 0) return i;
  }
  return std::nullopt;
}

std::size_t Representation::constructorOf(Type member) const {
  if (!isEntity(member)) return 0;
  const Members& family = *families_.at(member);
  return std::ranges::find(family, member) - family.begin();
}

std::string Representation::layoutOf(Type type) const {
  if (isNominal(type)) {
    const Members& family = *families_.at(membersOf(type)[0]);
    return concepts_.contains(family) ? concepts_.at(family) : family[0]->name;
  }
  if (type->isNever()) return "None";
  if (type->isInteger()) return "Int";
  if (type->is(Kind::Rational)) return "Rational";
  if (type->is(Kind::Union)) return fmt::format("({})", fmt::join(tagNamesOf(type), " or "));
  if (type->is(Kind::List)) return "List<" + layoutOf(type->element()) + ">";
  if (!type->hasFields()) return nameOf(type);
  std::vector<std::string> parts;
  for (const Type part : type->parts)
    parts.push_back((type->is(Kind::Record) ? type->labels[parts.size()] + ":" : "") +
                    layoutOf(part));
  return fmt::format(fmt::runtime(type->is(Kind::Record) ? "{{{}}}" : "[{}]"),
                     fmt::join(parts, ","));
}

bool Representation::agree(Type from, Type to) const {
  if (from == to) return true;
  return layoutOf(from) == layoutOf(to) && std::ranges::all_of(membersOf(from), [&](Type member) {
           const Type target = memberFor(member, to);
           if (target == nullptr || isEntity(member)) return true;
           return tagOf(from, member) == tagOf(to, target) &&
                  std::ranges::equal(member->parts, target->parts,
                                     [&](Type a, Type b) { return agree(a, b); });
         });
}

verifier::Constructor Representation::productOf(Type type) {
  verifier::Constructor product{isEntity(type) ? type->name : layoutOf(type), {}, type->labels};
  for (const Type part : type->parts) product.fields.push_back(typeOf(part));
  if (isEntity(type)) product.invariant = invariantOf_(type);
  return product;
}

verifier::Type Representation::entitiesOf(const Members& members, const std::string& name) {
  if (entities_.contains(members)) return entities_.at(members);
  const Members& family = *families_.at(members[0]);
  // Its fields may lead back to it.
  verifier::TypeNode& node = core_.types.emplace_back(
      verifier::TypeNode{verifier::Kind::Data, members == family ? layoutOf(family[0]) : name});
  entities_[members] = &node;
  for (const Type entity : family)
    node.constructors.emplace_back(productOf(entity)).excluded =
        std::ranges::count(members, entity) == 0;
  node.base = entitiesOf(family, "");
  return &node;
}

void Representation::fillData(verifier::TypeNode& node, Type type) {
  node.kind = verifier::Kind::Data;
  node.base = bases_.try_emplace(layoutOf(type), &node).first->second;
  if (type->hasFields()) node.constructors = {productOf(type)};
  if (type->is(Kind::None) || type->isNever())
    node.constructors = {{.name = "none", .excluded = type->isNever()}};
  const std::vector<std::string> names = tagNamesOf(type);
  for (const Members& members : tagsOf(type)) {
    const std::string& name = names[node.constructors.size()];
    verifier::Constructor tag{"(" + name + ")"};
    if (!members[0]->is(Kind::None)) {
      tag.fields = {members.size() == 1 ? typeOf(members[0])
                                        : entitiesOf(members, name + " of " + node.name)};
      tag.labels = {"as " + name};
    }
    node.constructors.push_back(std::move(tag));
  }
}

verifier::Type Representation::arrow(verifier::Type from, verifier::Type to) {
  verifier::Type& known = arrows_[{from, to}];
  if (known == nullptr)
    known =
        &core_.types.emplace_back(verifier::TypeNode{verifier::Kind::Function, "fn", {from, to}});
  return known;
}

verifier::Type Representation::typeOf(Type type) {
  if (types_.contains(type)) return types_.at(type);
  if (isNominal(type)) return entitiesOf(membersOf(type), nameOf(type));
  if (type->is(Kind::Function)) {
    verifier::Type whole = typeOf(type->result());
    for (const Type parameter : type->parts | std::views::reverse | std::views::drop(1))
      whole = arrow(typeOf(parameter), whole);
    return type->parts.size() > 1 ? whole
                                  : arrow(typeOf(basic(program_.types, Basic::None)), whole);
  }
  verifier::TypeNode& node = core_.types.emplace_back(
      verifier::TypeNode{.name = nameOf(type), .range = type->range, .rounding = roundingOf(type)});
  types_[type] = &node;
  if (type->is(Kind::Bool)) {
    node.kind = verifier::Kind::Bool;
  } else if (type->isNumber()) {
    node.kind = type->isInteger() ? verifier::Kind::Int : verifier::Kind::Fraction;
  } else if (type->is(Kind::String) || type->is(Kind::List)) {
    node.unicode = type->is(Kind::String);
    node.kind = node.unicode ? verifier::Kind::String : verifier::Kind::List;
    node.range = {0, largestSize()};
    if (!node.unicode) node.parts = {typeOf(type->element())};
  } else {
    fillData(node, type);
  }
  return &node;
}

std::pair<Type, const verifier::Datum&> Representation::opened(const verifier::Datum& value,
                                                               Type type) const {
  const std::vector<Members> tags = tagsOf(type);
  const Type first = tags.empty() ? membersOf(type)[0] : tags[value.number.get_ui()][0];
  const verifier::Datum& inner = tags.empty() || value.parts.empty() ? value : value.parts[0];
  return {isEntity(first) ? families_.at(first)->at(inner.number.get_ui()) : first, inner};
}

}  // namespace cinch::bosque
