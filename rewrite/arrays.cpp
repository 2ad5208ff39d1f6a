#include "rewrite/arrays.h"

#include <algorithm>
#include <array>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

constexpr std::array kPointwiseNames{"union",      "intersection", "setminus",
                                     "complement", "cinch.map",    "cinch.array"};

Term applied(Term function, const Terms& arguments) {
  return function.is(Op::Closure) ? bodyAt(function, arguments) : application(function, arguments);
}

/// The index and the element of the result; empty if the sorts do not fit.
std::vector<Sort> shapeOfResult(Pointwise operation, const std::vector<Sort>& sorts) {
  if (sorts.empty()) return {};
  const bool takesFunction = operation == Pointwise::Map || operation == Pointwise::Tabulate;
  if (sorts[0]->kind != (takesFunction ? SortKind::Function : SortKind::Array)) return {};
  const std::vector<Sort>& rank = sorts[0]->arguments;
  if (operation == Pointwise::Tabulate)
    return sorts.size() == 1 && rank.size() == 2 ? rank : std::vector<Sort>();
  if (operation != Pointwise::Map) {
    const bool fits = rank[1]->isBool() && sorts.back() == sorts[0] &&
                      sorts.size() == (operation == Pointwise::Complement ? 1U : 2U);
    return fits ? rank : std::vector<Sort>();
  }
  if (sorts.size() != rank.size()) return {};
  for (std::size_t i = 1; i < sorts.size(); ++i) {
    if (sorts[i]->kind != SortKind::Array ||
        sorts[i]->arguments != std::vector{sorts[1]->arguments[0], rank[i - 1]})
      return {};
  }
  return {sorts[1]->arguments[0], rank.back()};
}

}  // namespace

const char* nameOf(Pointwise operation) {
  return kPointwiseNames.at(static_cast<std::size_t>(operation));
}

std::optional<Pointwise> pointwiseNamed(const std::string& name) {
  const auto* found = std::ranges::find(kPointwiseNames, name);
  if (found == kPointwiseNames.end()) return std::nullopt;
  return static_cast<Pointwise>(found - kPointwiseNames.begin());
}

Pointwise operationOf(Term pointwise) {
  return pointwiseNamed(pointwise.symbol()->name).value();
}

Term pointwise(Pointwise operation, const Terms& arguments) {
  const std::vector<Sort> domain = sortsOf(arguments);
  const std::vector<Sort> shape = shapeOfResult(operation, domain);
  if (shape.empty())
    throw IllFormed(std::string("'") + nameOf(operation) +
                    "' does not take arguments of these sorts");
  TermBank& bank = arguments[0].bank();
  return bank.make(bank.builtin(Op::Theory, domain, bank.sort(SortKind::Array, "Array", shape),
                                nameOf(operation)),
                   arguments);
}

Term select(Term array, Term index) {
  const Sort sort = array.sort();
  return array.bank().make(
      array.bank().builtin(Op::Select, {sort, sort->arguments[0]}, sort->arguments[1]),
      {array, index});
}

Term elementOf(Term pointwise, Term index) {
  const auto at = [&](std::size_t position) { return select(pointwise[position], index); };
  switch (operationOf(pointwise)) {
    case Pointwise::Union: return either(at(0), at(1));
    case Pointwise::Intersection: return both(at(0), at(1));
    case Pointwise::Difference: return both(at(0), negation(at(1)));
    case Pointwise::Complement: return negation(at(0));
    case Pointwise::Tabulate: return applied(pointwise[0], {index});
    case Pointwise::Map: break;
  }
  Terms elements;
  for (std::size_t i = 1; i < pointwise.arity(); ++i) elements.push_back(at(i));
  return applied(pointwise[0], elements);
}

}  // namespace cinch
