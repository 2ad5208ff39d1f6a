#include "integration/verifier/engines/procedures/sorts.h"

#include <algorithm>
#include <cctype>
#include <ranges>

namespace cinch::verifier::conditions {

Sorts::Sorts(z3::context& context, const Program& program, const Numbers& numbers, Names names)
    : context_(context),
      numbers_(numbers),
      names_(names),
      spellsStrings_(
          usesOnStrings(program, {Operation::Concat, Operation::Length, Operation::Read})),
      strings_(program) {}

Sorts::Layout& Sorts::plainLayout(const z3::sort& sort) {
  const std::string name = sort.is_bool()   ? "Bool"
                           : sort.is_int()  ? "Int"
                           : sort.is_real() ? "(Real)"
                                            : "Float";
  return layouts_.try_emplace(name, Layout{.name = name, .declared = Datatype{sort}}).first->second;
}

Sorts::Layout& Sorts::listLayout(Layout& element) {
  const std::string name = "List<" + element.name + ">";
  Layout& list = layouts_.try_emplace(name, Layout{.name = name, .list = true}).first->second;
  list.constructors = {{"List.nil", {}},
                       {"List.cons", {{"List.head", &element}, {"List.tail", &list}}}};
  return list;
}

Sorts::Layout& Sorts::dataLayout(Type type) {
  if (data_.contains(type)) return *data_.at(type);
  std::string name = type->name;
  while (layouts_.contains(name)) name += "'";
  // Its fields may lead back to it.
  Layout& layout = *(data_[type] = &(layouts_[name] = {name}));
  for (const Constructor& constructor : type->constructors) {
    const std::string own = !constructor.name.empty()    ? constructor.name
                            : constructor.labels.empty() ? "[" + name + "]"
                                                         : "{" + name + "}";
    std::vector<std::pair<std::string, Layout*>> fields;
    for (const Type field : constructor.fields) {
      const std::string label = constructor.labels.empty() ? std::to_string(fields.size())
                                                           : constructor.labels[fields.size()];
      fields.emplace_back(label.starts_with("as ") ? label : own + "." + label, &layoutOf(field));
    }
    layout.constructors.emplace_back(own, std::move(fields));
  }
  return layout;
}

Sorts::Layout& Sorts::layoutOf(Type type) {
  if (type->isList()) return listLayout(layoutOf(type->element()));
  switch (type->kind) {
    case Kind::Bool: return plainLayout(context_.bool_sort());
    case Kind::Char: return plainLayout(context_.int_sort());
    case Kind::Int:
    case Kind::Fraction: return plainLayout(numbers_.sortOf(type));
    case Kind::String:
      return spellsStrings_ ? listLayout(plainLayout(context_.int_sort()))
                            : plainLayout(context_.int_sort());
    case Kind::Data: return dataLayout(type->base != nullptr ? type->base : type);
    default: throw Unencodable("it has values of type " + type->name);
  }
}

std::string Sorts::spelt(std::string name) {
  if (names_ == Names::Readable) return name;
  std::erase_if(name, [](unsigned char c) { return std::isalpha(c) == 0; });
  return name + "_" + std::to_string(named_++);
}

/// Declares it together with each datatype that it holds and that is not declared yet.
const Datatype& Sorts::declared(Type type) {
  std::vector<Layout*> group{&layoutOf(type)};
  if (group[0]->declared) return *group[0]->declared;
  std::vector<DatatypeSketch> sketches;
  while (sketches.size() < group.size()) {
    DatatypeSketch sketch{spelt(group[sketches.size()]->name)};
    for (const auto& [name, fields] : group[sketches.size()]->constructors) {
      auto& sketched = sketch.constructors.emplace_back(spelt(name), 0).second;
      for (const auto& [label, field] : fields) {
        if (!field->declared && std::ranges::count(group, field) == 0) group.push_back(field);
        sketched.push_back({spelt(label), static_cast<std::size_t>(std::ranges::find(group, field) -
                                                                   group.begin())});
        if (field->declared) sketched.back().sort = field->declared->sort;
      }
    }
    sketches.push_back(std::move(sketch));
  }
  const std::vector<Datatype> made = declareDatatypes(context_, sketches);
  for (std::size_t i = 0; i < group.size(); ++i) {
    group[i]->declared = made[i];
    if (group[i]->list) lists_[made[i].sort.id()] = group[i];
  }
  return *group[0]->declared;
}

z3::sort Sorts::of(Type type) {
  return declared(type).sort;
}

const Alternative& Sorts::constructorOf(Type type, std::size_t position) {
  return declared(type).alternatives.at(position);
}

const std::vector<Alternative>* Sorts::listOf(const z3::sort& sort) const {
  const auto found = lists_.find(sort.id());
  return found == lists_.end() ? nullptr : &found->second->declared->alternatives;
}

z3::expr Sorts::constant(const Datum& value, StringNumbers* strings) {
  const Type type = value.type;
  const z3::sort sort = of(type);
  if (type->is(Kind::Bool)) return context_.bool_val(value.number != 0);
  if (type->is(Kind::Char)) return numeral(context_, value.number);
  if (type->isNumber()) return numbers_.literal(type, value.exact());
  if (type->is(Kind::String) && !spellsStrings_)
    return numeral(context_,
                   (strings != nullptr ? *strings : strings_).numberOf(charactersOf(value)));
  Exprs parts;
  for (const char32_t character : type->is(Kind::String) ? charactersOf(value) : U"")
    parts.push_back(context_.int_val(static_cast<unsigned>(character)));
  for (const Datum& part : value.parts) parts.push_back(constant(part, strings));
  if (type->is(Kind::Data)) return call(constructorOf(type, value.number.get_ui()).make, parts);
  z3::expr list = listOf(sort)->front().make();
  for (const z3::expr& part : parts | std::views::reverse)
    list = listOf(sort)->back().make(part, list);
  return list;
}

}  // namespace cinch::verifier::conditions
