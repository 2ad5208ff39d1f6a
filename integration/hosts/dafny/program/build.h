// Builders for expressions. They fold truth values, and do nothing else.
#pragma once

#include "integration/hosts/dafny/program/program.h"

namespace cinch::dafny {

Expr negation(Expr formula);
Expr allOf(Bank& bank, const Exprs& formulas);
Expr anyOf(Bank& bank, const Exprs& formulas);
Expr both(Expr a, Expr b);
Expr implies(Expr premise, Expr conclusion);
Expr implies(const Exprs& premises, Expr conclusion);
Expr ite(Expr condition, Expr yes, Expr no);
Expr forall(const Exprs& bound, Expr body);
Expr exists(const Exprs& bound, Expr body);
/// A lambda or a comprehension of that type.
Expr binder(Op op, Type type, const Exprs& bound, Expr range, Expr term);

Expr equal(Expr a, Expr b);
Expr same(Expr a, Expr b);
Expr less(Expr a, Expr b);
Expr atMost(Expr a, Expr b);
/// `low <= x < high`
Expr between(Expr low, Expr x, Expr high);
Expr operator+(Expr a, Expr b);
Expr operator-(Expr a, Expr b);
Expr operator*(Expr a, Expr b);
/// In the form that a person would write: `(i + 1) - 1` is `i`.
Expr operator+(Expr a, long b);
Expr zeroLike(Expr number);

Expr sizeOf(Expr collection);
Expr at(Expr collection, Expr key);
Expr updated(Expr collection, Expr key, Expr value);
Expr take(Expr sequence, Expr count);
Expr drop(Expr sequence, Expr count);
Expr display(Type type, const Exprs& elements);
Expr isIn(Expr element, Expr collection);
Expr multisetOf(Expr collection);
Expr keysOf(Expr map);
Expr applied(Expr function, const Exprs& arguments);

Expr construct(Type type, std::size_t constructor, const Exprs& fields);
Expr isBuiltBy(Expr subject, std::size_t constructor);
/// By its name where it has one, since several constructors may share that.
Expr fieldOf(Expr subject, std::size_t constructor, std::size_t position);
/// For each constructor that has the field which `selection` selects: its position there.
std::map<std::size_t, std::size_t> positionsOf(Expr selection);

/// A sequence, or with more dimensions a sequence of sequences.
Expr contentsOf(Expr heap, Expr array);
Expr lengthOf(Expr array, std::size_t dimension = 0);
Expr read(Expr heap, Expr object, const Field& field);
/// All that can change of an array or an object.
Exprs partsOf(Expr heap, Expr reference);
Expr isAllocated(Expr heap, Expr reference);
Expr isNull(Expr reference);
Expr isRevealed(const Callable& function, Bank& bank);
Expr call(const Callable& callee, const Types& typeArguments, const Exprs& operands, Bank& bank);

/// Looks through `&&`, and through the negation of `||` and `==>`.
Exprs conjunctsOf(Expr formula);
Exprs formulasOf(const std::vector<Clause>& clauses);

}  // namespace cinch::dafny
