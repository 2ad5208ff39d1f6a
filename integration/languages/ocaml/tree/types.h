// Types as the compiler has inferred them, once each name stands for its definition. They may be
// cyclic, and an abbreviation is not written out.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "integration/verifier/ir/type.h"

namespace cinch::ocaml {

struct Declaration;
struct Ty;

/// A constructor, a tag, or a field with its one type.
struct Member {
  std::string name;
  std::vector<Ty*> types;
  bool isMutable = false;
  /// Of a constructor of a GADT.
  Ty* result = nullptr;
  /// Of an exception: whether the program declares it.
  bool isOwn = false;
};

struct Ty {
  enum class Form : std::uint8_t {
    Variable,
    Row,  ///< A variable that stands for the whole of a polymorphic variant.
    Named,
    Tuple,
    Arrow,
    Record,   ///< An inline one.
    Variant,  ///< A polymorphic one.
    Opaque,   ///< An object or a package.
  };

  Form form = Form::Variable;
  /// Of a record or a variant, the types of its members in a row.
  std::vector<Ty*> parts;
  Declaration* declaration = nullptr;
  std::vector<Member> members;
  /// Of an arrow, as it is written before an argument.
  std::string label;
  /// Of a variant that is not fully known.
  Ty* row = nullptr;
  bool isClosed = true;
  // Of a variable.
  bool isGeneric = false;
  /// Whether a run may look into its values, as a comparison does.
  bool inspected = false;
  /// What it stands for somewhere.
  std::vector<Ty*> instances;

  bool is(Form other) const { return form == other; }
  bool isVariable() const { return form <= Form::Row; }
  bool isSealed() const;
};

struct Declaration {
  std::string name;
  verifier::Kind kind = verifier::Kind::Data;
  std::vector<Ty*> parameters;
  bool isRecord = false;
  std::vector<Member> members;
  Ty* alias = nullptr;
  /// As in the core's types. The real values of such a type are not laid out as the members say.
  std::string maker;
  bool isOwn = false;
  bool isExtensible = false;
  /// If this is how a client sees a type of the program: that type.
  const Declaration* viewed = nullptr;
  /// Of such a view: whether the client cannot build its values by itself.
  bool isSealed = false;

  bool isAbstract() const {
    return kind == verifier::Kind::Data && alias == nullptr && members.empty();
  }
  bool isGadt() const;
};

/// Makes what tells apart the exceptions from one declaration.
inline constexpr const char* kTokenMaker = "Unchecked.";
/// Makes the values of a type that has no definition.
inline constexpr const char* kAbstract = "Obj.magic";

/// Follows abbreviations, though with no regard to their arguments. Null stays null.
const Ty* headOf(const Ty* type);
/// How many arguments a function of this type takes, as far as `headOf` shows.
std::size_t arrowsIn(const Ty* type);
/// The fields of a record, inline or not; or the constructors of a variant.
const std::vector<Member>& membersOf(const Ty* type);
/// `type` and those that it is written with, each once. If `deeply`, also those in the definitions
/// of the types that it names.
std::vector<Ty*> partsOf(Ty* type, bool deeply = false);
/// Those in its definition, deeply.
std::vector<Ty*> partsOf(const Declaration& declaration);

/// Whether a value of it may be a function, a float or mutable; or be of a type with no definition
/// here, which says nothing of what it holds. It is about this node alone.
bool isMoreThanData(const Ty& type);

/// Marks each variable in `type` as inspected, and those in what they stand for.
void inspect(Ty* type);
/// Notes that each variable in `scheme` stands for its counterpart in `instance`.
void relate(Ty* scheme, Ty* instance);

}  // namespace cinch::ocaml
