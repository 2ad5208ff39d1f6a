// The methods, most of which are those of lists.
#include <algorithm>
#include <set>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {
namespace {

/// The type of an accumulator widens at most a few times, unless it has no end.
constexpr int kMaxWidenings = 8;

bool takesPredicate(const std::string& name) {
  static const std::set<std::string> names{"contains", "someOf",    "allOf", "noneOf",  "countIf",
                                           "filter",   "findIndex", "find",  "findLast"};
  return names.contains(name);
}

}  // namespace

Expression Elaborator::sizeOf(Expression list) {
  return apply(Operation::Size, primitive(Basic::Size), std::move(list));
}

/// A position or a count, of any integer type.
Expression Elaborator::index(const Syntax& syntax) {
  Expression value = operand(syntax);
  if (value.type->isInteger()) return value;
  return coerce(std::move(value), primitive(Basic::Nat), syntax.offset);
}

Expression Elaborator::staticCall(const Syntax& syntax) {
  const Type type = names_.resolve(syntax[0]);
  const Arguments arguments = std::span(syntax.parts).subspan(1);
  const std::string& name = syntax.text;
  if (name == "concat" && (type->is(Kind::List) || type->is(Kind::String))) {
    if (arguments.empty()) refuse(syntax.offset, "concat takes at least one argument");
    Expression all = check(arguments.back(), type);
    for (std::size_t i = arguments.size() - 1; i-- > 0;) {
      all = combine(check(arguments[i], type), std::move(all), syntax.offset);
    }
    return all;
  }
  if (!type->is(Kind::List) || (name != "fill" && name != "range" && name != "havoc")) {
    refuse(syntax.offset, "{} has no function '{}'", nameOf(type), name);
  }
  requireCount(syntax, arguments, name == "havoc" ? 1 : 2);
  if (name == "havoc") {
    return apply(Operation::Havoc, type, convert(index(arguments[0]), primitive(Basic::BigInt)));
  }
  if (name == "fill") {
    Expression count = index(arguments[0]);
    return apply(Operation::Fill, type, std::move(count), check(arguments[1], type->element()));
  }
  if (!type->element()->isInteger()) refuse(syntax.offset, "a range is a list of integers");
  Expression first = check(arguments[0], type->element());
  return apply(Operation::Range, type, std::move(first), check(arguments[1], type->element()));
}

Expression Elaborator::method(const Syntax& call, Expression receiver, const Syntax& tested,
                              Arguments arguments, Hint hint) {
  const std::string& name = call.text;
  const Type type = receiver.type;
  if (type->is(Kind::List) && takesPredicate(name)) {
    return predicateMethod(call, std::move(receiver), tested, arguments);
  }
  if (tested.present()) refuse(tested.offset, "{} takes no type", name);
  if (type->is(Kind::List) || type->is(Kind::String)) {
    if (name == "size" || name == "length" || name == "empty") requireCount(call, arguments, 0);
    if (name == "size" || name == "length") return sizeOf(std::move(receiver));
    if (name == "empty") return equality(sizeOf(std::move(receiver)), integer(0), call.offset);
  }
  if (type->is(Kind::List)) return listMethod(call, std::move(receiver), arguments, hint);
  if (type->isNumber() && name.starts_with("to")) {
    const Type target = names_.find(name.substr(2), call.offset);
    requireCount(call, arguments, 0);
    if (target != nullptr && target->isNumber()) return cast(std::move(receiver), target, call);
  }
  if (name != "append" && name != "concat" && name != "merge") {
    refuse(call.offset, "{} has no method '{}'", nameOf(type), name);
  }
  for (const Syntax& more : arguments) {
    receiver = combine(std::move(receiver), operand(more), more.offset);
  }
  return receiver;
}

Expression Elaborator::listMethod(const Syntax& call, Expression list, Arguments arguments,
                                  Hint hint) {
  const std::string& name = call.text;
  const Type type = list.type;
  if (name == "append" || name == "concat") return append(std::move(list), arguments, hint);
  if (name == "get" || name == "slice") {
    requireCount(call, arguments, name == "get" ? 1 : 2);
    Expression access = apply(name == "get" ? Operation::Get : Operation::Slice,
                              name == "get" ? type->element() : type, std::move(list));
    for (const Syntax& position : arguments) access.operands.push_back(index(position));
    access.place =
        placeAt(call.offset, Place::Kind::Index,
                name == "get" ? "the index is out of range" : "the slice is out of range");
    return access;
  }
  if (name == "sum") {
    requireCount(call, arguments, 0);
    return sum(call, std::move(list), hint);
  }
  if (name == "map") {
    requireCount(call, arguments, 1);
    const bool expected = hint.type != nullptr && hint.type->is(Kind::List);
    Expression function =
        closure(arguments[0], {type->element()},
                {expected ? hint.type->element() : nullptr, expected && hint.firm});
    if (function.type->result()->isNever()) {
      refuse(arguments[0].offset, "this function never gives a value");
    }
    const Type result = types_.list(function.type->result());
    return apply(Operation::Map, result, std::move(list), std::move(function));
  }
  if (name != "reduce") refuse(call.offset, "a list has no method '{}'", name);
  requireCount(call, arguments, 2);
  return reduce(std::move(list), arguments[0], arguments[1], hint);
}

/// Each argument is a list, or else one element.
Expression Elaborator::append(Expression list, Arguments more, Hint hint) {
  if (more.empty()) return list;
  const Type element = list.type->element();
  Expression next = operand(more[0], {list.type});
  if (!next.type->is(Kind::List) || (!widens(next.type, list.type) && widens(next.type, element))) {
    next = apply(Operation::Construct, list.type, coerce(std::move(next), element, more[0].offset));
  }
  return append(combine(std::move(list), std::move(next), more[0].offset), more.subspan(1), hint);
}

/// The predicate is a function, a value to compare with, or a type to test for.
Expression Elaborator::predicateMethod(const Syntax& call, Expression list, const Syntax& tested,
                                       Arguments arguments) {
  requireCount(call, arguments, tested.present() ? 0 : 1);
  const std::string& name = call.text;
  const Type boolean = primitive(Basic::Bool);
  const Type element = list.type->element();
  Temporaries temporaries(frame_.slots);
  list = temporaries.add(std::move(list));
  Expression predicate;
  Type kept = element;
  if (tested.present()) {
    std::vector<Type> members = membersOf(names_.resolve(tested));
    std::erase_if(members, [&](Type member) { return !hasMember(element, member); });
    if (members.empty()) refuse(tested.offset, "no element of {} has this type", nameOf(list.type));
    kept = types_.unionOf(members);
    predicate = lambda({element}, [&](const Expressions& x) { return isType(x[0], kept); });
  } else if (isFunction(arguments[0])) {
    predicate = closure(arguments[0], {element}, {boolean, true});
  } else {
    const Expression wanted = temporaries.add(data(arguments[0], {element}));
    predicate = lambda({element}, [&](const Expressions& x) {
      return equality(x[0], wanted, arguments[0].offset);
    });
  }
  const auto traverse = [&](Operation operation, Type type) {
    return apply(operation, type, list, predicate);
  };
  if (name == "filter") {
    Expression matches = traverse(Operation::Filter, list.type);
    if (kept == element) return temporaries.around(std::move(matches));
    return temporaries.around(
        apply(Operation::Map, types_.list(kept), std::move(matches),
              lambda({element}, [&](const Expressions& x) { return convert(x[0], kept); })));
  }
  if (name == "countIf") {
    return temporaries.around(traverse(Operation::CountIf, primitive(Basic::Size)));
  }
  if (name == "allOf") return temporaries.around(traverse(Operation::AllOf, boolean));
  const Expression some = traverse(Operation::SomeOf, boolean);
  if (name == "noneOf") return temporaries.around(apply(Operation::Not, boolean, some));
  if (!name.starts_with("find")) return temporaries.around(some);
  Expression found = search(call, list, predicate);
  if (name == "findIndex") return temporaries.around(std::move(found));
  return temporaries.around(convert(std::move(found), searchResult(types_, kept)));
}

Expression Elaborator::search(const Syntax& call, Expression list, Expression predicate) {
  const Type size = primitive(Basic::Size);
  const Type element = list.type->element();
  const Expression none = constant({primitive(Basic::None), {}});
  Expression some = apply(Operation::SomeOf, primitive(Basic::Bool), list, predicate);
  if (call.text == "findLast") {
    Temporaries temporaries(frame_.slots);
    const Expression matches =
        temporaries.add(apply(Operation::Filter, list.type, list, std::move(predicate)));
    Expression last = apply(Operation::Subtract, size, sizeOf(matches), convert(integer(1), size));
    return temporaries.around(
        choice(std::move(some), apply(Operation::Get, element, matches, std::move(last)), none));
  }
  Expression position = apply(Operation::IndexOf, size, list, std::move(predicate));
  if (call.text == "find") {
    return choice(std::move(some),
                  apply(Operation::Get, element, std::move(list), std::move(position)), none);
  }
  return choice(std::move(some), std::move(position),
                failure(call.offset, Place::Kind::Index, "no element matches"));
}

/// Where a partial sum can overflow, a reduction runs first to check each.
Expression Elaborator::sum(const Syntax& call, Expression list, Hint hint) {
  if (!list.type->element()->isNumber()) {
    refuse(call.offset, "sum needs numbers, but this is {}", nameOf(list.type));
  }
  const Type type = arithmeticType(list.type->element(), hint);
  Temporaries temporaries(frame_.slots);
  const Expression numbers = temporaries.add(convert(std::move(list), types_.list(type)));
  Expression step = lambda({type, type}, [&](const Expressions& x) {
    return checked(apply(Operation::Add, type, x[0], x[1]), call.offset);
  });
  if (step.function->body.place != nullptr) {
    Expression running =
        apply(Operation::Reduce, type, numbers, std::move(step), convert(integer(0), type));
    if (type->is(Kind::Float)) return temporaries.around(std::move(running));
    temporaries.add(std::move(running));
  }
  return temporaries.around(apply(Operation::Sum, type, numbers));
}

/// The accumulator gets the least type that holds the start and each step. A step may make no
/// sense on the start alone, as on `none`, and so wider types are tried in turn.
Expression Elaborator::reduce(Expression list, const Syntax& start, const Syntax& step, Hint hint) {
  const Type element = list.type->element();
  const std::vector<Type> declared = isFunction(step) ? parametersOf(step) : std::vector<Type>();
  Expression first = declared.empty() ? data(start, hint.soft()) : check(start, declared.front());
  std::vector<Type> candidates{first.type};
  if (declared.empty() && hint.type != nullptr && widens(first.type, hint.type)) {
    const bool literal = withoutLiterals(first.type) != first.type ||
                         first.is(Operation::Constant) || first.is(Operation::Construct);
    if (literal && !first.type->is(Kind::Union)) {
      candidates.front() = memberFor(first.type, hint.type);
    }
    candidates.push_back(hint.type);
  }
  if (first.type->is(Kind::None)) candidates.push_back(join(types_, first.type, element));
  for (const TypeNode& type : types_) {
    if (type.is(Kind::Union) && !type.name.empty() && hasMember(&type, first.type)) {
      candidates.push_back(&type);
    }
  }
  std::optional<InputError> failure;
  for (const Type candidate : candidates) {
    try {
      Expression function = stepOf(step, {candidate, !declared.empty()}, element);
      const Type type = function.type->result();
      return apply(Operation::Reduce, type, std::move(list), std::move(function),
                   convert(std::move(first), type));
    } catch (const InputError& error) {
      // The try that got furthest is likeliest to be what was meant.
      if (!failure || error.offset > failure->offset) failure = error;
    }
  }
  throw InputError(failure.value());
}

Expression Elaborator::stepOf(const Syntax& step, Hint accumulator, Type element) {
  for (int round = 0; round < kMaxWidenings; ++round) {
    Expression function = closure(step, {accumulator.type, element}, accumulator);
    if (function.type->result() == accumulator.type) return function;
    const Type wider = join(types_, accumulator.type, function.type->result());
    accumulator = {wider, wider == accumulator.type};
  }
  refuse(step.offset, "the accumulator has no one type; give the parameter a type");
}

}  // namespace cinch::bosque
