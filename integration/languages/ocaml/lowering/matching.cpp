// The part of `Monotypes` that finds the values of variables, and compares types.
#include <algorithm>

#include "integration/languages/ocaml/lowering/monotypes.h"

namespace cinch::ocaml {
namespace {

const Declaration* realOf(const Declaration* declaration) {
  return declaration != nullptr && declaration->viewed != nullptr ? declaration->viewed
                                                                  : declaration;
}

}  // namespace

void Monotypes::learn(Ty* type, Type instance) {
  const auto isKnown = [&](const Ty* variable) { return hasValue(variable); };
  if (std::ranges::all_of(variablesOf(type), isKnown)) return;
  Match found;
  match(type, instance, found);
  for (Ty* variable : variablesOf(type)) {
    if (!isKnown(variable) && found.values.contains(variable))
      assign({variable}, {found.values.at(variable)});
  }
}

Types Monotypes::valuesOf(const std::vector<Ty*>& generics, Ty* scheme, Type instance) {
  Match found;
  if (!generics.empty() && instance != nullptr) match(scheme, instance, found);
  Types values;
  for (const Ty* generic : generics)
    values.push_back(found.values.contains(generic) ? found.values.at(generic)
                                                    : valueOf(generic, nullptr));
  return values;
}

void Monotypes::assign(const std::vector<Ty*>& generics, const Types& values) {
  for (std::size_t i = 0; i < generics.size(); ++i)
    trail_.emplace_back(generics[i], std::exchange(values_[generics[i]], values[i]));
}

void Monotypes::rewind(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back())
    values_[trail_.back().first] = trail_.back().second;
}

bool Monotypes::match(Ty* type, Type instance, Match& state) const {
  if (type->isVariable()) {
    const Type earlier = state.values.emplace(type, instance).first->second;
    return earlier->kind == instance->kind || earlier->maker == kAbstract ||
           instance->maker == kAbstract;
  }
  if (type->row != nullptr) state.values.emplace(type->row, instance);
  if (!state.seen.emplace(type, instance).second || !shapes_.contains(instance)) return true;
  const Declaration* declaration = realOf(type->declaration);
  if (declaration != nullptr && declaration->alias != nullptr)
    return matchAlias(*type, *declaration, instance, state);
  const Shape& shape = shapes_.at(instance);
  const bool unsure = instance->maker == kAbstract || type->is(Ty::Form::Opaque) ||
                      (declaration != nullptr && declaration->isAbstract());
  if (shape.form != type->form) return unsure;
  if (type->is(Ty::Form::Variant)) {
    for (const Member& tag : type->members) {
      const auto own =
          std::ranges::find(instance->constructors, tag.name, &verifier::Constructor::name);
      if (own != instance->constructors.end() && !own->fields.empty() && !tag.types.empty())
        match(tag.types[0], own->fields[0], state);
    }
    return true;
  }
  // Two declarations with one name may be copies of one.
  if (declaration != nullptr && (declaration->kind != Kind::Data || shape.declaration == nullptr
                                     ? declaration->kind != instance->kind
                                     : declaration != realOf(shape.declaration)))
    return unsure || (shape.declaration != nullptr && shape.declaration->name == declaration->name);
  if (type->parts.size() != shape.arguments.size()) return !type->is(Ty::Form::Tuple);
  bool fits = true;
  for (std::size_t i = 0; i < type->parts.size(); ++i) {
    const Type part = shape.arguments[i];
    fits = match(type->parts[i], part->is(Kind::Cell) ? part->element() : part, state) && fits;
  }
  return fits || unsure;
}

bool Monotypes::matchAlias(const Ty& type, const Declaration& declaration, Type instance,
                           Match& state) const {
  Match inner{.aliases = state.aliases};
  if (!inner.aliases.emplace(&declaration, instance).second) return true;
  bool fits = match(declaration.alias, instance, inner);
  for (std::size_t i = 0; i < std::min(type.parts.size(), declaration.parameters.size()); ++i) {
    const Ty* parameter = declaration.parameters[i];
    const auto value = inner.values.find(parameter->row != nullptr ? parameter->row : parameter);
    if (value != inner.values.end()) fits = match(type.parts[i], value->second, state) && fits;
  }
  return fits;
}

bool Monotypes::areAlike(Type a, Type b, Pairs& assumed) const {
  if (a == b || !assumed.emplace(a, b).second) return true;
  if (!areAkin(a, b) || shapes_.at(a).signature != shapes_.at(b).signature) return false;
  return std::ranges::equal(shapes_.at(a).arguments, shapes_.at(b).arguments,
                            [&](Type x, Type y) { return areAlike(x, y, assumed); });
}

bool Monotypes::areAkin(Type a, Type b) const {
  if (a->kind != b->kind || !shapes_.contains(a) || !shapes_.contains(b)) return false;
  const Shape& first = shapes_.at(a);
  const Shape& second = shapes_.at(b);
  if (first.form != second.form || first.form == Ty::Form::Opaque) return false;
  return first.form == Ty::Form::Variant ||
         (realOf(first.declaration) == realOf(second.declaration) &&
          first.signature == second.signature && first.arguments.size() == second.arguments.size());
}

bool Monotypes::listsAll(Type type) const {
  if (!type->is(Kind::Data) || !shapes_.contains(type)) return false;
  const Shape& shape = shapes_.at(type);
  return shape.form == Ty::Form::Variant ||
         (shape.declaration != nullptr && shape.declaration->isGadt());
}

}  // namespace cinch::ocaml
