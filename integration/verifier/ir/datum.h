// A value outside any run: a constant, an input or a result.
#pragma once

#include <optional>

#include "integration/verifier/ir/type.h"
#include "integration/verifier/ir/value.h"

namespace cinch::verifier {

struct Datum {
  /// Null for a part of a result that is left out.
  Type type = nullptr;
  /// An integer, a truth value, a character, or the position of a constructor.
  mpz_class number;
  double real = 0;
  std::string text;
  /// The fields, the elements or the content. A function that has one always gives it.
  std::vector<Datum> parts;
  /// Whether it is an exception that the outside raises, where it was asked for a value.
  bool raised = false;
  /// Of a fraction, whose numerator is `number`.
  mpz_class denominator;

  const Constructor& constructor() const { return type->constructors[number.get_ui()]; }
  /// Of an integer or a fraction.
  mpq_class exact() const {
    return type->is(Kind::Int) ? mpq_class(number) : mpq_class(number, denominator);
  }
  /// Whatever their types are.
  bool operator==(const Datum& other) const {
    return std::tie(number, denominator, real, text, parts) ==
           std::tie(other.number, other.denominator, other.real, other.text, other.parts);
  }
};

/// What a `Choose` gives on some operands.
struct Choice {
  std::size_t source = 0;
  std::vector<Datum> arguments;
  Datum result;
};

/// All that decides a run.
struct Input {
  /// In `Program::entries`.
  std::size_t entry = 0;
  std::vector<Datum> arguments;
  /// What the program reads or draws, in order.
  std::vector<Datum> unknowns;
  std::vector<Choice> choices;
};

/// Whether a number of `type` can be this, which is rounded already.
bool fits(const mpq_class& number, Type type);
/// `exact`, cut or rounded to a number of `type`. Nothing if that overflows.
std::optional<Datum> numberOf(Type type, const mpq_class& exact);

/// Zero, the empty list and so on. It may break an invariant. Nothing if no value of `type` is
/// finite.
std::optional<Datum> simplestDatum(Type type);

Value valueOf(const Datum& datum, Heap& heap);
/// A value may be huge or contain itself, so parts beyond the first `limit` are left out.
Datum datumOf(Value value, Type type, std::size_t limit);

}  // namespace cinch::verifier
