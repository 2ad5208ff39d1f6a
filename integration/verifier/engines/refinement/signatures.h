// The refinement types of a program's functions, from a model of its clauses.
#pragma once

#include "integration/verifier/engines/refinement/encoding.h"

namespace cinch::verifier::symbolic {

/// Lines such as `f : x:{v:int | 0 <= v} -> {v:int | x < v}`, one for each summary of a function
/// with a name. `model` has the equation of each predicate, as `Tactic::solve` gives them.
std::string signaturesOf(Encoding& encoding, Vocabulary& vocabulary, const z3::expr_vector& model);

/// For each such function, by its offset: a formula about its result, which goes by its name.
std::map<std::size_t, std::string> resultsIn(Encoding& encoding, Vocabulary& vocabulary,
                                             const z3::expr_vector& model);

}  // namespace cinch::verifier::symbolic
