// Finds the datatypes of a program in its axioms.
//
// A codatatype has the same axioms, but for those that rank a field below the whole. A type that
// has no ranks and can hold itself, if only through a parameter, may have endless values. It is
// left out.
#pragma once

#include "integration/server/dafny/program.h"

namespace cinch::clients::dafny {

/// An erased formula, with its outer quantifier opened.
struct Axiom {
  explicit Axiom(const Form& formula);

  /// The declarations of `names`, if those are distinct variables.
  std::optional<Forms> declared(std::span<const Form> names) const;

  Forms variables;
  Form body;
};

class DatatypeReader {
 public:
  void read(const Axiom& axiom);
  /// The subset types of `program` must be complete.
  void addTo(Program& program) const;

 private:
  /// A constructor's type, and the types of its fields.
  struct Typing {
    Form type;
    Forms fields;
  };

  void readTyping(const Axiom& axiom, const Form& value, const Form& type, const Form& condition);
  std::optional<Datatype> datatypeOf(const std::string& name, const Forms& tests) const;
  bool holdsItself(const std::string& name, const Program& program) const;

  /// By type: the tests of which each of its values passes one.
  std::map<std::string, Forms> cases_;
  std::map<std::string, std::string> constructorOfTester_;
  std::map<std::string, Typing> typings_;
  std::set<std::string> ranked_;
  std::map<std::string, std::vector<FieldOf>> destructors_;
};

}  // namespace cinch::clients::dafny
