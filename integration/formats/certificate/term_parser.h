// Reads the declarations and terms of a certificate. A name stands for the symbol of the problem
// that has that name and those sorts, so a certificate cannot bring its own definitions for it.
#pragma once

#include <functional>
#include <unordered_map>

#include "integration/formats/smtlib/sexpr.h"
#include "rewrite/definition.h"

namespace cinch {

/// Each member throws `InputError` or `IllFormed`.
class TermParser {
 public:
  /// Makes a function that the proof defines for itself.
  using Introduce =
      std::function<const Symbol*(const std::string&, const std::vector<Sort>&, Sort)>;
  /// Checks with the solver that a theory operator has the sort that the certificate gives it.
  using TheorySymbol = std::function<const Symbol*(const std::string&, const std::vector<Sort>&)>;

  /// Where two symbols are spelt alike, the one that an earlier root reaches is taken.
  TermParser(const std::vector<Terms>& roots, const Definitions& definitions, Introduce introduce,
             TheorySymbol theory);

  /// Returns false if `line` is no declaration.
  bool declare(const SExpr& line);
  Term term(const SExpr& text);
  Terms terms(std::span<const SExpr> texts);
  const Symbol* symbol(const SExpr& label) const;

 private:
  void collect(Term term, TermSet& seen);
  void collect(Sort sort);
  void collect(const Symbol* symbol);
  Sort sort(const SExpr& text);
  const Symbol* declared(const SExpr& line);
  Term builtin(Op op, const SExpr& text);

  TermBank& bank_;
  Introduce introduce_;
  TheorySymbol theory_;
  std::unordered_map<std::string, Sort> sorts_;
  tsl::robin_set<Sort, StableHash> seenSorts_;
  std::map<std::tuple<Op, std::string, std::vector<Sort>, Sort>, const Symbol*> symbols_;
  std::unordered_map<std::string, const Symbol*> labels_;
  std::unordered_map<std::string, Term> shared_;
};

/// The text of a string literal.
std::string stringOf(const SExpr& literal);

}  // namespace cinch
