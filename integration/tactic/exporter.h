// Terms as expressions in the caller's context.
#pragma once

#include "integration/tactic/importer.h"
#include "prover/refute/refuter.h"
#include "prover/search/attempt/stuck_goal.h"

namespace cinch {

/// Each member throws `IllFormed` at a term that the caller's context cannot express.
class Exporter {
 public:
  Exporter(z3::context& context, const Importer& importer)
      : context_(context), importer_(importer) {}

  /// The variable of a free constant becomes that constant, and any other a fresh one.
  z3::expr expression(Term term);
  /// Under a `forall` for each of its variables.
  z3::expr closed(Term formula);
  /// `formulas`, closed, after the axioms of the sizes and `introduced` functions in them.
  z3::expr_vector lemmas(const Terms& formulas, const Definitions& introduced);
  /// Nothing where the others would throw.
  std::optional<z3::expr> subgoal(const StuckGoal::Form& form);
  z3::model model(const Counterexample& counterexample);

 private:
  z3::expr expression(Term term, TermMap<z3::expr>& done);
  z3::expr apply(Term term, const z3::expr_vector& arguments);
  z3::func_decl declaration(const Symbol* symbol);
  z3::sort sort(Sort own);
  void interpret(z3::model& model, const Symbol* function, Term value);

  z3::context& context_;
  const Importer& importer_;
  SymbolMap<z3::func_decl> made_;
};

}  // namespace cinch
