#include "coverset/joint.h"

#include "rewrite/formula.h"

namespace cinch {
namespace {

Term isChosen(const Claim& claim) {
  return equal(claim.choice.begin()->first, claim.choice.begin()->second);
}

/// `cases` with hypotheses that stay within the claim that `choice` picks.
CaseTree withinClaim(CaseTree cases, const Substitution& choice) {
  for (Substitution& call : cases.calls) call.complete(choice);
  for (CaseTree& branch : cases.branches) branch = withinClaim(std::move(branch), choice);
  return cases;
}

}  // namespace

Term joined(const Terms& claims) {
  // Standard variables are shared, so a hypothesis keeps those that the claims have in common.
  Terms renamed;
  for (const Term claim : claims) addNew(renamed, standardRenaming(claim)(claim));
  std::ranges::sort(renamed, {}, &Term::id);
  TermBank& bank = renamed.front().bank();
  const Term tag = bank.newVariable("claim", bank.intSort());
  Term formula = renamed.back();
  for (std::size_t i = renamed.size() - 1; i-- > 0;) {
    formula = bank.make(Op::Ite, {equal(tag, bank.numeral(i)), renamed[i], formula});
  }
  return formula;
}

std::vector<Claim> claimsOf(Term formula) {
  const Term tag = formula.is(Op::Ite) && formula[0].is(Op::Equal) ? formula[0][0] : Term();
  if (!tag || !tag.is(Op::Variable) || !tag.sort()->isInt()) return {{formula, {}}};
  std::vector<Claim> claims;
  Term rest = formula;
  for (bool more = true; more;) {
    const Term number = formula.bank().numeral(claims.size());
    more = rest.is(Op::Ite) && rest[0] == equal(tag, number);
    claims.push_back({more ? rest[1] : rest, {{tag, number}}});
    if (occursIn(tag, claims.back().formula)) return {{formula, {}}};
    if (more) rest = rest[2];
  }
  return claims;
}

Scheme jointScheme(const std::vector<Claim>& claims, const std::vector<Scheme>& schemes) {
  Scheme joint{.joint = true};
  Measure& measure = joint.order.measure;
  const Term zero = claims.front().formula.bank().numeral(0);
  for (const Scheme& scheme : schemes) {
    measure.resize(std::max(measure.size(), scheme.order.measure.size()));
    for (const Term variable : scheme.variables) addNew(joint.variables, variable);
    for (const Term call : scheme.calls) addNew(joint.calls, call);
  }
  for (std::size_t i = claims.size(); i-- > 0;) {
    const bool last = i + 1 == claims.size();
    const CaseTree cases = withinClaim(schemes[i].cases, claims[i].choice);
    joint.cases = last ? cases : CaseTree{isChosen(claims[i]), {cases, joint.cases}, {}};
    Measure own = schemes[i].order.measure;
    own.resize(measure.size(), zero);
    for (std::size_t part = 0; part < own.size(); ++part) {
      measure[part] = last ? own[part] : ite(isChosen(claims[i]), own[part], measure[part]);
    }
  }
  return joint;
}

}  // namespace cinch
