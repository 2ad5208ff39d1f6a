// From BosqueIR as it is written to a typed program.
#pragma once

#include <memory>

#include "integration/languages/bosque/syntax/syntax.h"
#include "integration/languages/bosque/typing/widening.h"
#include "integration/verifier/interpreter/interpreter.h"

namespace cinch::bosque {

class Elaborator;

/// A program with its names, so that calls to it can be read too.
class TypedProgram {
 public:
  /// Throws `InputError`.
  explicit TypedProgram(ProgramSyntax syntax);
  ~TypedProgram();

  const Program& program() const { return program_; }
  /// Evaluates the arguments of a call. Throws `InputError`, with an offset into the call.
  Input inputOf(const InvocationSyntax& invocation, const Limits& limits);

 private:
  ProgramSyntax syntax_;
  Program program_;
  std::unique_ptr<Elaborator> elaborator_;
};

}  // namespace cinch::bosque
