// The declared types of a program, and what a type as it is written stands for.
#pragma once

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
  };

  TypeNames(const std::vector<TypeSyntax>& declarations, Types& types);

  /// A type of data. Only a parameter may be a function.
  Type resolve(const Syntax& syntax);
  Type resolveParameter(const Syntax& syntax);
  /// Null if no type has that name.
  Type find(const std::string& name, std::size_t offset);
  const std::vector<Entity>& entities() const { return entities_; }

 private:
  void addLineage(const TypeSyntax& declaration, std::vector<const TypeSyntax*>& lineage);
  void addFields(const Entity& entity);
  void measureEntities();
  Type meaningOf(const TypeSyntax& declaration, std::size_t offset);
  Type named(const Syntax& syntax);
  Type structure(const Syntax& syntax);
  Type intersection(const Syntax& syntax);

  Types& types_;
  std::map<std::string, const TypeSyntax*> declarations_;
  std::map<std::string, Type> known_;
  /// The declarations that are being resolved, to catch one that depends on itself.
  std::set<const TypeSyntax*> open_;
  std::vector<Entity> entities_;
};

}  // namespace cinch::bosque
