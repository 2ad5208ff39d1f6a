// From BosqueIR as it is written to a typed program.
#pragma once

#include <memory>

#include "integration/languages/bosque/syntax/syntax.h"
#include "integration/languages/bosque/typed/program.h"
#include "integration/languages/bosque/typing/widening.h"

namespace cinch::bosque {

class Elaborator;

/// A program with its names, so that calls to it can be read too.
class TypedProgram {
 public:
  /// Throws `InputError`.
  explicit TypedProgram(ProgramSyntax syntax);
  ~TypedProgram();

  const Program& program() const { return program_; }
  /// Throws `InputError`, with an offset into the call.
  Invocation add(const InvocationSyntax& syntax);

 private:
  ProgramSyntax syntax_;
  Program program_;
  std::unique_ptr<Elaborator> elaborator_;
};

}  // namespace cinch::bosque
