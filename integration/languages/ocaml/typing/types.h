// Types with variables, and their unification. A variable has the level of the innermost `let`
// that it belongs to, so generalising needs no look at the environment (Rémy).
#pragma once

#include <deque>
#include <map>

#include "integration/languages/ocaml/syntax/syntax.h"

namespace cinch::ocaml {

struct Ty {
  enum class Form : std::uint8_t { Variable, Named, Tuple, Arrow };

  Form form = Form::Variable;
  std::vector<Ty*> parts;
  const Declaration* declaration = nullptr;
  /// What a variable has been found to be.
  Ty* link = nullptr;
  int level = 0;
  /// Of a variable: whether a run may look into its values, as a comparison does.
  bool inspected = false;
};

/// Follows the links.
Ty* actual(Ty* type);

/// A constructor, or a field with its one type.
struct Member {
  std::string name;
  std::vector<Ty*> types;
  bool isMutable = false;
};

struct Declaration {
  std::string name;
  verifier::Kind kind = verifier::Kind::Data;
  std::vector<Ty*> parameters;
  bool isRecord = false;
  std::vector<Member> members;
  /// Of an abbreviation, which never stands in a type: what it is short for.
  Ty* alias = nullptr;
  /// As in the core's types. The real values of such a type are not laid out as the members say.
  std::string maker;

  /// The last with that name.
  std::optional<std::size_t> positionOf(const std::string& member) const;
};

/// A variable of the program.
struct Binder {
  Name name;
  Ty* type = nullptr;
  /// Set once its `let` has been generalised.
  const Definition* definition = nullptr;
  /// Of an `external`: its variables are all generic. The user's own have no primitive, but
  /// for one of the runtime's that has no model.
  bool external = false;
  std::string primitive;
  std::size_t arity = 0;
  std::vector<Ty*> generics;
  bool inPrelude = false;
  /// Of the user's name for one of the compiler's primitives: the prelude's.
  const Binder* original = nullptr;

  bool is(std::string_view preludeName) const { return inPrelude && name.last == preludeName; }
};

/// Makes the values of a type that has no definition.
inline constexpr const char* kAbstract = "Obj.magic";
/// The primitive of an external of the runtime, whose results must not be guessed.
inline constexpr const char* kOpaque = "%opaque";

/// How many arguments a function of this type takes.
std::size_t arrowsIn(Ty* type);

/// Owns types. Its members throw `InputError` once the types have grown far too large.
class Unifier {
 public:
  Ty* variable() { return make({.level = level_}); }
  Ty* make(Ty type);
  Ty* arrow(Ty* from, Ty* to) { return make({Ty::Form::Arrow, {from, to}}); }
  Ty* tuple(std::vector<Ty*> parts) { return make({Ty::Form::Tuple, std::move(parts)}); }
  /// With an abbreviation written out.
  Ty* named(const Declaration& declaration, std::vector<Ty*> arguments = {});
  std::vector<Ty*> variables(std::size_t count);

  enum class Clash : std::uint8_t { None, Different, Cyclic };
  Clash unify(Ty* a, Ty* b);
  Ty* substituted(Ty* type, const std::vector<Ty*>& variables, const std::vector<Ty*>& values);

  int level() const { return level_; }
  void enter() { ++level_; }
  void leave() { --level_; }
  /// Adds to `generics` the variables of `type` that belong to the `let` that was just left.
  void generalise(Ty* type, std::vector<Ty*>& generics);
  /// Keeps them from being generalised.
  void retain(Ty* type) { lower(type, level_, nullptr); }

  /// Where an error about the size of types points.
  std::size_t offset = 0;

 private:
  void tick();
  /// Returns false if it meets `variable`.
  bool lower(Ty* type, int level, const Ty* variable);

  std::deque<Ty> types_;
  int level_ = 0;
  std::int64_t steps_ = 0;
};

/// Writes types as OCaml does, with the same letter for the same variable.
class TypeWriter {
 public:
  std::string operator()(Ty* type, int tightness = 0);

 private:
  std::map<const Ty*, std::size_t> letters_;
  int written_ = 0;
};

}  // namespace cinch::ocaml
