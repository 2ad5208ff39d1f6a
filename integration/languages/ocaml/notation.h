// Values and inputs as OCaml writes them.
#pragma once

#include "integration/languages/ocaml/syntax/syntax.h"

namespace cinch::ocaml {

/// How the input of a run stands for calls of the program.
struct Harness {
  struct Entry {
    std::string name;
    std::size_t arity;
  };

  std::vector<Entry> entries;
  bool isLibrary = false;
  /// Whether a run may make more than one call.
  bool repeats = false;
  /// If null, the program has these entries. Else an unknown of this type starts each
  /// call, and its arguments are the next unknowns.
  verifier::Type choice = nullptr;
  /// One of this type says that the call has raised an exception that is no failure.
  verifier::Type raised = nullptr;
  /// One of these comes before an argument, or stands for it if it names a value of the program.
  verifier::Types aliases;
};

std::string notationOf(const Name& value);
std::string notationOf(const verifier::Datum& value);
/// Such as `main 3 [@inputs 7; true]`.
std::string notationOf(const verifier::Input& input, const Harness& harness);

/// What an unknown of `type` is, if `literal` is written for it. Throws `InputError`.
verifier::Datum datumOf(const Expr& literal, verifier::Type type, verifier::Type exception);

}  // namespace cinch::ocaml
