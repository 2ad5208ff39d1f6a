// Strings that are only compared stand for numbers. If the program asks for their order, the
// numbers are in that order too, and so far apart that all the other strings of a run fit between
// them.
#pragma once

#include <map>

#include "integration/verifier/ir/program.h"

namespace cinch::verifier::conditions {

/// Of a string: its bytes, or its code points.
std::u32string charactersOf(const Datum& string);
Datum stringOf(Type type, const std::u32string& characters);

/// Whether the program does one of `operations` on strings.
bool usesOnStrings(const Program& program, std::initializer_list<Operation> operations);

class StringNumbers {
 public:
  explicit StringNumbers(const Program& program);

  // Each invents a partner for what has none yet.
  mpz_class numberOf(const std::u32string& text);
  std::u32string textOf(const mpz_class& number);

  /// Nothing if it has not been given to a string.
  std::optional<std::u32string> find(const mpz_class& number) const;

 private:
  void add(const std::u32string& text, const mpz_class& number);
  std::u32string textInOrder(const mpz_class& number) const;

  bool ordered_;
  std::map<std::u32string, mpz_class> numbers_;
  std::map<mpz_class, std::u32string> texts_;
};

}  // namespace cinch::verifier::conditions
