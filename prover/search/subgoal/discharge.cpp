#include "prover/search/subgoal/discharge.h"

#include <algorithm>
#include <set>

#include "prover/search/subgoal/derivations.h"
#include "prover/search/subgoal/partial_matches.h"
#include "prover/search/subgoal/products.h"
#include "rewrite/patterns.h"

namespace cinch {
namespace {

class Instantiator {
 public:
  Instantiator(Library& library, Rewriter& rewriter, Trail& trail, Terms& facts, Terms& opened)
      : library_(library), rewriter_(rewriter), trail_(trail), facts_(facts), opened_(opened) {}

  void saturate() {
    for (const Lemma* lemma : library_.groundLemmas()) {
      if (lemma->formula.isGround()) instantiate(*lemma, {});
    }
    std::size_t indexed = 0;
    std::size_t variables = 0;
    for (int round = 0; round < parameters_.instantiationRounds; ++round) {
      const bool grown =
          index_.add(std::span(facts_).subspan(std::exchange(indexed, facts_.size())));
      if (round == 0) {
        for (const Lemma* lemma : library_.groundLemmas()) guessRest(*lemma, {});
      }
      if (!grown &&
          index_.variables().size() == std::exchange(variables, index_.variables().size())) {
        return;
      }
      std::vector<const Lemma*> lemmas;
      for (const Symbol* head : index_.heads()) {
        for (const Lemma* lemma : library_.lemmasAbout(head)) addNew(lemmas, lemma);
      }
      for (const Lemma* lemma : lemmas) matchLemma(*lemma, round);
      for (const Symbol* head : index_.heads()) {
        if (head->op == Op::Forall) solveEquationsOf(head);
      }
    }
  }

 private:
  void matchLemma(const Lemma& lemma, int round) {
    for (const Trigger& trigger : lemma.triggers) {
      // The last round only takes lemmas that give the value of a term, to bound the growth.
      if (round + 1 == parameters_.instantiationRounds && !lemma.subject) return;
      std::vector<Substitution> matches;
      findMatches(trigger, index_, {}, parameters_.maxTriggerMatches, matches);
      for (const Substitution& values : matches) guessRest(lemma, values);
    }
  }

  /// An equation under a quantifier suggests the values that solve it.
  ///   `exists k. m = k + n`   gets   `k := m - n`
  void solveEquationsOf(const Symbol* quantifier) {
    const auto isBound = [&](Term term) { return holds(quantifier->bound, term); };
    for (const Term equation : subtermsWith(quantifier->body, Op::Equal)) {
      const std::size_t side = anySubterm(equation[0], isBound) ? 0 : 1;
      if (anySubterm(equation[1 - side], isBound)) continue;
      Destructuring solution{{quantifier->captured, quantifier->captured}};
      solution.add(equation[side], equation[1 - side]);
      if (solution.values.size() < quantifier->captured.size() + quantifier->bound.size()) continue;
      for (const Term formula : index_.withHead(quantifier)) {
        Substitution values(quantifier->captured, formula.arguments());
        values.complete({quantifier->bound, values(solution.values(quantifier->bound))});
        instantiate({instantiationOf(quantifier), {{formula}}}, values);
      }
    }
  }

  /// Gives each variable that no trigger binds the values of the subgoal's own variables.
  void guessRest(const Lemma& lemma, const Substitution& values) {
    const Terms variables = variablesOf(lemma.formula);
    const auto open = std::ranges::find_if(variables, [&](Term v) { return !values.find(v); });
    if (open == variables.end()) return instantiate(lemma, values);
    Terms guesses;
    for (const Term candidate : index_.variables()) {
      if (candidate.sort() == open->sort() && guesses.size() < parameters_.maxVariableGuesses) {
        guesses.push_back(candidate);
      }
    }
    const bool witness = !lemma.triggers.empty() && lemma.triggers[0][0].is(Op::Forall);
    if (open->sort()->isNumeric() || witness) append(guesses, neighbours(open->sort(), guesses));
    for (const Term guess : guesses) {
      if (added_ >= parameters_.maxInstances || tried_.size() >= 4 * parameters_.maxInstances)
        return;
      Substitution extended = values;
      extended.bind(*open, guess);
      guessRest(lemma, extended);
    }
  }

  /// Zero or the empty list, and what is one step from each witness: where the next witness is
  /// likely to be.
  Terms neighbours(Sort sort, const Terms& guesses) const {
    const Symbol* cons = sort->isPeano() ? sort->successor : consOf(sort);
    if (!sort->isInt() && cons == nullptr) return {};
    TermBank& bank = *sort->bank;
    Terms more{sort->isInt() ? bank.numeral(0) : bank.make(sort->base)};
    for (const Term guess : guesses) {
      if (!guess.is(Op::Skolem)) continue;
      if (sort->isInt()) append(more, Terms{guess + 1, guess + -1});
      if (sort->isPeano()) more.push_back(bank.make(cons, {guess}));
      for (const Term item : sort->isNumeric() ? Terms() : index_.variables()) {
        if (item.is(Op::Variable) && std::vector{item.sort(), sort} == cons->domain)
          more.push_back(bank.make(cons, {item, guess}));
      }
    }
    return more;
  }

  void instantiate(const Lemma& lemma, const Substitution& values) {
    if (added_ >= parameters_.maxInstances && !lemma.subject && !values.empty()) return;
    const Term instance = values(lemma.formula);
    if (!tried_.insert(instance).second) return;
    Term fact;
    if (lemma.subject) {
      const Terms premises = values(clauseOf(lemma.formula).premises);
      fact = implies(rewriter_.normalise(conjunction(instance.bank(), premises)),
                     equal(values(lemma.subject), rewriter_.normalise(values(lemma.value))));
    } else {
      fact = rewriter_.normalise(instance);
    }
    if (fact.is(Op::True)) return;
    facts_.push_back(fact);
    if (!lemma.triggers.empty() && lemma.triggers[0][0].is(Op::Forall)) addNew(opened_, fact);
    trail_.push_back({lemma.formula, values});
    ++added_;
  }

  Library& library_;
  const Parameters& parameters_ = library_.parameters();
  Rewriter& rewriter_;
  Trail& trail_;
  Terms& facts_;
  Terms& opened_;
  TermIndex index_;
  TermSet tried_;
  std::size_t added_ = 0;
};

/// The equations of calls that wait for permission to unfold, where they bring in no further call.
///   `fib(n + 2)`, `fib(n + 1)` and `fib(n)` get the equation of the first
void addRecurrences(Terms& query, Rewriter& rewriter, Trail& trail, const Library& library) {
  const auto waits = [&](Term term) {
    const Unfolding* unfolding =
        term.is(Op::Function) ? library.rules().unfoldingOf(term.symbol()) : nullptr;
    return unfolding != nullptr && !unfolding->structural && unfolding->tree.recursive;
  };
  const Terms calls = subtermsWhere(query, waits);
  if (calls.size() < 2 || calls.size() > library.parameters().maxRecurrences) return;
  for (const Term call : calls) {
    const Unfolding& unfolding = *library.rules().unfoldingOf(call.symbol());
    const Substitution values(unfolding.parameters, call.arguments());
    const Terms reached = subtermsWhere(values(unfolding.formula), waits);
    if (!std::ranges::all_of(reached, [&](Term other) {
          return holds(calls, rewriter.normaliseArguments(other));
        })) {
      continue;
    }
    trail.push_back({unfolding.formula, values});
    query.push_back(rewriter.normalise(values(unfolding.formula)));
  }
}

/// Asks Z3, with the laws of the products and quotients in `query`.
bool isContradictory(Terms query, Rewriter& rewriter, Trail& trail, Session& session,
                     unsigned budget) {
  const std::size_t own = query.size();
  addLawsOfProducts(query, rewriter, trail, session.library);
  const auto scale =
      static_cast<unsigned>(1 + subtermsOf(query).size() / session.parameters.usualQuerySize);
  if (session.solver.unsatisfiable(query, {budget * scale, true})) return true;
  // Try again with true products. Drop our laws, which Z3 then knows, and cut the budget on
  // quotients, where Z3 overruns it.
  if (dividesByATerm(query)) budget /= session.parameters.quotientBudgetDivisor;
  query.resize(own);
  if (!isNonlinear(query) || !session.solver.unsatisfiable(query, {budget / 2, false})) {
    return false;
  }
  // Arithmetic on products is fragile, so the kernel gets this very query as a step of its own.
  trail.push_back({negation(conjunction(session.bank, query)), {}});
  return true;
}

}  // namespace

Terms instancesAbout(const Terms& calls, Session& session) {
  Trail unused;
  Rewriter rewriter(session.library.rules(), &session.solver, unused);
  Terms facts = calls;
  Terms opened;
  Instantiator(session.library, rewriter, unused, facts, opened).saturate();
  return {facts.begin() + std::ssize(calls), facts.end()};
}

bool discharge(const Sequent& sequent, const Terms& hypotheses, Rewriter& rewriter, Trail& trail,
               Session& session, DischargeLimits limits, Terms& opened) {
  Terms query{negation(sequent.conclusion)};
  append(query, sequent.facts);
  append(query, hypotheses);
  for (const Term fact : sequent.facts) {
    // Equal values have equal sizes, which rules out `xs ++ (y :: ys) = ys`.
    if (fact.is(Op::Equal) && fact[0].sort()->isContainer() && fact[0].hasCalls()) {
      query.push_back(rewriter.normalise(equal(magnitude(fact[0]), magnitude(fact[1]))));
      if (!fact[1].is(Op::Constructor) || occursIn(fact[1], fact[0]) || fact[1].hasCalls()) {
        addNew(opened, query.back());
      }
    }
  }
  const std::ptrdiff_t stated = std::ssize(query);
  addRecurrences(query, rewriter, trail, session.library);
  Instantiator instantiator(session.library, rewriter, trail, query, opened);
  instantiator.saturate();
  if (const Trail steps = derivationsFor(query, rewriter, session); !steps.empty()) {
    append(trail, steps);
    for (const Use& step : steps)
      addNew(opened, query.emplace_back(rewriter.normalise(step.instance())));
    instantiator.saturate();
  }
  if (isContradictory(query, rewriter, trail, session, limits.budget)) return true;
  if (!limits.partialMatches) return false;
  const Terms own(query.begin(), query.begin() + stated);
  PartialMatches partial = partialMatchesFor(own, rewriter, trail, session);
  append(opened, partial.obstacles);
  std::erase_if(partial.instances, [&](Term instance) { return holds(query, instance); });
  if (partial.instances.empty()) return false;
  append(query, partial.instances);
  Terms ignored;
  Instantiator(session.library, rewriter, trail, query, ignored).saturate();
  return isContradictory(query, rewriter, trail, session, limits.budget);
}

}  // namespace cinch
