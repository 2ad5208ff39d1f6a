// Proposes the stuck goal itself, at several degrees of generality.
#include <algorithm>

#include "prover/lemmas/generalisation/generaliser.h"
#include "prover/lemmas/generalisation/restatements.h"
#include "prover/lemmas/generalisation/sources.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

bool isFarBound(Term premise) {
  constexpr long kFar = 16;
  const Term atom = atomOf(premise);
  return atom.is(Op::AtMost) && atom[1].is(Op::Numeral) && abs(atom[1].number()) > kFar;
}

class Generalisation {
 public:
  explicit Generalisation(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term root) {
    Proposals proposals;
    for (std::size_t i = goal.forms.size(); i-- > 0;) {
      const double cost =
          i == 0 && goal.forms.size() > 1 ? session_.parameters.unfertilisedCost : 0;
      // Tests of a large goal are slow, so it waits longer.
      const double wait =
          session_.parameters.generalisationSizeDelay * goal.forms[i].clause.formula().size();
      proposals.push_back({.cost = cost + wait + session_.parameters.generalisationDelay,
                           .later = [this, form = goal.forms[i], root, wait] {
                             Proposals found = cached(form, root);
                             for (Proposal& proposal : found) proposal.discount += wait;
                             return found;
                           }});
    }
    // A rule that would derive the claim is as good as a hypothesis.
    StuckGoal::Form first = goal.forms.front();
    for (const Term fact : isInductive(first.clause.conclusion) ? goal.background : Terms()) {
      if (clauseOf(fact).conclusion == first.clause.conclusion) first.hypotheses.push_back(fact);
    }
    if (std::ranges::any_of(first.hypotheses, [](Term formula) { return formula.is(Op::Or); })) {
      const Parameters& parameters = session_.parameters;
      proposals.push_back(
          {.cost = parameters.hypothesisPremiseCost + parameters.generalisationDelay,
           .later = [this, first, root] { return forPremises(first, root); }});
    }
    return proposals;
  }

 private:
  /// The hypothesis that a goal needs may have a premise that is true and not yet shown, such as an
  /// invariant at the next state. That is a goal of its own, in which the claim plays no part.
  Proposals forPremises(const StuckGoal::Form& form, Term root) {
    const Terms& facts = form.clause.premises;
    const Terms calls = subtermsWhere(form.clause.conclusion, isCall);
    const auto follows = [&](Term premise) {
      // Tests may well not find the derivations that the facts speak of.
      const Term claim = implies(facts, premise);
      return isInductive(premise) ? !session_.tester.fails(claim) : session_.tester.passes(claim);
    };
    Terms missing;
    for (const Term hypothesis : form.hypotheses) {
      const Clause clause = clauseOf(hypothesis);
      if (missing.size() >= session_.parameters.maxHypothesisPremises ||
          !anySubterm(clause.conclusion, [&](Term term) { return holds(calls, term); }) ||
          !std::ranges::all_of(clause.premises, follows)) {
        continue;
      }
      for (const Term premise : clause.premises) {
        if (premise.hasCalls() && !holds(form.hypotheses, premise)) addNew(missing, premise);
      }
    }
    Proposals proposals;
    for (const Term premise : missing) append(proposals, cached({{facts, premise}, {}}, root));
    for (Proposal& proposal : proposals) proposal.conditional = true;
    return proposals;
  }

  Proposals cached(const StuckGoal::Form& form, Term root) {
    const std::size_t invented = session_.library.invented().size();
    if (std::exchange(invented_, invented) != invented) known_.clear();
    Terms key{root, form.clause.formula()};
    append(key, form.hypotheses);
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    return known_.emplace(key, generalise(form, root, Tester::Depth::Quick)).first->second;
  }

  Proposals generalise(const StuckGoal::Form& form, Term root, Tester::Depth depth) {
    Clause clause = form.clause;
    if (clause.formula().size() > session_.parameters.maxGeneralisedSize) return {};
    // A hypothesis is worth keeping if it says something about a call in the goal.
    TermIndex calls;
    calls.add(Terms{clause.formula()});
    for (const Term hypothesis : form.hypotheses) {
      const auto shared = [&](Term term) { return isCall(term) && calls.contains(term); };
      if (hypothesis.size() < session_.parameters.maxGeneralisedSize / 4 &&
          anySubterm(hypothesis, shared)) {
        clause.premises.push_back(hypothesis);
      }
    }
    Proposals proposals;
    const double refund = session_.parameters.generalisationDelay;
    const auto offer = [&](const Generaliser::Candidate& candidate, double cost,
                           double discount = 0) {
      const Proposal proposal{.formula = candidate.clause.formula(),
                              .cost = cost,
                              .closes = candidate.instance,
                              .conditional = candidate.conditional || !candidate.needs.empty(),
                              .discount = refund + discount};
      const auto known = std::ranges::find(proposals, proposal.formula, &Proposal::formula);
      if (known == proposals.end()) {
        proposals.push_back(proposal);
      } else if (proposal.netCost() < known->netCost()) {
        known->cost = proposal.cost;
        known->discount = proposal.discount;
      }
    };
    Generaliser plain(session_, clause, root, depth);
    if (Generaliser denial = plain; denial.denyPremise()) {
      denial.generaliseSubterms(false);
      denial.generaliseApart();
      offer(denial.current, 0, session_.parameters.impossibleCaseDiscount);
    }
    plain.cancelContext();
    // Where tests seldom meet the premises, or cannot run, the steps below may well go too far.
    if (!plain.isTestable() || std::ranges::any_of(clause.premises, isFarBound)) {
      for (const auto& weaker : plain.weakerBounds())
        offer(weaker, 0, session_.parameters.cautiousDiscount);
    }
    for (const auto& bare : plain.withoutBounds()) offer(bare, 0);
    Generaliser general = plain;
    general.generaliseSubterms(true);
    offer(general.current, session_.parameters.allPremisesCost);
    if (Generaliser informed = general; informed.generaliseWithFacts()) {
      informed.dropPremises();
      offer(informed.current, 0);
      for (const Term fact : informed.current.needs)
        proposals.push_back({.formula = fact, .discount = refund});
    }
    general.dropPremises();
    offer(general.current, session_.parameters.partlyGeneralCost);
    general.generaliseSubterms(false);
    general.generaliseApart();
    general.dropPremises();
    // One step that quick tests let through in error spoils all that follow it.
    if (depth == Tester::Depth::Quick &&
        session_.tester.fails(general.current.clause.formula(), Tester::Depth::Thorough) &&
        !session_.tester.fails(clause.formula(), Tester::Depth::Thorough)) {
      return generalise(form, root, Tester::Depth::Thorough);
    }
    offer(general.current, 0);
    if (Generaliser moved = general; moved.moveStart()) offer(moved.current, 0);
    if (Generaliser loose = general; loose.loosenArguments()) offer(loose.current, 0);
    for (const auto& weaker : general.weakerBounds())
      offer(weaker, session_.parameters.weakerBoundCost);
    for (const auto& bare : general.withoutBounds())
      offer(bare, session_.parameters.weakerBoundCost);
    for (const Restatement& restated : restatementsOf(clause, session_)) {
      Generaliser other(session_, restated.clause, root, depth);
      other.current.instance = restated.instance;
      other.current.conditional = true;
      other.dropPremises();
      other.generaliseSubterms(true);
      offer(other.current, session_.parameters.restatedCost);
      other.generaliseApart();
      other.dropPremises();
      offer(other.current, session_.parameters.restatedCost);
    }
    plain.dropPremises();
    offer(plain.current, session_.parameters.ungeneralisedCost);
    return proposals;
  }

  Session& session_;
  /// By the clause, the hypotheses and the root: several attempts get stuck at the same goal.
  std::map<Terms, Proposals> known_;
  /// How many functions had been invented when that was filled. A new one makes it stale.
  std::size_t invented_ = 0;
};

}  // namespace

Proposer generalisationSource(Session& session) {
  return std::bind_front(&Generalisation::propose, std::make_shared<Generalisation>(session));
}

}  // namespace cinch
