#include "prover/invariants/call_view.h"

namespace cinch {

CallView::CallView(const HornClause& clause, Term call, const Predicate& predicate,
                   const Terms& preferred) {
  for (const bool first : {true, false}) {
    for (std::size_t i = 0; i < call.arity(); ++i) {
      if (holds(preferred, predicate.parameters[i]) != first) continue;
      // A clause may be written over the very parameters of its predicates.
      const Term argument = call.bank().newVariable("x", call[i].sort());
      parameters_.bind(argument, predicate.parameters[i]);
      flow_.know(argument);
      flow_.require(equal(call[i], argument));
    }
  }
  compose(flow_.settle(), values_, conditions_);
  for (const Term constraint : clause.constraints) {
    if (constraint.is(Op::Equal)) flow_.require(constraint);
  }
  compose(flow_.settle(), values_, conditions_);
}

}  // namespace cinch
