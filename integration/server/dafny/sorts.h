// The sorts of a problem. Boogie has one sort for nearly all values, so the real ones are inferred,
// by unification, from the types that a condition states and from the operations that it uses.
#pragma once

#include <deque>
#include <stdexcept>

#include "integration/server/dafny/program.h"

namespace cinch::clients::dafny {

/// Something has no reading. The formula around it is then made weaker, or is left out.
struct Unreadable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A function of the prelude, or a part of a datatype.
struct Operation {
  Forms parameters;
  Forms domain;
  Form range;
  /// Whether its arguments may leave its sort open.
  bool needsSort = false;
};

class Sorts {
 public:
  Sorts(const Program& program, const Forms& prelude);

  /// A sort that is not known yet.
  Form unknown();
  /// A sort that the script has declared something with.
  Form declaredAs(const Form& sort) { return sort.text == kUniversalSort ? unknown() : sort; }
  /// Throws `Unreadable`. What it has found by then stays, and does no harm.
  void unify(const Form& a, const Form& b);
  /// The sort of the values of a Dafny type, whatever its constraints.
  Form of(const Form& type);

  /// With new unknowns for its parameters. A tester has the name that Dafny gives it.
  std::optional<Operation> operation(const std::string& name);
  /// Null unless `tester` is one of a datatype.
  const std::string* constructorTestedBy(const std::string& tester) const;

  /// `form` with each unknown sort filled in. One that is still open gets a sort of its own.
  Form resolved(const Form& form);
  /// Of the sorts that have been used or `resolved` so far.
  std::string declarations() const;

 private:
  const Form& root(const Form& sort) const;
  bool occurs(const Form& variable, const Form& sort) const;
  Form ofSubset(const Subset& subset, const Form& type);
  Form opaque(const std::string& name);
  void declare(const std::string& datatype);
  void addDatatype(const std::string& name, const Form& declaration);
  void addFunction(const Form& command);

  const Program& program_;
  std::deque<std::optional<Form>> solutions_;
  std::map<std::string, Operation> operations_;
  /// The datatype of each constructor, and the constructor of each tester.
  std::map<std::string, std::string> owners_, tested_;
  std::map<std::string, Form> datatypes_;
  std::set<std::string> opaque_;
};

std::string selectorOf(const FieldOf& field);
/// Whether it is the type of a function, total or not.
bool isArrow(const Form& type);

}  // namespace cinch::clients::dafny
