// A random function breaks any axiom, so tests could say nothing of an operator that is only known
// to be associative, or of an order that is only known to be total. Plain operations on numbers
// meet most such axioms, and tests run in several models that are made of those.
#pragma once

#include <functional>

#include "rewrite/value.h"

namespace cinch {

/// It ignores the operands beyond the arity of its function. A truth value is 0 or 1.
using PlainOperation = std::int64_t (*)(std::int64_t, std::int64_t);
using AxiomModel = SymbolMap<PlainOperation>;

/// Stuck if `model` lacks the function, or an argument is no small number.
Value valueUnder(const AxiomModel& model, const Symbol* function, std::span<const Value> arguments);

/// Models of all `functions` that are `plausible`, and that differ in the first one of the
/// highest arity. `plausible` is also asked about their parts, at most `tries` times in all.
std::vector<AxiomModel> modelsAmong(Symbols functions,
                                    const std::function<bool(const AxiomModel&)>& plausible,
                                    int tries);

}  // namespace cinch
