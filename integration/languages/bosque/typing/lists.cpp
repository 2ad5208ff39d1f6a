// The methods, most of which are those of lists.
#include <algorithm>

#include "integration/formats/text/spelling.h"
#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {
namespace {

/// The type of an accumulator widens at most a few times, unless it has no end.
constexpr int kMaxWidenings = 8;

const std::vector<std::string>& listMethods() {
  static const std::vector<std::string> kAll{
      "size",    "empty",         "get",      "slice",     "append", "sum",      "map",
      "reduce",  "reduceOrdered", "contains", "has",       "someOf", "allOf",    "noneOf",
      "countIf", "count",         "filter",   "findIndex", "find",   "findLast", "front",
      "back",    "min",           "max",      "reverse",   "set",    "zip",      "join",
      "sort",    "isSorted",      "unique",   "isUnique",  "toSet",  "toMap"};
  return kAll;
}

}  // namespace

Expression Elaborator::sizeOf(Expression list) {
  return apply(Operation::Size, primitive(Basic::Size), std::move(list));
}

Expression Elaborator::isEmpty(Expression list) {
  return equality(sizeOf(std::move(list)), integer(0), 0);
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
  if (name == "havoc") {
    requireCount(syntax, arguments, 1);
    return apply(Operation::Havoc, type, convert(index(arguments[0]), primitive(Basic::BigInt)));
  }
  if (!type->is(Kind::List) || (name != "fill" && name != "range")) {
    refuse(syntax.offset, "{} has no function '{}'", nameOf(type), name);
  }
  requireCount(syntax, arguments, 2);
  if (name == "fill") {
    Expression count = index(arguments[0]);
    return apply(Operation::Fill, type, std::move(count), check(arguments[1], type->element()));
  }
  if (!type->element()->isInteger()) refuse(syntax.offset, "a range is a list of integers");
  Expression first = check(arguments[0], type->element());
  return apply(Operation::Range, type, std::move(first), check(arguments[1], type->element()));
}

void Elaborator::refuseMethod(const Syntax& call, Type type,
                              const std::vector<std::string>& known) {
  refuse(call.offset, "{} has no method '{}'{}", type->is(Kind::List) ? "a list" : nameOf(type),
         call.text, didYouMean(call.text, known));
}

Expression Elaborator::method(const Syntax& call, Expression receiver, const Syntax& tested,
                              Arguments arguments, Hint hint) {
  const std::string& name = call.text;
  const Type type = receiver.type;
  if (type->is(Kind::List) && takesPredicate(name)) {
    return predicateMethod(call, std::move(receiver), tested, arguments);
  }
  if (tested.present() && (name == "is" || name == "as")) {
    refuse(call.offset, "write 'value {} {}' for this", name == "is" ? "istype" : name,
           nameOf(names_.resolve(tested)));
  }
  const Collection* collection = names_.asCollection(type);
  const bool set = collection != nullptr && collection->value == nullptr;
  if (tested.present() && !set) refuse(tested.offset, "{} takes no type", name);
  if (collection != nullptr) {
    Temporaries temporaries(frame_.slots);
    const Expression own = temporaries.add(std::move(receiver));
    return temporaries.around(set ? setMethod(call, own, tested, arguments, hint)
                                  : mapMethod(call, own, arguments, hint));
  }
  if (type->is(Kind::List) || type->is(Kind::String)) {
    if (name == "size" || name == "length" || name == "empty") requireCount(call, arguments, 0);
    if (name == "size" || name == "length") return sizeOf(std::move(receiver));
    if (name == "empty") return isEmpty(std::move(receiver));
  }
  if (type->is(Kind::List)) return listMethod(call, std::move(receiver), arguments, hint);
  if (type->isNumber() && name.starts_with("to")) {
    const Type target = names_.find(name.substr(2), call.offset);
    requireCount(call, arguments, 0);
    if (target != nullptr && target->isNumber()) return cast(std::move(receiver), target, call);
  }
  if (name == "min" || name == "max" || name == "abs") {
    requireCount(call, arguments, name == "abs" ? 0 : 1);
    if (name == "abs") return absolute(call, std::move(receiver), hint);
    Expression other =
        operand(arguments[0], withoutLiterals(type) == type ? Hint{type} : hint.soft());
    return extreme(call, std::move(receiver), std::move(other));
  }
  if (name != "append" && name != "concat" && name != "merge") refuseMethod(call, type, {});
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
    return map(std::move(list), arguments[0], hint);
  }
  Temporaries temporaries(frame_.slots);
  if (name != "reduce" && name != "reduceOrdered") {
    const Expression plain = temporaries.add(convert(std::move(list), withoutLiterals(type)));
    std::optional<Expression> result = sequenceMethod(call, plain, arguments);
    if (!result) refuseMethod(call, type, listMethods());
    return temporaries.around(std::move(*result));
  }
  requireCount(call, arguments, 2);
  if (arityOf(arguments[1]) != 3) {
    return reduce(call, std::move(list), arguments, hint, [&](Hint accumulator) {
      return closure(arguments[1], {accumulator.type, type->element()}, accumulator);
    });
  }
  list = temporaries.add(std::move(list));
  return temporaries.around(reduce(call, positionsOf(list), arguments, hint, [&](Hint accumulator) {
    return atPositions(list, arguments[1], {accumulator.type}, accumulator);
  }));
}

Expression Elaborator::map(Expression list, const Syntax& function, Hint hint) {
  const bool expected = hint.type != nullptr && hint.type->is(Kind::List);
  const Hint result{expected ? hint.type->element() : nullptr, expected && hint.firm};
  Temporaries temporaries(frame_.slots);
  Expression each;
  if (arityOf(function) == 2) {
    list = temporaries.add(std::move(list));
    each = atPositions(list, function, {}, result);
    list = positionsOf(list);
  } else {
    each = closure(function, {list.type->element()}, result);
  }
  if (each.type->result()->isNever()) refuse(function.offset, "this function never gives a value");
  const Type type = types_.list(each.type->result());
  return temporaries.around(apply(Operation::Map, type, std::move(list), std::move(each)));
}

Expression Elaborator::positionsOf(const Expression& list) {
  const Type size = primitive(Basic::Size);
  return apply(Operation::Range, types_.list(size), convert(integer(0), size), sizeOf(list));
}

/// `function` ends with an element and its position. The result ends with the position alone.
Expression Elaborator::atPositions(const Expression& list, const Syntax& function,
                                   std::vector<Type> before, Hint result) {
  before.push_back(primitive(Basic::Size));
  return lambda(before, [&](Expressions arguments) {
    arguments.insert(arguments.end() - 1,
                     apply(Operation::Get, list.type->element(), list, arguments.back()));
    return applied(function, std::move(arguments), result);
  });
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
Expression Elaborator::reduce(const Syntax& call, Expression list, Arguments arguments, Hint hint,
                              const StepMaker& maker) {
  const Syntax& start = arguments[0];
  const Syntax& step = arguments[1];
  if (isFunction(start) && !isFunction(step))
    refuse(start.offset, "the start comes first, as in {}(0, fn(accumulator, x) => ...)",
           call.text);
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
      Expression function = stepOf(maker, {candidate, !declared.empty()}, step.offset);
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

Expression Elaborator::stepOf(const StepMaker& maker, Hint accumulator, std::size_t offset) {
  for (int round = 0; round < kMaxWidenings; ++round) {
    Expression function = maker(accumulator);
    if (function.type->result() == accumulator.type) return function;
    const Type wider = join(types_, accumulator.type, function.type->result());
    accumulator = {wider, wider == accumulator.type};
  }
  refuse(offset, "the accumulator has no one type; give the parameter a type");
}

}  // namespace cinch::bosque
