#include "integration/hosts/dafny/program/simplify.h"

#include "integration/hosts/dafny/program/meaning.h"

namespace cinch::dafny {
namespace {

bool isZero(Expr expr) {
  return expr.is(Op::Number) && expr->number == 0;
}

Expr simplerSize(Expr size) {
  const Expr whole = size[0];
  if (!whole.has(Kind::Seq)) return size;
  switch (whole->op) {
    case Op::Take: return whole[1];
    case Op::Drop: return simplified(sizeOf(whole[0]) - whole[1]);
    case Op::Add: return simplified(sizeOf(whole[0]) + sizeOf(whole[1]));
    case Op::Update: return simplified(sizeOf(whole[0]));
    case Op::Create: return whole[0];
    case Op::Display: return size.bank().number(whole->operands.size());
    default: return sizeOf(whole);
  }
}

Expr simplerIndex(Expr index) {
  const Expr whole = index[0];
  if (whole.is(Op::Take)) return simplified(at(whole[0], index[1]));
  if (whole.is(Op::Drop)) return simplified(at(whole[0], whole[1] + index[1]));
  const bool listed = whole.is(Op::Display) && whole.has(Kind::Seq) && index[1].is(Op::Number);
  if (listed && index[1]->number >= 0 && index[1]->number < whole->operands.size())
    return whole[index[1]->number.get_num().get_ui()];
  return index;
}

/// Terms and numbers change sides where that makes it shorter.
Expr simplerComparison(Expr comparison) {
  Bank& bank = comparison.bank();
  const Expr a = comparison[0];
  const Expr b = comparison[1];
  if (comparison.is(Op::Equal) && a == b) return bank.truth(true);
  for (const auto& [known, other] : {std::pair(a, b), std::pair(b, a)}) {
    if (comparison.is(Op::Equal) && known.is(Op::Number) && known.has(Kind::Bool))
      return known.isTrue() ? other : negation(other);
  }
  if (!a.has(Kind::Int) || a.type() != b.type()) return comparison;
  Linear gap(a - b);
  if (gap.terms.empty())
    return bank.truth(comparison.is(Op::Equal) ? gap.constant == 0
                                               : gap.constant < (comparison.is(Op::Less) ? 0 : 1));
  if (comparison.is(Op::AtMost) && isZero(a) && b.isAny(Op::Size, Op::Length))
    return bank.truth(true);
  Linear left(zeroLike(a));
  Linear right = left;
  for (const auto& [atom, factor] : gap.terms) (factor > 0 ? left : right).add(atom, abs(factor));
  Op op = comparison->op;
  const bool twoSided = !left.terms.empty() && !right.terms.empty();
  if (twoSided && op != Op::Equal && gap.constant == (op == Op::Less ? -1 : 1)) {
    op = op == Op::Less ? Op::AtMost : Op::Less;
    gap.constant = 0;
  }
  const bool goesLeft = twoSided ? gap.constant > 0 : left.terms.empty();
  (goesLeft ? left : right).constant = goesLeft ? gap.constant : -gap.constant;
  const bool turns = op == Op::Equal && left.terms.empty();
  const Expr balanced =
      bank.make(op, bank.boolean, {(turns ? right : left).expr(), (turns ? left : right).expr()});
  if (op == Op::Less && balanced[0] == bank.number(-1))
    return simplified(atMost(zeroLike(a), balanced[1]));
  return balanced->size < comparison->size ? balanced : comparison;
}

Expr simpler(Expr expr) {
  Bank& bank = expr.bank();
  switch (expr->op) {
    case Op::Not: return negation(expr[0]);
    case Op::And: return allOf(bank, expr->operands);
    case Op::Or: return anyOf(bank, expr->operands);
    case Op::Implies: return expr[1].isFalse() ? negation(expr[0]) : implies(expr[0], expr[1]);
    case Op::Ite: return ite(expr[0], expr[1], expr[2]);
    case Op::Forall: return forall(expr->bound, expr[0]);
    case Op::Exists: return exists(expr->bound, expr[0]);
    case Op::Equal:
    case Op::Less:
    case Op::AtMost: return simplerComparison(expr);
    case Op::Add:
    case Op::Subtract: return expr.has(Kind::Int) ? Linear(expr).expr() : expr;
    case Op::Size: return simplerSize(expr);
    case Op::Index: return simplerIndex(expr);
    case Op::Drop: return isZero(expr[1]) ? expr[0] : expr;
    case Op::Is: return isBuiltBy(expr[0], expr->index);
    case Op::Field:
      if (!expr[0].is(Op::Construct) || !positionsOf(expr).contains(expr[0]->index)) return expr;
      return expr[0][positionsOf(expr).at(expr[0]->index)];
    case Op::Apply:
      if (!expr[0].is(Op::Lambda)) return expr;
      return Replacement(expr[0]->bound,
                         {expr->operands.begin() + 1, expr->operands.end()})(expr[0][1]);
    default: return expr;
  }
}

Expr computed(Expr expr, int depth) {
  return simplified(transformed(expr, [&](Expr part) {
    const auto isListed = [](Expr one) { return one.is(Op::Display) && one.has(Kind::Seq); };
    if (part.isAny(Op::Take, Op::Drop) && isListed(part[0]) && part[0]->operands.size() == 1 &&
        simplified(part[1]).is(Op::Number))
      return part.is(Op::Take) == isZero(simplified(part[1])) ? display(part.type(), {}) : part[0];
    if (part.is(Op::Equal) && isListed(part[0]) && isListed(part[1]) &&
        part[0]->operands.size() != part[1]->operands.size())
      return part.bank().truth(false);
    const auto isShown = [&](Expr one) { return one.is(Op::Construct) || isListed(one); };
    if (!part.is(Op::Call) || !part->callee->isRecursive || !part->callee->value || depth == 0 ||
        std::ranges::none_of(part->operands, isShown))
      return part;
    const Expr body = unfolded(part);
    return body.is(Op::Ite) && computed(body[0], 0).is(Op::Number)
               ? computed(simplified(computed(body, 0)), depth - 1)
               : part;
  }));
}

}  // namespace

Expr computed(Expr expr) {
  return computed(expr, 3);
}

void Linear::add(Expr expr, const mpz_class& factor) {
  if (expr.is(Op::Number)) {
    constant += factor * expr->number.get_num();
  } else if (expr.isAny(Op::Add, Op::Subtract)) {
    add(expr[0], factor);
    add(expr[1], expr.is(Op::Add) ? factor : mpz_class(-factor));
  } else if (expr.is(Op::Multiply) && (expr[0].is(Op::Number) || expr[1].is(Op::Number))) {
    const std::size_t fixed = expr[0].is(Op::Number) ? 0 : 1;
    add(expr[1 - fixed], factor * expr[fixed]->number.get_num());
  } else {
    const auto known = std::ranges::find(terms, expr, &std::pair<Expr, mpz_class>::first);
    (known == terms.end() ? terms.emplace_back(expr, 0) : *known).second += factor;
    std::erase_if(terms, [](const auto& term) { return term.second == 0; });
  }
}

mpz_class Linear::factorOf(Expr atom) const {
  const auto found = std::ranges::find(terms, atom, &std::pair<Expr, mpz_class>::first);
  return found == terms.end() ? 0 : found->second;
}

Expr Linear::expr() const {
  Bank& bank = *type->bank;
  Expr sum;
  mpz_class rest = constant;
  for (const bool positive : {true, false}) {
    for (const auto& [atom, factor] : terms) {
      if ((factor > 0) != positive) continue;
      const Expr multiple =
          abs(factor) == 1 ? atom : bank.number(mpz_class(abs(factor)), type) * atom;
      if (!sum && !positive) sum = bank.number(std::exchange(rest, 0), type);
      sum = !sum ? multiple : positive ? sum + multiple : sum - multiple;
    }
  }
  if (!sum || rest == 0) return sum ? sum : bank.number(rest, type);
  return rest > 0 ? sum + bank.number(rest, type) : sum - bank.number(mpz_class(-rest), type);
}

Expr Linear::solvedFor(Expr atom, Expr value) const {
  const mpz_class factor = factorOf(atom);
  if (abs(factor) != 1 || value.type() != type) return {};
  Linear solution(atom);
  solution.add(value - expr(), factor);
  return mentions(solution.expr(), atom) && !mentions(value, atom) ? Expr() : solution.expr();
}

std::optional<long> offsetBetween(Expr a, Expr b) {
  if (!a.has(Kind::Int) || a.type() != b.type()) return std::nullopt;
  const Linear gap(a - b);
  if (!gap.terms.empty() || !gap.constant.fits_sint_p()) return std::nullopt;
  return gap.constant.get_si();
}

Expr simplified(Expr expr) {
  constexpr std::size_t kLargest = 2000;
  if (expr->size > kLargest) return expr;
  // To Dafny two comprehensions are the same only if their texts have one shape.
  if (expr.isAny(Op::SetOf, Op::MapOf, Op::Lambda) || expr->operands.empty()) return expr;
  Exprs operands;
  for (const Expr operand : expr->operands) operands.push_back(simplified(operand));
  return simpler(with(expr, operands));
}

std::optional<Bound> boundIn(Expr comparison, Expr variable) {
  if (!comparison.isAny(Op::Less, Op::AtMost) || !variable.has(Kind::Int) ||
      comparison[0].type() != variable.type())
    return std::nullopt;
  const Linear gap(comparison[0] - comparison[1]);
  const Expr end = gap.solvedFor(variable, zeroLike(variable));
  if (!end) return std::nullopt;
  const bool upper = gap.factorOf(variable) > 0;
  return Bound{upper, end + (comparison.is(Op::Less) == upper ? 0 : 1)};
}

}  // namespace cinch::dafny
