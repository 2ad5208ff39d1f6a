#include "integration/verifier/engines/refinement/solving.h"

namespace cinch::verifier::symbolic {

std::unique_ptr<Encoding> encode(const Program& program, Vocabulary& vocabulary, Approach approach,
                                 const CheckOptions& options, Clock::time_point end) {
  constexpr std::int64_t kStepsOfInlining = 150000;
  const std::size_t depth = options.maxDepth / kStackPerLevel;
  try {
    return Encoding::of(program, vocabulary, approach, {kStepsOfInlining, depth, end});
  } catch (const Overwhelmed&) {
    approach.shares = true;
    approach.inlines = false;
    return Encoding::of(program, vocabulary, approach, {kStepsOfEncoding, depth, end});
  }
}

Search solve(const Encoding& encoding, const z3::expr_vector& clauses, const CheckOptions& options,
             const Budget& budget) {
  Tactic tactic(clauses.ctx(),
                {.seed = options.seed, .cache = options.cache, .html = options.html});
  for (const auto& [head, body] : encoding.definitions()) tactic.define(head, body);
  return budget.search(tactic, [&] { return tactic.solve(clauses); });
}

}  // namespace cinch::verifier::symbolic
