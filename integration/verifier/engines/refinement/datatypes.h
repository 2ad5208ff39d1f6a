// Z3's datatypes for a program's variants, and for its closures (Reynolds).
#pragma once

#include "integration/verifier/engines/logic/datatypes.h"
#include "integration/verifier/engines/refinement/approach.h"

namespace cinch::verifier::symbolic {

/// The types that stand side by side in a value of `type`, with products taken apart.
Types leavesOf(Type type);

class Datatypes {
 public:
  Datatypes(Vocabulary& vocabulary, const Lessons& lessons)
      : vocabulary_(vocabulary), closures_(lessons.closures) {}

  /// Of a type that is no product. An array has its length, and a cell has nothing.
  Sorts sortsOf(Type leaf);
  const Alternative& constructorOf(Type type, std::size_t position);
  const std::vector<ClosureForm>& formsOf(Type function) { return closures_[function]; }

 private:
  std::vector<Types> leavesOfConstructors(Type type);
  void declare(Type root);

  Vocabulary& vocabulary_;
  /// As they were known when this encoding began.
  std::map<Type, std::vector<ClosureForm>> closures_;
  std::map<Type, Datatype> declared_;
};

}  // namespace cinch::verifier::symbolic
