#include "prover/lemmas/inductive_core.h"

#include <algorithm>

#include "prover/search/sequent.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr Effort kEffortOnAGuess{.budget = 10000};

constexpr std::size_t kMostInstances = 36;

/// The instances of the quantified facts of `query` at the positions at which it reads arrays. For
/// the array property fragment of Bradley, Manna and Sipma, that is nearly all they have to say.
Terms instancesIn(const Terms& query) {
  Terms positions;
  for (const Term read : subtermsWhere(query, [](Term term) { return term.is(Op::Select); }))
    addNew(positions, read[1]);
  Terms instances;
  for (const Term fact : conjunctsOf(conjunction(query.front().bank(), query))) {
    if (!fact.is(Op::Forall)) continue;
    std::vector<Terms> choices{{}};
    for (const Term variable : fact.symbol()->bound) {
      for (const Terms& chosen : std::exchange(choices, {})) {
        for (const Term position : positions) {
          if (position.sort() != variable.sort() || choices.size() == kMostInstances) continue;
          choices.emplace_back(chosen).push_back(position);
        }
      }
    }
    for (const Terms& values : choices) instances.push_back(bodyAt(fact, values));
  }
  return instances;
}

class Sieve {
 public:
  Sieve(Terms guesses, const Terms& premises, Session& session)
      : guesses_(std::move(guesses)), premises_(premises), session_(session) {}

  /// Drops the guesses that do not follow from `facts` once `change` is made. Says if there were
  /// any.
  bool keepThoseAfter(const Substitution& change, const Terms& facts) {
    const std::size_t count = guesses_.size();
    while (true) {
      Terms tried;
      Terms claims;
      for (const Term guess : guesses_) {
        if (guess.hasCalls()) continue;
        tried.push_back(guess);
        claims.push_back(normal(change(guess)));
      }
      const Answer answer = ask(facts, conjunction(session_.bank, claims), claims);
      if (answer.status == Satisfiability::Unsatisfiable) break;
      Terms failed;
      for (std::size_t i = 0; i < answer.values.size(); ++i) {
        if (answer.values[i] == session_.bank.truth(false)) failed.push_back(tried[i]);
      }
      if (failed.empty()) failed = tried;
      if (std::erase_if(guesses_, [&](Term guess) { return holds(failed, guess); }) == 0) break;
    }
    return guesses_.size() != count;
  }

  /// The last go first, so the first are the ones to stay.
  void dropImplied() {
    for (std::size_t i = guesses_.size(); i-- > 0;) {
      Terms others = guesses_;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      if (ask(others, normal(guesses_[i]), {}).status == Satisfiability::Unsatisfiable) {
        guesses_ = others;
      }
    }
  }

  const Terms& guesses() const { return guesses_; }

 private:
  Term normal(Term formula) {
    const auto [entry, added] = normal_.try_emplace(formula);
    if (added) entry.value() = normalForm(formula, session_.library, session_.solver);
    return entry->second;
  }

  Answer ask(const Terms& facts, Term claim, const Terms& observed) {
    session_.deadline.check();
    Terms query{negation(claim)};
    for (const Term fact : premises_) query.push_back(normal(fact));
    for (const Term fact : facts) query.push_back(normal(fact));
    append(query, instancesIn(query));
    return session_.solver.solve(query, {}, observed, kEffortOnAGuess);
  }

  Terms guesses_;
  const Terms& premises_;
  Session& session_;
  TermMap<Term> normal_;
};

}  // namespace

Terms inductiveCoreOf(Terms guesses, const Loop& loop, const Terms& premises, Session& session) {
  Sieve sieve(std::move(guesses), premises, session);
  sieve.keepThoseAfter(loop.start, {});
  for (bool dropped = true; std::exchange(dropped, false);) {
    for (const Loop::Turn& turn : loop.turns) {
      Terms facts = sieve.guesses();
      append(facts, turn.guards);
      dropped = sieve.keepThoseAfter(turn.next, facts) || dropped;
    }
  }
  sieve.dropImplied();
  return sieve.guesses();
}

}  // namespace cinch
