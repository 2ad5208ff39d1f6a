// Z3's datatypes for a program's variants, and for its closures (Reynolds).
#pragma once

#include "integration/verifier/refinement/approach.h"

namespace cinch::lambda {

/// The types that stand side by side in a value of `type`, with products taken apart.
Types leavesOf(Type type);

class Datatypes {
 public:
  Datatypes(Vocabulary& vocabulary, const Lessons& lessons)
      : vocabulary_(vocabulary), closures_(lessons.closures) {}

  /// Of a type that is no product. An array has its length, and a cell has nothing.
  Sorts sortsOf(Type leaf);
  z3::func_decl constructorOf(Type type, std::size_t position);
  /// Whether `data` has that constructor, and then its fields, side by side.
  z3::expr test(Type type, std::size_t position, const z3::expr& data);
  Terms fieldsOf(Type type, std::size_t position, const z3::expr& data);
  const std::vector<ClosureForm>& formsOf(Type function) { return closures_[function]; }

 private:
  std::vector<Types> leavesOfConstructors(Type type);
  void declare(Type root);

  Vocabulary& vocabulary_;
  /// As they were known when this encoding began.
  std::map<Type, std::vector<ClosureForm>> closures_;
  std::map<Type, z3::sort> sorts_;
};

}  // namespace cinch::lambda
