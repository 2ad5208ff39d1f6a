// A value outside any run: a constant, an input or a result.
#pragma once

#include <optional>

#include "integration/verifier/lambda/type.h"
#include "integration/verifier/lambda/value.h"

namespace cinch::lambda {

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

  const Constructor& constructor() const { return type->constructors[number.get_ui()]; }
};

/// All that decides a run.
struct Input {
  std::vector<Datum> arguments;
  /// What the program reads or draws, in order.
  std::vector<Datum> unknowns;
};

/// Zero, the empty list and so on. Nothing if no value of `type` is finite.
std::optional<Datum> simplestDatum(Type type);

Value valueOf(const Datum& datum, Heap& heap);
/// A value may be huge or contain itself, so parts beyond the first `limit` are left out.
Datum datumOf(Value value, Type type, std::size_t limit);

}  // namespace cinch::lambda
