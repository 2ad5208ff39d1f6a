// How the values of BosqueIR are laid out in the core.
//
// Entities that some union holds together are a *family*. A family is one datatype, and the type of
// some of its entities excludes the others. Any other union has a *tag* for each member, and one
// for each family. Tuples and records are products, and a function takes its arguments one by one.
#pragma once

#include <memory>

#include "integration/languages/bosque/typed/program.h"
#include "integration/verifier/ir/program.h"

namespace cinch::bosque {

class Representation {
 public:
  /// Null for an entity that has no invariant.
  using InvariantOf = std::function<const verifier::Function*(Type entity)>;

  Representation(const Program& program, verifier::Program& core, InvariantOf invariantOf);

  verifier::Type typeOf(Type type);
  verifier::Type arrow(verifier::Type from, verifier::Type to);

  /// Of a type with fields, among the constructors of its datatype.
  std::size_t constructorOf(Type member) const;
  /// Nothing if the values of `member` stand for themselves in `type`.
  std::optional<std::size_t> tagOf(Type type, Type member) const;
  /// Whether `Convert` leaves each value that it takes as it is.
  bool agree(Type from, Type to) const;

  /// The member of `type` that `value` is of, and the value without any tag.
  std::pair<Type, const verifier::Datum&> opened(const verifier::Datum& value, Type type) const;

 private:
  using Members = std::vector<Type>;

  /// The members of a union that has tags, by tag. Of another type, nothing.
  std::vector<Members> tagsOf(Type type) const;
  std::vector<std::string> tagNamesOf(Type type) const;
  /// The same for two types whose values are laid out alike.
  std::string layoutOf(Type type) const;
  verifier::Type entitiesOf(const Members& members, const std::string& name);
  verifier::Constructor productOf(Type type);
  void fillData(verifier::TypeNode& node, Type type);

  const Program& program_;
  verifier::Program& core_;
  InvariantOf invariantOf_;
  std::map<Type, std::shared_ptr<Members>> families_;
  std::map<Members, std::string> concepts_;
  std::map<Type, verifier::Type> types_;
  std::map<Members, verifier::Type> entities_;
  std::map<std::string, verifier::Type> bases_;
  std::map<std::pair<verifier::Type, verifier::Type>, verifier::Type> arrows_;
};

}  // namespace cinch::bosque
