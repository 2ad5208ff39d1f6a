// The constants of Lean's that the prover has operators for: logic, and arithmetic on `Nat` and
// `Int`.
#pragma once

#include "integration/hosts/lean/theory/vocabulary.h"

namespace cinch::lean {

/// Null for any other constant.
Term operatorCall(const Constant& constant, const Terms& arguments, TermBank& bank);

/// `forall variable. body`, as one quantifier with that of `body`, if it has one. A natural number
/// is not negative, but see `isStored`.
Term forAll(Term variable, const Type& type, Term body);

/// Whether `formula` puts `variable` into a datatype. The prover's datatypes hold any integers, so
/// such a variable must range over them all, or no field could be its value.
bool isStored(Term variable, Term formula);

}  // namespace cinch::lean
