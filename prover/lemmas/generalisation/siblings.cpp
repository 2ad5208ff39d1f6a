// A claim about one of several functions that call one another needs claims about the others, and
// those need it in turn. This proposes them all as one joint lemma. The others come by analogy,
//
//     eval(optimise(e), s) = eval(e, s)    suggests    exec(optimiseAll(c), s) = exec(c, s)
//
// or else they are the conjectures that have asked for this one, whichever source found it.
#include <algorithm>

#include "coverset/joint.h"
#include "prover/lemmas/generalisation/sources.h"

namespace cinch {
namespace {

/// The members of the component of `function`, if it has others.
Component siblingsOf(const Symbol* function, const Library& library) {
  const Recursion* recursion = library.recursionOf(function);
  return recursion != nullptr && recursion->component.size() > 1 ? recursion->component
                                                                 : Component();
}

Symbols mutualFunctionsOf(Term formula, const Library& library) {
  Symbols functions = functionsOf(formula);
  std::erase_if(functions, [&](const Symbol* f) { return siblingsOf(f, library).empty(); });
  return functions;
}

/// Puts other functions for some, and gives each variable the sort that its new place demands.
class Analogy {
 public:
  explicit Analogy(const SymbolMap<const Symbol*>& images) : images_(images) {}

  /// Null if the sorts do not fit. `wanted` is null where any sort will do.
  Term of(Term term, Sort wanted) {
    const Term result = term.is(Op::Variable) ? variableFor(term, wanted) : compound(term);
    return result && (wanted == nullptr || result.sort() == wanted) ? result : Term();
  }

 private:
  Term variableFor(Term variable, Sort wanted) {
    const Sort sort = wanted == nullptr ? variable.sort() : wanted;
    return variables_.try_emplace(variable, variable.bank().newVariable("x", sort)).first->second;
  }

  Term compound(Term term) {
    if (term.arity() == 0) return term;
    if (term.is(Op::Equal)) {
      const std::size_t first = term[0].is(Op::Variable) ? 1 : 0;
      const Term one = of(term[first], nullptr);
      const Term other = one ? of(term[1 - first], one.sort()) : Term();
      return other ? equal(one, other) : Term();
    }
    if (term.is(Op::Size)) {
      const Term subject = of(term[0], nullptr);
      return subject && subject.sort()->recursive ? magnitude(subject) : Term();
    }
    const auto image = images_.find(term.symbol());
    const bool kept = image == images_.end();
    Terms arguments;
    for (std::size_t i = 0; i < term.arity(); ++i) {
      arguments.push_back(of(term[i], kept ? term[i].sort() : image->second->domain[i]));
      if (!arguments.back()) return {};
    }
    return term.bank().make(kept ? term.symbol() : image->second, arguments);
  }

  const SymbolMap<const Symbol*>& images_;
  TermMap<Term> variables_;
};

/// The well-sorted forms of `claim` with siblings for the `open` functions, beside `images`.
void collectAnalogies(Term claim, std::span<const Symbol* const> open,
                      SymbolMap<const Symbol*>& images, const Library& library, Terms& found) {
  if (open.empty()) {
    if (const Term analogy = Analogy(images).of(claim, claim.sort())) found.push_back(analogy);
    return;
  }
  for (const Definition* sibling : siblingsOf(open.front(), library)) {
    if (sibling->parameters.size() != open.front()->domain.size()) continue;
    images[open.front()] = sibling->function;
    collectAnalogies(claim, open.subspan(1), images, library, found);
  }
}

/// Adds the analogies of `claim` that pass the tests and speak of a function that no claim does.
void addAnalogies(Term claim, Terms& claims, Session& session) {
  const Symbols functions = mutualFunctionsOf(claim, session.library);
  std::size_t choices = 1;
  for (const Symbol* function : functions) {
    choices *= siblingsOf(function, session.library).size();
    if (choices > session.parameters.maxAnalogies) return;
  }
  SymbolMap<const Symbol*> images;
  Terms analogies;
  collectAnalogies(claim, functions, images, session.library, analogies);
  session.steps += std::ssize(analogies) * claim.size();
  Symbols covered = functions;
  for (const Term analogy : analogies) {
    const Symbols own = mutualFunctionsOf(analogy, session.library);
    const bool adds = std::ranges::any_of(own, [&](const Symbol* f) { return !holds(covered, f); });
    if (!adds || passing(session, {analogy}, 1).empty()) continue;
    append(covered, own);
    claims.push_back(analogy);
  }
}

/// What `formula` claims of mutual recursions, conjunct by conjunct.
Terms mutualClaimsIn(Term formula, const Library& library) {
  Terms claims;
  for (const Claim& claim : claimsOf(formula)) {
    const Clause clause = library.normalClause(claim.formula);
    for (const Term conclusion : conjunctsOf(clause.conclusion)) {
      const Term part = implies(clause.premises, conclusion);
      if (!mutualFunctionsOf(part, library).empty()) claims.push_back(part);
    }
  }
  return claims;
}

/// Whether `lemma` speaks of a sibling of a function in `asker`, of which `asker` does not.
bool complements(Term lemma, Term asker, const Library& library) {
  const Symbols known = mutualFunctionsOf(asker, library);
  return std::ranges::any_of(mutualFunctionsOf(lemma, library), [&](const Symbol* function) {
    const Component siblings = siblingsOf(function, library);
    return !holds(known, function) && std::ranges::any_of(known, [&](const Symbol* other) {
      return memberOf(siblings, other) != nullptr;
    });
  });
}

}  // namespace

Proposals proposeBySiblings(const StuckGoal& goal, Term /*root*/, Session& session) {
  if (goal.speculative || goal.lineage.empty() || isJoint(goal.lineage.front())) return {};
  const Library& library = session.library;
  const Parameters& parameters = session.parameters;
  if (mutualFunctionsOf(goal.lineage.front(), library).empty() &&
      mutualFunctionsOf(goal.forms.front().clause.formula(), library).empty()) {
    return {};
  }
  const Terms own = mutualClaimsIn(goal.lineage.front(), library);
  if (own.empty()) return {};
  Proposals proposals;
  const auto offer = [&](const Terms& claims) {
    const Term formula = joined(claims);
    if (!isJoint(formula)) return;
    const double discount = parameters.claimDiscount *
                            static_cast<double>(std::min(claims.size(), parameters.maxJointClaims));
    proposals.push_back({.formula = formula, .discount = discount});
  };
  Terms claims = own;
  for (const Term claim : own) addAnalogies(claim, claims, session);
  offer(claims);
  if (!proposals.empty()) return proposals;
  for (const Term asker : std::span(goal.lineage).subspan(1)) {
    if (!complements(goal.lineage.front(), asker, library)) break;
    append(claims, mutualClaimsIn(asker, library));
    if (claims.size() > parameters.maxJointClaims) break;
    offer(claims);
  }
  return proposals;
}

}  // namespace cinch
