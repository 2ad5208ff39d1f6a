#include "prover/smt/quantified_encoding.h"

#include <algorithm>
#include <array>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

bool holdsPeano(Sort sort, std::vector<Sort>& seen) {
  if (!addNew(seen, sort)) return false;
  std::vector<Sort> parts = sort->arguments;
  for (const Symbol* constructor : sort->constructors) append(parts, constructor->domain);
  return sort->isPeano() ||
         std::ranges::any_of(parts, [&](Sort part) { return holdsPeano(part, seen); });
}

}  // namespace

/// Z3 takes only calls that have each variable, and no connective or binder in them.
std::vector<z3::ast> QuantifiedEncoding::patternsFor(const Terms& variables,
                                                     const std::vector<Terms>& triggers) {
  const auto unfit = [](Term term) {
    return holds(std::array{Op::Not, Op::And, Op::Or, Op::Equal, Op::Ite, Op::Forall, Op::Closure},
                 term.op());
  };
  std::vector<z3::ast> patterns;
  for (const Terms& trigger : triggers) {
    if (trigger.empty() || !std::ranges::is_permutation(variablesOf(trigger), variables) ||
        !subtermsWhere(trigger, unfit).empty() || !std::ranges::all_of(trigger, [](Term call) {
          return call.is(Op::Function) || call.is(Op::Select);
        }))
      continue;
    std::vector<z3::expr> calls;
    for (const Term call : trigger) calls.push_back(encoding_.encode(call, false));
    const std::vector<Z3_ast> handles(calls.begin(), calls.end());
    z3::context& context = calls[0].ctx();
    patterns.emplace_back(
        context,
        Z3_pattern_to_ast(context, Z3_mk_pattern(context, static_cast<unsigned>(handles.size()),
                                                 handles.data())));
  }
  return patterns;
}

std::optional<z3::expr> QuantifiedEncoding::forAll(const Terms& variables, Term body,
                                                   const std::vector<Terms>& triggers) {
  z3::expr claim = open(body);
  z3::expr_vector bound(claim.ctx());
  for (const Term variable : variables) {
    bound.push_back(encoding_.encode(variable, false));
    if (variable.sort()->isPeano()) {
      claim = z3::implies(bound.back() >= 0, claim);
    } else if (std::vector<Sort> seen; holdsPeano(variable.sort(), seen)) {
      return std::nullopt;
    }
  }
  if (bound.empty()) return claim;
  const std::vector<z3::ast> patterns = patternsFor(variables, triggers);
  std::vector<Z3_pattern> handles;
  for (const z3::ast& pattern : patterns)
    handles.push_back(reinterpret_cast<Z3_pattern>(static_cast<Z3_ast>(pattern)));
  const z3::array<Z3_app> constants(bound);
  Z3_ast quantifier =
      Z3_mk_forall_const(claim.ctx(), 1, constants.size(), constants.ptr(),
                         static_cast<unsigned>(handles.size()), handles.data(), claim);
  claim.check_error();
  return z3::expr(claim.ctx(), quantifier);
}

z3::expr QuantifiedEncoding::translate(Term formula) {
  z3::expr plain = encoding_.encode(formula, false);
  if (formula.is(Op::Forall)) {
    const Terms variables = freshBoundVariables(formula);
    return forAll(variables, bodyAt(formula, variables)).value_or(plain);
  }
  if (!formula.sort()->isBool() || !formula.hasCalls()) return plain;
  z3::expr_vector arguments(plain.ctx());
  for (const Term argument : formula.arguments()) arguments.push_back(open(argument));
  return applyCoreOperator(formula, arguments).value_or(plain);
}

z3::expr QuantifiedEncoding::open(Term formula) {
  if (!done_.contains(formula)) done_.emplace(formula, translate(formula));
  return done_.at(formula);
}

z3::expr QuantifiedEncoding::closed(Term formula, const std::vector<Terms>& triggers) {
  return forAll(variablesOf(formula), formula, triggers).value_or(open(formula.bank().truth(true)));
}

}  // namespace cinch
