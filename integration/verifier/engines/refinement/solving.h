// The two steps from a program to a model: its clauses are made, and the tactic solves them.
#pragma once

#include "integration/verifier/driver/options.h"
#include "integration/verifier/engines/refinement/encoding.h"

namespace cinch::verifier::symbolic {

inline constexpr std::int64_t kStepsOfEncoding = 20000000;

/// Where unfolding and a summary for each use would make too much, each function gets one summary.
/// Throws `Overwhelmed` if that is too much as well.
std::unique_ptr<Encoding> encode(const Program& program, Vocabulary& vocabulary, Approach approach,
                                 const CheckOptions& options, Clock::time_point end);

Search solve(const Encoding& encoding, const z3::expr_vector& clauses, const CheckOptions& options,
             const Budget& budget);

/// Of what `solve` gives: whether the clauses are satisfiable, so that their places are safe.
inline bool hasModel(const Result& result) {
  return result.satisfiability() == z3::sat;
}

}  // namespace cinch::verifier::symbolic
