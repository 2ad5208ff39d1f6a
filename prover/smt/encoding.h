// Terms as Z3 expressions. The kernel relies on this file.
//
// Every model of the terms gives a model of their encoding, so `unsat` carries back. Defined
// functions, closures and quantified formulas are uninterpreted. A Peano number is an integer
// that is not negative, which makes its size and its order plain arithmetic.
#pragma once

#include <z3++.h>

#include <map>
#include <optional>

#include "prover/smt/array_laws.h"
#include "rewrite/term_bank.h"

namespace cinch {

/// The head of `term` on `arguments`, if it is an operator that Z3 has as it is.
std::optional<z3::expr> applyCoreOperator(Term term, const z3::expr_vector& arguments);

class Encoding {
 public:
  explicit Encoding(z3::context& context) : context_(context) {}

  /// With `opaque`, products and quotients of unknowns are uninterpreted too.
  z3::expr encode(Term term, bool opaque);
  z3::sort encode(Sort sort);
  /// What is true of the Peano numbers, sizes and opaque arrays in `formulas`, and their
  /// encoding does not say.
  void addSideConditions(std::span<const Term> formulas, bool opaque, z3::expr_vector& conditions);
  /// Drops remembered expressions once there are many.
  void trim();

  /// Has Z3 read a theory operator, given as SMT-LIB text, on arguments of these sorts. The
  /// result is over de Bruijn variables. Throws `z3::exception` if Z3 does not accept it.
  z3::expr theoryOperator(const std::string& name, const std::vector<Sort>& domain);
  const z3::func_decl& declarationOf(const Symbol* symbol);

 private:
  z3::expr apply(Term term, const z3::expr_vector& arguments, bool opaque);
  z3::expr division(Term term, const z3::expr_vector& arguments, bool opaque);
  z3::expr peano(Term term, const z3::expr_vector& arguments);
  z3::expr theory(const Symbol* symbol, const z3::expr_vector& arguments);
  void declareFamily(Sort datatype);
  z3::symbol nameOf(const std::string& stem, std::uint32_t id);

  z3::context& context_;
  std::map<Sort, z3::sort> sorts_;
  SymbolMap<z3::func_decl> declarations_;
  SymbolMap<z3::expr> theoryOperators_;
  std::array<TermMap<z3::expr>, 2> expressions_;
};

}  // namespace cinch
