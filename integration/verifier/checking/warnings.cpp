#include "integration/verifier/checking/warnings.h"

#include <algorithm>

#include "integration/verifier/checking/generator.h"
#include "integration/verifier/checking/query.h"

namespace cinch::verifier {
namespace {

constexpr std::size_t kTriesAtAPrecondition = 40;
constexpr double kStepsForAPrecondition = 300000;

/// A run is far cheaper than a question to Z3.
bool isMetByChance(const Program& program, const Function& function, Generator& generator) {
  constexpr Limits kLimits{.steps = 20000, .depth = 2000};
  for (std::size_t i = 0; i < kTriesAtAPrecondition; ++i) {
    const Execution test =
        execute(program, generator.inputFor(*function.precondition, 1 + i % 4), kLimits);
    if (test.end == Execution::End::Returned && test.result.truth()) return true;
  }
  return false;
}

bool isNeverMet(Encoding& encoding, const Procedure& procedure, Clock::time_point end) {
  const Budget budget(0, kStepsForAPrecondition, end);
  Query query(encoding, budget, Arithmetic::Default);
  query.enter(procedure, procedure.parameters);
  query.unfold(2);
  return query.proves(encoding.context.bool_val(false));
}

}  // namespace

std::vector<Warning> unreachedWarnings(const Program& program) {
  std::vector<Warning> warnings;
  for (const Function* function : unreachedFunctions(program)) {
    warnings.push_back({function->offset, "no entry point reaches " + function->name +
                                              ", so nothing in it can fail"});
  }
  return warnings;
}

std::vector<Warning> unmetWarnings(const Program& program, const CheckOptions& options,
                                   Clock::time_point end) {
  Generator generator(program, options.seed);
  std::vector<const Function*> doubtful;
  for (const Function& function : program.functions) {
    if (function.precondition != nullptr && !isMetByChance(program, function, generator))
      doubtful.push_back(&function);
  }
  std::vector<Warning> warnings;
  if (doubtful.empty()) return warnings;
  try {
    const std::unique_ptr<z3::context> context = options.newContext();
    Encoding encoding(*context, program, Fractions::Conservative);
    for (const Function* function : doubtful) {
      // A function that takes functions has a procedure for each way in which it is given them.
      std::size_t met = 0;
      std::size_t unmet = 0;
      for (const Procedure& procedure : encoding.procedures) {
        if (procedure.source != function || !procedure.is(Procedure::Role::Function)) continue;
        ++(isNeverMet(encoding, procedure, end) ? unmet : met);
      }
      if (met > 0 || unmet == 0) continue;
      warnings.push_back(
          {function->precondition->offset,
           "no arguments meet what " + function->name + " requires, so its body never runs"});
    }
  } catch (const std::exception&) {
    // The check itself says why the program has no encoding.
  }
  return warnings;
}

}  // namespace cinch::verifier
