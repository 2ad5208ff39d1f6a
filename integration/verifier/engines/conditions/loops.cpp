#include "integration/verifier/engines/conditions/loops.h"

#include <algorithm>

namespace cinch::verifier::conditions {
namespace {

constexpr int kMostBranches = 40;

bool isSelfCall(const Step& step, const Procedure& procedure) {
  return step.is(Step::Kind::Call) && step.callee == &procedure;
}

/// The values of the branches of its body.
Exprs branchesOf(const Procedure& procedure) {
  Exprs branches;
  Exprs open{procedure.body.value};
  for (int left = kMostBranches; left > 0 && !open.empty(); --left) {
    const z3::expr value = open.back();
    open.pop_back();
    if (applies(value, Z3_OP_ITE)) {
      open.insert(open.end(), {value.arg(1), value.arg(2)});
    } else if (!contains(branches, value)) {
      branches.push_back(value);
    }
  }
  return branches;
}

/// Whether it returns what each call to itself returns.
bool isLoop(const Procedure& procedure) {
  const Exprs branches = branchesOf(procedure);
  return std::ranges::all_of(procedure.body.steps, [&](const Step& step) {
    return !isSelfCall(step, procedure) || contains(branches, procedure.resultAt(step.arguments));
  });
}

/// What a loop may end with: the values of the branches that do not recur, and its accumulators.
Exprs exitValuesOf(const Procedure& procedure) {
  const z3::expr& result = procedure.body.result;
  if (result.is_bool()) return {result.ctx().bool_val(true), result.ctx().bool_val(false)};
  Exprs values;
  if (!isLoop(procedure)) return values;
  for (const z3::expr& value : joined(branchesOf(procedure), changingParametersOf(procedure))) {
    if (alike(value, result) && !applies(value, result.decl()) && !contains(values, value)) {
      values.push_back(value);
    }
  }
  return values;
}

/// The integer parameters that decide whether the loop goes on.
Exprs testedNumbersOf(const Procedure& procedure) {
  Exprs tested;
  for (const z3::expr& parameter : procedure.parameters) {
    const auto tests = [&](const Step& step) {
      return isSelfCall(step, procedure) && occursIn(parameter, step.guard);
    };
    if (parameter.is_int() && std::ranges::any_of(procedure.body.steps, tests)) {
      tested.push_back(parameter);
    }
  }
  return tested;
}

Exprs countersOf(const Procedure& procedure) {
  Exprs counters = testedNumbersOf(procedure);
  const Exprs changing = changingParametersOf(procedure);
  std::erase_if(counters, [&](const z3::expr& number) { return !contains(changing, number); });
  return counters;
}

/// Those that each call passes on as they are.
Exprs wholeListsOf(const Procedure& procedure, const Lists& lists) {
  Exprs whole = procedure.parameters;
  const Exprs changing = changingParametersOf(procedure);
  std::erase_if(
      whole, [&](const z3::expr& term) { return !lists.isList(term) || contains(changing, term); });
  return whole;
}

/// `goal` as far as `counter` has come, in the `whole` lists or towards one of the `bounds`.
Exprs progressTowards(const z3::expr& goal, const z3::expr& counter, const Exprs& whole,
                      const Exprs& bounds, Lists& lists) {
  // An element stays one of the whole list.
  Exprs elements;
  walk({goal}, [&](const z3::expr& term) {
    if (lists.isCallOf(ListFunction::Get, term)) elements.push_back(term);
    return true;
  });
  Exprs forms;
  for (const ListFunction cut : {ListFunction::Take, ListFunction::Drop}) {
    Exprs parts = elements;
    for (const z3::expr& list : whole) {
      parts.push_back(lists.call(cut, list.get_sort(), {counter, list}));
    }
    forms.push_back(substituted(goal, joined(elements, whole), parts));
  }
  for (const z3::expr& bound : bounds) {
    if (z3::eq(bound, counter) || occursIn(counter, goal)) continue;
    for (const z3::expr& value : {counter, counter - 1, counter + 1}) {
      forms.push_back(substituted(goal, {bound}, {value}).simplify());
    }
  }
  return forms;
}

}  // namespace

Exprs changingParametersOf(const Procedure& procedure) {
  Exprs changing;
  for (std::size_t i = 0; i < procedure.parameters.size(); ++i) {
    const auto changes = [&](const Step& step) {
      return isSelfCall(step, procedure) && !z3::eq(step.arguments[i], procedure.parameters[i]);
    };
    if (std::ranges::any_of(procedure.body.steps, changes)) {
      changing.push_back(procedure.parameters[i]);
    }
  }
  return changing;
}

Exprs loopInvariantsOf(const Procedure& procedure, const Exprs& asked, Lists& lists) {
  if (changingParametersOf(procedure).empty()) return {};
  const Exprs whole = wholeListsOf(procedure, lists);
  const Exprs tested = testedNumbersOf(procedure);
  const Exprs counters = countersOf(procedure);
  Exprs guesses;
  for (const z3::expr& value : exitValuesOf(procedure)) {
    const Exprs ends = substituted(asked, {procedure.body.result}, {value}, !isVariable(value));
    for (const z3::expr& goal : conjunctsOf(allOf(value.ctx(), ends))) {
      guesses.push_back(goal);
      for (const z3::expr& counter : counters) {
        guesses = joined(guesses, progressTowards(goal, counter, whole, tested, lists));
      }
    }
  }
  return guesses;
}

Exprs invariantsAlongRange(const Fold& fold, const Exprs& asked, Lists& lists) {
  if (!lists.isCallOf(ListFunction::Range, fold.list)) return {};
  const z3::expr counter = fold.list.arg(0) + lists.size(fold.prefix);
  Exprs whole;
  Exprs bounds;
  walk({fold.list.arg(1)}, [&](const z3::expr& term) {
    if (lists.isList(term)) {
      whole.push_back(term);
    } else if (term.is_int() && !term.is_numeral() && !applies(term, Z3_OP_ADD) &&
               !applies(term, Z3_OP_SUB)) {
      bounds.push_back(term);
    }
    return !lists.isList(term);
  });
  Exprs guesses;
  for (const z3::expr& goal : substituted(asked, {fold.result}, {fold.accumulator})) {
    guesses = joined(guesses, progressTowards(goal, counter, whole, bounds, lists));
  }
  if (!fold.accumulator.is_datatype()) return guesses;
  // Where one part of the state takes over from another, the goal holds a turn ahead as well.
  const Exprs ahead =
      substituted(guesses, {fold.accumulator, lists.size(fold.prefix)},
                  {substituted(fold.next, {fold.element}, {counter}), lists.size(fold.prefix) + 1});
  return joined(guesses, ahead);
}

Exprs partialResultsOf(const Procedure& procedure, const Exprs& asked, Lists& lists) {
  const z3::expr& result = procedure.body.result;
  Exprs guesses;
  if (isLoop(procedure)) return guesses;
  const Exprs whole = wholeListsOf(procedure, lists);
  walk(asked, [&](const z3::expr& term) {
    if (z3::eq(term, result)) return false;
    if (lists.symbolOf(term) == nullptr || !alike(term, result) || occursIn(result, term)) {
      return true;
    }
    for (const z3::expr& counter : countersOf(procedure)) {
      for (const z3::expr& part : progressTowards(term, counter, whole, {}, lists)) {
        guesses.push_back(result == part);
      }
    }
    return false;
  });
  return guesses;
}

}  // namespace cinch::verifier::conditions
