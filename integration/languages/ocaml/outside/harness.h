// How the input of a run stands for calls of the program.
#pragma once

#include "integration/languages/ocaml/tree/tree.h"

namespace cinch::ocaml {

struct Harness {
  struct Entry {
    std::string name;
    /// One for each argument, as it is written before that.
    std::vector<std::string> labels;
    bool isProperty = false;
  };
  /// One constructor of a recipe: a call, whose arguments are its fields. With no name it is its
  /// one field, or else any value.
  struct Way {
    Entry call;
    /// The part of the result that is the value, which it calls `it`. Empty for the whole.
    std::string pattern;
    /// If set, the value is this argument, once the call has changed it.
    std::optional<std::size_t> changed;
    /// Whether that call may raise, and the client go on.
    bool mayRaise = false;
  };
  /// A pure function, whose table is among the choices of the input.
  struct Table {
    std::size_t source;
    std::size_t arity;
    verifier::Type result;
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
  std::map<verifier::Type, std::vector<Way>> recipes;
  std::map<verifier::Type, Table> tables;
  /// The functions that are called as entry points, and those that are called to build arguments.
  std::set<const Binder*> called;
  std::set<const Binder*> builders;
};

/// For a call of `value` on so many arguments.
Harness::Entry callOf(const Export& value, std::size_t arguments);

/// Whether a run of the harness can do what `call` does. One from a cache may call anything.
bool isAllowed(const Expr& call, const Harness& harness);

}  // namespace cinch::ocaml
