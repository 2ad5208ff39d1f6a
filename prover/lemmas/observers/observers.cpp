#include "prover/lemmas/observers/observers.h"

#include <algorithm>

namespace cinch {
namespace {

// Just above the operators in the path ordering, so that the user's functions are explained by
// them.
constexpr int kAppendRank = 90;
constexpr int kObserverRank = 150;
constexpr std::array kNames{"cinch.count",     "cinch.above",      "cinch.below",
                            "cinch.ascending", "cinch.descending", "cinch.append"};

void collectElements(Sort sort, std::vector<Sort>& seen, std::vector<Sort>& elements) {
  if (!addNew(seen, sort)) return;
  if (!sort->isContainer()) return elements.push_back(sort);
  for (const Symbol* constructor : sort->constructors) {
    for (const Sort field : constructor->domain) collectElements(field, seen, elements);
  }
}

/// The one sort of element that a container holds at any depth, or null.
Sort elementOf(Sort container) {
  std::vector<Sort> seen;
  std::vector<Sort> elements;
  if (container->isContainer()) collectElements(container, seen, elements);
  std::erase_if(elements, [](Sort sort) {
    return sort->isBool() || sort->kind == SortKind::Function ||
           (sort->constructors.size() == 1 && sort->base->domain.empty());
  });
  return elements.size() == 1 ? elements[0] : nullptr;
}

class Inventor {
 public:
  Inventor(Term goal, Session& session)
      : session_(session),
        bank_(session.bank),
        goal_(session.library.normalForm(goal)),
        functions_(session.definitions.reachableFrom(functionsOf(goal))) {
    for (const Symbol* function : functions_) {
      for (const Sort sort : function->domain) note(sort);
      note(function->range);
    }
  }

  Symbols run() {
    for (const Sort container : containers_) {
      if (needsAppend(container)) adopt(Observer::Append, container);
      if (!rearranges(elementOf(container))) continue;
      adopt(Observer::Count, container);
      for (const Observer order : {Observer::Ascending, Observer::Descending}) {
        if (!keepsOrder(order, elementOf(container))) continue;
        for (const Observer observer : {Observer::Above, Observer::Below, order}) {
          adopt(observer, container);
        }
      }
    }
    return adopted_;
  }

 private:
  void note(Sort sort) {
    if (elementOf(sort) != nullptr) addNew(containers_, sort);
  }

  /// Whether some function compares two elements, and some function builds a container of them.
  bool rearranges(Sort element) {
    const auto builds = [&](const Symbol* function) {
      return elementOf(function->range) == element;
    };
    if (std::ranges::none_of(functions_, builds)) return false;
    Terms bodies{goal_};
    for (const Symbol* function : functions_) {
      if (const Definition* definition = session_.definitions.find(function)) {
        bodies.push_back(definition->body);
      }
    }
    bool compares = false;
    while (!bodies.empty() && !compares) {
      visit(std::exchange(bodies, {}), [&](Term term) {
        if (term.symbol()->body) bodies.push_back(term.symbol()->body);
        const bool relates = term.arity() == 2 && !term.sort()->recursive && !term.sort()->isInt();
        compares = compares || (relates && std::ranges::all_of(term.arguments(), [&](Term side) {
                                  return side.sort() == element && !side.isGround();
                                }));
        return true;
      });
    }
    return compares;
  }

  /// Whether some value in the goal is always in that order, or some predicate says that it is.
  bool keepsOrder(Observer order, Sort element) {
    if (!element->isNumeric()) return false;
    const auto ordered = [&](Term value) {
      return bank_.make(define(order, value.sort()), {value});
    };
    const auto holdsElements = [&](Term term) {
      // Where no node has both an element and a part, every value is in order.
      return term.is(Op::Function) && elementOf(term.sort()) == element &&
             session_.tester.fails(ordered(bank_.standardVariable(term.sort(), 0)));
    };
    return std::ranges::any_of(
               subtermsWhere(goal_, holdsElements),
               [&](Term value) { return session_.tester.passes(ordered(value)); }) ||
           std::ranges::any_of(functions_, [&](const Symbol* function) {
             if (function->domain.size() != 1 || !function->range->isBool() ||
                 elementOf(function->domain[0]) != element) {
               return false;
             }
             const Term value = bank_.standardVariable(function->domain[0], 0);
             return session_.tester.fails(ordered(value)) &&
                    session_.tester.passes(implies(bank_.make(function, {value}), ordered(value)));
           });
  }

  /// Whether a function carries the list along while it recurses on something else, and none
  /// concatenates.
  bool needsAppend(Sort list) {
    if (consOf(list) == nullptr) return false;
    const bool carried = std::ranges::any_of(functions_, [&](const Symbol* function) {
      const Recursion* recursion = session_.library.recursionOf(function);
      return recursion != nullptr && function->range == list &&
             std::ranges::any_of(
                 recursiveCallsOf(recursion->component), [&](const RecursiveCall& call) {
                   return std::ranges::any_of(call.call.arguments(), [&](Term argument) {
                     return argument.sort() == list &&
                            (argument.is(Op::Constructor) || (call.tail && argument.hasCalls()));
                   });
                 });
    });
    const Terms lists{bank_.standardVariable(list, 0), bank_.standardVariable(list, 1)};
    return carried && std::ranges::none_of(functions_, [&](const Symbol* function) {
             return function->domain == sortsOf(lists) && function->range == list &&
                    session_.tester.passes(
                        equal(bank_.make(function, lists),
                              bank_.make(define(Observer::Append, list), lists)));
           });
  }

  void adopt(Observer observer, Sort container) {
    const Symbol* function = define(observer, container);
    if (holds(session_.library.invented(), function)) return;
    const auto first =
        std::ranges::find(session_.library.invented(), function->name, &Symbol::name);
    const int rank =
        observer == Observer::Append ? kAppendRank : kObserverRank + static_cast<int>(observer);
    session_.library.addInvented(
        function, first == session_.library.invented().end() ? function : *first, rank);
    adopted_.push_back(function);
  }

  const Symbol* define(Observer observer, Sort container) {
    const Symbol*& known = session_.observers[{static_cast<int>(observer), container}];
    if (known != nullptr) return known;
    const Term value = bank_.standardVariable(container, 0);
    Terms parameters{value};
    if (observer == Observer::Append) parameters.push_back(bank_.standardVariable(container, 1));
    if (observer < Observer::Ascending) {
      parameters.insert(parameters.begin(), bank_.standardVariable(elementOf(container), 0));
    }
    const Sort range = observer == Observer::Append  ? container
                       : observer == Observer::Count ? bank_.intSort()
                                                     : bank_.boolSort();
    known = session_.kernel.introduce(kNames.at(static_cast<std::size_t>(observer)),
                                      sortsOf(parameters), range);
    Term body;
    for (const Symbol* constructor : container->constructors) {
      const Term result = fold(observer, rebuilt(constructor, value), parameters);
      body = body ? ite(isBuiltBy(constructor, value), result, body) : result;
    }
    session_.kernel.define({known, parameters, body});
    return known;
  }

  /// The value of an observer at one constructor, from its fields.
  Term fold(Observer observer, Term node, const Terms& parameters) {
    const Sort element = elementOf(node.sort());
    if (observer == Observer::Append) {
      if (node.arity() == 0) return parameters[1];
      return mapArguments(node, [&](Term field) {
        return field.sort() == node.sort()
                   ? bank_.make(define(observer, node.sort()), {field, parameters[1]})
                   : field;
      });
    }
    Terms parts;
    for (const Term field : node.arguments()) {
      if (elementOf(field.sort()) == element) {
        Terms arguments = parameters;
        arguments.back() = field;
        parts.push_back(bank_.make(define(observer, field.sort()), arguments));
      } else if (field.sort() == element) {
        append(parts, atElement(observer, field, node, parameters[0]));
      }
    }
    return observer == Observer::Count ? sum(bank_, parts) : conjunction(bank_, parts);
  }

  Terms atElement(Observer observer, Term element, Term node, Term subject) {
    if (observer == Observer::Count) {
      return {ite(equal(subject, element), bank_.numeral(1), bank_.numeral(0))};
    }
    if (observer == Observer::Above) return {atMost(magnitude(subject), magnitude(element))};
    if (observer == Observer::Below) return {atMost(magnitude(element), magnitude(subject))};
    Terms bounds;
    for (const Term field : node.arguments()) {
      if (!node.sort()->inFamily(field.sort())) continue;
      bounds.push_back(bank_.make(
          define(observer == Observer::Ascending ? Observer::Above : Observer::Below, field.sort()),
          {element, field}));
    }
    return bounds;
  }

  Session& session_;
  TermBank& bank_;
  Term goal_;
  Symbols functions_;
  std::vector<Sort> containers_;
  Symbols adopted_;
};

}  // namespace

Symbols inventObservers(Term goal, Session& session) {
  if (!session.parameters.observers) return {};
  Symbols invented = Inventor(goal, session).run();
  append(invented, inventProjections(goal, session));
  append(invented, inventConstructions(goal, session));
  return invented;
}

const Symbol* observerOf(Observer observer, Sort container, const Session& session) {
  const auto found = session.observers.find({static_cast<int>(observer), container});
  return found != session.observers.end() && holds(session.library.invented(), found->second)
             ? found->second
             : nullptr;
}

}  // namespace cinch
