// What Dafny takes an expression to mean, and what it asks of one.
#pragma once

#include "integration/hosts/dafny/program/build.h"

namespace cinch::dafny {

/// Takes the parameters of the callee to the operands of `call`, and a function's result to it.
Replacement instanceAt(Expr call);
/// The body of the function at these operands. Null if it has none.
Expr unfolded(Expr call);
/// With the body in the place of each call of a function that does not recurse.
Expr inlined(Expr expr);
/// The same for predicates alone, and not within the operands of what is no formula.
Expr withPredicatesOpened(Expr formula);
/// The same for a formula that is a call itself, and no deeper. Triggers stay as they are.
Expr opened(Expr formula);
/// What the callee requires, the constraints of its parameters' types included.
Expr preconditionOf(Expr call);
/// The same for what it ensures, of a function or a lemma.
Expr postconditionOf(Expr call);

/// That `value` meets the constraints of `declared`.
Expr inhabits(Expr value, Type declared);
/// That no index is out of range, no divisor is zero, each precondition holds, and so on.
Expr wellFormed(Expr expr);
/// That the measure `after` is below `before`, in Dafny's order.
Expr decreases(const Exprs& before, const Exprs& after, Bank& bank);
/// That `reference` is one of the objects of `frame`, or in one of its collections.
Expr isInFrame(Expr reference, const Exprs& frame);

/// With bound variables that depend only on their depth, for telling formulas apart.
Expr withStandardBinders(Expr expr, std::size_t depth = 0);

/// The sets of terms on which Dafny instantiates a quantifier. It warns of one that has none.
/// Unless `asWritten`, arithmetic that is free of the bound variables does no harm.
std::vector<Exprs> triggersOf(Expr quantifier, bool asWritten);
/// Whether Dafny has a notation for all of it.
inline bool isWritable(Expr expr) {
  return !hasPart(expr, [](Expr part) { return part.isAny(Op::Unknown, Op::Same, Op::Later); });
}
/// Whether each quantifier in `expr` has a trigger.
bool hasTriggers(Expr expr);
/// A quantifier over `a[k]` and `a[k + 1]` would set itself off. Like Dafny, this gives `k + 1` a
/// variable of its own.
Expr withoutMatchingLoops(Expr quantifier);

}  // namespace cinch::dafny
