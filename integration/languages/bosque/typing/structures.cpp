// Tuples, records and entities.
#include <algorithm>
#include <set>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {
namespace {

void requireDistinctLabels(std::span<const Syntax> fields) {
  std::set<std::string> seen;
  for (const Syntax& field : fields) {
    if (!field.label.empty() && !seen.insert(field.label).second) {
      refuse(field.offset, "'{}' is given twice", field.label);
    }
  }
}

/// The type that all members of `type` give to `label`, or null.
Type declaredType(Type type, const std::string& label) {
  std::set<Type> found;
  for (const Type member : membersOf(type)) {
    const auto position = member->positionOf(label);
    found.insert(position ? member->parts[*position] : nullptr);
  }
  return found.size() == 1 ? *found.begin() : nullptr;
}

}  // namespace

/// A tuple or a record. The fields of a record must be paths or constants, for they are sorted.
Expression Elaborator::assemble(Kind kind, Fields fields) {
  if (kind == Kind::Record) std::ranges::sort(fields, {}, &Fields::value_type::first);
  Expression result{Operation::Construct};
  std::vector<Type> parts;
  std::map<std::string, Type> properties;
  for (auto& [label, value] : fields) {
    parts.push_back(properties[label] = value.type);
    result.operands.push_back(std::move(value));
  }
  result.type = kind == Kind::Record ? types_.record(properties) : types_.tuple(std::move(parts));
  return result;
}

Expression Elaborator::structure(const Syntax& syntax, Hint hint) {
  requireDistinctLabels(syntax.parts);
  const Kind kind = syntax.is(Form::Tuple) ? Kind::Tuple : Kind::Record;
  std::vector<Type> shapes = hint.type == nullptr ? std::vector<Type>() : membersOf(hint.type);
  std::erase_if(shapes, [&](Type shape) {
    return !shape->is(kind) || shape->parts.size() != syntax.parts.size();
  });
  Temporaries temporaries(frame_.slots);
  Fields fields;
  for (const Syntax& part : syntax.parts) {
    const std::string label = kind == Kind::Tuple ? std::to_string(fields.size()) : part.label;
    const Type expected = declaredType(types_.unionOf(shapes), label);
    fields.emplace_back(
        label, temporaries.add(branch(part, {expected, hint.firm && expected != nullptr}, {})));
  }
  return temporaries.around(assemble(kind, std::move(fields)));
}

Expression Elaborator::instantiate(Type entity, Expressions fields, std::size_t offset) {
  Expression result{Operation::Construct, entity, std::move(fields)};
  if (std::ranges::find(names_.entities(), entity, &TypeNames::Entity::type)->isConstrained()) {
    result.place = placeAt(offset, Place::Kind::Invariant,
                           fmt::format("this breaks the invariant of {}", entity->name));
  }
  return result;
}

Expression Elaborator::construct(const Syntax& syntax, Type type, Arguments fields) {
  requireDistinctLabels(fields);
  if (const Collection* collection = names_.asCollection(type)) {
    return collect(*collection, construct(syntax, collection->list(), fields));
  }
  if (type->is(Kind::List)) {
    Expression list{Operation::Construct, type};
    for (const Syntax& element : fields) {
      if (!element.label.empty()) refuse(element.offset, "elements have no names");
      list.operands.push_back(check(element, type->element()));
    }
    return list;
  }
  if (!type->is(Kind::Entity)) {
    refuse(syntax.offset, "{} is no entity, so it cannot be constructed", nameOf(type));
  }
  if (fields.size() != type->parts.size()) {
    refuse(syntax.offset, "{} has {} field{}, but this gives {}", type->name, type->parts.size(),
           type->parts.size() == 1 ? "" : "s", fields.size());
  }
  Temporaries temporaries(frame_.slots);
  Expressions values(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto position = fields[i].label.empty() ? i : type->positionOf(fields[i].label);
    if (!position) refuse(fields[i].offset, "{} has no field '{}'", type->name, fields[i].label);
    if (values[*position].type != nullptr) {
      refuse(fields[i].offset, "'{}' is given twice", type->labels[*position]);
    }
    values[*position] = temporaries.add(check(fields[i], type->parts[*position]));
  }
  return temporaries.around(instantiate(type, std::move(values), syntax.offset));
}

Expression Elaborator::member(const Syntax& syntax) {
  if (syntax[0].is(Form::Name) && frame_.scope.find(syntax[0].text) == nullptr) {
    // An invariant may write its fields as those of `this`.
    const Scope::Binding* own = frame_.scope.find(syntax[0].text + "." + syntax.text);
    if (own != nullptr) return narrowed(own->meaning);
  }
  return field(operand(syntax[0]), syntax.text, syntax.offset);
}

Expression Elaborator::field(Expression owner, const std::string& label, std::size_t offset) {
  Type type = types_.unionOf({});
  for (const Type member : membersOf(owner.type)) {
    const auto position = member->positionOf(label);
    if (position) {
      type = join(types_, type, member->parts[*position]);
    } else if (member == owner.type) {
      refuse(offset, "{} has no field '{}'", nameOf(member), label);
    } else {
      refuse(offset, "this may be {}, which has no field '{}'; test it with istype first",
             nameOf(member), label);
    }
  }
  Expression result = apply(Operation::Field, type, std::move(owner));
  result.label = label;
  return narrowed(std::move(result));
}

/// A field that its type is known to have.
Expression Elaborator::part(Expression owner, const std::string& label) {
  const Type type = owner.type->parts[owner.type->positionOf(label).value()];
  Expression result = apply(Operation::Field, type, std::move(owner));
  result.label = label;
  return result;
}

Elaborator::Fields Elaborator::fieldsOf(const Expression& owner, std::size_t offset) {
  if (names_.asCollection(owner.type) != nullptr)
    refuse(offset, "{} has no fields; to put two together, use union", nameOf(owner.type));
  Fields fields;
  for (const std::string& label : owner.type->labels) {
    fields.emplace_back(label, field(owner, label, offset));
  }
  return fields;
}

Expression Elaborator::project(const Syntax& syntax) {
  Temporaries temporaries(frame_.slots);
  const Expression owner = temporaries.add(operand(syntax[0]));
  const Kind kind = syntax.text == "[" ? Kind::Tuple : Kind::Record;
  Fields fields;
  for (const Syntax& label : std::span(syntax.parts).subspan(1)) {
    if (kind == Kind::Record &&
        std::ranges::count(fields, label.text, &Fields::value_type::first) > 0) {
      refuse(label.offset, "'{}' is given twice", label.text);
    }
    fields.emplace_back(label.text, field(owner, label.text, label.offset));
  }
  return temporaries.around(assemble(kind, std::move(fields)));
}

Expression Elaborator::update(const Syntax& syntax) {
  const Arguments changes = std::span(syntax.parts).subspan(1);
  requireDistinctLabels(changes);
  Temporaries temporaries(frame_.slots);
  const Expression owner = temporaries.add(operand(syntax[0]));
  Fields fields;
  for (const Syntax& change : changes) {
    field(owner, change.label, change.offset);
    const Type expected = declaredType(owner.type, change.label);
    const bool fixed = expected != nullptr && simplestMember(owner.type)->is(Kind::Entity);
    fields.emplace_back(change.label, temporaries.add(branch(change, {expected, fixed}, {})));
  }
  return temporaries.around(replace(owner, fields, syntax.offset));
}

/// A copy of `owner`, of whichever member of its type, with some fields changed.
Expression Elaborator::replace(const Expression& owner, const Fields& changes, std::size_t offset) {
  std::optional<Expression> result;
  for (const Type member : membersOf(owner.type)) {
    Fields fields = fieldsOf(convert(owner, member), offset);
    for (const auto& [label, value] : changes) {
      const auto position = member->positionOf(label);
      if (!position) refuse(offset, "{} has no field '{}'", nameOf(member), label);
      fields[*position].second = value;
    }
    Expressions values;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      Expression& value = fields[i].second;
      // An entry of a tuple or a record may change its type.
      if (member->is(Kind::Entity) || widens(value.type, member->parts[i])) {
        value = coerce(value, member->parts[i], offset);
      }
      values.push_back(value);
    }
    Expression copy = member->is(Kind::Entity) ? instantiate(member, std::move(values), offset)
                                               : assemble(member->kind, std::move(fields));
    result = result ? choice(isType(owner, member), std::move(copy), std::move(*result))
                    : std::move(copy);
  }
  return result ? std::move(*result) : owner;
}

/// Appends tuples, lists or strings, joins records, or merges fields into an entity.
Expression Elaborator::combine(Expression left, Expression right, std::size_t offset) {
  const Kind kind = left.type->kind;
  if ((kind == Kind::List || kind == Kind::String) && right.type->is(kind)) {
    const Type type = join(types_, left.type, right.type);
    return apply(Operation::Concat, type, convert(std::move(left), type),
                 convert(std::move(right), type));
  }
  Temporaries temporaries(frame_.slots);
  const Expression first = temporaries.add(std::move(left));
  const Expression second = temporaries.add(std::move(right));
  const bool nominal = std::ranges::all_of(membersOf(first.type),
                                           [](Type member) { return member->is(Kind::Entity); });
  if (nominal && (second.type->is(Kind::Record) || second.type->is(Kind::Entity))) {
    return temporaries.around(replace(first, fieldsOf(second, offset), offset));
  }
  if ((kind != Kind::Tuple && kind != Kind::Record) || !second.type->is(kind)) {
    refuse(offset, "{} and {} cannot be put together", nameOf(first.type), nameOf(second.type));
  }
  Fields fields = fieldsOf(first, offset);
  for (auto& added : fieldsOf(second, offset)) {
    if (kind == Kind::Record && first.type->positionOf(added.first)) {
      refuse(offset, "both records have '{}'", added.first);
    }
    fields.push_back(std::move(added));
  }
  return temporaries.around(assemble(kind, std::move(fields)));
}

}  // namespace cinch::bosque
