#include "integration/languages/dminor/lowering/shapes.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace cinch::dminor {

bool holdsItself(const Shape& shape) {
  std::set<const Shape*> seen;
  const std::function<bool(const Shape&)> leadsBack = [&](const Shape& from) {
    return from.sorts.contains(Sort::Entity) &&
           std::ranges::any_of(from.fields, [&](const auto& field) {
             return field.second == &shape ||
                    (seen.insert(field.second).second && leadsBack(*field.second));
           });
  };
  return leadsBack(shape);
}

Shapes::Shapes(const Module& module) : module_(module) {
  std::generate_n(std::back_inserter(variables_), module.variables.size(), [&] { return fresh(); });
  std::generate_n(std::back_inserter(named_), module.types.size(), [&] { return fresh(); });
  for (const Function& function : module.functions) {
    for (const auto& [variable, type] : function.parameters) {
      unify(variables_[variable], declared(type));
      if (scalarsOf(type)) tight_.insert(variable);
    }
    results_.push_back(declared(function.result));
  }
  for (std::size_t i = 0; i < named_.size(); ++i) prepare(module.types[i].type, named_[i]);
  for (std::size_t i = 0; i < results_.size(); ++i) {
    const Function& function = module.functions[i];
    for (const auto& [variable, type] : function.parameters) prepare(type, variables_[variable]);
    prepare(function.result, results_[i]);
    pass(analyse(function.body), function.result, results_[i]);
  }
  finish();
}

Shape* Shapes::rootOf(Shape* shape) {
  while (shape->link != nullptr) {
    if (shape->link->link != nullptr) shape->link = shape->link->link;
    shape = shape->link;
  }
  return shape;
}

Shape* Shapes::unify(Shape* a, Shape* b) {
  a = rootOf(a);
  b = rootOf(b);
  if (a == b) return a;
  b->link = a;
  a->sorts.merge(b->sorts);
  // All parts move before any are unified, for that may come round to `a` again.
  std::vector<std::pair<Shape*, Shape*>> pairs;
  const auto move = [&](Shape* part, Shape*& slot) {
    if (slot == nullptr) slot = part;
    if (part != nullptr) pairs.emplace_back(slot, part);
  };
  move(b->element, a->element);
  for (const auto& [label, field] : b->fields) move(field, a->fields[label]);
  for (const auto& [own, other] : pairs) unify(own, other);
  return rootOf(a);
}

Shape* Shapes::elementOf(Shape* shape) {
  Shape*& element = rootOf(shape)->element;
  return element = element == nullptr ? fresh() : rootOf(element);
}

Shape* Shapes::fieldOf(Shape* shape, const std::string& label) {
  Shape*& field = rootOf(shape)->fields[label];
  return field = field == nullptr ? fresh() : rootOf(field);
}

bool Shapes::isFlat(const Node& type) {
  switch (type.form) {
    case Form::CollectionOf:
    case Form::EntityOf: return false;
    case Form::Refinement: return scalarsOf(type[0]).has_value();
    case Form::Named:
      if (flat_.emplace(type.index, false).second)
        flat_[type.index] = isFlat(module_.types[type.index].type);
      return flat_.at(type.index);
    default: return std::ranges::all_of(type.parts, [&](const Node& part) { return isFlat(part); });
  }
}

std::optional<Sorts> Shapes::scalarsOf(const Node& type) {
  if (type.is(Form::Refinement)) return scalarsOf(type[0]);
  if (type.is(Form::Any) || type.is(Form::Negation) || !isFlat(type)) return std::nullopt;
  if (type.is(Form::Named)) return scalarsOf(module_.types[type.index].type);
  if (type.parts.empty()) return Sorts{type.value.sort};
  Sorts all;
  for (const Node& part : type.parts) {
    std::optional<Sorts> own = scalarsOf(part);
    if (own && type.is(Form::Intersection)) return own;
    if (!own && !type.is(Form::Intersection)) return std::nullopt;
    all.merge(own.value_or(Sorts()));
  }
  return all.empty() ? std::nullopt : std::optional(all);
}

void Shapes::prepare(const Node& type, Shape* shape) {
  switch (type.form) {
    case Form::CollectionOf: return prepare(type[0], elementOf(shape));
    case Form::EntityOf:
      for (std::size_t i = 0; i < type.labels.size(); ++i)
        prepare(type[i], fieldOf(shape, type.labels[i]));
      return;
    case Form::Named:
      if (!isFlat(type)) unify(named_[type.index], shape);
      return;
    case Form::Refinement:
      prepare(type[0], shape);
      unify(variables_[type.index], isFlat(type) ? declared(type) : shape);
      if (isFlat(type)) tight_.insert(type.index);
      analyse(type[1]);
      return;
    default:
      for (const Node& part : type.parts) prepare(part, shape);
  }
}

Shape* Shapes::declared(const Node& type) {
  return fresh(scalarsOf(type).value_or(Sorts()));
}

void Shapes::pass(Shape* value, const Node& type, Shape* slot) {
  if (!scalarsOf(type)) unify(slot, value);
}

bool Shapes::isScalar(const Node& node) {
  switch (node.form) {
    case Form::Literal:
    case Form::Unary:
    case Form::Count:
    case Form::Test: return true;
    case Form::Binary: return node.text != "::" && node.text != "++";
    case Form::Variable: return tight_.contains(node.index);
    case Form::Call: return scalarsOf(module_.functions[node.index].result).has_value();
    default: return false;
  }
}

Shape* Shapes::analyse(const Node& node) {
  std::vector<Shape*> parts;
  for (const Node& part : node.parts) parts.push_back(part.isType() ? nullptr : analyse(part));
  Shape*& own = expressions_[&node] = fresh();
  switch (node.form) {
    case Form::Literal: own->sorts = {node.value.sort}; break;
    case Form::Variable: own = variables_[node.index]; break;
    case Form::Unary: own->sorts = {node.text == "!" ? Sort::Logical : Sort::Integer}; break;
    case Form::Binary: own = analyseBinary(node); break;
    case Form::Conditional: own = unify(parts[1], parts[2]); break;
    case Form::Let:
      unify(variables_[node.index], parts[0]);
      own = parts[1];
      break;
    case Form::Test:
      prepare(node[1], parts[0]);
      own->sorts = {Sort::Logical};
      break;
    case Form::Ascription:
      prepare(node[1], parts[0]);
      own = declared(node[1]);
      pass(parts[0], node[1], own);
      break;
    case Form::Field: own = fieldOf(parts[0], node.text); break;
    case Form::Count:
      elementOf(parts[0]);
      own->sorts = {Sort::Integer};
      break;
    case Form::Entity:
      own->sorts = {Sort::Entity};
      for (std::size_t i = 0; i < parts.size(); ++i) own->fields[node.labels[i]] = parts[i];
      break;
    case Form::Collection:
      own->sorts = {Sort::Collection};
      for (Shape* item : parts) unify(elementOf(own), item);
      elementOf(own);
      break;
    case Form::Accumulate:
      unify(variables_[node.index], elementOf(parts[0]));
      own = unify(variables_[node.index + 1], unify(parts[1], parts[2]));
      break;
    default:
      for (std::size_t i = 0; i < parts.size(); ++i) {
        const auto& [variable, type] = module_.functions[node.index].parameters[i];
        pass(parts[i], type, variables_[variable]);
      }
      own = results_[node.index];
  }
  return own;
}

Shape* Shapes::analyseBinary(const Node& node) {
  Shape* left = expressions_.at(&node[0]);
  Shape* right = expressions_.at(&node[1]);
  const std::string& sign = node.text;
  if (sign == "::" || sign == "++") {
    Shape* own = fresh({Sort::Collection});
    own->element = unify(elementOf(right), sign == "::" ? left : elementOf(left));
    return own;
  }
  if ((sign == "==" || sign == "!=") && !isScalar(node[0]) && !isScalar(node[1]))
    compared_.push_back(unify(left, right));
  return fresh({std::string_view("+-*/%").find(sign) == std::string_view::npos ? Sort::Logical
                                                                               : Sort::Integer});
}

void Shapes::spread(Shape* shape, bool Shape::* mark) {
  if (std::exchange(shape->*mark, true)) return;
  if (shape->wild) {
    shape->sorts.insert(
        {Sort::Null, Sort::Integer, Sort::Text, Sort::Logical, Sort::Collection, Sort::Entity});
    shape->open = true;
  }
  if (shape->element != nullptr) spread(shape->element, mark);
  for (const auto& [label, field] : shape->fields) {
    if (shape->wild) field->sorts.insert(Sort::Absent);
    spread(field, mark);
  }
}

void Shapes::admit(const Node& type, Shape* shape) {
  switch (type.form) {
    case Form::Any:
    case Form::Negation: return spread(shape, &Shape::wild);
    case Form::Scalar:
    case Form::Literal: shape->sorts.insert(type.value.sort); return;
    case Form::CollectionOf:
      shape->sorts.insert(Sort::Collection);
      return admit(type[0], shape->element);
    case Form::EntityOf:
      shape->sorts.insert(Sort::Entity);
      shape->open = true;
      for (const auto& [label, field] : shape->fields) {
        const auto named = std::ranges::find(type.labels, label);
        if (named == type.labels.end()) field->sorts.insert(Sort::Absent);
        admit(named == type.labels.end() ? Node() : type[named - type.labels.begin()], field);
      }
      return;
    case Form::Named:
      if (admitted_.emplace(type.index, shape).second) admit(module_.types[type.index].type, shape);
      return;
    case Form::Refinement: return admit(type[0], shape);
    case Form::Intersection:
      return admit(type[type[0].is(Form::Any) || type[0].is(Form::Negation) ? 1 : 0], shape);
    default:
      for (const Node& part : type.parts) admit(part, shape);
  }
}

void Shapes::finish() {
  for (Shape& shape : all_) {
    if (shape.element != nullptr) shape.element = rootOf(shape.element);
    for (auto& [label, field] : shape.fields) field = rootOf(field);
  }
  for (const Function& function : module_.functions) {
    for (const auto& [variable, type] : function.parameters)
      admit(type, rootOf(variables_[variable]));
  }
  for (const auto& [node, shape] : expressions_) {
    for (const auto& [label, field] : rootOf(shape)->fields) {
      if (node->is(Form::Entity) && std::ranges::count(node->labels, label) == 0)
        field->sorts.insert(Sort::Absent);
    }
  }
  for (Shape* shape : compared_) spread(rootOf(shape), &Shape::compared);
  // Each shape needs a finite value, even that of an expression which has none.
  for (Shape& shape : all_) {
    const bool endless = shape.sorts == Sorts{Sort::Entity} && holdsItself(shape);
    if (shape.link == nullptr && (shape.sorts.empty() || endless)) shape.sorts.insert(Sort::Null);
  }
}

bool Shapes::isWithin(const Shape& shape, const Node& type, int depth) const {
  constexpr int kDeepest = 8;
  const auto has = [&](Sort sort) { return shape.sorts == Sorts{sort}; };
  switch (type.form) {
    case Form::Any: return true;
    case Form::Scalar: return has(type.value.sort);
    case Form::CollectionOf:
      return has(Sort::Collection) && isWithin(*shape.element, type[0], depth);
    case Form::EntityOf:
      for (std::size_t i = 0; i < type.labels.size(); ++i) {
        const Shape& field = *shape.fields.at(type.labels[i]);
        if (field.sorts.contains(Sort::Absent) || !isWithin(field, type[i], depth)) return false;
      }
      return has(Sort::Entity);
    case Form::Named:
      return depth < kDeepest && isWithin(shape, module_.types[type.index].type, depth + 1);
    case Form::Union:
      return type[0].is(Form::Literals) && type[0][0].value.is(Sort::Null) &&
             type[1].is(Form::Scalar) &&
             std::ranges::includes(Sorts{Sort::Null, type[1].value.sort}, shape.sorts);
    default: return false;
  }
}

}  // namespace cinch::dminor
