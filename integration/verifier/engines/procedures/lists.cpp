#include "integration/verifier/engines/procedures/lists.h"

#include <array>
#include <ranges>
#include <unordered_set>

namespace cinch::verifier::conditions {
namespace {

/// A position or a size up to this is spelt out in heads and tails.
constexpr int kSpeltOut = 3;

constexpr std::array kNames{"size",    "get",     "take", "drop",   "append",
                            "fill",    "range",   "sum",  "someOf", "allOf",
                            "indexOf", "countIf", "map",  "filter", "reduce"};

std::optional<int> smallNumeral(const z3::expr& term) {
  const auto value = valueOf(term);
  if (!value || *value < 0 || *value > kSpeltOut) return std::nullopt;
  return value->get_num().get_si();
}

z3::expr parameter(const std::string& name, const z3::sort& sort) {
  return sort.ctx().constant(name.c_str(), sort);
}

/// The largest subterms of `body` that hold a variable, and none of those that are `bound`.
Exprs capturedBy(const z3::expr& body, const Exprs& bound) {
  enum class Depends : std::uint8_t { OnNothing, OnOthers, OnBound };
  std::unordered_map<unsigned, Depends> known;
  const std::function<Depends(const z3::expr&)> classify = [&](const z3::expr& term) {
    if (const auto found = known.find(term.id()); found != known.end()) return found->second;
    Depends depends = Depends::OnNothing;
    if (isVariable(term)) depends = contains(bound, term) ? Depends::OnBound : Depends::OnOthers;
    for (const z3::expr& argument : argumentsOf(term)) {
      depends = std::max(depends, classify(argument));
    }
    return known[term.id()] = depends;
  };
  Exprs captured;
  walk({body}, [&](const z3::expr& term) {
    if (classify(term) == Depends::OnOthers) captured.push_back(term);
    return classify(term) == Depends::OnBound;
  });
  return captured;
}

}  // namespace

z3::expr Functor::at(const z3::expr& traversal, const z3::expr& element) const {
  Exprs arguments = argumentsOf(traversal);
  arguments.front() = element;
  return substituted(body, parameters, arguments);
}

std::optional<Exprs> Lists::elementsOf(z3::expr list) const {
  Exprs elements;
  for (; isCons(list).is_true(); list = tail(list)) elements.push_back(head(list));
  return isCons(list).is_false() ? std::optional(elements) : std::nullopt;
}

const Lists::Symbol* Lists::symbolOf(const z3::expr& term) const {
  const auto found = term.is_app() ? symbols_.find(term.decl().id()) : symbols_.end();
  return found == symbols_.end() ? nullptr : &found->second;
}

z3::expr Lists::apply(const Symbol& symbol, const z3::sort& list, const Exprs& arguments,
                      const z3::sort& range) {
  std::vector<unsigned> key{static_cast<unsigned>(symbol.function), list.id(), range.id()};
  if (symbol.functor) key.push_back(symbol.functor->body.id());
  if (!functions_.contains(key)) {
    Exprs parameters;
    for (const z3::expr& argument : arguments) {
      const std::string stem = isList(argument) ? "l" : "a";
      parameters.push_back(
          parameter(stem + std::to_string(parameters.size()), argument.get_sort()));
    }
    const z3::expr head =
        definitions_.declare(std::string("List.") + kNames.at(key.front()), parameters, range);
    functions_.emplace(key, head.decl());
    symbols_.emplace(head.decl().id(), symbol);
    definitions_.add({head, bodyOf(symbol, head), true});
  }
  return verifier::call(functions_.at(key), arguments);
}

z3::expr Lists::call(ListFunction function, const z3::sort& list, const Exprs& arguments) {
  const bool element = function == ListFunction::Get || function == ListFunction::Sum;
  return apply({function}, list, arguments,
               function == ListFunction::Size ? list.ctx().int_sort()
               : element                      ? sorts_.listOf(list)->back().fields.front().range()
                                              : list);
}

z3::expr Lists::bodyOf(const Symbol& symbol, const z3::expr& head) {
  if (symbol.function >= ListFunction::Sum) return traversalBody(symbol, head);
  const z3::func_decl self = head.decl();
  const z3::expr a = head.arg(0);
  if (symbol.function == ListFunction::Size) {
    return z3::ite(isCons(a), 1 + self(tail(a)), a.ctx().int_val(0));
  }
  const z3::expr b = head.arg(1);
  switch (symbol.function) {
    case ListFunction::Get:
      return z3::ite(isCons(a), z3::ite(b <= 0, this->head(a), self(tail(a), b - 1)),
                     z3::model(a.ctx()).eval(fresh("any", head.get_sort()), true));
    case ListFunction::Take:
      return z3::ite(isCons(b),
                     z3::ite(a <= 0, nil(b.get_sort()), cons(this->head(b), self(a - 1, tail(b)))),
                     nil(b.get_sort()));
    case ListFunction::Drop:
      return z3::ite(isCons(b), z3::ite(a <= 0, b, self(a - 1, tail(b))), nil(b.get_sort()));
    case ListFunction::Append: return z3::ite(isCons(a), cons(this->head(a), self(tail(a), b)), b);
    case ListFunction::Fill: return z3::ite(a <= 0, nil(head.get_sort()), cons(b, self(a - 1, b)));
    default: return z3::ite(b <= a, nil(head.get_sort()), cons(a, self(a + 1, b)));
  }
}

z3::expr Lists::rangeFromItsEnd(const z3::expr& range) {
  const z3::expr empty = nil(range.get_sort());
  const z3::expr last = range.arg(1) - 1;
  return z3::ite(range.arg(1) <= range.arg(0), empty,
                 append(range.decl()(range.arg(0), last), cons(last, empty)));
}

z3::expr Lists::traversalBody(const Symbol& symbol, const z3::expr& head) {
  z3::context& context = head.ctx();
  const z3::expr list = head.arg(0);
  const z3::expr first = this->head(list);
  const z3::expr image = symbol.functor ? symbol.functor->at(head, first) : first;
  Exprs arguments = argumentsOf(head);
  arguments[0] = tail(list);
  if (symbol.function == ListFunction::Reduce) arguments[1] = image;
  const z3::expr rest = verifier::call(head.decl(), arguments);
  const auto cases = [&](const z3::expr& step, const z3::expr& base) {
    return z3::ite(isCons(list), step, base);
  };
  switch (symbol.function) {
    case ListFunction::Sum: return cases(first + rest, context.num_val(0, head.get_sort()));
    case ListFunction::SomeOf: return cases(image || rest, context.bool_val(false));
    case ListFunction::AllOf: return cases(image && rest, context.bool_val(true));
    case ListFunction::IndexOf:
      return cases(z3::ite(image, context.int_val(0), 1 + rest), context.int_val(0));
    case ListFunction::CountIf: return cases(z3::ite(image, 1 + rest, rest), context.int_val(0));
    case ListFunction::Map: return cases(cons(image, rest), nil(head.get_sort()));
    case ListFunction::Filter:
      return cases(z3::ite(image, cons(first, rest), rest), nil(head.get_sort()));
    default: return cases(rest, head.arg(1));
  }
}

z3::expr Lists::traverse(ListFunction function, const z3::expr& list, const z3::expr& body,
                         const z3::expr& element, const std::optional<z3::expr>& accumulator,
                         const z3::sort& range) {
  Exprs own{element};
  if (accumulator) own.push_back(*accumulator);
  own = joined(own, capturedBy(body, own));
  Exprs parameters;
  for (const z3::expr& term : own) {
    parameters.push_back(parameter("x" + std::to_string(parameters.size()), term.get_sort()));
  }
  const Functor functor{substituted(body, own, parameters), parameters};
  own.front() = list;
  return apply({function, functor}, list.get_sort(), own, range);
}

z3::expr Lists::sibling(const z3::expr& traversal, ListFunction function, const z3::sort& range) {
  return apply({function, symbolOf(traversal)->functor}, traversal.arg(0).get_sort(),
               argumentsOf(traversal), range);
}

z3::expr Lists::size(const z3::expr& list) {
  if (const auto elements = elementsOf(list)) return numeral(list.ctx(), elements->size());
  return call(ListFunction::Size, list.get_sort(), {list});
}

z3::expr Lists::get(const z3::expr& list, const z3::expr& position) {
  return smallNumeral(position) ? head(drop(position, list))
                                : call(ListFunction::Get, list.get_sort(), {list, position});
}

z3::expr Lists::drop(const z3::expr& count, const z3::expr& list) {
  const auto known = smallNumeral(count);
  if (!known) return call(ListFunction::Drop, list.get_sort(), {count, list});
  z3::expr rest = list;
  for (int i = 0; i < *known; ++i) rest = tail(rest);
  return rest;
}

z3::expr Lists::append(const z3::expr& first, const z3::expr& second) {
  const auto elements = elementsOf(first);
  if (!elements) return call(ListFunction::Append, first.get_sort(), {first, second});
  z3::expr result = second;
  for (const z3::expr& element : *elements | std::views::reverse) result = cons(element, result);
  return result;
}

std::optional<z3::expr> Lists::hasAtLeast(const z3::expr& size, const z3::expr& count,
                                          int more) const {
  const Symbol* symbol = symbolOf(size);
  const auto known = smallNumeral(count);
  if (symbol == nullptr || symbol->function != ListFunction::Size || !known) return std::nullopt;
  z3::expr formula = size.ctx().bool_val(true);
  z3::expr rest = size.arg(0);
  for (int i = 0; i < *known + more; ++i, rest = tail(rest)) formula = both(formula, isCons(rest));
  return formula;
}

z3::expr Lists::atMost(const z3::expr& a, const z3::expr& b) const {
  if (const auto formula = hasAtLeast(b, a, 0)) return *formula;
  if (const auto formula = hasAtLeast(a, b, 1)) return negated(*formula);
  if (valueOf(a) && valueOf(b)) return a.ctx().bool_val(*valueOf(a) <= *valueOf(b));
  return z3::eq(a, b) ? a.ctx().bool_val(true) : a <= b;
}

z3::expr Lists::less(const z3::expr& a, const z3::expr& b) const {
  return negated(atMost(b, a));
}

z3::expr Lists::equal(const z3::expr& a, const z3::expr& b) const {
  return hasAtLeast(a, b, 0) || hasAtLeast(b, a, 0) ? both(atMost(b, a), atMost(a, b)) : a == b;
}

}  // namespace cinch::verifier::conditions
