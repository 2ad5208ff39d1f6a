// Building and walking Z3 expressions. The builders fold truth values and equal operands.
#pragma once

#include <gmpxx.h>
#include <z3++.h>

#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

namespace cinch::verifier {

using Exprs = std::vector<z3::expr>;

z3::expr negated(const z3::expr& formula);
z3::expr both(const z3::expr& a, const z3::expr& b);
z3::expr either(const z3::expr& a, const z3::expr& b);
z3::expr implied(const z3::expr& premise, const z3::expr& conclusion);
z3::expr choose(const z3::expr& condition, const z3::expr& yes, const z3::expr& no);
z3::expr allOf(z3::context& context, const Exprs& formulas);
/// Looks through `and`, and through `not` of `or`. Each is listed once.
Exprs conjunctsOf(const z3::expr& formula);

/// In place of `z3::abs`, which in 4.8.12 uses a term after freeing it if Clang compiles it.
z3::expr magnitude(const z3::expr& number);
z3::expr numeral(z3::context& context, const mpz_class& number);
/// Nothing unless it is an integer or a real numeral.
std::optional<mpq_class> valueOf(const z3::expr& term);

z3::expr_vector vectorOf(z3::context& context, std::span<const z3::expr> terms);
z3::expr call(const z3::func_decl& function, std::span<const z3::expr> arguments);
/// A function of the sorts of `arguments`.
z3::func_decl declare(const std::string& name, const Exprs& arguments, const z3::sort& range);
/// A constant like no other.
z3::expr fresh(const char* name, const z3::sort& sort);
Exprs argumentsOf(const z3::expr& term);
Exprs joined(Exprs first, const Exprs& second);

inline bool applies(const z3::expr& term, Z3_decl_kind kind) {
  return term.is_app() && term.decl().decl_kind() == kind;
}
inline bool applies(const z3::expr& term, const z3::func_decl& function) {
  return term.is_app() && z3::eq(term.decl(), function);
}
inline bool isVariable(const z3::expr& term) {
  return applies(term, Z3_OP_UNINTERPRETED) && term.num_args() == 0;
}
bool contains(const Exprs& terms, const z3::expr& term);
inline bool alike(const z3::expr& a, const z3::expr& b) {
  return z3::eq(a.get_sort(), b.get_sort());
}

/// Calls `action` once on each subterm, outermost first, and goes into those where it says true.
void walk(const Exprs& roots, const std::function<bool(const z3::expr&)>& action);
bool occursIn(const z3::expr& part, const z3::expr& whole);
/// Whether it is fit to stand in the place of a call: it is small, and no case analysis. That is
/// better left behind a name, which the tactic unfolds when it is ready to.
bool isPlain(const z3::expr& term);
/// Whether each variable of `term` is one of `variables`.
bool isOver(const Exprs& variables, const z3::expr& term);

/// All at once, so that what the terms share is done once.
Exprs substituted(const Exprs& terms, const Exprs& from, const Exprs& to, bool simplify = false);
z3::expr substituted(const z3::expr& term, const Exprs& from, const Exprs& to);

}  // namespace cinch::verifier
