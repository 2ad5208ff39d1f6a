// How a language writes formulas.
#pragma once

namespace cinch::verifier {

struct Spelling {
  const char* equal;
  const char* unequal;
  const char* negation;
  /// The quotient of two integers, which rounds as in SMT-LIB.
  const char* quotient;
  /// Whether a call is `f x y`, and not `f(x, y)`.
  bool curried;
};

inline constexpr Spelling kCurlySpelling{"==", "!=", "!", "/", false};
inline constexpr Spelling kMlSpelling{"=", "<>", "not ", "div", true};

}  // namespace cinch::verifier
