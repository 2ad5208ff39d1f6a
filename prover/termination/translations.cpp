// The part of `Admission` that restates an admitted function in terms that the search does better
// with: as arithmetic, as an observer that does the same job, or at least with a lower bound.
#include "prover/termination/admission.h"

namespace cinch {

void Admission::admitInvented(const Symbols& functions) {
  for (const Component& component : componentsOf(session_.definitions, functions)) {
    if (!statuses_.contains(component.front()->function)) {
      admitSyntactically(component, recursiveCallsOf(component));
    }
  }
  translateArithmetic();
  // A user's function that equals an observer is rewritten to it, and lends it its name in reports.
  for (const Symbol* observer : functions) {
    const Term call = session_.definitions.find(observer)->head();
    for (const Symbol* function : admitted_) {
      const bool numbers = function->range->isNumeric() && observer->range->isInt();
      if (function->domain != observer->domain ||
          (function->range != observer->range && !numbers) ||
          session_.kernel.isIntroduced(function)) {
        continue;
      }
      const Term own = session_.bank.make(function, call.arguments());
      const Term formula = equal(numbers ? magnitude(own) : own, call);
      if (!session_.tester.passes(formula, Tester::Depth::Thorough)) continue;
      proveTranslation(formula, "observers");
    }
  }
}

void Admission::translateArithmetic() {
  const Journal::Stage stage(session_.journal, "fitting arithmetic");
  while (!untranslated_.empty()) {
    // It leaves the queue first, for its proofs may come back here.
    const Symbol* function = untranslated_.front();
    untranslated_.erase(untranslated_.begin());
    try {
      translate(function);
      session_.deadline.check();
    } catch (const Interrupted&) {
      // What later goals can prove must not depend on where the clock stopped this one.
      if (session_.deadline.expired()) untranslated_.insert(untranslated_.begin(), function);
      throw;
    }
  }
}

void Admission::proveTranslation(Term formula, const char* purpose) {
  const std::int64_t until = session_.spent() + session_.parameters.translationSteps;
  if (const auto theorem = startProof_(formula, purpose, true)->run(until))
    session_.library.addTranslation(*theorem);
}

void Admission::translate(const Symbol* function) {
  const Term head = session_.definitions.find(function)->head();
  const Term call = standardRenaming(head)(head);
  const Terms forms = techniques_.closedFormsOf(call, session_);
  for (const Term formula : forms) proveTranslation(formula, "arithmetic");
  if (call.sort()->isInt() && forms.empty()) boundFromBelow(call);
}

/// Z3 knows that a Peano number is not negative, and has to be told for a count or a power.
void Admission::boundFromBelow(Term call) {
  for (const long least : {1, 0}) {
    const Term bound = atMost(session_.bank.numeral(least), call);
    if (!session_.tester.passes(bound)) continue;
    if (const auto theorem = startProof_(bound, "arithmetic", false)
                                 ->run(session_.spent() + session_.parameters.lowerBoundSteps)) {
      return session_.library.addLemma(*theorem);
    }
  }
}

}  // namespace cinch
