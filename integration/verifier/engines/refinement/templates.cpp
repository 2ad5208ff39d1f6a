#include "integration/verifier/engines/refinement/templates.h"

#include <algorithm>

namespace cinch::verifier::symbolic {
namespace {

constexpr std::size_t kMostTemplates = 200000;

std::size_t countInner(Type type) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < type->constructors.size(); ++i) count += isInner(type, i) ? 1 : 0;
  return count;
}

}  // namespace

bool isInner(Type type, std::size_t constructor) {
  return std::ranges::count(type->constructors[constructor].fields, type) > 0;
}

bool hasSize(Type type) {
  return countInner(type) > 0;
}

bool hasTag(Type type) {
  return type->constructors.size() > (countInner(type) == 1 ? 2 : 1);
}

Sorts Templates::measuresOf(const Types& types) {
  const z3::sort integer = vocabulary_.context().int_sort();
  Sorts sorts;
  for (const Type type : types) {
    for (const Type leaf : leavesOf(type)) {
      if (approach_.exact || leaf->isPlain() || leaf->isMutable()) {
        sorts = std::move(sorts) + datatypes.sortsOf(leaf);
        continue;
      }
      if (hasTag(leaf)) sorts.push_back(integer);
      if (hasSize(leaf)) sorts.push_back(integer);
    }
  }
  return sorts;
}

Row Templates::newRow(const std::string& name, const Sorts& context, const Types& types) {
  return rowOf(name, context, types, true);
}

Row Templates::rowOf(const std::string& name, const Sorts& context, const Types& types,
                     bool refined) {
  const Sorts all = context + measuresOf(types);
  Row row;
  if (refined) {
    z3::context& z3 = vocabulary_.context();
    row.predicate =
        z3.function(vocabulary_.nameFor(name).c_str(), all.size(), all.data(), z3.bool_sort());
  }
  for (const Type type : types) row.parts.push_back(newTemplate(name, all, type));
  return row;
}

void Templates::addRows(Template& made, const RowMaker& rowFor) {
  const Type type = made.type;
  std::vector<Row> rows;
  for (const Constructor& constructor : type->constructors) {
    rows.push_back(
        rowFor(constructor.name == "::" ? "item" : constructor.name, {}, constructor.fields));
  }
  if (type->is(Kind::Cell)) rows.push_back(rowFor("content", {}, type->parts));
  if (type->is(Kind::Array))
    rows.push_back(rowFor("item", {}, {program_.integer, type->element()}));
  if (type->is(Kind::Function)) {
    const auto arity = lessons_.arities.find(type);
    const std::size_t most = arity == lessons_.arities.end() ? SIZE_MAX : arity->second;
    Types parameters;
    Type result = type;
    for (; result->is(Kind::Function) && parameters.size() < most; result = result->result()) {
      parameters.push_back(result->parts[0]);
    }
    rows = {rowFor("in", {}, parameters), rowFor("out", measuresOf(parameters), {result})};
    if (lessons_.raising.contains(type))
      rows.push_back(rowFor("raise", measuresOf(parameters), typesOfRaise()));
  }
  made.rows = std::move(rows);
}

const Template* Templates::anything(Type type) {
  if (anything_.contains(type)) return anything_.at(type);
  Template& made = all_.emplace_back(Template{type});
  anything_[type] = &made;
  addRows(made, [&](const std::string& /*suffix*/, const Sorts& /*more*/, const Types& types) {
    Row row;
    for (const Type part : types) row.parts.push_back(anything(part));
    return row;
  });
  return &made;
}

const Template* Templates::newTemplate(const std::string& name, const Sorts& context, Type type) {
  if (approach_.exact || type->isPlain() || type->isEnumeration()) return anything(type);
  executor_.tick();
  if (all_.size() > kMostTemplates) throw Overwhelmed("its types are too large");
  const auto again = std::ranges::find(around_, type, &Template::type);
  if (again != around_.end()) return *again;
  // An exception may carry a function, which may raise one.
  const bool exception = type == program_.exception;
  if (exception && std::exchange(inException_, true)) return anything(type);
  // All the data of one recursion has one context, so that a flow through it comes to an end.
  Sorts own = context;
  if (type->recursive && !around_.empty()) {
    own.erase(own.begin() + static_cast<std::ptrdiff_t>(around_.front()->context), own.end());
  }
  Template& made = all_.emplace_back(Template{type, own.size()});
  if (type->recursive) around_.push_back(&made);
  addRows(made, [&](const std::string& suffix, const Sorts& more, const Types& types) {
    Row row;
    if (type->isProduct()) {
      for (const Type part : types) row.parts.push_back(newTemplate(name, own, part));
      return row;
    }
    Types others = type->isMutable() ? type->parts : types;
    std::erase(others, type);
    const bool said = type->is(Kind::Function) || !measuresOf(others).empty();
    const bool skipped = !approach_.elements &&
                         (type->is(Kind::Array) || (type->is(Kind::Data) && !around_.empty()));
    coarse_ = coarse_ || (said && skipped);
    row = rowOf(name + " " + suffix, own + more, types, said && !skipped);
    if (type->is(Kind::Array)) row.elements = {false, true};
    for (const Type field : type->recursive ? types : Types())
      row.elements.push_back(field != type);
    return row;
  });
  if (type->recursive) around_.pop_back();
  if (exception) inException_ = false;
  return &made;
}

}  // namespace cinch::verifier::symbolic
