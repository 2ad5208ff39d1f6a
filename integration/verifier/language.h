// What the first-order core asks of a source language: from text to a program, and from a call back
// to text.
#pragma once

#include <memory>

#include "integration/text/source.h"
#include "integration/verifier/interpreter/interpreter.h"

namespace cinch::verifier {

/// One file, read and typed. It keeps the names, so that calls can be read and written.
class Module {
 public:
  virtual ~Module() = default;

  virtual const Program& program() const = 0;
  /// Reads a call and evaluates its arguments. That adds functions and places to the program, so
  /// a module that is being checked must not be asked. Throws `InputError`, with an offset into
  /// `call`.
  virtual Input inputOf(const Source& call, const Limits& limits) = 0;
  /// One line that `inputOf` reads back as the same.
  virtual std::string textOf(const Input& input) const = 0;
  /// `type` is what the place where it is written expects.
  virtual std::string textOf(const Value& value, Type type) const = 0;
};

}  // namespace cinch::verifier
