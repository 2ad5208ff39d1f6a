// Sets and maps. Each is the list of its elements or entries in the order of the keys, so that
// equal collections are equal values. Only what is here makes one, and it keeps that order.
#include <algorithm>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {
namespace {

const std::vector<std::string>& setMethods() {
  static const std::vector<std::string> kAll{
      "size",   "empty",  "has",           "contains",   "someOf",     "allOf",
      "noneOf", "count",  "countIf",       "find",       "sum",        "min",
      "max",    "reduce", "reduceOrdered", "filter",     "map",        "add",
      "remove", "union",  "intersection",  "difference", "isSubsetOf", "toList"};
  return kAll;
}

const std::vector<std::string>& mapMethods() {
  static const std::vector<std::string> kAll{
      "size",   "empty", "has",     "get",    "tryGet",  "set",    "add",
      "remove", "union", "keys",    "values", "entries", "someOf", "allOf",
      "noneOf", "count", "countIf", "filter", "map",     "reduce", "reduceOrdered"};
  return kAll;
}

}  // namespace

Expression Elaborator::wrapped(const Collection& collection, Expression list) {
  return apply(Operation::Construct, collection.type, convert(std::move(list), collection.list()));
}

/// Of elements or entries in any order.
Expression Elaborator::collect(const Collection& collection, Expression list) {
  const Expression none{Operation::Construct, collection.list()};
  if (list.is(Operation::Construct) && list.operands.size() < 2)
    return wrapped(collection, std::move(list));
  return wrapped(collection, collection.value == nullptr
                                 ? supplied("addAll", {collection.key}, {none, std::move(list)})
                                 : supplied("setAll", {collection.key, collection.value},
                                            {none, std::move(list)}));
}

Expression Elaborator::setMethod(const Syntax& call, const Expression& set, const Syntax& tested,
                                 Arguments arguments, Hint hint) {
  const std::string& name = call.text;
  const Collection& own = *names_.asCollection(set.type);
  const auto listIn = [&](Expression any) { return part(std::move(any), own.type->labels[0]); };
  if (std::ranges::count(setMethods(), name) == 0) refuseMethod(call, set.type, setMethods());
  if (tested.present() && !takesPredicate(name)) refuse(tested.offset, "{} takes no type", name);
  if (name == "toList") {
    requireCount(call, arguments, 0);
    return listIn(set);
  }
  const bool onElement = name == "add" || name == "remove";
  if (onElement || name == "union" || name == "intersection" || name == "difference" ||
      name == "isSubsetOf") {
    requireCount(call, arguments, 1);
    Expression result = supplied(name == "union" ? "addAll" : name, {own.key},
                                 {listIn(set), onElement ? check(arguments[0], own.key)
                                                         : listIn(check(arguments[0], set.type))});
    return name == "isSubsetOf" ? std::move(result) : wrapped(own, std::move(result));
  }
  if (name != "map" && name != "filter") return method(call, listIn(set), tested, arguments, hint);
  const Collection* expected = names_.asCollection(hint.type);
  Expression list =
      method(call, listIn(set), tested, arguments,
             {expected == nullptr ? nullptr : expected->list(), expected != nullptr && hint.firm});
  const Collection& made =
      names_.collectionOf(withoutLiterals(list.type->element()), nullptr, call.offset);
  return name == "map" ? collect(made, std::move(list)) : wrapped(made, std::move(list));
}

/// `function` ends with a key and its value. The result ends with their entry.
Expression Elaborator::onEntries(const Collection& map, const Syntax& function,
                                 std::vector<Type> before, Hint result) {
  before.push_back(map.list()->element());
  return lambda(before, [&](Expressions arguments) {
    const Expression entry = std::exchange(arguments.back(), part(arguments.back(), "0"));
    arguments.push_back(part(entry, "1"));
    return applied(function, std::move(arguments), result);
  });
}

/// The methods whose first argument is a key.
std::optional<Expression> Elaborator::keyMethod(const Syntax& call, const Expression& map,
                                                Arguments arguments) {
  const std::string& name = call.text;
  const bool writes = name == "set" || name == "add";
  if (!writes && name != "has" && name != "get" && name != "tryGet" && name != "remove")
    return std::nullopt;
  requireCount(call, arguments, writes ? 2 : 1);
  const Collection& own = *names_.asCollection(map.type);
  Temporaries temporaries(frame_.slots);
  Expressions operands{part(map, own.type->labels[0]),
                       temporaries.add(check(arguments[0], own.key))};
  const auto use = [&](const char* function) {
    return supplied(function, {own.key, own.value}, operands);
  };
  Expression result = use("hasKey");
  if (writes) operands.push_back(temporaries.add(check(arguments[1], own.value)));
  if (name == "get") {
    result = provided(std::move(result), use("valueAt"), call, "the map has no such key");
  } else if (name == "tryGet") {
    result =
        convert(choice(std::move(result), use("valueAt"), constant({primitive(Basic::None), {}})),
                searchResult(types_, own.value));
  } else if (name == "add") {
    result = provided(apply(Operation::Not, primitive(Basic::Bool), std::move(result)),
                      wrapped(own, use("addEntry")), call, "the map already has this key");
  } else if (name != "has") {
    result = wrapped(own, use(writes ? "setEntry" : "removeEntry"));
  }
  return temporaries.around(std::move(result));
}

Expression Elaborator::mapMethod(const Syntax& call, const Expression& map, Arguments arguments,
                                 Hint hint) {
  const std::string& name = call.text;
  if (std::ranges::count(mapMethods(), name) == 0) refuseMethod(call, map.type, mapMethods());
  if (std::optional<Expression> result = keyMethod(call, map, arguments)) return std::move(*result);
  const Collection& own = *names_.asCollection(map.type);
  Expression entries = part(map, own.type->labels[0]);
  const auto each = [&](const std::function<Expression(const Expression& entry)>& image) {
    Expression function =
        lambda({entries.type->element()}, [&](const Expressions& x) { return image(x[0]); });
    const Type type = types_.list(function.type->result());
    return apply(Operation::Map, type, entries, std::move(function));
  };
  if (name == "size" || name == "empty") return method(call, entries, {}, arguments, hint);
  if (name == "entries" || name == "keys" || name == "values") {
    requireCount(call, arguments, 0);
    if (name == "entries") return entries;
    Expression list =
        each([&](const Expression& entry) { return part(entry, name == "keys" ? "0" : "1"); });
    return name == "keys"
               ? wrapped(names_.collectionOf(own.key, nullptr, call.offset), std::move(list))
               : std::move(list);
  }
  requireCount(call, arguments, name.starts_with("reduce") ? 2 : 1);
  if (name.starts_with("reduce")) {
    return reduce(call, entries, arguments, hint, [&](Hint accumulator) {
      return onEntries(own, arguments[1], {accumulator.type}, accumulator);
    });
  }
  if (name == "union")
    return wrapped(own,
                   supplied("setAll", {own.key, own.value},
                            {entries, part(check(arguments[0], map.type), own.type->labels[0])}));
  if (name != "map") {
    Expression result =
        traversal(call, entries, onEntries(own, arguments[0], {}, {primitive(Basic::Bool), true}));
    return name == "filter" ? wrapped(own, std::move(result)) : std::move(result);
  }
  const Collection* expected = names_.asCollection(hint.type);
  const Type wanted = expected == nullptr ? nullptr : expected->value;
  Expression list = each([&](const Expression& entry) {
    Expression value = applied(arguments[0], {part(entry, "0"), part(entry, "1")},
                               {wanted, wanted != nullptr && hint.firm});
    if (value.type->isNever()) refuse(arguments[0].offset, "this function never gives a value");
    return assemble(Kind::Tuple, {{"0", part(entry, "0")}, {"1", std::move(value)}});
  });
  const Type value = withoutLiterals(list.type->element()->parts[1]);
  return wrapped(names_.collectionOf(own.key, value, call.offset), std::move(list));
}

}  // namespace cinch::bosque
