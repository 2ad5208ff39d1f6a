// When a rule of a coinductive predicate applies, in terms of the arguments of its conclusion.
//
//   forall x l. p l -> p (Cons x l)   gives, at z:   z is a Cons, and p (tail z)
#pragma once

#include <set>

#include "integration/server/forms/forms.h"

namespace cinch::clients::why3 {

Form selectorOf(const Form& constructor, std::size_t position);

/// `parameters` are those of the predicate. A variable that no pattern gives a value stays under an
/// `exists`.
Form inversionOf(const Form& rule, const Forms& parameters,
                 const std::set<std::string>& constructors);

}  // namespace cinch::clients::why3
