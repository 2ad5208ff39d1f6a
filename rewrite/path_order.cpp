#include "rewrite/path_order.h"

#include <algorithm>
#include <tuple>

#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// The comparison is exponential at worst. Past this many steps it answers "not greater".
constexpr int kFuel = 20000;

int tierOf(const Symbol* symbol) {
  switch (symbol->op) {
    case Op::Numeral:
    case Op::Element:
    case Op::True:
    case Op::False: return 0;
    case Op::Constructor: return symbol->domain.empty() ? 0 : 2;
    case Op::Closure: return 2;
    case Op::Selector:
    case Op::Size:
    case Op::Apply: return 3;
    case Op::Function:
    case Op::Forall: return 4;
    default: return 1;
  }
}

}  // namespace

int PathOrder::rankOf(const Symbol* function) const {
  const auto found = ranks_.find(function);
  return found == ranks_.end() ? 0 : found->second;
}

const Symbol* PathOrder::headOf(Term term) const {
  const auto found = representatives_.find(term.symbol());
  return found == representatives_.end() ? term.symbol() : found->second;
}

bool PathOrder::precedes(const Symbol* a, const Symbol* b) const {
  return std::tuple(tierOf(a), rankOf(a), a->id) < std::tuple(tierOf(b), rankOf(b), b->id);
}

bool PathOrder::greater(Term a, Term b) const {
  int fuel = kFuel;
  return greater(a, b, fuel);
}

bool PathOrder::greater(Term a, Term b, int& fuel) const {
  if (a == b || a.is(Op::Variable) || --fuel < 0) return false;
  if (b.is(Op::Variable)) return occursIn(b, a);
  const bool headWins =
      headOf(a) == headOf(b) ? greaterArguments(a, b, fuel) : precedes(headOf(b), headOf(a));
  if (headWins) {
    return std::ranges::all_of(b.arguments(), [&](Term part) { return greater(a, part, fuel); });
  }
  return std::ranges::any_of(a.arguments(),
                             [&](Term part) { return part == b || greater(part, b, fuel); });
}

bool PathOrder::greaterArguments(Term a, Term b, int& fuel) const {
  if (a.arity() != b.arity()) return a.arity() > b.arity();
  for (std::size_t step = 0; step < a.arity(); ++step) {
    const std::size_t i = rightToLeft_ ? a.arity() - 1 - step : step;
    if (a[i] != b[i]) return greater(a[i], b[i], fuel);
  }
  return false;
}

}  // namespace cinch
