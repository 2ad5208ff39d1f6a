#include "integration/verifier/engines/logic/formulas.h"

#include <algorithm>
#include <unordered_set>

namespace cinch::verifier {

z3::expr negated(const z3::expr& formula) {
  if (formula.is_true() || formula.is_false()) return formula.ctx().bool_val(formula.is_false());
  return formula.is_not() ? formula.arg(0) : !formula;
}

z3::expr both(const z3::expr& a, const z3::expr& b) {
  if (a.is_true() || b.is_false() || z3::eq(a, b)) return b;
  return b.is_true() || a.is_false() ? a : a && b;
}

z3::expr either(const z3::expr& a, const z3::expr& b) {
  if (a.is_false() || b.is_true() || z3::eq(a, b)) return b;
  return b.is_false() || a.is_true() ? a : a || b;
}

z3::expr implied(const z3::expr& premise, const z3::expr& conclusion) {
  return either(negated(premise), conclusion);
}

z3::expr choose(const z3::expr& condition, const z3::expr& yes, const z3::expr& no) {
  if (condition.is_true() || z3::eq(yes, no)) return yes;
  if (condition.is_false()) return no;
  if (yes.is_true()) return either(condition, no);
  if (yes.is_false()) return both(negated(condition), no);
  if (no.is_true()) return implied(condition, yes);
  return no.is_false() ? both(condition, yes) : z3::ite(condition, yes, no);
}

z3::expr allOf(z3::context& context, const Exprs& formulas) {
  if (formulas.size() > 1) return z3::mk_and(vectorOf(context, formulas));
  return formulas.empty() ? context.bool_val(true) : formulas.front();
}

Exprs conjunctsOf(const z3::expr& formula) {
  Exprs conjuncts;
  Exprs kept;
  std::unordered_set<unsigned> seen;
  for (Exprs pending{formula}; !pending.empty();) {
    const z3::expr next = kept.emplace_back(pending.back());
    pending.pop_back();
    if (next.is_true() || !seen.insert(next.id()).second) continue;
    const bool neither = next.is_not() && next.arg(0).is_or();
    if (!next.is_and() && !neither) {
      conjuncts.push_back(next);
      continue;
    }
    const z3::expr group = neither ? next.arg(0) : next;
    for (unsigned i = group.num_args(); i-- > 0;) {
      pending.push_back(neither ? negated(group.arg(i)) : group.arg(i));
    }
  }
  return conjuncts;
}

z3::expr magnitude(const z3::expr& number) {
  return z3::ite(number >= 0, number, -number);
}

z3::expr numeral(z3::context& context, const mpz_class& number) {
  return context.int_val(number.get_str().c_str());
}

std::optional<mpq_class> valueOf(const z3::expr& term) {
  if (!applies(term, Z3_OP_ANUM)) return std::nullopt;
  return mpq_class(Z3_get_numeral_string(term.ctx(), term));
}

z3::expr_vector vectorOf(z3::context& context, std::span<const z3::expr> terms) {
  z3::expr_vector vector(context);
  for (const z3::expr& term : terms) vector.push_back(term);
  return vector;
}

z3::expr call(const z3::func_decl& function, std::span<const z3::expr> arguments) {
  return function(static_cast<unsigned>(arguments.size()), arguments.data());
}

z3::func_decl declare(const std::string& name, const Exprs& arguments, const z3::sort& range) {
  z3::sort_vector domain(range.ctx());
  for (const z3::expr& argument : arguments) domain.push_back(argument.get_sort());
  return range.ctx().function(name.c_str(), domain, range);
}

z3::expr fresh(const char* name, const z3::sort& sort) {
  return {sort.ctx(), Z3_mk_fresh_const(sort.ctx(), name, sort)};
}

Exprs argumentsOf(const z3::expr& term) {
  Exprs arguments;
  for (unsigned i = 0; term.is_app() && i < term.num_args(); ++i) arguments.push_back(term.arg(i));
  return arguments;
}

Exprs joined(Exprs first, const Exprs& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool contains(const Exprs& terms, const z3::expr& term) {
  return std::ranges::any_of(terms, [&](const z3::expr& other) { return z3::eq(other, term); });
}

void walk(const Exprs& roots, const std::function<bool(const z3::expr&)>& action) {
  std::unordered_set<unsigned> seen;
  for (Exprs pending(roots.rbegin(), roots.rend()); !pending.empty();) {
    const z3::expr next = pending.back();
    pending.pop_back();
    if (!seen.insert(next.id()).second || !action(next) || !next.is_app()) continue;
    for (unsigned i = next.num_args(); i-- > 0;) pending.push_back(next.arg(i));
  }
}

bool occursIn(const z3::expr& part, const z3::expr& whole) {
  bool found = false;
  walk({whole}, [&](const z3::expr& term) { return !(found = found || z3::eq(term, part)); });
  return found;
}

bool isPlain(const z3::expr& term) {
  constexpr std::size_t kLargest = 120;
  std::size_t count = 0;
  walk({term}, [&](const z3::expr& part) {
    return (count += part.is_ite() ? kLargest + 1 : 1) <= kLargest;
  });
  return count <= kLargest;
}

bool isOver(const Exprs& variables, const z3::expr& term) {
  bool over = true;
  walk({term}, [&](const z3::expr& part) {
    return over = over && (!isVariable(part) || contains(variables, part));
  });
  return over;
}

Exprs substituted(const Exprs& terms, const Exprs& from, const Exprs& to, bool simplify) {
  if (terms.empty()) return {};
  z3::context& context = terms.front().ctx();
  const z3::expr all =
      substituted(call(declare("all of", terms, context.bool_sort()), terms), from, to);
  return argumentsOf(simplify ? all.simplify() : all);
}

z3::expr substituted(const z3::expr& term, const Exprs& from, const Exprs& to) {
  if (std::ranges::equal(from, to,
                         [](const z3::expr& a, const z3::expr& b) { return z3::eq(a, b); })) {
    return term;
  }
  return z3::expr(term).substitute(vectorOf(term.ctx(), from), vectorOf(term.ctx(), to));
}

}  // namespace cinch::verifier
