// The core's types for OCaml's, under the values that the variables have at the moment.
#pragma once

#include <array>
#include <unordered_map>

#include "integration/languages/ocaml/tree/types.h"
#include "integration/verifier/ir/program.h"

namespace cinch::ocaml {

using verifier::Kind;
using verifier::Type;
using verifier::Types;

class Monotypes {
 public:
  /// What a type has in it, at any depth.
  struct Traits {
    bool functions = false;
    bool mutables = false;
    bool floats = false;
    /// Values of a type that has no definition.
    bool abstracts = false;
    /// Values of the library, which the prelude lays out in its own way.
    bool models = false;
    bool extensibles = false;

    bool isAlive() const { return functions || mutables; }
  };
  /// In what a client gives, one of these stands for a sealed type. It has no constructors yet.
  struct Sealed {
    verifier::TypeNode* recipe;
    Type real;
    const Declaration* view = nullptr;
    Types arguments;
  };

  /// If `bounded`, integers and lengths have the ranges that they have on a machine.
  Monotypes(verifier::Program& program, bool bounded) : program_(program), bounded_(bounded) {}

  /// A variable that nothing has decided is `int`, unless a run may tell. Throws `InputError`,
  /// which points at `offset`.
  Type of(Ty* type, std::size_t offset);
  /// The same, where a variant that may have more tags has one for them all.
  Type widest(Ty* type, std::size_t offset);
  /// The same as a client sees it.
  Type seenAs(Ty* type, std::size_t offset);
  const std::map<Type, Sealed>& sealed() const { return sealed_; }
  /// `type` and all that it is made of, but for what is inside a sealed one.
  Types partsBefore(Type type) const;

  /// Gives values to those variables of `type` that have none, so that it is `instance`.
  void learn(Ty* type, Type instance);
  /// The values of `generics` at which `scheme` is `instance`. That of a row may be null.
  Types valuesOf(const std::vector<Ty*>& generics, Ty* scheme, Type instance);
  void assign(const std::vector<Ty*>& generics, const Types& values);
  bool hasValue(const Ty* variable) { return values_[variable] != nullptr; }
  std::size_t mark() const { return trail_.size(); }
  /// Takes back each value that was given since the mark.
  void rewind(std::size_t mark);

  Type plain(Kind kind);
  Type tuple(const Types& parts);
  Type function(Type from, Type to);
  Type named(const Declaration& declaration, const Types& arguments);
  /// Its values may be of any type.
  Type abstract() { return named(unknown_, {}); }

  /// Whether they are instances of one type, or are built in the same way from their parts.
  bool areAkin(Type a, Type b) const;
  /// Whether no value of the type can have a constructor that it does not list.
  bool listsAll(Type type) const;
  const Traits& traitsOf(Type type);

 private:
  enum class Mode : std::uint8_t { Plain, Widest, Client };
  using Values = std::map<const Ty*, Type>;
  using Pairs = std::set<std::pair<const void*, Type>>;
  struct Match {
    Values values;
    Pairs seen;
    /// The abbreviations that are being written out.
    Pairs aliases;
  };
  /// How a type was made.
  struct Shape {
    Ty::Form form = Ty::Form::Named;
    const Declaration* declaration = nullptr;
    Types arguments;
    /// The names of the members of a record or a variant.
    std::string signature;

    auto operator<=>(const Shape& other) const = default;
  };
  struct Conversion {
    /// Null while it is under way.
    Type made = nullptr;
    /// Of a variant that has turned out to have itself in it.
    verifier::TypeNode* begun = nullptr;
    std::size_t visits = 0;
  };

  // monotypes.cpp
  Type convertIn(Mode mode, Ty* type, std::size_t offset);
  /// `parameters` is null, unless the type stands in a declaration.
  Type convert(Ty* type, const Values* parameters);
  Type convertParts(Ty* type, const Values* parameters);
  Type valueOf(const Ty* variable, const Values* parameters);
  Type viewed(const Declaration& view, const Types& arguments);
  Type withMembers(Ty* type, const Values* parameters, verifier::TypeNode*& begun);
  std::vector<verifier::Constructor> constructorsOf(const std::vector<Member>& members,
                                                    bool isRecord, const Values* parameters);
  /// Returns it only if it is new.
  verifier::TypeNode* intern(const Shape& shape, Kind kind, std::string name, Type& known);
  Type holder(Kind kind, Type element);
  std::vector<std::pair<const Member*, Values>> membersAt(const Declaration& declaration,
                                                          const Types& arguments,
                                                          const Values& parameters) const;
  const std::vector<Ty*>& variablesOf(Ty* type);
  std::size_t depthOf(const Types& types);

  // matching.cpp
  /// Returns false if the two are sure to differ.
  bool match(Ty* type, Type instance, Match& state) const;
  bool matchAlias(const Ty& type, const Declaration& declaration, Type instance,
                  Match& state) const;
  bool areAlike(Type a, Type b, Pairs& assumed) const;

  verifier::Program& program_;
  bool bounded_;
  Declaration unknown_{"_"};
  std::map<Shape, Type> known_;
  std::unordered_map<Type, Shape> shapes_;
  /// How deep their arguments nest.
  std::unordered_map<Type, std::size_t> depths_;
  std::unordered_map<Type, Traits> traits_;
  std::unordered_map<const Ty*, std::vector<Ty*>> variables_;
  std::array<Type, static_cast<std::size_t>(Kind::String) + 1> plain_{};
  /// By the values of their variables.
  std::map<std::tuple<const Ty*, Mode, Types>, Conversion> converted_;
  Types cyclic_;
  /// The depth of the outermost instance of each that is under way.
  std::map<const Declaration*, std::size_t> underWay_;
  std::map<Type, Sealed> sealed_;
  std::unordered_map<const Ty*, Type> values_;
  std::vector<std::pair<const Ty*, Type>> trail_;
  Mode mode_ = Mode::Plain;
  std::size_t offset_ = 0;
};

/// Of a function, through all its arrows.
Types parametersOf(Type function);

}  // namespace cinch::ocaml
