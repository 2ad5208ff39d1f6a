// Lean's terms as the prover's, and the definitions of all that they call, which it asks Lean for.
#pragma once

#include "integration/hosts/lean/theory/vocabulary.h"

namespace cinch::lean {

class Theory {
 public:
  explicit Theory(TermBank& bank) : vocabulary(bank), bank_(bank) {}

  /// Throws `Untranslatable` or `IllFormed`.
  Term read(const Json& term);
  /// Null where `read` would throw.
  Term tryToRead(const Json& term);
  /// Defines each function that `formulas` reach, as far as Lean tells what it is.
  void defineAllIn(const Terms& formulas);
  /// What `simp` knows of the library's functions among `functions`, one upon another.
  Terms lawsAmong(const Symbols& functions);
  /// Whether it is defined with no recursion.
  bool isWrapper(const Symbol* function) const;
  /// That `value` holds no negative number where its type has a `Nat`.
  Term validity(Term value, const Type& type);
  bool isValidity(const Symbol* function) const;

  Vocabulary vocabulary;
  Definitions definitions;

 private:
  /// One alternative of a `match`.
  struct Row {
    Terms guards;
    Substitution values;
    Term body;
  };

  Term readCall(const Json& term);
  Term readMatch(const Json& term);
  void addPattern(const Json& pattern, Term subject, Row& row);
  Term choice(std::span<const Row> rows, Terms& path);

  void define(Constant& constant, const Symbols& callers);
  bool defineBy(const char* way, Constant& constant, const Symbols& callers);
  void defineByRules(Constant& predicate);
  Term lawOf(const Constant& outer, std::size_t position, const Constant& inner);
  void leaveOpaque(const Constant& constant);

  TermBank& bank_;
  std::map<const Symbol*, Constant*> undefined_;
  /// The value of a call that Lean's types rule out.
  std::map<Sort, Term> unspecified_;
  std::map<const Type*, const Symbol*> validities_;
  std::map<std::tuple<const Symbol*, std::size_t, const Symbol*>, Term> laws_;
};

}  // namespace cinch::lean
