// The two steps from a program to a model: its clauses are made, and the tactic solves them.
#pragma once

#include "integration/verifier/refinement/encoding.h"
#include "integration/verifier/refinement/witnesses.h"

namespace cinch::lambda {

inline constexpr std::int64_t kStepsOfEncoding = 20000000;
/// A level of symbolic evaluation takes several times the stack of one of a run.
inline constexpr std::size_t kStackPerLevel = 8;

/// Where unfolding and a summary for each use would make too much, each function gets one summary.
/// Throws `Overwhelmed` if that is too much as well.
std::unique_ptr<Encoding> encode(const Program& program, Vocabulary& vocabulary, Approach approach,
                                 const verifier::CheckOptions& options, Clock::time_point end);

/// `Refuted` means that the clauses have a model, so that their places are safe.
Result solve(const Encoding& encoding, const z3::expr_vector& clauses,
             const verifier::CheckOptions& options, const Budget& budget);

}  // namespace cinch::lambda
