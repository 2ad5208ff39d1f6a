// A caller's Z3 expressions as terms. What Cinch does not model becomes an uninterpreted symbol,
// which keeps every proof sound and rules out counterexamples.
#pragma once

#include <z3++.h>

#include <unordered_map>

#include "prover/smt/solver.h"
#include "rewrite/substitution.h"

namespace cinch {

/// Z3's own recursive functions, and other operators whose meaning its API does not give back.
inline bool hasHiddenMeaning(Z3_decl_kind kind) {
  return kind >= Z3_OP_INTERNAL && kind != Z3_OP_UNINTERPRETED;
}

class Importer {
 public:
  Importer(TermBank& bank, Solver& solver) : bank_(bank), solver_(solver) {}

  /// A free constant becomes a variable; see `GoalBuilder`.
  Term term(const z3::expr& expression);
  /// The symbol of a declared function or constant.
  const Symbol* function(const z3::func_decl& declaration);
  /// From now on the constant stands for its symbol, which is about to be defined.
  void fix(const z3::func_decl& constant);

  /// Takes the variable of each free constant to the constant.
  const Substitution& constants() const { return constants_; }
  /// Whether `formulas` hold a function or a sort that stands for something which Z3 interprets.
  bool approximates(const Terms& formulas) const;
  /// Whether any expression so far had an operator with a hidden meaning.
  bool sawHiddenMeaning() const { return sawHiddenMeaning_; }
  const SymbolSet& approximated() const { return approximated_; }

  /// Null for what did not come from the caller.
  const z3::func_decl* declarationOf(const Symbol* symbol) const;
  const z3::sort* sortOf(Sort sort) const;
  /// To the caller, who may have arrays with several indexes.
  bool isArray(Sort sort) const { return sortOf(sort) != nullptr && sortOf(sort)->is_array(); }

 private:
  /// The variables of the quantifiers around a subterm, and what has been imported under them.
  struct Scope {
    Terms bound;
    std::unordered_map<unsigned, Term> done;
  };

  Term term(const z3::expr& expression, Scope& scope);
  Term application(const z3::expr& expression, const Terms& arguments);
  Term interpreted(const z3::expr& expression, const Terms& arguments);
  Term quantifier(const z3::expr& expression, const Scope& outer);
  Term approximate(const z3::func_decl& declaration, const Terms& arguments);
  Sort sort(const z3::sort& original);
  Sort datatype(const z3::sort& original);
  void remember(const z3::func_decl& declaration, const Symbol* symbol);

  TermBank& bank_;
  Solver& solver_;
  // Z3 reuses the number of an object that is freed, so each one that is a key is also kept.
  std::unordered_map<unsigned, Sort> sorts_;
  std::unordered_map<unsigned, const Symbol*> symbols_;
  std::map<Sort, z3::sort> originalSorts_;
  SymbolMap<z3::func_decl> originals_;
  std::vector<z3::ast> kept_;
  std::vector<SortNode*> unsealed_;
  SymbolMap<Term> variables_;
  Substitution constants_;
  SymbolSet approximated_;
  bool sawHiddenMeaning_ = false;
  tsl::robin_set<Sort, StableHash> approximatedSorts_;
};

}  // namespace cinch
