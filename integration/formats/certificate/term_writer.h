// Writes terms for a certificate, exactly as they are, with declarations for all that they name.
#pragma once

#include <set>

#include "rewrite/definition.h"

namespace cinch {

class TermWriter {
 public:
  /// `introduced` holds the functions that the proof defines for itself.
  explicit TermWriter(SymbolSet introduced);

  /// Says that a split on `subject` gives its fields these variables.
  void noteSplit(Term subject);
  /// Counts an occurrence. Call it on each term before any is written, so that a large one that
  /// occurs again is written once.
  void count(Term term);

  std::string operator()(Term term);
  /// Each after a space.
  std::string operator()(std::span<const Term> terms);
  std::string labelOf(const Symbol* symbol);
  /// The lines that declare what has been written since the last call.
  std::string takeDeclarations() { return std::exchange(declarations_, {}); }

 private:
  std::string newLabel(const std::string& stem);
  std::string declare(const Symbol* symbol);
  std::string spell(Term term);

  SymbolSet introduced_;
  TermMap<std::pair<const Symbol*, Term>> fields_;
  TermMap<int> occurrences_;
  TermMap<std::string> shared_;
  SymbolMap<std::string> labels_;
  std::set<std::string> taken_;
  std::map<std::string, int> suffixes_;
  std::string declarations_;
};

/// The word for a built-in operator, or null for a symbol that needs a declaration.
const char* keywordOf(Op op);
/// Unlike `show`, it marks sort parameters, and keeps theory sorts in one piece.
std::string spellSort(Sort sort);
/// As an SMT-LIB string literal.
std::string spellString(const std::string& text);

}  // namespace cinch
