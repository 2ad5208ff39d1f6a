// Z3 terms, built with constants folded, so that what does not depend on an input stays a value.
#pragma once

#include <z3++.h>

#include <map>
#include <unordered_map>

#include "integration/verifier/engines/logic/formulas.h"
#include "integration/verifier/ir/program.h"

namespace cinch::verifier::symbolic {

using Sorts = std::vector<z3::sort>;

template <class Item>
std::vector<Item> operator+(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Sorts sortsOf(const Exprs& terms);
bool areSame(const Exprs& a, const Exprs& b);
/// Each once, with the terms themselves.
Exprs subtermsOf(Exprs waiting);
std::optional<mpz_class> numberIn(const z3::expr& term);

z3::expr equality(const z3::expr& a, const z3::expr& b);
z3::expr below(const z3::expr& a, const z3::expr& b);
inline z3::expr atMost(const z3::expr& a, const z3::expr& b) {
  return negated(below(b, a));
}
/// Nothing where the logic has no term for it, as for most operations on bits.
std::optional<z3::expr> arithmeticTerm(Operation operation, const z3::expr& a, const z3::expr& b);
inline z3::expr sum(const z3::expr& a, const z3::expr& b) {
  return arithmeticTerm(Operation::Add, a, b).value();
}

/// `number` as a machine's integer from `-range` to `range - 1`. If `near`, it is known to be out
/// of that range by no more than the sum of two such integers can be.
z3::expr wrappedTerm(const z3::expr& number, const mpz_class& range, bool near);

/// The label of a value that the user has no name for.
inline constexpr const char* kNameless = "_";

/// Makes the variables of one encoding, and the terms for plain values:
///
/// - A float is its rank among all floats, and whether it is not a number.
/// - A string is a number that tells it from others of its length, and that length.
class Vocabulary {
 public:
  explicit Vocabulary(z3::context& context) : context_(context) {}

  z3::context& context() const { return context_; }
  z3::expr number(const mpz_class& value) const { return numeral(context_, value); }
  z3::expr truth(bool value) const { return context_.bool_val(value); }

  /// `label` is what a user would call it.
  z3::expr variable(const std::string& label, const z3::sort& sort);
  /// How many there are so far.
  std::size_t age() const { return variables_.size(); }
  const std::string& labelOf(const z3::expr& variable) const { return labels_[ageOf(variable)]; }
  /// Puts `name` in the label of `term`, if that is a variable with none.
  void label(const z3::expr& term, const std::string& name);
  std::size_t ageOf(const z3::expr& variable) const { return ages_.at(variable.id()); }
  bool isVariable(const z3::expr& term) const { return ages_.contains(term.id()); }
  /// The oldest first.
  Exprs variablesIn(const Exprs& terms) const;
  /// Notes what holds of `variable` in every run, since it is a machine's integer or a length.
  /// Such facts would bury a proof in huge numbers, so they are kept apart until one asks.
  void bound(const z3::expr& variable, const z3::expr& fact) {
    bounds_.emplace(variable.id(), fact);
  }
  void unbound(const z3::expr& variable) { bounds_.erase(variable.id()); }
  bool hasBounds() const { return !bounds_.empty(); }
  /// Those of the variables in `terms`.
  Exprs boundsIn(const Exprs& terms) const;
  /// `label` in letters and digits, made different from all others.
  std::string nameFor(const std::string& label);

  Sorts sortsOfPlain(Type type) const;
  Exprs termsOf(const Datum& plain);
  /// That of a constant string, or else null.
  const std::string* textOf(const Exprs& string) const;

 private:
  z3::context& context_;
  Exprs variables_;
  std::vector<std::string> labels_;
  std::unordered_map<unsigned, std::size_t> ages_;
  std::unordered_map<unsigned, z3::expr> bounds_;
  std::map<std::string, std::size_t> uses_;
  std::deque<std::string> texts_{""};
  std::map<std::string, std::size_t> textNumbers_{{"", 0}};
};

/// The float of a rank, or the nearest one.
double floatOfRank(const mpz_class& rank);

}  // namespace cinch::verifier::symbolic
