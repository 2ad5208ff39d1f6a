// What the operations on integers and the comparisons mean.
#pragma once

#include "integration/verifier/ir/program.h"

namespace cinch::verifier {

/// Past this, a result is taken to exhaust the memory.
inline constexpr std::size_t kMostBits = 1 << 24;

/// Nothing if the result is too large, or the operands are outside the operation's domain.
std::optional<mpz_class> calculate(Operation operation, const mpz_class& a, const mpz_class& b);
/// The same, if the result is small too.
std::optional<std::int64_t> calculate(Operation operation, std::int64_t a, std::int64_t b);

/// Before any rounding.
mpq_class calculate(Operation operation, const mpq_class& a, const mpq_class& b);

/// The integer from `-range` to `range - 1` that differs from `number` by a multiple of `2 *
/// range`.
mpz_class wrapped(const mpz_class& number, const mpz_class& range);

enum class Ordering : std::uint8_t {
  Less,
  Equal,
  Greater,
  /// It came to a float that is not a number.
  Unordered,
  /// It came to two different exceptions, whose order is unspecified.
  Unequal,
  Functional,
  /// It came to two functions that may be one and the same, which a total order takes as equal.
  MaybeIdentical,
  /// It went on too long, as it does on a value that contains itself.
  Endless,
};

struct Comparison {
  /// Whether a float that is not a number is the least.
  bool total;
  Type exception;
  /// How many more values it may look at.
  std::int64_t steps;
  /// Whether each value equals itself, so that what two values share needs no look.
  bool reflexive = false;

  Ordering operator()(Value a, Value b, Type type);
};

/// Whether two data with different constructors are in this order.
bool precedes(Type type, std::size_t first, std::size_t second);

/// Nothing where it is unspecified.
std::optional<bool> areIdentical(Value a, Value b, Type type);

}  // namespace cinch::verifier
