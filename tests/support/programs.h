// Random well-sorted SMT-LIB, for use inside a RapidCheck property.
#pragma once

#include <string>
#include <vector>

namespace cinch {

/// Below `count`, evenly.
std::size_t pick(std::size_t count);

class ProgramMaker {
 public:
  /// Integers of any size, bytes, truth values and lists, with no variable and no recursion.
  static ProgramMaker ground();
  /// Constructors and the functions of the prelude alone, over `xs`, `ys`, `n` and `i`.
  static ProgramMaker symbolic();
  /// Integers, truth values and the same datatypes, over the same variables.
  static ProgramMaker mixed();

  static constexpr const char* kVariables = "((xs List) (ys List) (n Nat) (i Int))";

  std::string term(const std::string& sort, int depth) const;
  /// A new recursive function, which later terms may call. Now and then it does not terminate.
  std::string definition();
  std::string conjecture() const;

 private:
  /// Each `$Sort ` in the text stands for a term of that sort.
  struct Form {
    std::string sort;
    std::string text;
  };

  void add(const std::string& sort, const std::vector<std::string>& texts);
  void addArithmetic();

  std::vector<Form> forms_;
  int functions_ = 0;
};

}  // namespace cinch
