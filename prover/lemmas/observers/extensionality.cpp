// Reduces a relation between two containers to what the observers see of each. Tests choose
// which observations are enough. That splits a goal about two unlike recursions into facts about
// each one alone.

#include "prover/lemmas/observers/observers.h"

namespace cinch {
namespace {

/// The counting observer, if `atom` relates two containers of one sort that have one.
const Symbol* counterFor(Term atom, const Session& session) {
  const bool relation =
      atom.isAny(Op::Function, Op::Equal) && atom.arity() == 2 && atom[0].sort() == atom[1].sort();
  return relation ? observerOf(Observer::Count, atom[0].sort(), session) : nullptr;
}

Term sameCount(const Symbol* count, Term element, Term a, Term b) {
  return equal(element.bank().make(count, {element, a}), element.bank().make(count, {element, b}));
}

/// Proposes that equal observations imply the conclusion, and each of those observations.
void reduceToObservations(const Clause& clause, Session& session, Proposals& proposals) {
  const Term conclusion = clause.conclusion;
  const Symbol* count = counterFor(conclusion, session);
  if (count == nullptr) return;
  const auto passes = [&](Term f) { return session.tester.passes(f, Tester::Depth::Thorough); };
  TermBank& bank = session.bank;
  const Sort sort = conclusion[0].sort();
  const Terms sides{bank.newVariable("a", sort), bank.newVariable("b", sort)};
  const Substitution instance(sides, conclusion.arguments());
  const Term element = bank.newVariable("x", count->domain[0]);
  const Term counts = sameCount(count, element, sides[0], sides[1]);
  if (!passes(implies(clause.premises, instance(counts)))) return;

  std::vector<Terms> choices{{}};
  for (const Observer order : {Observer::Ascending, Observer::Descending}) {
    if (const Symbol* ordered = observerOf(order, sort, session)) {
      choices.push_back({bank.make(ordered, {sides[0]}), bank.make(ordered, {sides[1]})});
    }
  }
  for (Terms observations : choices) {
    Terms premises = observations;
    premises.push_back(bank.bind(Op::Forall, {element}, counts));
    const Term lemma = implies(premises, bank.make(conclusion.symbol(), sides));
    if (!passes(implies(clause.premises, instance(conjunction(bank, observations)))) ||
        !passes(lemma)) {
      continue;
    }
    proposals.push_back({.formula = lemma, .closes = instance, .conditional = true});
    observations.push_back(counts);
    for (const Term observation : observations) {
      if (passes(instance(observation))) proposals.push_back({instance(observation)});
    }
    return;
  }
}

}  // namespace

Proposals proposeByExtensionality(const StuckGoal& goal, Term /*root*/, Session& session) {
  Proposals proposals;
  const StuckGoal::Form& form = goal.forms.front();
  // Below an induction the goal is a piece of a relation, and no easier to observe than the whole.
  if (goal.speculative || !form.hypotheses.empty()) return proposals;
  reduceToObservations(form.clause, session, proposals);
  for (Proposal& proposal : proposals) {
    if (goal.fromRoot) proposal.discount = session.parameters.extensionalityDiscount;
    if (!goal.fromRoot) proposal.cost = session.parameters.lemmaExtensionalityCost;
  }
  for (const Term premise : form.clause.premises) {
    const Symbol* count = premise.is(Op::Function) ? counterFor(premise, session) : nullptr;
    if (count == nullptr) continue;
    TermBank& bank = session.bank;
    const Term a = bank.newVariable("a", premise[0].sort());
    const Term b = bank.newVariable("b", premise[0].sort());
    const Term lemma = implies(bank.make(premise.symbol(), {a, b}),
                               sameCount(count, bank.newVariable("x", count->domain[0]), a, b));
    if (session.tester.passes(lemma, Tester::Depth::Thorough))
      proposals.push_back(
          {.formula = lemma, .discount = session.parameters.extensionalityDiscount});
  }
  return proposals;
}

}  // namespace cinch
