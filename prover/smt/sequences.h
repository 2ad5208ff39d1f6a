// Sequences of any sort. The verdict `refuted` relies on this file.
//
// Z3 reads and writes the operators and literals of a theory as text, in which a sort of the user's
// cannot stand. But the operators on sequences only move and compare elements. So for a sequence of
// such a sort they are checked and computed with another sort in the place of the elements.
#pragma once

#include "prover/smt/encoding.h"
#include "prover/smt/solver.h"

namespace cinch {

Sort sequenceSort(Sort element);

inline bool isSequence(Sort sort) {
  return sort->kind == SortKind::Theory && !sort->arguments.empty();
}

/// Whether it is a sequence whose elements have no literals in Z3.
bool isUsersSequence(Sort sort);
/// Whether it takes or gives one.
bool isOnUsersSequences(const Symbol* symbol);

/// The one term for the sequence of these elements.
Term sequenceOf(Sort sequence, const Terms& elements);

/// Throws `IllFormed` unless `name` is an operator on sequences that takes these sorts.
const Symbol* sequenceOperator(const std::string& name, const std::vector<Sort>& domain,
                               Solver& solver);
/// As `Theories::fold` and `Theories::sample`, for a user's sequences.
Term foldOnSequences(Term term, Encoding& encoding);
Term sampleSequence(Sort sequence, std::uint64_t number, Theories& theories);

}  // namespace cinch
