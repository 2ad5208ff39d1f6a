#include "integration/verifier/engines/conditions/vacuity.h"

#include "integration/verifier/engines/conditions/query.h"
#include "integration/verifier/run/generator.h"

namespace cinch::verifier::conditions {
namespace {

constexpr std::size_t kTriesAtAPrecondition = 40;
constexpr double kStepsForAPrecondition = 300000;

/// A run is far cheaper than a question to Z3.
bool isMetByChance(const Program& program, const Function& function, Generator& generator) {
  constexpr Limits kLimits{.steps = 20000, .depth = 2000};
  const Datum truth{program.integer, 1};
  const Function always{
      .parameters = function.parameters,
      .body = {.operation = Operation::Constant, .type = truth.type, .constant = &truth},
      .group = function.group,
      .slots = function.slots};
  const Function& test = function.isPart                    ? function
                         : function.precondition != nullptr ? *function.precondition
                                                            : always;
  for (std::size_t i = 0; i < kTriesAtAPrecondition; ++i) {
    const std::optional<std::vector<Datum>> arguments =
        generator.argumentsFor(function.parameters, i);
    if (!arguments) return false;
    const Execution run = execute(program, test, *arguments, kLimits);
    if (run.end == Execution::End::Returned && run.result.number != 0) return true;
  }
  return false;
}

/// A function that takes functions has a procedure for each way in which it is given them.
bool isNeverMet(Encoding& encoding, const Function& function, Clock::time_point end) {
  bool found = false;
  for (const Procedure& procedure : encoding.procedures) {
    if (procedure.source != &function) continue;
    const Budget budget(0, kStepsForAPrecondition, end);
    Query query(encoding, budget, Arithmetic::Default);
    const Instance instance = query.enter(procedure, procedure.parameters);
    if (function.isPart) {
      query.pass(instance.steps);
      query.assume(instance.value);
    }
    query.unfold(2);
    if (!query.proves(encoding.context.bool_val(false))) return false;
    found = true;
  }
  return found;
}

}  // namespace

std::set<const Function*> neverMet(const Program& program, std::set<const Function*> functions,
                                   const CheckOptions& options, Clock::time_point end) {
  Generator generator(program, options.seed);
  std::erase_if(functions, [&](const Function* function) {
    return isMetByChance(program, *function, generator);
  });
  if (functions.empty()) return {};
  try {
    const std::unique_ptr<z3::context> context = options.newContext();
    Encoding encoding(*context, program, *program.start, Fractions::Conservative);
    std::erase_if(functions,
                  [&](const Function* function) { return !isNeverMet(encoding, *function, end); });
    return functions;
  } catch (const std::exception&) {
    // The check itself says why the program has no encoding.
    return {};
  }
}

}  // namespace cinch::verifier::conditions
