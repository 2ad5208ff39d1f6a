#include "prover/search/subgoal/partial_matches.h"

#include <algorithm>

namespace cinch {
namespace {

/// The constant that the values of `sort` start from, or null.
Term baseValueOf(Sort sort) {
  if (sort->isInt()) return sort->bank->numeral(0);
  return sort->recursive && sort->base->domain.empty() ? sort->bank->make(sort->base) : Term();
}

bool isOnBaseValue(Term call) {
  return std::ranges::any_of(call.arguments(), [](Term argument) {
    return argument.sort()->isContainer() && argument == baseValueOf(argument.sort());
  });
}

class PartialMatcher {
 public:
  struct Found {
    Use use;
    Term instance;
    Terms newCalls;
  };

  PartialMatcher(const Terms& query, Rewriter& rewriter, Session& session)
      : rewriter_(rewriter), session_(session), known_(query.begin(), query.end()) {
    index_.add(query);
    for (const Term call : subtermsWhere(query, isCall)) {
      for (const Term argument : call.arguments()) addNew(fillers_, argument);
    }
    for (const Term variable : index_.variables()) addNew(fillers_, variable);
    std::ranges::stable_sort(fillers_, {}, &Term::size);
  }

  /// Returns whether the lemma has a function in common with the query.
  bool consider(Term lemma) {
    lemma_ = lemma;
    calls_ = subtermsWhere(lemma, [&](Term term) {
      return term.is(Op::Function) && !term.isGround() && !index_.withHead(term.symbol()).empty();
    });
    if (calls_.empty()) return false;
    variables_ = variablesOf(lemma);
    std::vector<Substitution> matches;
    extend({}, matches);
    std::ranges::stable_sort(matches, std::greater(), &Substitution::size);
    triesLeft_ = parameters_.maxPartialTries;
    for (const Substitution& values : matches) fill(values);
    return true;
  }

  std::vector<Found> found;

 private:
  /// Collects `values`, and each way to add to them by matching further calls.
  void extend(const Substitution& values, std::vector<Substitution>& matches) {
    const auto same = [&](const Substitution& other) {
      return other.size() == values.size() && std::ranges::is_permutation(other, values);
    };
    if (std::ssize(matches) >= parameters_.maxPartialTries || std::ranges::any_of(matches, same))
      return;
    matches.push_back(values);
    for (const Term call : calls_) {
      std::vector<Substitution> longer;
      findMatches({&call, 1}, index_, values, parameters_.maxTriggerMatches, longer);
      for (const Substitution& more : longer) extend(more, matches);
    }
  }

  void fill(const Substitution& values) {
    const auto open = std::ranges::find_if(variables_, [&](Term v) { return !values.find(v); });
    if (open == variables_.end()) return offer(values);
    Terms choices;
    if (const Term base = baseValueOf(open->sort())) choices.push_back(base);
    for (const Term filler : fillers_) {
      if (filler.sort() == open->sort() && choices.size() < parameters_.maxFillers)
        addNew(choices, filler);
    }
    for (const Term choice : choices) {
      if (triesLeft_ <= 0) return;
      Substitution longer = values;
      longer.bind(*open, choice);
      fill(longer);
    }
  }

  /// A rule rewrites most of its own instances to true. What is left are those that hide its redex.
  void offer(const Substitution& values) {
    if (triesLeft_-- <= 0 || rewriter_.exhausted()) return;
    session_.steps += lemma_.size() / 2;
    const Term instance = rewriter_.normalise(values(lemma_));
    if (instance.is(Op::True) || !known_.insert(instance).second) return;
    Terms calls = subtermsWith(instance, Op::Function);
    const bool shares = std::erase_if(calls, [&](Term call) { return index_.contains(call); }) > 0;
    if (calls.size() <= (shares ? parameters_.maxNewCalls : 0) ||
        std::ranges::any_of(calls, isOnBaseValue)) {
      found.push_back({{lemma_, values}, instance, std::move(calls)});
    }
  }

  Rewriter& rewriter_;
  Session& session_;
  const Parameters& parameters_ = session_.parameters;
  TermIndex index_;
  TermSet known_;
  /// The values for a variable that no match binds, the smallest first.
  Terms fillers_;
  // The lemma at hand.
  Term lemma_;
  Terms calls_, variables_;
  int triesLeft_ = 0;
};

}  // namespace

PartialMatches partialMatchesFor(const Terms& query, Rewriter& rewriter, Trail& trail,
                                 Session& session) {
  const Parameters& parameters = session.parameters;
  PartialMatcher matcher(query, rewriter, session);
  const Terms& lemmas = session.library.statements();
  std::size_t considered = 0;
  for (std::size_t i = lemmas.size(); i-- > 0 && considered < parameters.maxPartialLemmas;) {
    if (lemmas[i].size() <= parameters.maxLemmaSize && matcher.consider(lemmas[i])) ++considered;
  }
  auto& found = matcher.found;
  std::ranges::stable_sort(found, {}, [](const auto& entry) { return entry.newCalls.size(); });
  found.resize(std::min(found.size(), parameters.maxPartialMatches));
  PartialMatches matches;
  for (const auto& [use, instance, newCalls] : found) {
    trail.push_back(use);
    matches.instances.push_back(instance);
    for (const Term call : newCalls) {
      if (isOnBaseValue(call) && matches.obstacles.size() < parameters.maxNewCalls)
        addNew(matches.obstacles, call);
    }
  }
  return matches;
}

}  // namespace cinch
