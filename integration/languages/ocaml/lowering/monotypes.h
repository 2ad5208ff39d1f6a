// The core's types for OCaml's, under the values that the generic variables have at the moment.
#pragma once

#include "integration/languages/ocaml/typing/types.h"
#include "integration/verifier/ir/program.h"

namespace cinch::ocaml {

using verifier::Kind;
using verifier::Type;
using verifier::Types;

/// Whether `type`, or one that it is made of, is abstract; or is a container of the library.
bool involvesAbstract(Type type);
bool involvesContainer(Type type);

class Monotypes {
 public:
  /// If `bounded`, integers and lengths have the ranges that they have on a machine.
  Monotypes(verifier::Program& program, bool bounded) : program_(program), bounded_(bounded) {}

  /// A variable that nothing has decided is `int`. Throws `InputError`, which points at `offset`.
  Type of(Ty* type, std::size_t offset);
  void assign(const std::vector<Ty*>& generics, const Types& values);

  Type plain(Kind kind);
  Type tuple(const Types& parts);
  Type function(Type from, Type to);
  Type named(const Declaration& declaration, const Types& arguments);

 private:
  using Key = std::tuple<Kind, const Declaration*, Types>;
  using Values = std::map<const Ty*, Type>;

  Type convert(Ty* type, const Values& values);
  /// Returns it only if it is new.
  verifier::TypeNode* intern(const Key& key, std::string name, Type& known);
  Type holder(Kind kind, Type element);

  verifier::Program& program_;
  bool bounded_;
  std::map<Key, Type> known_;
  Values generics_;
  std::size_t offset_ = 0;
  std::size_t depth_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace cinch::ocaml
