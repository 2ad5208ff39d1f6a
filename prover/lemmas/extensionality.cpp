#include "prover/lemmas/extensionality.h"

#include "prover/lemmas/observers.h"

namespace cinch {
namespace {

/// All the parts are needed, and together they settle the goal.
constexpr double kPartCost = -1.2;
/// A lemma has many more likely proofs.
constexpr double kLemmaPartCost = 2.0;

/// The counting observer, if `atom` relates two containers of one sort that have one.
const Symbol* counterFor(Term atom, const Session& session) {
  const bool relation = (atom.is(Op::Function) || atom.is(Op::Equal)) && atom.arity() == 2 &&
                        atom[0].sort() == atom[1].sort();
  return relation ? observerOf(Observer::Count, atom[0].sort(), session) : nullptr;
}

Term sameCount(const Symbol* count, Term element, Term a, Term b) {
  return equal(element.bank().make(count, {element, a}), element.bank().make(count, {element, b}));
}

}  // namespace

bool Extensionality::passes(Term formula) {
  return session_.tester.test(formula, Tester::Depth::Thorough) == Tester::Result::Passed;
}

Proposals Extensionality::propose(const StuckGoal& goal, Term /*root*/) {
  Proposals proposals;
  const StuckGoal::Form& form = goal.forms.front();
  // Below an induction the goal is a piece of a relation, and no easier to observe than the whole.
  if (goal.speculative || !form.hypotheses.empty()) return proposals;
  reduce(form.clause, proposals);
  for (Proposal& proposal : proposals) proposal.cost = goal.original ? kPartCost : kLemmaPartCost;
  for (const Term premise : form.clause.premises) {
    const Symbol* count = premise.is(Op::Function) ? counterFor(premise, session_) : nullptr;
    if (count == nullptr) continue;
    TermBank& bank = session_.bank;
    const Term a = bank.newVariable("a", premise[0].sort());
    const Term b = bank.newVariable("b", premise[0].sort());
    const Term lemma = implies(bank.make(premise.symbol(), {a, b}),
                               sameCount(count, bank.newVariable("x", count->domain[0]), a, b));
    if (passes(lemma)) proposals.push_back({lemma, kPartCost});
  }
  return proposals;
}

void Extensionality::reduce(const Clause& clause, Proposals& proposals) {
  const Term conclusion = clause.conclusion;
  const Symbol* count = counterFor(conclusion, session_);
  if (count == nullptr) return;
  TermBank& bank = session_.bank;
  const Sort sort = conclusion[0].sort();
  const Terms sides{bank.newVariable("a", sort), bank.newVariable("b", sort)};
  const Substitution instance(sides, conclusion.arguments());
  const Term element = bank.newVariable("x", count->domain[0]);
  const Term counts = sameCount(count, element, sides[0], sides[1]);
  if (!passes(implies(clause.premises, instance(counts)))) return;

  std::vector<Terms> choices{{}};
  for (const Observer order : {Observer::Ascending, Observer::Descending}) {
    if (const Symbol* ordered = observerOf(order, sort, session_)) {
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
    proposals.push_back({lemma, kPartCost, instance, {}, true});
    observations.push_back(counts);
    for (const Term observation : observations) {
      if (passes(instance(observation))) proposals.push_back({instance(observation), kPartCost});
    }
    return;
  }
}

}  // namespace cinch
