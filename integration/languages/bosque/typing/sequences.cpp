// The methods of lists that the prelude defines, and extremes.
#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

Expression Elaborator::provided(Expression condition, Expression value, const Syntax& call,
                                std::string failure) {
  return choice(std::move(condition), std::move(value),
                this->failure(call.offset, Place::Kind::Index, std::move(failure)));
}

Expression Elaborator::plainList(const Syntax& syntax) {
  Expression list = operand(syntax);
  if (!list.type->is(Kind::List))
    refuse(syntax.offset, "expected a list, but this is {}", nameOf(list.type));
  const Type type = withoutLiterals(list.type);
  return convert(std::move(list), type);
}

/// `list` is a path, with no literal types.
std::optional<Expression> Elaborator::sequenceMethod(const Syntax& call, const Expression& list,
                                                     Arguments arguments) {
  const std::string& name = call.text;
  const Type element = list.type->element();
  Temporaries temporaries(frame_.slots);
  if (name == "sort" || name == "isSorted") return sorting(call, list, arguments);
  if (name == "zip" || name == "join")
    return temporaries.around(pairing(call, list, arguments, temporaries));
  if (name == "set") {
    requireCount(call, arguments, 2);
    const Expression position = temporaries.add(index(arguments[0]));
    const Expression value = temporaries.add(check(arguments[1], element));
    Expression old = apply(Operation::Get, element, list, position);
    old.place = placeAt(call.offset, Place::Kind::Index, "the index is out of range");
    temporaries.add(std::move(old));
    return temporaries.around(supplied("replace", {element}, {list, position, value}));
  }
  const bool end = name == "front" || name == "back" || name == "min" || name == "max";
  const bool whole = name == "reverse" || name == "unique" || name == "isUnique";
  if (!end && !whole && name != "toSet" && name != "toMap") return std::nullopt;
  requireCount(call, arguments, 0);
  if (whole) return supplied(name, {element}, {list});
  if (end)
    return provided(apply(Operation::Not, primitive(Basic::Bool), isEmpty(list)), endOf(call, list),
                    call, "there is no element");
  if (name == "toSet") return collect(names_.collectionOf(element, nullptr, call.offset), list);
  if (!element->is(Kind::Tuple) || element->parts.size() != 2)
    refuse(call.offset, "toMap needs a list of pairs, but this is {}", nameOf(list.type));
  return collect(names_.collectionOf(element->parts[0], element->parts[1], call.offset), list);
}

/// `list` is not empty.
Expression Elaborator::endOf(const Syntax& call, const Expression& list) {
  const Type element = list.type->element();
  const Type size = primitive(Basic::Size);
  if (call.text == "back")
    return apply(Operation::Get, element, list,
                 apply(Operation::Subtract, size, sizeOf(list), convert(integer(1), size)));
  Expression first = apply(Operation::Get, element, list, integer(0));
  if (call.text == "front") return first;
  if (!element->isNumber()) TypeNames::requireKey(element, call.offset);
  return supplied(
      call.text == "min" ? "least" : "greatest", {element},
      {std::move(first), apply(Operation::Slice, list.type, list, integer(1), sizeOf(list))});
}

Expression Elaborator::sorting(const Syntax& call, const Expression& list, Arguments arguments) {
  const Type element = list.type->element();
  if (!arguments.empty()) requireCount(call, arguments, 1);
  return supplied(call.text, {element},
                  {list, arguments.empty() ? orderOf(element, call.offset)
                                           : closure(arguments[0], {element, element},
                                                     {primitive(Basic::Bool), true})});
}

Expression Elaborator::pairing(const Syntax& call, const Expression& list, Arguments arguments,
                               Temporaries& temporaries) {
  const Type element = list.type->element();
  const bool zips = call.text == "zip";
  if (!zips && arguments.size() == 1 && element->is(Kind::String))
    return supplied("joinStrings", {}, {list, check(arguments[0], element)});
  requireCount(call, arguments, zips ? 1 : 2);
  const Expression other = temporaries.add(plainList(arguments[0]));
  const std::vector<Type> types{element, other.type->element()};
  if (!zips)
    return supplied("join", types,
                    {list, other, closure(arguments[1], types, {primitive(Basic::Bool), true})});
  return provided(equality(sizeOf(list), sizeOf(other), call.offset),
                  supplied("zip", types, {list, other}), call, "the lists differ in size");
}

Expression Elaborator::extreme(const Syntax& call, Expression a, Expression b) {
  const Type type = commonOrder(a, b, call);
  Temporaries temporaries(frame_.slots);
  const Expression first = temporaries.add(coerce(std::move(a), type, call.offset));
  const Expression second = temporaries.add(coerce(std::move(b), type, call.offset));
  return temporaries.around(choice(
      call.text == "min" ? precedes(second, first) : precedes(first, second), second, first));
}

Expression Elaborator::absolute(const Syntax& call, Expression number, Hint hint) {
  if (!number.type->isNumber())
    refuse(call.offset, "abs needs a number, but this is {}", nameOf(number.type));
  if (number.type->isInteger() && number.type->range.least == 0) return number;
  const Type type = arithmeticType(number.type, hint);
  Temporaries temporaries(frame_.slots);
  const Expression value = temporaries.add(convert(std::move(number), type));
  const Expression zero = convert(integer(0), type);
  Expression negative = apply(Operation::Subtract, type, zero, value);
  if (type->isInteger()) negative = checked(std::move(negative), call.offset);
  return temporaries.around(choice(precedes(value, zero), std::move(negative), value));
}

}  // namespace cinch::bosque
