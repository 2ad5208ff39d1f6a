#include "prover/search/subgoal/open_subgoals.h"

#include "prover/search/subgoal/sequent.h"

namespace cinch {
namespace {

/// What it takes to bring `formulas` to normal form under `guards`.
Trail trailOf(const Terms& formulas, const Terms& guards, const Terms& permitted,
              Session& session) {
  Trail trail;
  Simplifier simplifier(session.library, session.solver, trail);
  Sequent sequent{guards, session.bank.truth(false), {}, permitted};
  simplifier.simplify(sequent);
  for (const Term formula : formulas) simplifier.rewriter().normalise(formula);
  return trail;
}

}  // namespace

std::vector<OpenSubgoal> openSubgoalsOf(Term goal, Session& session) {
  const Term normal = session.library.normalForm(goal);
  const std::vector<Scheme> schemes = session.library.schemesFor(normal);
  if (schemes.empty()) return {};
  const Scheme& scheme = schemes.front();
  const Trail descents = session.library.descentsFor(scheme);
  const Terms permitted = session.library.callsToUnfold(scheme, normal);
  std::vector<OpenSubgoal> subgoals;
  for (const Case& row : casesOf(scheme.cases)) {
    OpenSubgoal& subgoal = subgoals.emplace_back(OpenSubgoal{row.guards, {}});
    Terms formulas{goal};
    for (const Substitution& change : row.calls) {
      const Term smaller = scheme.order.smaller(change, row.guards, session.bank);
      Trail trail = trailOf({smaller}, row.guards, permitted, session);
      append(trail, descents);
      if (!session.kernel.conclude(implies(row.guards, smaller), session.library.instancesOf(trail),
                                   session.parameters.descentBudget)) {
        continue;
      }
      subgoal.premises.push_back(change(goal));
      formulas.push_back(change(goal));
    }
    for (const Instance& instance :
         session.library.instancesOf(trailOf(formulas, row.guards, permitted, session))) {
      addNew(subgoal.instances, instance.values(instance.theorem.formula()));
    }
  }
  return subgoals;
}

}  // namespace cinch
