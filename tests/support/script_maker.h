// Makes random terms, and resolves their names as SMT-LIB and docs/input.md say.
#pragma once

#include <random>

#include "tests/support/script_terms.h"

namespace cinch::scripts {

class TermMaker {
 public:
  struct Local {
    std::string name;
    std::string unique;
    Type type;
  };

  explicit TermMaker(std::uint64_t seed) : random_(seed) {}

  std::size_t below(std::size_t count) { return random_() % count; }
  template <class Items>
  auto oneOf(const Items& items) {
    return *(std::begin(items) + below(std::size(items)));
  }

  Type type(int depth);
  Node term(const Type& type, int depth);
  /// A body by cases on the first parameter of `function`, a list, that may call it on the tail.
  Node recursion(const Function& function);
  /// The function that a call means, or null if none fits or two fit equally well.
  const Function* resolve(const std::string& name, const std::vector<Type>& arguments) const;
  std::string variableName() { return oneOf(std::vector{"x", "y", "c", "is-cons"}); }

  /// What is in scope, the innermost last.
  std::vector<const Function*> functions;
  std::vector<Local> locals;
  bool generic = false;
  /// Whether a term may depend on something that is only declared, and whether one has.
  bool mayBeOpen = true;
  bool isOpen = false;

 private:
  Node make(std::string written, std::string plain, const std::vector<Type>& operands, int depth,
            std::vector<Type> types = {});
  Node same(const std::string& form, const std::vector<Type>& operands, int depth) {
    return make(form, form, operands, depth);
  }
  bool isShadowed(const std::string& name) const;
  bool isFree(const std::string& name) const;
  std::optional<Node> variable(const Type& type);
  std::optional<Node> call(const Type& type, int depth);
  Node binding(const Type& type, int depth);
  Node cases(const Type& type, int depth);
  Node leaf(const Type& type);
  Node own(const Type& type, int depth);
  Node truth(int depth);
  Node integer(int depth);
  Local newLocal(const Type& type);

  std::mt19937_64 random_;
  int count_ = 0;
};

}  // namespace cinch::scripts
