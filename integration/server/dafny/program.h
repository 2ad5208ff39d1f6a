// The declarations of a Dafny program, read back from the axioms that Dafny makes of them. All
// other axioms, and so the whole prelude, are left out.
#pragma once

#include <set>

#include "integration/server/dafny/erasure.h"

namespace cinch::clients::dafny {

struct Constructor {
  std::string name;
  std::string tester;
  /// The types of its fields, over `Datatype::parameters`.
  Forms fields;
};

struct Datatype {
  Forms parameters;
  std::vector<Constructor> constructors;
};

/// A field of a constructor. Several constructors may have one destructor.
struct FieldOf {
  std::string constructor;
  std::size_t position;
};

/// A subset type, a newtype or a class: the values of `variable` of which `constraint` holds.
struct Subset {
  Forms parameters;
  /// With its sort.
  Form variable;
  Form constraint;
};

/// A value that takes arguments: a lambda, or a function that is used by name.
struct Abstraction {
  Forms captured;
  /// With their sorts.
  Forms bound;
  Form body;
};

struct Function {
  /// What one axiom says of a call.
  struct Fact {
    /// With their sorts.
    Forms parameters;
    Form precondition;
    Form formula;
  };

  /// Whether the condition is that of its own well-formedness, or of a member of its cycle. Its
  /// `promises` then hold just where Dafny says that it can be called, and it has no `body`.
  bool beingChecked = false;
  /// Here `formula` is the value of the call.
  std::optional<Fact> body;
  /// Its postconditions, and the type of its result.
  std::vector<Fact> promises;
};

struct Program {
  Ranks ranks;
  /// By the name of the type. One that may have endless values is not here.
  std::map<std::string, Datatype> datatypes;
  std::map<std::string, std::vector<FieldOf>> destructors;
  std::map<std::string, Subset> subsets;
  std::map<std::string, Abstraction> abstractions;
  std::map<std::string, Form> fieldTypes;
  /// The handles of the functions that have `requires` or `reads`.
  std::set<std::string> partial;
  /// Those that the condition may use.
  std::map<std::string, Function> functions;

  /// Null unless the function of `call` has a body.
  const Function::Fact* bodyOf(const Form& call) const;
};

/// `commands` are the declarations and assertions that come before `condition`.
Program programIn(std::span<const Form> commands, const Form& condition);

}  // namespace cinch::clients::dafny
