#include "integration/languages/ocaml/tree/types.h"

#include <algorithm>
#include <set>
#include <unordered_set>

namespace cinch::ocaml {
namespace {

/// With `-rectypes`, a function may take arguments without end.
constexpr std::size_t kMostArrows = 1000;

using Pairs = std::set<std::pair<Ty*, Ty*>>;

std::vector<Ty*> definitionOf(const Declaration& declaration) {
  std::vector<Ty*> all{declaration.alias};
  for (const Member& member : declaration.members)
    all.insert(all.end(), member.types.begin(), member.types.end());
  return all;
}

std::vector<Ty*> closureOf(const std::vector<Ty*>& roots, bool deeply) {
  std::vector<Ty*> found;
  std::unordered_set<const Ty*> seen{nullptr};
  const auto add = [&](Ty* part) {
    if (seen.insert(part).second) found.push_back(part);
  };
  std::ranges::for_each(roots, add);
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Ty& next = *found[i];
    std::ranges::for_each(next.parts, add);
    add(next.row);
    if (deeply && next.declaration != nullptr)
      std::ranges::for_each(definitionOf(*next.declaration), add);
  }
  return found;
}

void addInstance(Ty* variable, Ty* instance) {
  if (variable->inspected) return inspect(instance);
  variable->instances.push_back(instance);
}

void relateOnce(Ty* scheme, Ty* instance, Pairs& seen) {
  if (scheme == instance) return;
  if (scheme->isVariable()) return addInstance(scheme, instance);
  if (scheme->parts.empty() && scheme->row == nullptr) return;
  if (!seen.emplace(scheme, instance).second) return;
  if (scheme->form != instance->form || scheme->declaration != instance->declaration ||
      scheme->parts.size() != instance->parts.size() || scheme->row != nullptr) {
    for (Ty* part : partsOf(scheme)) {
      if (part->isVariable()) addInstance(part, instance);
    }
    return;
  }
  for (std::size_t i = 0; i < scheme->parts.size(); ++i)
    relateOnce(scheme->parts[i], instance->parts[i], seen);
}

}  // namespace

bool Ty::isSealed() const {
  return declaration != nullptr && declaration->isSealed;
}

bool Declaration::isGadt() const {
  return std::ranges::any_of(members, [](const Member& one) { return one.result != nullptr; });
}

const Ty* headOf(const Ty* type) {
  while (type != nullptr && type->is(Ty::Form::Named) && type->declaration->alias != nullptr)
    type = type->declaration->alias;
  return type;
}

std::size_t arrowsIn(const Ty* type) {
  std::size_t count = 0;
  for (type = headOf(type); type != nullptr && type->is(Ty::Form::Arrow) && count < kMostArrows;
       type = headOf(type->parts[1])) {
    ++count;
  }
  return count;
}

const std::vector<Member>& membersOf(const Ty* type) {
  type = headOf(type);
  return type->is(Ty::Form::Named) ? type->declaration->members : type->members;
}

std::vector<Ty*> partsOf(Ty* type, bool deeply) {
  return closureOf({type}, deeply);
}

std::vector<Ty*> partsOf(const Declaration& declaration) {
  return closureOf(definitionOf(declaration), true);
}

bool isMoreThanData(const Ty& type) {
  const Declaration* own = type.declaration;
  if (std::ranges::any_of(own != nullptr ? own->members : type.members, &Member::isMutable))
    return true;
  if (own == nullptr) return type.is(Ty::Form::Arrow) || type.is(Ty::Form::Opaque);
  return own->kind == verifier::Kind::Float || own->kind == verifier::Kind::Array ||
         own->isAbstract() || own->isExtensible || !own->maker.empty();
}

void inspect(Ty* type) {
  for (Ty* part : partsOf(type)) {
    if (!part->isVariable() || std::exchange(part->inspected, true)) continue;
    std::ranges::for_each(std::exchange(part->instances, {}), inspect);
  }
}

void relate(Ty* scheme, Ty* instance) {
  Pairs seen;
  if (scheme != nullptr && instance != nullptr) relateOnce(scheme, instance, seen);
}

}  // namespace cinch::ocaml
