#include "integration/verifier/engines/tests/witnesses.h"

#include "integration/verifier/run/shrink.h"

namespace cinch::verifier {

Execution Witnesses::tryOut(const Input& input, const std::string& method, std::int64_t steps,
                            const Surroundings& surroundings) {
  // A smaller input may well run for ever.
  constexpr std::int64_t kSpareSteps = 10000;
  // A witness that rests on no guess may still be found.
  constexpr int kRoundsAfterAGuess = 2;
  constexpr std::size_t kBytesOfATest = std::size_t{128} << 20;
  const std::size_t depth = ledger.options.maxDepth;
  // To read the clock would cost a short run more than its steps do.
  const Clock::time_point end = steps <= kSpareSteps ? Clock::time_point::max() : endOfARun(steps);
  Execution failure = execute(program, input, {steps, depth / 2, end, kBytesOfATest}, surroundings);
  for (const Place* place : failure.unguarded) ledger.despair(place, 0);
  if (failure.guessed) ledger.despair(failure.place, kRoundsAfterAGuess);
  if (failure.guessed || !areSought() || !ledger.wants(failure.place, failure.wraps))
    return failure;
  const Limits limits{2 * failure.steps + kSpareSteps, depth, endOfARun(failure.steps)};
  const Input small = shrunk(
      program, {input.entry, input.arguments, failure.unknowns, failure.choices}, failure, limits);
  submit(notation_.textOf(small), method, limits.steps,
         failure.wraps && execute(program, small, {limits.steps, depth}).wraps);
  return failure;
}

void Witnesses::submit(const std::string& text, const std::string& method, std::int64_t steps,
                       bool wraps) {
  ledger.witness(
      notation_.replay(text, {.depth = ledger.options.maxDepth, .end = endOfARun(steps)}), text,
      method, wraps);
}

z3::context& Witnesses::context() {
  if (!context_) context_ = ledger.options.newContext();
  return *context_;
}

}  // namespace cinch::verifier
