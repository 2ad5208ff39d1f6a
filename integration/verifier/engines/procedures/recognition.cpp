#include "integration/verifier/engines/procedures/recognition.h"

#include "integration/verifier/driver/budget.h"

namespace cinch::verifier::conditions {
namespace {

constexpr double kStepsOfARecognition = 20000;

/// Those that have the sorts of `procedure`.
Exprs candidatesFor(const Procedure& procedure, Lists& lists) {
  Exprs parameters = procedure.parameters;
  const z3::expr& result = procedure.body.result;
  if (parameters.size() == 2 && parameters[0].is_int()) std::swap(parameters[0], parameters[1]);
  if (parameters.empty() || parameters.size() > 2 || !lists.isList(parameters[0])) return {};
  const z3::expr& list = parameters.front();
  const z3::expr& other = parameters.back();
  Exprs candidates;
  const auto add = [&](bool fits, ListFunction function, const Exprs& arguments) {
    if (fits) candidates.push_back(lists.call(function, list.get_sort(), arguments));
  };
  const bool folds = parameters.size() == 1 && result.is_int();
  add(folds, ListFunction::Size, {list});
  add(folds && lists.head(list).is_int(), ListFunction::Sum, {list});
  add(other.is_int() && alike(result, lists.head(list)), ListFunction::Get, {list, other});
  add(other.is_int() && alike(result, list), ListFunction::Take, {other, list});
  add(other.is_int() && alike(result, list), ListFunction::Drop, {other, list});
  add(parameters.size() == 2 && alike(other, list) && alike(result, list), ListFunction::Append,
      {list, other});
  return candidates;
}

bool meetsTheEquation(const z3::expr& candidate, const Procedure& procedure,
                      const Definitions& definitions) {
  z3::context& context = candidate.ctx();
  z3::solver solver = solverWith(context, Arithmetic::Simplex);
  const Definition& definition = *definitions.find(candidate);
  solver.add(candidate ==
             substituted(definition.body, argumentsOf(definition.head), argumentsOf(candidate)));
  for (const Step& step : procedure.body.steps) {
    if (step.is(Step::Kind::Check)) solver.add(step.fact());
    if (step.is(Step::Kind::Call) && step.callee == &procedure)
      solver.add(
          implied(step.guard, procedure.resultAt(step.arguments) ==
                                  substituted(candidate, procedure.parameters, step.arguments)));
  }
  solver.add(procedure.body.value != candidate);
  return Budget(0, kStepsOfARecognition, Clock::time_point::max())
             .check(solver, z3::expr_vector(context), 0) == z3::unsat;
}

}  // namespace

std::optional<z3::expr> recognised(const Procedure& procedure, Encoding& encoding) {
  for (const z3::expr& candidate : candidatesFor(procedure, encoding.lists)) {
    if (meetsTheEquation(candidate, procedure, encoding.definitions)) return candidate;
  }
  return std::nullopt;
}

}  // namespace cinch::verifier::conditions
