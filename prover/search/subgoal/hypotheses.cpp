#include "prover/search/subgoal/hypotheses.h"

#include <algorithm>

#include "rewrite/polynomial.h"

namespace cinch {
namespace {

/// The variables that a premise equates with a compound term, as they are or in a multiple.
Substitution abbreviationsIn(Term goal) {
  Substitution abbreviations;
  for (const Term premise : clauseOf(goal).premises) {
    for (std::size_t side = 0; premise.is(Op::Equal) && side < 2; ++side) {
      const Term named = premise[side];
      const bool multiple = named.is(Op::Scale);
      const Term name = multiple ? named[1] : named;
      const Term value = multiple ? goal.bank().make(Op::Divide, Terms{premise[1 - side], named[0]})
                                  : premise[1 - side];
      if (name.is(Op::Variable) && !value.is(Op::Variable) && !abbreviations.find(name) &&
          !occursIn(name, value)) {
        abbreviations.bind(name, value);
      }
    }
  }
  return abbreviations;
}

/// Whether a part of a measure is a size, whichever claim of a joint goal it is for.
bool isStructural(Term part) {
  if (part.is(Op::Ite)) return isStructural(part[1]) && isStructural(part[2]);
  return part.isAny(Op::Size, Op::Numeral);
}

class HypothesisFinder {
 public:
  HypothesisFinder(const Induction& induction, const Terms& guards, Rewriter& rewriter,
                   const Parameters& parameters)
      : induction_(induction),
        guards_(guards),
        rewriter_(rewriter),
        parameters_(parameters),
        abbreviations_(abbreviationsIn(induction.goal)) {}

  /// Returns whether the instance is smaller, or may be.
  bool offer(const Substitution& change, bool planned) {
    Substitution full = induction_.choice;
    Terms key;
    for (const Term variable : induction_.variables) {
      // Left as it is, an abbreviation would make the premises of the hypothesis false.
      const Term value = change(change.find(variable) ? variable : abbreviations_(variable));
      if (value != variable && value != abbreviations_(variable)) full.bind(variable, value);
      key.push_back(rewriter_.normalise(value));
    }
    if (const auto seen = std::ranges::find(offered_, key, &Offer::first); seen != offered_.end()) {
      return seen->second;
    }
    if (result.formulas.size() >= parameters_.maxHypotheses ||
        offered_.size() >= parameters_.maxHypothesisCandidates)
      return false;
    const Term smaller =
        rewriter_.normalise(induction_.order.smaller(full, guards_, induction_.goal.bank()));
    const bool possible =
        smaller.is(Op::True) || (!smaller.is(Op::False) && (planned || countsIntegers()));
    offered_.emplace_back(key, possible);
    if (!possible) return false;
    const Term formula = implies(smaller, rewriter_.normalise(full(induction_.goal)));
    bool fresh = false;
    for (const Term part : conjunctsOf(formula)) fresh = addNew(result.formulas, part) || fresh;
    if (fresh) {
      result.instances.push_back(std::move(full));
      formulasOf.push_back({formula});
    }
    return true;
  }

  /// Changes that put a part of a measured variable in its place.
  std::vector<Substitution> partsOfVariables() {
    std::vector<Substitution> changes;
    const bool joint = !induction_.choice.empty();
    Terms sizes = joint ? subtermsOf(induction_.order.measure) : induction_.order.measure;
    std::erase_if(sizes, [](Term part) { return !part.is(Op::Size) || !part[0].is(Op::Variable); });
    for (const Term whole : sizes) {
      const Term value = rewriter_.normalise(whole[0]);
      // The variable of one claim may also get a part of the variable of another.
      for (const Term size : joint ? sizes : Terms{whole}) {
        if (!holds(induction_.variables, size[0])) continue;
        visit(value, [&](Term inner) {
          if (inner != value && inner.sort() == size[0].sort() && !inner.isValue()) {
            changes.push_back({{size[0], inner}});
          }
          return inner.is(Op::Constructor);
        });
      }
    }
    return changes;
  }

  /// `change` with a part in place of each other variable that the cases have taken apart.
  Substitution inStep(Substitution change) {
    for (const Term variable : induction_.variables) {
      const Term value = rewriter_.normalise(variable);
      if (change.find(variable) || !value.is(Op::Constructor)) continue;
      const auto part = std::ranges::find(value.arguments(), variable.sort(), &Term::sort);
      if (part != value.arguments().end()) change.bind(variable, *part);
    }
    return change;
  }

  /// Matches the calls in `fresh`, and completes each match from `index`. If the calls come from
  /// a hypothesis, `source` is its instance, and only other values of the measure are taken.
  void offerMatches(const TermIndex& fresh, const TermIndex& index,
                    const std::vector<Substitution>& bases, const Substitution* source) {
    // If some call mentions every variable, matching it alone determines an instance.
    const auto whole = [&](Term pattern) {
      return !pattern.is(Op::Forall) &&
             variablesOf(pattern).size() == variablesOf(induction_.patterns).size();
    };
    const bool wholeOnly = std::ranges::any_of(induction_.patterns, whole);
    const auto measured = [&](Term pattern) {
      return std::ranges::any_of(variablesOf(pattern),
                                 [&](Term variable) { return isMeasured(variable); });
    };
    for (const Term pattern : induction_.patterns) {
      std::vector<Substitution> matches;
      if (wholeOnly ? whole(pattern) : measured(pattern) || variablesOf(pattern).size() > 1) {
        findMatches({&pattern, 1}, fresh, {}, parameters_.maxHypothesisMatches, matches);
      }
      for (const Substitution& found : matches) {
        if (source == nullptr || !agrees(found, *source)) offerMatch(found, index, bases);
      }
    }
  }

  /// The formulas that each instance gave.
  std::vector<Terms> formulasOf;
  Hypotheses result;

 private:
  using Offer = std::pair<Terms, bool>;

  bool countsIntegers() const {
    return !std::ranges::all_of(induction_.order.measure, isStructural);
  }

  /// Completes a match of one call: by matching the others, or else by the scheme's own changes.
  void offerMatch(const Substitution& found, const TermIndex& index,
                  const std::vector<Substitution>& bases) {
    std::vector<Substitution> joined;
    for (const Term other : induction_.patterns) {
      const bool adds =
          std::ranges::any_of(variablesOf(other), [&](Term v) { return !found.find(v); });
      if (adds) findMatches({&other, 1}, index, found, parameters_.maxHypothesisJoins, joined);
    }
    const bool complete = found.size() == induction_.variables.size();
    for (const Substitution& base : bases) {
      if (complete || !agrees(found, base)) continue;
      Substitution change = found;
      change.complete(base);
      offer(change, false);
    }
    offer(found, false);
    for (const Substitution& change : joined) offer(change, false);
  }

  bool agrees(const Substitution& found, const Substitution& base) {
    return std::ranges::all_of(base, [&](const Substitution::Binding& binding) {
      const Term value = found.find(binding.first);
      return !value || value == rewriter_.normalise(binding.second) || !isMeasured(binding.first);
    });
  }

  bool isMeasured(Term variable) const { return holds(induction_.order.variables(), variable); }

  const Induction& induction_;
  const Terms& guards_;
  Rewriter& rewriter_;
  const Parameters& parameters_;
  Substitution abbreviations_;
  std::vector<Offer> offered_;
};

/// For an integer equation: its largest atom that the goal has, or the largest on the other side.
std::pair<Term, Term> solveForOccurring(Term equation, const TermIndex& goal, bool backwards) {
  const Polynomial difference = Polynomial::difference(equation[0], equation[1]);
  auto monomials = difference.monomials();
  std::erase_if(monomials, [](const auto& monomial) {
    return !monomial.product.hasCalls() || monomial.product.is(Op::Ite);
  });
  std::ranges::sort(monomials, [](const auto& a, const auto& b) {
    const bool product = a.product.is(Op::Multiply);
    return product != b.product.is(Op::Multiply) ? !product : simplerThan(b.product, a.product);
  });
  for (const auto& [atom, coefficient] : monomials) {
    const bool sameSide = sgn(coefficient) == sgn(monomials.front().coefficient);
    if (sameSide == backwards || !goal.contains(atom)) continue;
    if (const auto value = difference.solveFor(atom)) return {atom, *value};
  }
  return {};
}

/// The hypotheses of a joint goal. One claim can bring in the call that another is about, so all
/// are matched a second time.
Hypotheses hypothesesOfClaims(const Induction& induction, const std::vector<Substitution>& planned,
                              const Terms& guards, Sequent sequent, Rewriter& rewriter,
                              Trail& trail, const Parameters& parameters) {
  Hypotheses all;
  for (int round = 0; round < 2; ++round) {
    for (const Induction& claim : induction.claims) {
      std::vector<Substitution> own = planned;
      std::erase_if(own, [&](const Substitution& call) { return !call.agreesWith(claim.choice); });
      const Hypotheses found =
          findHypotheses(claim, own, guards, sequent, rewriter, trail, parameters);
      for (const Substitution& instance : found.instances) addNew(all.instances, instance);
      for (const Term formula : found.formulas) addNew(all.formulas, formula);
    }
    append(sequent.facts, all.formulas);
  }
  return all;
}

}  // namespace

Hypotheses findHypotheses(const Induction& induction, const std::vector<Substitution>& planned,
                          const Terms& guards, const Sequent& sequent, Rewriter& rewriter,
                          Trail& trail, const Parameters& parameters) {
  if (induction.order.empty()) return {};
  for (const Use& descent : induction.descents) {
    trail.push_back(descent);
    for (const Term fact : conjunctsOf(rewriter.normalise(descent.instance()))) {
      if (!fact.isValue()) rewriter.assume(fact);
    }
  }
  if (!induction.claims.empty()) {
    return hypothesesOfClaims(induction, planned, guards, sequent, rewriter, trail, parameters);
  }
  HypothesisFinder finder(induction, guards, rewriter, parameters);
  std::vector<Substitution> bases = planned;
  for (const Substitution& change : planned) finder.offer(change, true);
  TermIndex index;
  index.add(sequent.formulas());
  for (const Substitution& change : finder.partsOfVariables()) {
    const auto covers = [&](const Substitution& base) {
      return rewriter.normalise(base(change.begin()->first)) == change.begin()->second;
    };
    if (std::ranges::any_of(planned, covers)) continue;
    bases.push_back(change);
    finder.offer(change, false);
  }
  finder.offerMatches(index, index, bases, nullptr);
  for (const Substitution& change : bases) finder.offer(finder.inStep(change), false);
  // One hypothesis can bring in the call that the next is about, as in `run(emit(a, emit(b, c)))`.
  for (std::size_t i = 0, first = finder.formulasOf.size(); i < first; ++i) {
    TermIndex fresh;
    fresh.add(finder.formulasOf[i]);
    index.add(finder.formulasOf[i]);
    const Substitution source = finder.result.instances[i];
    finder.offerMatches(fresh, index, bases, &source);
  }
  return std::move(finder.result);
}

Sequent fertilise(const Sequent& sequent, const Terms& hypotheses, bool backwards, Terms& unused) {
  Sequent result = sequent;
  TermSet introduced;
  for (const Term hypothesis : hypotheses) {
    TermIndex goal;
    goal.add(result.formulas());
    std::pair<Term, Term> rule;
    if (hypothesis.is(Op::Equal) && hypothesis[0].sort()->isInt()) {
      rule = solveForOccurring(hypothesis, goal, backwards);
    } else if (hypothesis.is(Op::Equal)) {
      rule = {hypothesis[backwards ? 1 : 0], hypothesis[backwards ? 0 : 1]};
    } else {
      rule = {atomOf(hypothesis), hypothesis.bank().truth(!hypothesis.is(Op::Not))};
    }
    if (!rule.first || !goal.contains(rule.first) || introduced.contains(rule.first)) {
      unused.push_back(hypothesis);
      continue;
    }
    introduced.insert(rule.second);
    TermMap<Term> replacements{rule};
    if (occursIn(rule.first, rule.second)) {
      // A variable is replaced by a term around it on one side only, and never inside that term.
      replacements[rule.second] = rule.second;
      const Term conclusion = result.conclusion;
      if (!conclusion.is(Op::Equal)) {
        unused.push_back(hypothesis);
        continue;
      }
      const std::size_t side = conclusion[0].size() < conclusion[1].size() ? 0 : 1;
      result.conclusion = equal(conclusion[1 - side], replace(conclusion[side], replacements));
      continue;
    }
    result.conclusion = replace(result.conclusion, replacements);
    for (Term& fact : result.facts) fact = replace(fact, replacements);
    // A hypothesis that was used once may be needed again for a premise of a lemma.
    if (!hypothesis.is(Op::Equal)) unused.push_back(hypothesis);
  }
  return result;
}

}  // namespace cinch
