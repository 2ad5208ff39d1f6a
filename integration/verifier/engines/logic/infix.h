// Formulas as a programmer writes them. A negation is moved inwards, and a comparison of integers
// has what is subtracted moved to its other side.
#pragma once

#include <map>

#include "integration/verifier/driver/spelling.h"
#include "integration/verifier/engines/logic/formulas.h"

namespace cinch::verifier {

class InfixWriter {
 public:
  /// How tightly each kind of expression binds.
  enum Strength : std::uint8_t { kLoose, kOr, kAnd, kComparison, kSum, kProduct, kPrefix, kAtom };

  struct Text {
    std::string text;
    Strength strength = kAtom;
  };

  /// What a variable or a function of the caller's looks like. Nothing for the usual form.
  using Special = std::function<std::optional<Text>(const z3::expr&)>;

  InfixWriter(const Spelling& own, Special special) : spelling(own), special_(std::move(special)) {}

  /// In parentheses, unless it binds at `least` so tightly.
  std::string operator()(const z3::expr& term, int least = kLoose, bool denied = false);
  std::string all(const Exprs& terms, const std::string& between = ", ", int least = kLoose,
                  bool denied = false);
  Text call(const std::string& function, const Exprs& arguments);

  const Spelling& spelling;
  /// So many more subterms are written. The others are dots.
  int room = std::numeric_limits<int>::max();

 private:
  struct Linear {
    std::map<std::string, mpz_class> factors;
    mpz_class constant;
  };

  Text formula(const z3::expr& term, bool denied);
  Text value(const z3::expr& term);
  Text sum(Exprs terms);
  Text comparison(const z3::expr& left, std::string sign, const z3::expr& right);
  void add(const z3::expr& term, const mpz_class& factor, Linear& linear);

  Special special_;
};

}  // namespace cinch::verifier
