#pragma once

#include "rewrite/term.h"

namespace cinch {

/// Computes in the theories that only the solver knows: bit-vectors, reals and strings.
class Theories {
 public:
  virtual ~Theories() = default;
  /// The literal that an operator gives on literals, or null if that is unspecified.
  virtual Term fold(Term term) = 0;
  /// A literal of `sort`, or null if there is no way to make one. Small numbers give simple ones.
  virtual Term sample(Sort sort, std::uint64_t number) = 0;
  /// The length of a string or a sequence, or the number that a bit-vector is. Otherwise null.
  virtual Term extentOf(Term term) = 0;
};

inline bool isTheoryLiteral(Term term) {
  return term.is(Op::Theory) && term.arity() == 0;
}

}  // namespace cinch
