// Goal-directed synthesis. For a stuck `f(..., g(x), ...)`, it searches for what that equals in
// simpler terms, which pushes `f` through `g`; failing that, for its bounds, or for conditions
// under which it holds.
#include <algorithm>
#include <bit>

#include "prover/lemmas/synthesis/explanations.h"
#include "prover/lemmas/synthesis/fragments.h"
#include "prover/lemmas/synthesis/sources.h"

namespace cinch {
namespace {

/// The most function symbols in a pattern.
constexpr int kMaxWeight = 4;

bool rewrites(Term equation, Term pattern, const Session& session) {
  const auto rule = orient(equation, session.library.rules().order());
  return rule && rule->kind != Rule::Kind::Permutative && rule->conditions.empty() &&
         occursIn(pattern, rule->from);
}

/// Each formula, with the premises `0 <= x` that tests show it to need.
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
    const auto fails = [&](const Clause& tried) { return tester.fails(tried.formula()); };
    if (fails(clause)) continue;
    for (std::size_t i = clause.premises.size(); i-- > own.size();) {
      Clause weaker = clause;
      eraseAt(weaker.premises, i);
      if (!fails(weaker) && !tester.fails(weaker.formula(), Tester::Depth::Thorough)) {
        clause = weaker;
      }
    }
    guarded.push_back(clause.formula());
  }
  return guarded;
}

/// Whether the right side has a call inside a call.
bool nestsCalls(Term equation) {
  return equation.is(Op::Equal) &&
         std::ranges::any_of(subtermsWhere(equation[1], isCall), [](Term call) {
           return std::ranges::any_of(call.arguments(), &Term::hasCalls);
         });
}

class Synthesis {
 public:
  Synthesis(Session& session, std::shared_ptr<Samples> samples)
      : session_(session), samples_(std::move(samples)) {}

  Proposals propose(const StuckGoal& goal, Term root) {
    const Terms formulas = goal.formulas();
    const Symbols nearby = functionsOf(formulas);
    const bool comparisons =
        anySubterm(formulas, [](Term term) { return term.is(Op::AtMost) && term.hasCalls(); });
    std::vector<Fragment> fragments = fragmentsOf(goal, kMaxWeight, session_.parameters);
    session_.steps += 3 * static_cast<std::int64_t>(fragments.size());
    std::ranges::stable_sort(fragments, {},
                             [&](const Fragment& fragment) { return costOf(fragment); });
    Proposals proposals;
    for (const Fragment& fragment : fragments) {
      if (proposals.size() == parameters_.maxPatterns) break;
      const Request request{fragment, nearby, root, comparisons};
      proposals.push_back(
          later(request, Scope::Narrow, std::max(costOf(fragment) + parameters_.studyDelay, 0.0)));
    }
    return proposals;
  }

 private:
  /// What is conjectured about one pattern. Each formula has passed quick tests.
  struct Findings {
    Terms equations;
    Terms conditional;
    Terms bounds;
    Terms sufficient;
    Terms necessary;
  };
  /// A *study* searches for terms that explain the values of one pattern. This is where it looks.
  enum class Scope : std::uint8_t {
    Narrow,
    /// Larger terms, over all that the goal reaches.
    Wide,
    /// With the functions that earlier goals spoke of along with the pattern's.
    Accompanied,
    /// Only integers that are not negative, as most laws of counting need.
    Natural,
  };
  struct Request {
    Fragment fragment;
    Symbols nearby;
    Term root;
    bool comparisons;
    /// Set once it has waited for a more general lemma.
    bool deferred = false;
    Scope scope = Scope::Narrow;
  };

  double costOf(const Fragment& fragment) const {
    const bool observes =
        (fragment.weight == 2 || (fragment.weight == 3 && fragment.pattern.arity() == 1)) &&
        !fragment.special && holds(session_.library.invented(), fragment.pattern.symbol());
    const Parameters& p = parameters_;
    const std::array<double, kMaxWeight + 1> byWeight{0, 0, p.twoSymbolsCost, p.threeSymbolsCost,
                                                      p.fourSymbolsCost};
    return byWeight.at(static_cast<std::size_t>(fragment.weight)) +
           (fragment.special ? p.specialPatternCost : 0) - (observes ? p.observerDiscount : 0);
  }

  /// Whether an equation that is already conjectured would rewrite the pattern.
  bool isCovered(Term pattern) const {
    const Terms parts = subtermsWhere(pattern, [](Term part) { return part.hasCalls(); });
    return std::ranges::any_of(explained_, [&](Term general) {
      return std::ranges::any_of(parts, [&](Term part) {
        Substitution values;
        return match(general, part, values);
      });
    });
  }

  Proposals answer(const Request& request) {
    const Fragment& fragment = request.fragment;
    if (session_.library.normalForm(fragment.pattern) != fragment.pattern) return {};
    const Library& library = session_.library;
    if (std::exchange(associations_, library.associations()) != library.associations()) {
      findings_.erase(Scope::Accompanied);
    }
    if (std::exchange(invented_, library.invented().size()) != library.invented().size()) {
      findings_.clear();
      explained_.clear();
    }
    TermMap<Findings>& known = findings_[request.scope];
    if (!request.deferred && !known.contains(fragment.pattern) && isCovered(fragment.pattern)) {
      Request again = request;
      again.deferred = true;
      return {later(again, again.scope, parameters_.coveredPatternCost)};
    }
    if (!known.contains(fragment.pattern)) known[fragment.pattern] = study(request);
    const Findings& findings = known.at(fragment.pattern);
    Proposals proposals;
    const auto offer = [&](const Terms& formulas, double cost) {
      for (const Term formula : formulas) {
        proposals.push_back({.formula = formula, .cost = cost, .discount = parameters_.studyDelay});
        cost += parameters_.nextFindingCost;
      }
    };
    Terms rules;
    Terms shuffles;
    for (const Term equation : findings.equations) {
      (rewrites(equation, fragment.pattern, session_) ? rules : shuffles).push_back(equation);
    }
    if (!rules.empty()) addNew(explained_, fragment.pattern);
    offer(rules, 0);
    offer(shuffles, rules.empty() ? (fragment.weight > 1 ? parameters_.shuffleCost / 2 : 0)
                                  : 2 * parameters_.shuffleCost);
    offer(findings.conditional, parameters_.conditionalCost);
    offer(findings.bounds,
          request.comparisons ? parameters_.boundCost : parameters_.unaskedBoundCost);
    if (fragment.wanted) offer(findings.sufficient, parameters_.conditionCost);
    if (fragment.given) offer(findings.necessary, parameters_.conditionCost);
    if (request.scope != Scope::Narrow) return proposals;
    if (findings.equations.empty()) append(proposals, furtherStudies(request));
    // A law that has to hold for negative numbers too may be a long one.
    const auto isShort = [&](Term equation) {
      return equation.size() <= 2 * fragment.pattern.size() + 2;
    };
    if (countsIntegers(fragment.pattern, library) &&
        std::ranges::none_of(findings.equations, isShort)) {
      proposals.push_back(later(request, Scope::Natural, parameters_.naturalStudyCost));
    }
    return proposals;
  }

  Proposal later(Request request, Scope scope, double cost) {
    request.scope = scope;
    return {{}, cost, {}, [this, request] { return answer(request); }};
  }

  Proposals furtherStudies(const Request& request) {
    const Term pattern = request.fragment.pattern;
    Proposals proposals{later(request, Scope::Wide, parameters_.wideStudyCost)};
    // An earlier goal may have related these functions to others that the present goal lacks.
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

  /// The first of `candidates` that pass the tests, in the request's scope.
  Terms kept(const Request& request, const Terms& candidates, std::size_t limit) {
    const bool natural = request.scope == Scope::Natural;
    return passing(session_, natural ? onNaturals(candidates, session_.tester) : candidates, limit);
  }

  bool explains(const Findings& findings, Term pattern) {
    return std::ranges::any_of(
        findings.equations, [&](Term equation) { return rewrites(equation, pattern, session_); });
  }

  Findings study(const Request& request) {
    const Term pattern = request.fragment.pattern;
    const Sort sort = pattern.sort();
    const bool wide = request.scope == Scope::Wide;
    const bool natural = request.scope == Scope::Natural;
    if (natural && !naturals_) naturals_.emplace(session_, Samples::Integers::Natural);
    Samples& samples = natural ? naturals_.value() : *samples_;
    samples.trim();
    Findings findings;
    if (std::popcount(samples.columnOf(pattern).known) < parameters_.minPatternSamples)
      return findings;
    const bool translated = session_.library.isArithmetic(pattern.symbol());
    if (!wide && !natural && !translated && request.fragment.special &&
        request.fragment.weight == 1) {
      findings.equations = closedFormsOf(pattern, session_);
      if (!findings.equations.empty()) return findings;
    }
    // A function that rewrites to arithmetic needs no lemma, except to expose a constructor.
    const auto constructs = [](Term argument) { return argument.is(Op::Constructor); };
    const bool numeric = std::ranges::all_of(pattern.symbol()->domain, &SortNode::isNumeric);
    if (translated && (wide || request.fragment.weight != 2 ||
                       (numeric && std::ranges::none_of(pattern.arguments(), constructs)))) {
      return findings;
    }

    TermPool pool(session_, samples, pattern, pattern,
                  vocabularyFor(pattern, request.nearby, request.root, wide, session_),
                  wide ? TermPool::Limits{3, parameters_.widePoolSize}
                       : TermPool::Limits{2, parameters_.narrowPoolSize});
    Terms candidates;
    const int probes = sort->isBool() || sort->isInt() ? parameters_.narrowProbes / 10
                       : wide                          ? parameters_.wideProbes
                                                       : parameters_.narrowProbes;
    for (const Term value : pool.equalsOfPattern(probes))
      candidates.push_back(equal(pattern, value));
    findings.equations = kept(request, candidates, 1);
    if (!translated && !explains(findings, pattern))
      explainFurther(request, pool, samples, findings);
    return findings;
  }

  /// For a pattern that equals no term of the pool.
  void explainFurther(const Request& request, const TermPool& pool, Samples& samples,
                      Findings& findings) {
    const Term pattern = request.fragment.pattern;
    const Sort sort = pattern.sort();
    const bool wide = request.scope == Scope::Wide;
    const std::vector<Condition> conditions = conditionsIn(pool, samples);
    if (sort->isBool()) {
      append(findings.equations, kept(request, explainByLogic(pool, conditions, samples), 1));
      // An equation with nested calls has not simplified the pattern, so try a conjunction.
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

  Session& session_;
  const Parameters& parameters_ = session_.parameters;
  std::shared_ptr<Samples> samples_;
  std::optional<Samples> naturals_;
  /// The library's counts when `findings_` was filled. A change makes it stale.
  std::size_t invented_ = 0;
  std::size_t associations_ = 0;
  std::map<Scope, TermMap<Findings>> findings_;
  Terms explained_;
};

}  // namespace

Proposer synthesisSource(Session& session, const std::shared_ptr<Samples>& samples) {
  return std::bind_front(&Synthesis::propose, std::make_shared<Synthesis>(session, samples));
}

}  // namespace cinch
