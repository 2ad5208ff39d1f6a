#include "integration/verifier/engines/conditions/fields.h"

#include <algorithm>
#include <utility>

namespace cinch::verifier::conditions {
namespace {

constexpr int kDeepestField = 2;
constexpr unsigned kMostCases = 5;

}  // namespace

std::vector<std::pair<z3::expr, Exprs>> casesOf(const z3::expr& term, const Lists& lists) {
  z3::context& context = term.ctx();
  const z3::sort sort = term.get_sort();
  if (!sort.is_datatype() || lists.isList(term)) return {{context.bool_val(true), {term}}};
  std::vector<std::pair<z3::expr, Exprs>> cases;
  const unsigned count = Z3_get_datatype_sort_num_constructors(context, sort);
  for (unsigned i = 0; i < count && count <= kMostCases; ++i) {
    const z3::func_decl make(context, Z3_get_datatype_sort_constructor(context, sort, i));
    const z3::func_decl test(context, Z3_get_datatype_sort_recognizer(context, sort, i));
    Exprs& fields =
        cases.emplace_back(count == 1 ? context.bool_val(true) : test(term), Exprs()).second;
    for (unsigned j = 0; j < make.arity(); ++j) {
      fields.push_back(z3::func_decl(
          context, Z3_get_datatype_sort_constructor_accessor(context, sort, i, j))(term));
    }
  }
  return cases;
}

bool holdsItself(const z3::expr& term, const Lists& lists) {
  const auto nests = [&](const auto& shape) {
    return std::ranges::any_of(shape.second,
                               [&](const z3::expr& field) { return alike(field, term); });
  };
  return std::ranges::any_of(casesOf(term, lists), nests);
}

Exprs leavesOf(const Exprs& terms, const Lists& lists) {
  Exprs leaves;
  Exprs level = terms;
  for (int depth = 0; depth <= kDeepestField; ++depth) {
    for (const z3::expr& term : std::exchange(level, {})) {
      if (const auto cases = casesOf(term, lists);
          term.is_datatype() && !lists.isList(term) && cases.size() == 1) {
        level = joined(level, cases.front().second);
      } else {
        leaves.push_back(term);
      }
    }
  }
  return leaves;
}

}  // namespace cinch::verifier::conditions
