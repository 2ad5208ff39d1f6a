#include "prover/lemmas/synthesis.h"

#include <algorithm>
#include <bit>

#include "prover/lemmas/closed_form.h"
#include "prover/lemmas/conjuncts.h"
#include "prover/lemmas/explanations.h"
#include "prover/search/sequent.h"

namespace cinch {
namespace {

constexpr int kMaxWeight = 4;
constexpr std::size_t kMaxFragments = 60;
constexpr TermPool::Limits kNarrowPool{2, 500};
constexpr TermPool::Limits kWidePool{3, 4000};
constexpr int kNarrowProbes = 6000;
constexpr int kWideProbes = 80000;
constexpr int kFewestKnownRows = 12;

// By the number of function symbols. Two is the typical lemma.
constexpr std::array<double, kMaxWeight + 1> kWeightCost{0, 0, 0.1, 0.8, 2.2};
/// Paid before a pattern is studied and given back afterwards, so that what one study finds is
/// proved before the next begins: it may make the next needless.
constexpr double kPatternStudyCost = 1.1;
constexpr double kSpecialCost = 0.4;
/// An observer is made to be pushed through the functions below it.
constexpr double kObserverBonus = 0.5;
/// For an equation that only moves arguments about, unless it is a law of one function.
constexpr double kShuffleCost = 1.0;
constexpr double kWideCost = 2.0;
constexpr double kNaturalCost = 0.7;
constexpr double kCoveredCost = 1.5;
constexpr double kConditionalCost = 1.2;
constexpr double kBoundCost = 0.5;
constexpr double kUnaskedBoundCost = 2.0;
constexpr double kImplicationCost = 0.8;
constexpr double kNextFindingCost = 0.6;

bool rewrites(Term equation, Term pattern, const Session& session) {
  const auto rule = orient(equation, session.library.rules().order());
  return rule && rule->kind != Rule::Kind::Permutative && rule->conditions.empty() &&
         occursIn(pattern, rule->from);
}

/// Each formula, given that those of its integers are not negative for which tests show a need.
Terms onNaturals(const Terms& formulas, Tester& tester) {
  Terms guarded;
  for (const Term formula : formulas) {
    Clause clause = clauseOf(formula);
    const Terms own = clause.premises;
    for (const Term variable : variablesOf(formula)) {
      if (variable.sort()->isInt()) {
        clause.premises.push_back(atMost(formula.bank().numeral(0), variable));
      }
    }
    const auto fails = [&](const Clause& tried) {
      return tester.test(tried.formula(), Tester::Depth::Quick) == Tester::Result::Failed;
    };
    if (fails(clause)) continue;
    for (std::size_t i = clause.premises.size(); i-- > own.size();) {
      Clause weaker = clause;
      weaker.premises.erase(weaker.premises.begin() + static_cast<std::ptrdiff_t>(i));
      if (!fails(weaker) &&
          tester.test(weaker.formula(), Tester::Depth::Thorough) != Tester::Result::Failed) {
        clause = weaker;
      }
    }
    guarded.push_back(clause.formula());
  }
  return guarded;
}

void offer(Proposals& proposals, const Terms& formulas, double cost) {
  for (const Term formula : formulas) {
    proposals.push_back({formula, cost - kPatternStudyCost});
    cost += kNextFindingCost;
  }
}

/// On its right side.
bool nestsCalls(Term equation) {
  return equation.is(Op::Equal) &&
         std::ranges::any_of(subtermsWhere(equation[1], isCall), [](Term call) {
           return std::ranges::any_of(call.arguments(), &Term::hasCalls);
         });
}

}  // namespace

double Synthesis::costOf(const Fragment& fragment) const {
  const bool observes =
      (fragment.weight == 2 || (fragment.weight == 3 && fragment.pattern.arity() == 1)) &&
      !fragment.special && holds(session_.library.invented(), fragment.pattern.symbol());
  return kWeightCost.at(static_cast<std::size_t>(fragment.weight)) +
         (fragment.special ? kSpecialCost : 0) - (observes ? kObserverBonus : 0);
}

Proposals Synthesis::propose(const StuckGoal& goal, Term root) {
  const Terms formulas = goal.formulas();
  const Symbols nearby = functionsOf(formulas);
  const bool comparisons = !subtermsWhere(formulas, [](Term term) {
                              return term.is(Op::AtMost) && term.hasCalls();
                            }).empty();
  std::vector<Fragment> fragments = fragmentsOf(goal, kMaxWeight);
  session_.steps += 3 * static_cast<std::int64_t>(fragments.size());
  std::ranges::stable_sort(fragments, {},
                           [&](const Fragment& fragment) { return costOf(fragment); });
  Proposals proposals;
  for (const Fragment& fragment : fragments) {
    if (proposals.size() == kMaxFragments) break;
    const Request request{fragment, nearby, root, comparisons};
    proposals.push_back({{}, costOf(fragment) + kPatternStudyCost, {}, [this, request] {
                           return answer(request);
                         }});
  }
  return proposals;
}

/// Whether an equation that is already conjectured would rewrite the pattern.
bool Synthesis::isCovered(Term pattern) const {
  const Terms parts = subtermsWhere(pattern, [](Term part) { return part.hasCalls(); });
  return std::ranges::any_of(explained_, [&](Term general) {
    return std::ranges::any_of(parts, [&](Term part) {
      Substitution values;
      return match(general, part, values);
    });
  });
}

Proposals Synthesis::answer(const Request& request) {
  const Fragment& fragment = request.fragment;
  if (normalForm(fragment.pattern, session_.library, session_.solver) != fragment.pattern) {
    return {};
  }
  const Library& library = session_.library;
  if (std::exchange(associations_, library.associations()) != library.associations()) {
    findings_.erase(Scope::Accompanied);
  }
  if (std::exchange(invented_, library.invented().size()) != library.invented().size()) {
    findings_.clear();
    explained_.clear();
  }
  TermMap<Findings>& known = findings_[request.scope];
  if (!request.patient && !known.contains(fragment.pattern) && isCovered(fragment.pattern)) {
    Request again = request;
    again.patient = true;
    return {{{}, kCoveredCost, {}, [this, again] { return answer(again); }}};
  }
  if (!known.contains(fragment.pattern)) known[fragment.pattern] = study(request);
  const Findings& findings = known.at(fragment.pattern);
  Proposals proposals;
  Terms rules;
  Terms shuffles;
  for (const Term equation : findings.equations) {
    (rewrites(equation, fragment.pattern, session_) ? rules : shuffles).push_back(equation);
  }
  if (!rules.empty()) addNew(explained_, fragment.pattern);
  offer(proposals, rules, 0);
  offer(proposals, shuffles,
        rules.empty() ? (fragment.weight > 1 ? kShuffleCost / 2 : 0) : 2 * kShuffleCost);
  offer(proposals, findings.conditional, kConditionalCost);
  offer(proposals, findings.bounds, request.comparisons ? kBoundCost : kUnaskedBoundCost);
  if (fragment.wanted) offer(proposals, findings.sufficient, kImplicationCost);
  if (fragment.given) offer(proposals, findings.necessary, kImplicationCost);
  if (request.scope != Scope::Narrow) return proposals;
  if (findings.equations.empty()) append(proposals, furtherStudies(request));
  // A law that has to hold for negative numbers too may be a long one.
  const auto isShort = [&](Term equation) {
    return equation.size() <= 2 * fragment.pattern.size() + 2;
  };
  if (countsIntegers(fragment.pattern, library) &&
      std::ranges::none_of(findings.equations, isShort)) {
    proposals.push_back(later(request, Scope::Natural, kNaturalCost));
  }
  return proposals;
}

Proposal Synthesis::later(Request request, Scope scope, double cost) {
  request.scope = scope;
  return {{}, cost, {}, [this, request] { return answer(request); }};
}

Proposals Synthesis::furtherStudies(const Request& request) {
  const Term pattern = request.fragment.pattern;
  Proposals proposals{later(request, Scope::Wide, kWideCost)};
  // What an earlier goal has said of these functions may be in other terms than the present one.
  const Symbols functions = functionsOf(pattern);
  Request accompanied = request;
  for (const Symbol* companion :
       functions.size() > 1 ? session_.library.companionsOf(functions) : Symbols()) {
    addNew(accompanied.nearby, companion);
  }
  if (accompanied.nearby != request.nearby) {
    proposals.push_back(later(accompanied, Scope::Accompanied, 0));
  }
  return proposals;
}

Terms Synthesis::kept(const Request& request, const Terms& candidates, std::size_t limit) {
  const bool natural = request.scope == Scope::Natural;
  return passing(session_, natural ? onNaturals(candidates, session_.tester) : candidates, limit);
}

bool Synthesis::explains(const Findings& findings, Term pattern) {
  return std::ranges::any_of(findings.equations,
                             [&](Term equation) { return rewrites(equation, pattern, session_); });
}

Synthesis::Findings Synthesis::study(const Request& request) {
  const Term pattern = request.fragment.pattern;
  const Sort sort = pattern.sort();
  const bool wide = request.scope == Scope::Wide;
  const bool natural = request.scope == Scope::Natural;
  if (natural && !naturals_) naturals_.emplace(session_, Samples::Integers::Natural);
  Samples& samples = natural ? naturals_.value() : *samples_;
  samples.trim();
  Findings findings;
  if (std::popcount(samples.columnOf(pattern).known) < kFewestKnownRows) return findings;
  const bool translated = session_.library.isArithmetic(pattern.symbol());
  if (!wide && !natural && !translated && request.fragment.special &&
      request.fragment.weight == 1) {
    findings.equations = closedFormsOf(pattern, session_);
    if (!findings.equations.empty()) return findings;
  }
  // Arithmetic needs no lemma, unless it has to show a constructor to a call that waits for one.
  const auto constructs = [](Term argument) { return argument.is(Op::Constructor); };
  const bool numeric = std::ranges::all_of(pattern.symbol()->domain, &SortNode::isNumeric);
  if (translated && (wide || request.fragment.weight != 2 ||
                     (numeric && std::ranges::none_of(pattern.arguments(), constructs)))) {
    return findings;
  }

  TermPool pool(session_, samples, pattern, pattern,
                vocabularyFor(pattern, request.nearby, request.root, wide, session_),
                wide ? kWidePool : kNarrowPool);
  Terms candidates;
  const int probes = sort->isBool() || sort->isInt() ? kNarrowProbes / 10
                     : wide                          ? kWideProbes
                                                     : kNarrowProbes;
  for (const Term value : pool.equalsOfPattern(probes)) candidates.push_back(equal(pattern, value));
  findings.equations = kept(request, candidates, 1);
  if (!translated && !explains(findings, pattern)) explainFurther(request, pool, samples, findings);
  return findings;
}

/// For a pattern that equals no term of the pool.
void Synthesis::explainFurther(const Request& request, const TermPool& pool, Samples& samples,
                               Findings& findings) {
  const Term pattern = request.fragment.pattern;
  const Sort sort = pattern.sort();
  const bool wide = request.scope == Scope::Wide;
  const std::vector<Condition> conditions = conditionsIn(pool, samples);
  if (sort->isBool()) {
    append(findings.equations, kept(request, explainByLogic(pool, conditions, samples), 1));
    // One that keeps a call inside a call has not taken the pattern apart.
    if (!wide && request.fragment.weight > 1 &&
        std::ranges::all_of(findings.equations, nestsCalls)) {
      const Term equation = explainByConjuncts(pattern, conditions, samples, session_.tester);
      const Terms flat = equation ? kept(request, {equation}, 1) : Terms();
      if (!flat.empty()) findings.equations = flat;
    }
    findings.sufficient = kept(request, sufficientConditions(pool, conditions, true, samples), 2);
    findings.necessary = kept(request, sufficientConditions(pool, conditions, false, samples), 2);
    return;
  }
  if (sort->isNumeric()) {
    append(findings.equations,
           kept(request, explainByArithmetic(pool, conditions, session_.library, samples), 1));
    if (explains(findings, pattern)) return;
    if (!wide && pool.counts()) findings.bounds = kept(request, monotonicityOf(pattern), 1);
    append(findings.bounds, kept(request, boundsOf(pool, session_.library, samples), 4));
  }
  for (const Term formula : kept(request, explainByCases(pool, conditions, samples), 2)) {
    (formula.is(Op::Or) ? findings.conditional : findings.equations).push_back(formula);
    if (!formula.is(Op::Or)) break;
  }
}

}  // namespace cinch
