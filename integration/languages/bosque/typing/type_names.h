// The declared types of a program, and what a type as it is written stands for.
#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "integration/languages/bosque/syntax/syntax.h"
#include "integration/languages/bosque/typing/widening.h"

namespace cinch::bosque {

/// Each member throws `InputError`.
class TypeNames {
 public:
  struct Entity {
    TypeNode* type;
    /// The concepts that it provides, the most general first, and then its own declaration.
    std::vector<const TypeSyntax*> lineage;

    bool isConstrained() const {
      return std::ranges::any_of(lineage,
                                 [](const TypeSyntax* own) { return !own->invariants.empty(); });
    }
  };

  /// A set or a map: an entity whose one field lists its elements or entries, in the order of the
  /// keys.
  struct Collection {
    Type type;
    Type key;
    /// Null for a set.
    Type value;

    Type list() const { return type->parts.front(); }
  };

  /// `program` must outlive it.
  TypeNames(const ProgramSyntax& program, Types& types);

  /// A type of data. Only a parameter may be a function.
  Type resolve(const Syntax& syntax);
  Type resolveParameter(const Syntax& syntax);
  /// Null if no type has that name.
  Type find(const std::string& name, std::size_t offset);
  /// Those of the library come last, as they are named.
  const std::deque<Entity>& entities() const { return entities_; }
  bool isFromLibrary(Type type) const { return fromLibrary_.contains(type); }

  /// With no `value`, a set.
  const Collection& collectionOf(Type key, Type value, std::size_t offset);
  /// Null if it is none.
  const Collection* asCollection(Type type) const;
  const std::deque<Collection>& collections() const { return collections_; }
  /// Throws unless its values have an order of their own.
  static void requireKey(Type type, std::size_t offset);

  /// Within a function of the library: what its type parameters stand for.
  std::map<std::string, Type> parameters;

 private:
  void addLineage(const TypeSyntax& declaration, std::vector<const TypeSyntax*>& lineage);
  void addFields(const Entity& entity);
  void measureEntities();
  Type meaningOf(const TypeSyntax& declaration, std::size_t offset);
  Type fromLibrary(const std::string& name);
  Type everything();
  bool isBounded(const Syntax& type, int depth) const;
  Type named(const Syntax& syntax);
  Type structure(const Syntax& syntax);
  Type intersection(const Syntax& syntax);

  const ProgramSyntax& program_;
  Types& types_;
  std::map<std::string, const TypeSyntax*> declarations_;
  std::map<std::string, Type> known_;
  /// The declarations that are being resolved, to catch one that depends on itself.
  std::set<const TypeSyntax*> open_;
  std::deque<Entity> entities_;
  std::set<Type> fromLibrary_;
  std::deque<Collection> collections_;
  /// The keys that were named before all entities had their fields.
  std::optional<std::vector<std::pair<Type, std::size_t>>> earlyKeys_{std::in_place};
};

}  // namespace cinch::bosque
