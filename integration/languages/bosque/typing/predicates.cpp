// The methods of lists that take a predicate.
#include <algorithm>
#include <set>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

bool Elaborator::takesPredicate(const std::string& name) {
  static const std::set<std::string> kNames{"contains",  "has",     "someOf",  "allOf",
                                            "noneOf",    "countIf", "count",   "filter",
                                            "findIndex", "find",    "findLast"};
  return kNames.contains(name);
}

/// The predicate is a function, a value to compare with, or a type to test for. One that takes a
/// position too goes through the positions.
Expression Elaborator::predicateMethod(const Syntax& call, Expression list, const Syntax& tested,
                                       Arguments arguments) {
  requireCount(call, arguments, tested.present() ? 0 : 1);
  const Hint boolean{primitive(Basic::Bool), true};
  const Type element = list.type->element();
  Temporaries temporaries(frame_.slots);
  list = temporaries.add(std::move(list));
  const bool indexed = !tested.present() && arityOf(arguments[0]) == 2;
  Expression predicate;
  Type kept = element;
  if (tested.present()) {
    std::vector<Type> members = membersOf(names_.resolve(tested));
    std::erase_if(members, [&](Type member) { return !hasMember(element, member); });
    if (members.empty()) refuse(tested.offset, "no element of {} has this type", nameOf(list.type));
    kept = types_.unionOf(members);
    predicate = lambda({element}, [&](const Expressions& x) { return isType(x[0], kept); });
  } else if (isFunction(arguments[0])) {
    predicate = indexed ? atPositions(list, arguments[0], {}, boolean)
                        : closure(arguments[0], {element}, boolean);
  } else {
    const Expression wanted = temporaries.add(data(arguments[0], {element}));
    predicate = lambda({element}, [&](const Expressions& x) {
      return equality(x[0], wanted, arguments[0].offset);
    });
  }
  const Expression range = indexed ? positionsOf(list) : list;
  const auto elementAt = [&](const Expression& x) {
    return indexed ? apply(Operation::Get, element, list, x) : convert(x, kept);
  };
  Expression result = traversal(call, range, predicate);
  if (call.text == "filter" && (indexed || kept != element)) {
    result = apply(
        Operation::Map, types_.list(kept), std::move(result),
        lambda({range.type->element()}, [&](const Expressions& x) { return elementAt(x[0]); }));
  } else if (call.text == "find" || call.text == "findLast") {
    if (indexed) {
      const Type none = primitive(Basic::None);
      const Type size = primitive(Basic::Size);
      const Expression found =
          temporaries.add(convert(std::move(result), searchResult(types_, size)));
      result = choice(isType(found, none), constant({none, {}}), elementAt(convert(found, size)));
    }
    result = convert(std::move(result), searchResult(types_, kept));
  }
  return temporaries.around(std::move(result));
}

Expression Elaborator::traversal(const Syntax& call, const Expression& list,
                                 const Expression& predicate) {
  const std::string& name = call.text;
  const Type boolean = primitive(Basic::Bool);
  if (name == "filter") return apply(Operation::Filter, list.type, list, predicate);
  if (name.starts_with("count"))
    return apply(Operation::CountIf, primitive(Basic::Size), list, predicate);
  if (name.starts_with("find")) return search(call, list, predicate);
  Expression found =
      apply(name == "allOf" ? Operation::AllOf : Operation::SomeOf, boolean, list, predicate);
  return name == "noneOf" ? apply(Operation::Not, boolean, std::move(found)) : std::move(found);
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

}  // namespace cinch::bosque
