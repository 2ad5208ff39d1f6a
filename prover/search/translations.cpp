// The part of `Admission` that restates an admitted function in terms that the search does better
// with: as arithmetic, as an observer that does the same job, or at least with a lower bound.
#include "prover/search/admission.h"

namespace cinch {
namespace {

constexpr std::int64_t kTranslationSteps = 300000;
constexpr std::int64_t kStepsForABound = 15000;

}  // namespace

void Admission::admitInvented(const Symbols& functions) {
  for (const Component& component : componentsOf(session_.definitions, functions)) {
    if (!standings_.contains(component.front()->function)) {
      admitByText(component, recursiveCallsOf(component));
    }
  }
  translateArithmetic();
  // A function of the user's that does the same job gives way to the observer, and names it.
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
      if (session_.tester.test(formula, Tester::Depth::Thorough) != Tester::Result::Passed) {
        continue;
      }
      if (const auto theorem = Agenda(session_, sources_, formula, "observers")
                                   .run(session_.spent() + kTranslationSteps)) {
        session_.library.addTranslation(*theorem);
      }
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

void Admission::translate(const Symbol* function) {
  const Term head = session_.definitions.find(function)->head();
  const Term call = standardRenaming(head)(head);
  const Terms forms = repertoire_.closedFormsOf(call, session_);
  for (const Term formula : forms) {
    if (const auto theorem = Agenda(session_, sources_, formula, "arithmetic")
                                 .run(session_.spent() + kTranslationSteps)) {
      session_.library.addTranslation(*theorem);
    }
  }
  if (call.sort()->isInt() && forms.empty()) boundFromBelow(call);
}

/// Z3 knows that a Peano number is not negative, and has to be told for a count or a power.
void Admission::boundFromBelow(Term call) {
  const LemmaSources none;
  for (const long least : {1, 0}) {
    const Term bound = atMost(session_.bank.numeral(least), call);
    if (session_.tester.test(bound, Tester::Depth::Quick) != Tester::Result::Passed) continue;
    if (const auto theorem =
            Agenda(session_, none, bound, "arithmetic").run(session_.spent() + kStepsForABound)) {
      return session_.library.addLemma(*theorem);
    }
  }
}

}  // namespace cinch
