// What names stand for while the compiler's trees are read. Its identifiers are unique, so a scope
// is one table, and only a functor's body needs another for each application.
#pragma once

#include <functional>
#include <map>

#include "integration/languages/ocaml/compiler/project.h"
#include "integration/languages/ocaml/tree/tree.h"

namespace cinch::ocaml {

enum class Space : std::uint8_t { Value, Type, Module, Exception };

/// Who has made what a name stands for.
enum class Maker : std::uint8_t {
  /// The program or the standard library. No exception of theirs is secretly another.
  Known,
  /// Whoever applies a functor that the program exports. What that raises is no failure.
  Client,
  Unknown,
};

struct Module;

/// What one name stands for. That of the library is filled only once it is needed. One that stays
/// empty names something of which Cinch has no definition.
struct Slot {
  std::function<void(Slot&)> fill;
  /// If set, it stands for whatever that does.
  Slot* same = nullptr;
  std::string name;
  const Binder* value = nullptr;
  Declaration* type = nullptr;
  Module* module = nullptr;
  // Of a constructor of an extensible type.
  bool isOwn = false;
  /// It has one once it is used.
  std::optional<std::size_t> position;
  /// If it is a new one each time that its declaration is evaluated: what tells them apart.
  const Binder* token = nullptr;
  /// Of one that stays empty.
  Maker maker = Maker::Unknown;
};

/// One reply of the exporter.
struct Reply {
  Json json;
  Origin origin = Origin::Program;
  /// By their positions among the types; and among the declarations, for those that are local.
  std::map<std::size_t, Ty*> variables;
  std::map<std::size_t, Ty*> locals;
};

struct Scope {
  Reply* reply = nullptr;
  Scope* outer = nullptr;
  /// An earlier application of the same functor to the same module, which has the same types.
  Scope* twin = nullptr;
  /// Whether types are read as a client sees them.
  bool isView = false;
  std::unordered_map<std::size_t, Slot*> slots;
  std::unordered_map<std::size_t, Ty*> types;
  std::unordered_map<std::size_t, Declaration*> declarations;
};

/// Where something is read.
struct Setting {
  Scope* scope = nullptr;
  const Offsets* offsets = nullptr;
  /// It gets the definitions.
  Block* block = nullptr;
  /// It gets their names, unless it is null.
  Module* module = nullptr;
  /// Of that module, as in `List.`.
  std::string path;
  /// Whether this is inside an expression, and so may be evaluated many times.
  bool repeats = false;

  Origin origin() const { return scope->reply->origin; }
  bool isOwn() const { return origin() == Origin::Program; }
  std::size_t offsetOf(const Json& offset) const { return offsets->of(offset.get<std::size_t>()); }
};

struct Module {
  /// As in `List.`.
  std::string path;
  std::map<std::pair<Space, std::string>, Slot*> members;
  /// Of the members that it lacks. One that is known is a part of the standard library.
  Maker maker = Maker::Unknown;
  /// The unit of the standard library that has the members that it lacks.
  std::string completion;
  /// If it comes from a functor: what that was applied to.
  std::vector<Module*> arguments;
  // Of a functor.
  const Json* code = nullptr;
  Setting setting;
  /// The first application to each module, with its result.
  std::map<const Module*, std::pair<Scope*, Module*>> applications;

  bool isStandard() const { return maker == Maker::Known; }
};

}  // namespace cinch::ocaml
