// From the cover set of one call to a scheme over the variables of the goal.
#include <algorithm>

#include "coverset/scheme.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

/// Finds a variable of `argument` and a value for it that make the argument equal `wanted`.
void solve(Term argument, Term wanted, const Terms& measured, Substitution& solution) {
  if (argument == wanted) return;
  if (argument.is(Op::Variable)) {
    if (!solution.find(argument)) solution.bind(argument, wanted);
    return;
  }
  if (argument.sort()->isInt()) {
    const Polynomial shift = Polynomial::difference(wanted, argument);
    const Polynomial sum(argument);
    for (const auto& [atom, coefficient] : sum.monomials()) {
      if (!shift.monomials().empty() || !holds(measured, atom) || abs(coefficient) != 1) continue;
      return solve(atom, atom + atom.bank().numeral(coefficient * shift.constant()), {}, solution);
    }
  }
  if (argument.is(Op::Constructor) && argument.symbol() == wanted.symbol()) {
    for (std::size_t i = 0; i < argument.arity(); ++i) {
      solve(argument[i], wanted[i], measured, solution);
    }
  }
}

/// Restates a cover set over the variables of the goal. Splits that cannot decide a hypothesis
/// are left to the search. Returns whether some hypothesis changes a measured variable.
bool restate(CaseTree& tree, const Substitution& arguments, const Terms& measured) {
  bool useful = false;
  for (CaseTree& branch : tree.branches) useful = restate(branch, arguments, measured) || useful;
  std::vector<Substitution> hypotheses;
  for (const Substitution& call : tree.calls) {
    Substitution hypothesis;
    for (const auto& [parameter, wanted] : call) {
      solve(arguments(parameter), wanted, measured, hypothesis);
    }
    if (std::ranges::any_of(measured, [&](Term v) { return bool(hypothesis.find(v)); })) {
      addNew(hypotheses, hypothesis);
      useful = true;
    }
  }
  tree.calls = std::move(hypotheses);
  if (tree.subject && tree.subject.sort()->isBool() && tree.branches[0] == tree.branches[1]) {
    tree = CaseTree(tree.branches[0]);
  }
  return useful;
}

/// The variables that the scheme takes apart or counts along.
Terms inductionVariables(const CaseTree& tree, Term goal, const Terms& measured) {
  Terms variables;
  for (const Case& row : casesOf(tree)) {
    for (const Substitution& call : row.calls) {
      for (const auto& binding : call) {
        const Term variable = binding.first;
        const bool split = std::ranges::any_of(
            row.guards, [&](Term guard) { return guard.is(Op::Equal) && guard[0] == variable; });
        if ((split || holds(measured, variable)) && occursIn(variable, goal)) {
          addNew(variables, variable);
        }
      }
    }
  }
  return variables;
}

bool splitsOnCall(const CaseTree& tree) {
  return tree.subject && tree.subject.sort()->recursive && !tree.subject.is(Op::Variable);
}

/// `call` without the bindings that mention a variable which `guards` introduce.
Substitution withoutFields(const Substitution& call, const Terms& guards) {
  Terms fields;
  for (const Term guard : guards) {
    if (guard.is(Op::Equal) && guard[1].is(Op::Constructor)) append(fields, guard[1].arguments());
  }
  Substitution kept;
  for (const auto& binding : call) {
    const auto used = [&](Term field) { return occursIn(field, binding.second); };
    if (std::ranges::none_of(fields, used)) kept.bind(binding.first, binding.second);
  }
  return kept;
}

/// Cuts the tree where it would take apart the result of a call, and keeps the hypotheses below.
void dropSplitsOnCalls(CaseTree& tree) {
  for (CaseTree& branch : tree.branches) dropSplitsOnCalls(branch);
  if (!splitsOnCall(tree)) return;
  CaseTree leaf;
  for (const Case& row : casesOf(tree)) {
    for (const Substitution& call : row.calls) {
      const Substitution kept = withoutFields(call, row.guards);
      if (!kept.empty()) addNew(leaf.calls, kept);
    }
  }
  tree = std::move(leaf);
}

Order orderAt(const Order& order, const Substitution& arguments) {
  if (order.path) return {{}, arguments(order.path), order.rightToLeft};
  Order result;
  for (const Term part : arguments(order.measure)) {
    // The size of a call's result says nothing about how its variables may change.
    if (!part.isGround() && (!part.is(Op::Size) || !part[0].hasCalls())) {
      result.measure.push_back(part);
    }
  }
  return result;
}

}  // namespace

std::optional<Scheme> schemeFromCall(Term goal, Term call, const Recursion& recursion) {
  const Definition& definition = *recursion.definition;
  const Substitution arguments = definition.at(call);
  Scheme scheme;
  scheme.calls = {call};
  scheme.order = orderAt(recursion.order, arguments);
  if (scheme.order.empty()) return std::nullopt;
  scheme.cases = coverSetOf(definition, recursion.tree, recursion.component, call);
  const Terms measured = scheme.order.variables();
  if (splitsOnCall(scheme.cases) || !restate(scheme.cases, arguments, measured)) {
    return std::nullopt;
  }
  dropSplitsOnCalls(scheme.cases);
  scheme.variables = inductionVariables(scheme.cases, goal, measured);
  if (scheme.variables.empty()) return std::nullopt;
  return scheme;
}

}  // namespace cinch
