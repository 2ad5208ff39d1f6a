#include "integration/verifier/encoding/sorts.h"

#include <algorithm>
#include <ranges>

namespace cinch::verifier {
namespace {

bool isEntity(Type type) {
  return type->is(Kind::Entity);
}

bool isNominal(Type type) {
  return !type->isNever() && std::ranges::all_of(membersOf(type), isEntity);
}

}  // namespace

z3::expr Constructor::built(const z3::expr& value) const {
  return applies(value, Z3_OP_DT_CONSTRUCTOR) ? value.ctx().bool_val(applies(value, make))
                                              : test(value);
}

z3::expr Constructor::field(std::size_t index, const z3::expr& value) const {
  return applies(value, make) ? value.arg(static_cast<unsigned>(index)) : fields[index](value);
}

Sorts::Sorts(z3::context& context, const Program& program, const Numbers& numbers)
    : context_(context),
      numbers_(numbers),
      program_(program),
      spellsStrings_(program.uses([](const Expression& expression) {
        return (expression.is(Operation::Concat) || expression.is(Operation::Size)) &&
               expression[0].type->is(Kind::String);
      })),
      strings_(program) {
  groupEntities(program);
}

void Sorts::groupEntities(const Program& program) {
  for (const TypeNode& type : program.types) {
    if (type.is(Kind::Entity)) families_[&type] = std::make_shared<std::vector<Type>>(1, &type);
    if (!type.is(Kind::Union)) continue;
    if (!type.name.empty()) conceptNames_[type.parts] = type.name;
    std::shared_ptr<std::vector<Type>> family;
    for (const Type entity : type.parts | std::views::filter(isEntity)) {
      const auto other = families_.at(entity);
      if (!family) family = other;
      if (family == other) continue;
      for (const Type moved : *other) families_[family->emplace_back(moved)] = family;
    }
    if (family) std::ranges::sort(*family, {}, &TypeNode::id);
  }
}

Sorts::Layout& Sorts::share(Layout layout) {
  const std::string name = layout.name;
  return layouts_.try_emplace(name, std::move(layout)).first->second;
}

Sorts::Variant Sorts::variantOf(Type type, const std::string& name) {
  Variant variant{name};
  for (std::size_t i = 0; i < type->parts.size(); ++i) {
    variant.fields.emplace_back(name + "." + type->labels[i], &layoutOf(type->parts[i]));
  }
  return variant;
}

Sorts::Layout& Sorts::familyLayout(const std::vector<Type>& family) {
  const auto named = conceptNames_.find(family);
  Layout& layout = share({named == conceptNames_.end() ? family.front()->name : named->second});
  // Its fields may lead back to it.
  for (const Type entity : family) byType_[entity] = &layout;
  for (const Type entity : family) layout.variants.push_back(variantOf(entity, entity->name));
  return layout;
}

Sorts::Layout& Sorts::listLayout(Layout& element) {
  Layout& list = share({.name = "List<" + element.name + ">", .list = true});
  list.variants = {{"List.nil"}, {"List.cons", {{"List.head", &element}, {"List.tail", &list}}}};
  return list;
}

Sorts::Layout& Sorts::unionLayout(Type type) {
  Layout layout;
  for (const Type member : type->parts) {
    Layout& own = layoutOf(member);
    std::string name = own.name;
    const auto taken = [&] {
      return std::ranges::find(layout.variants, "(" + name + ")", &Variant::name);
    };
    // `Int` and `Nat` are one sort, and still two members. Entities tell themselves apart.
    while (!isEntity(member) && taken() != layout.variants.end()) name += "'";
    tags_[{type, member}] = static_cast<std::size_t>(taken() - layout.variants.begin());
    if (taken() != layout.variants.end()) continue;
    layout.name += (layout.name.empty() ? "" : " or ") + name;
    Variant& variant = layout.variants.emplace_back(Variant{"(" + name + ")"});
    if (!member->is(Kind::None)) variant.fields.emplace_back("as " + name, &own);
  }
  layout.name = "(" + layout.name + ")";
  return share(std::move(layout));
}

Sorts::Layout& Sorts::layoutOf(Type type) {
  if (const auto known = byType_.find(type); known != byType_.end()) return *known->second;
  if (isEntity(type)) return familyLayout(*families_.at(type));
  const auto make = [&]() -> Layout& {
    if (type->is(Kind::None) || type->isNever()) return share({"None", {{"none"}}});
    if (type->is(Kind::Bool)) return share({.name = "Bool", .sort = context_.bool_sort()});
    if (type->isNumber()) {
      const z3::sort sort = numbers_.sortOf(type);
      return share({.name = sort.is_int()    ? "Int"
                            : sort.is_real() ? "(Real)"
                                             : "Float",
                    .sort = sort});
    }
    if (type->is(Kind::String)) {
      Layout& integer = share({.name = "Int", .sort = context_.int_sort()});
      return spellsStrings_ ? listLayout(integer) : integer;
    }
    if (type->is(Kind::List)) return listLayout(layoutOf(type->element()));
    if (type->is(Kind::Union)) {
      return isNominal(type) ? layoutOf(type->parts.front()) : unionLayout(type);
    }
    std::string name;
    for (std::size_t i = 0; i < type->parts.size(); ++i) {
      name += (i == 0 ? "" : ",") + (type->is(Kind::Record) ? type->labels[i] + ":" : "") +
              layoutOf(type->parts[i]).name;
    }
    name = type->is(Kind::Record) ? "{" + name + "}" : "[" + name + "]";
    return share({name, {variantOf(type, name)}});
  };
  Layout& layout = make();
  byType_[type] = &layout;
  return layout;
}

/// Declares `root` together with each datatype that it holds and that is not declared yet.
void Sorts::declare(Layout& root) {
  std::vector<Layout*> group{&root};
  std::vector<Z3_symbol> names;
  std::vector<std::vector<Z3_constructor>> constructors;
  std::vector<Z3_constructor_list> lists;
  for (std::size_t i = 0; i < group.size(); ++i) {
    names.push_back(context_.str_symbol(group[i]->name.c_str()));
    constructors.emplace_back();
    for (const Variant& variant : group[i]->variants) {
      std::vector<Z3_symbol> labels;
      std::vector<Z3_sort> sorts;
      std::vector<unsigned> references;
      for (const auto& [label, field] : variant.fields) {
        if (!field->sort && std::ranges::count(group, field) == 0) group.push_back(field);
        labels.push_back(context_.str_symbol(label.c_str()));
        sorts.push_back(field->sort ? static_cast<Z3_sort>(*field->sort) : nullptr);
        references.push_back(
            static_cast<unsigned>(std::ranges::find(group, field) - group.begin()));
      }
      constructors[i].push_back(Z3_mk_constructor(
          context_, context_.str_symbol(variant.name.c_str()),
          context_.str_symbol(("is " + variant.name).c_str()), static_cast<unsigned>(labels.size()),
          labels.data(), sorts.data(), references.data()));
    }
    lists.push_back(Z3_mk_constructor_list(context_, static_cast<unsigned>(constructors[i].size()),
                                           constructors[i].data()));
  }
  std::vector<Z3_sort> sorts(group.size());
  Z3_mk_datatypes(context_, static_cast<unsigned>(group.size()), names.data(), sorts.data(),
                  lists.data());
  context_.check_error();
  for (std::size_t i = 0; i < group.size(); ++i) group[i]->sort.emplace(context_, sorts[i]);
  for (std::size_t i = 0; i < group.size(); ++i) {
    for (unsigned j = 0; j < constructors[i].size(); ++j) {
      Constructor made{{context_, Z3_get_datatype_sort_constructor(context_, sorts[i], j)},
                       {context_, Z3_get_datatype_sort_recognizer(context_, sorts[i], j)}};
      for (unsigned k = 0; k < made.make.arity(); ++k) {
        made.fields.emplace_back(
            context_, Z3_get_datatype_sort_constructor_accessor(context_, sorts[i], j, k));
      }
      group[i]->constructors.push_back(std::move(made));
      Z3_del_constructor(context_, constructors[i][j]);
    }
    Z3_del_constructor_list(context_, lists[i]);
    if (group[i]->list) lists_[group[i]->sort->id()] = group[i];
  }
}

z3::sort Sorts::of(Type type) {
  Layout& layout = layoutOf(type);
  if (!layout.sort) declare(layout);
  return layout.sort.value();
}

const Constructor& Sorts::constructorOf(Type member) {
  of(member);
  if (!isEntity(member)) return layoutOf(member).constructors.front();
  const std::vector<Type>& family = *families_.at(member);
  return layoutOf(member).constructors.at(
      static_cast<std::size_t>(std::ranges::find(family, member) - family.begin()));
}

const std::vector<Constructor>* Sorts::listOf(const z3::sort& sort) const {
  const auto found = lists_.find(sort.id());
  return found == lists_.end() ? nullptr : &found->second->constructors;
}

const Constructor* Sorts::tagOf(Type type, Type member) {
  if (!type->is(Kind::Union) || isNominal(type)) return nullptr;
  of(type);
  return &layoutOf(type).constructors.at(tags_.at({type, member}));
}

z3::expr Sorts::is(Type type, Type member, const z3::expr& value) {
  const Constructor* tag = tagOf(type, member);
  z3::expr tagged = tag == nullptr ? context_.bool_val(true) : tag->built(value);
  if (!isEntity(member) || families_.at(member)->size() == 1) return tagged;
  return both(tagged, constructorOf(member).built(project(type, member, value)));
}

z3::expr Sorts::inject(Type type, Type member, const z3::expr& value) {
  const Constructor* tag = tagOf(type, member);
  if (tag == nullptr) return value;
  return tag->fields.empty() ? tag->make() : tag->make(value);
}

z3::expr Sorts::project(Type type, Type member, const z3::expr& value) {
  const Constructor* tag = tagOf(type, member);
  if (tag == nullptr) return value;
  return tag->fields.empty() ? constructorOf(member).make() : tag->field(0, value);
}

bool Sorts::agree(Type from, Type to) {
  if (from == to) return true;
  if (&layoutOf(from) != &layoutOf(to)) return false;
  return std::ranges::all_of(membersOf(from), [&](Type member) {
    const Type target = program_.memberFor(member, to);
    if (target == nullptr || isEntity(member)) return true;
    if (tagOf(from, member) != tagOf(to, target)) return false;
    if (member->isNumber()) return member == target || target->isInteger();
    return std::ranges::equal(member->parts, target->parts,
                              [&](Type a, Type b) { return agree(a, b); });
  });
}

bool Sorts::hasOthers(Type type) {
  return std::ranges::any_of(membersOf(type), [&](Type member) {
    return isEntity(member) && !std::ranges::all_of(*families_.at(member),
                                                    [&](Type kin) { return hasMember(type, kin); });
  });
}

z3::expr Sorts::constant(const Value& value) {
  const Type type = value.type;
  if (type->is(Kind::Bool)) return context_.bool_val(value.truth());
  if (type->isNumber()) return numbers_.literal(type, value.number());
  if (type->is(Kind::String) && !spellsStrings_) {
    return numeral(context_, strings_.numberOf(value.text()));
  }
  Exprs parts;
  for (const char32_t character : type->is(Kind::String) ? value.text() : U"") {
    parts.push_back(context_.int_val(static_cast<unsigned>(character)));
  }
  for (std::size_t i = 0; value.hasParts() && i < value.parts().size(); ++i) {
    const Value& part = value.parts()[i];
    parts.push_back(inject(type->parts[type->is(Kind::List) ? 0 : i], part.type, constant(part)));
  }
  const std::vector<Constructor>* list = listOf(of(type));
  if (list == nullptr) return call(constructorOf(type).make, parts);
  z3::expr result = list->front().make();
  for (const z3::expr& part : parts | std::views::reverse) result = list->back().make(part, result);
  return result;
}

}  // namespace cinch::verifier
