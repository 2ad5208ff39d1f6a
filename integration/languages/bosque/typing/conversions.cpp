// How a value of one type comes to stand where another is expected.
#include <algorithm>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

Expression Temporaries::add(Expression value) {
  if (value.is(Operation::Constant) || !pathOf(value).empty()) return value;
  Expression variable{.operation = Operation::Variable, .type = value.type, .slot = slots_++};
  values_.emplace_back(variable.slot, std::move(value));
  return variable;
}

Expression Temporaries::around(Expression body) {
  for (; !values_.empty(); values_.pop_back()) {
    const Type type = body.type;
    body = apply(Operation::Let, type, std::move(values_.back().second), std::move(body));
    body.slot = values_.back().first;
  }
  return body;
}

Expression Elaborator::check(const Syntax& syntax, Type type) {
  if (!type->is(Kind::Function)) return coerce(infer(syntax, {type, true}), type, syntax.offset);
  return closure(syntax, {type->parts.begin(), type->parts.end() - 1}, {type->result(), true});
}

Expression Elaborator::convert(Expression expression, Type type) {
  if (expression.type == type) return expression;
  if (expression.is(Operation::Constant) && expression.type->isNumber() && type->isNumber()) {
    // A fraction stays exact here, for each encoding rounds in its own way.
    if (type->isInteger()) return constant({type, expression.constant.integer()});
    if (expression.type->isInteger()) {
      return constant(numberOf(type, expression.constant.number()).value());
    }
  }
  return apply(Operation::Convert, type, std::move(expression));
}

Expression Elaborator::coerce(Expression expression, Type type, std::size_t offset) {
  if (widens(expression.type, type)) return convert(std::move(expression), type);
  if (isSearchResult(expression.type)) {
    return coerce(definite(std::move(expression), offset), type, offset);
  }
  if (expression.is(Operation::Constant) && expression.type->isInteger()) {
    const mpz_class& value = expression.constant.integer();
    for (const Type member : membersOf(type)) {
      if (member->isNumber() && numberOf(member, value)) {
        return convert(convert(std::move(expression), member), type);
      }
    }
    if (type->isNumber()) refuse(offset, "{} does not fit {}", value.get_str(), nameOf(type));
  }
  std::string advice;
  if (expression.type->isNumber() && type->isNumber()) {
    advice = fmt::format("; convert it with .to{}()", nameOf(type));
  } else if (widens(type, expression.type) && expression.type->is(Kind::Union)) {
    advice = "; test it with istype first";
  }
  refuse(offset, "expected {}, but this is {}{}", nameOf(type), nameOf(expression.type), advice);
}

Expression Elaborator::data(const Syntax& syntax, Hint hint) {
  Expression expression = infer(syntax, hint);
  if (!expression.type->is(Kind::Function)) return expression;
  refuse(syntax.offset, "a function can be called or passed to a function, but is no value here");
}

/// Something to compute with.
Expression Elaborator::operand(const Syntax& syntax, Hint hint) {
  return definite(data(syntax, hint), syntax.offset);
}

/// Takes the result of a search as what was searched for.
Expression Elaborator::definite(Expression expression, std::size_t offset) {
  if (!isSearchResult(expression.type)) return expression;
  std::vector<Type> members = expression.type->parts;
  std::erase(members, primitive(Basic::None));
  return downcast(std::move(expression), types_.unionOf(members), offset,
                  "the search finds nothing");
}

Expression Elaborator::downcast(Expression value, Type type, std::size_t offset, std::string text) {
  Temporaries temporaries(frame_.slots);
  const Expression subject = temporaries.add(std::move(value));
  return temporaries.around(choice(isType(subject, type), convert(subject, type),
                                   failure(offset, Place::Kind::Cast, std::move(text))));
}

Expression Elaborator::isType(Expression value, Type tested) {
  const Type plain = withoutLiterals(value.type);
  Expression test =
      apply(Operation::IsType, primitive(Basic::Bool),
            isSearchResult(value.type) ? std::move(value) : convert(std::move(value), plain));
  test.tested = tested;
  return test;
}

Expression Elaborator::narrowed(Expression path) {
  const Scope::Binding* known = frame_.scope.find(pathOf(path));
  const bool narrower = known != nullptr && widens(known->meaning.type, path.type);
  return narrower ? convert(std::move(path), known->meaning.type) : std::move(path);
}

/// What each literal becomes where the context does not say.
Type Elaborator::withoutLiterals(Type type) {
  if (is(type, Basic::Whole)) return primitive(Basic::Int);
  if (is(type, Basic::Size)) return primitive(Basic::Nat);
  if (is(type, Basic::Fraction)) return primitive(Basic::Float);
  if (type->is(Kind::Entity)) return type;
  std::vector<Type> parts;
  for (const Type part : type->parts) parts.push_back(withoutLiterals(part));
  return parts == type->parts ? type : types_.withParts(type, std::move(parts));
}

Expression Elaborator::choice(Expression condition, Expression positive, Expression negative) {
  const Type type = join(types_, positive.type, negative.type);
  return apply(Operation::If, type, std::move(condition), convert(std::move(positive), type),
               convert(std::move(negative), type));
}

}  // namespace cinch::bosque
