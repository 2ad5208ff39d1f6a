// What relates the result of a recursive function to its arguments, wherever the goal calls it.
// The facts are proposed as one lemma, since each may need the others as its hypothesis: insertion
// keeps a tree in balance because it also adds at most one to its height.
#include <algorithm>

#include "prover/invariants/checks.h"
#include "prover/invariants/guess.h"
#include "prover/lemmas/loops/invariant_hints.h"
#include "prover/lemmas/loops/sources.h"

namespace cinch {
namespace {

constexpr std::size_t kMostPaths = 24;

/// The paths through `body`: what holds along each, and its value.
void addPaths(Term body, Terms guards, std::vector<std::pair<Terms, Term>>& paths) {
  if (!body.is(Op::Ite) || paths.size() > kMostPaths) {
    paths.emplace_back(guards, body);
    return;
  }
  for (const std::size_t branch : {1U, 2U}) {
    Terms longer = guards;
    append(longer, conjunctsOf(branch == 1 ? body[0] : negation(body[0])));
    addPaths(body[branch], longer, paths);
  }
}

/// One call in one goal. The predicate is over the inputs that matter, the state and the result.
class Summary {
 public:
  Summary(Session& session, Loop loop, const Clause& goal)
      : session_(session),
        loop_(std::move(loop)),
        goal_(goal),
        result_(session.bank.newVariable("r", loop_.call.sort())) {
    const Term asked = replace(goal.formula(), loop_.call, result_);
    Terms around = subtermsWhere(asked, [&](Term term) {
      return (isCall(term) || term.is(Op::Size)) && occursIn(result_, term);
    });
    around.push_back(loop_.general);
    Terms& parameters = summary_.parameters = variablesOf(around);
    std::erase(parameters, result_);
    around.back() = result_;
    summary_.given = parameters.size();
    parameters.push_back(result_);
    summary_.symbol =
        session.bank.newFunction("returns", sortsOf(parameters), session.bank.boolSort());
    addHints(around);
  }

  Proposals propose() {
    // The summary comes first, so that the samples serve for a system that has nothing else.
    const Terms premises = premisesBeside(loop_.call, goal_);
    HornSystem states = statesOf(loop_, variablesOf(goal_.formula()), premises);
    states.predicates[0].hints = premisesAtState(loop_, goal_);
    HornSystem sampled = states;
    sampled.predicates.insert(sampled.predicates.begin(), summary_);
    sampled.clauses.push_back({{states.predicates[0].head()}, {}, returning(loop_.general)});
    Runs runs(session_, sampled);
    Runs reached(session_, states);
    if (!sampleStates(runs, session_) || !sampleStates(reached, session_)) return {};
    findDomain(states, reached, premises);

    const HornSystem system = clauses();
    for (const int conditions : {0, 1}) {
      const Richness richness{.conditions = conditions, .sums = conditions == 0};
      if (const auto facts = sufficientInvariants(session_, system, runs, richness)) {
        return {proposalOf(facts->front())};
      }
    }
    const auto asked = [&](Term formula, const Terms& /*plain*/) {
      return holds(summary_.hints, formula) ||
             (atomOf(formula).arity() == 2 &&
              std::ranges::all_of(outermostCalls(formula),
                                  [&](Term call) { return holds(summary_.hints, call); }));
    };
    Terms facts = guessInvariants(session_, system, runs, {.sums = false}, asked).all[0];
    std::erase_if(facts, [](Term fact) { return atomOf(fact).is(Op::Tester); });
    facts = Checks(session_, system).withoutImplied(facts, domain_);
    if (facts.size() < 2 || facts.size() > session_.parameters.maxGuessedFacts) return {};
    return {proposalOf(facts)};
  }

 private:
  Term returning(Term value) const { return replace(summary_.head(), result_, value); }

  bool isOverParameters(Term term) const { return variablesWithin(term, summary_.head()); }

  /// What the goal and the function make of the result, and the same of each argument like it.
  void addHints(Terms views) {
    for (const Symbol* function :
         session_.definitions.reachableFrom(functionsOf(goal_.formula()))) {
      if (function->domain == std::vector<Sort>{result_.sort()} && result_.sort()->recursive &&
          function->range->isNumeric() && session_.library.recursionOf(function) != nullptr) {
        addNew(views, session_.library.normalForm(session_.bank.make(function, {result_})));
      }
    }
    for (const Term view : views) {
      if (view != result_) addNew(summary_.hints, view);
      for (const Term argument : loop_.general.arguments()) {
        if (argument.sort() == result_.sort() && view != result_) {
          addNew(summary_.hints, replace(view, result_, argument));
        }
      }
    }
    // The goal's claims and its other calls, as far as the recursion has come.
    const Term claim = replace(goal_.conclusion, loop_.call, result_);
    Terms parts = conjunctsOf(claim);
    append(parts, subtermsWhere(claim, isCall));
    for (const Term view : progressOf(loop_)(parts)) {
      if (isOverParameters(view)) addNew(summary_.hints, view);
    }
  }

  /// What holds at each call, as far as it can be said of the parameters.
  void findDomain(const HornSystem& states, Runs& reached, const Terms& premises) {
    const auto hinted = [&](Term formula, const Terms& /*plain*/) {
      return holds(states.predicates[0].hints, formula);
    };
    domain_ = premises;
    append(domain_, guessInvariants(session_, states, reached, {.sums = false}, hinted).all[0]);
    std::erase_if(domain_, [&](Term formula) { return !isOverParameters(formula); });
    domain_ = Checks(session_, states).withoutImplied(domain_, {});
  }

  /// The clause, with a variable and a call of the predicate for each call of the function.
  HornClause relational(HornClause clause) const {
    const auto isOwn = [&](Term term) { return term.symbol() == loop_.call.symbol(); };
    TermMap<Term> results;
    const Terms calls = subtermsWhere(clause.formula(), isOwn);
    for (const Term call : calls) results[call] = session_.bank.newVariable("r", call.sort());
    for (const Term call : calls) {
      Substitution state;
      for (std::size_t i = 0; i < call.arity(); ++i) {
        if (holds(loop_.state, loop_.general[i])) state.bind(loop_.general[i], call[i]);
      }
      state.bind(result_, call);
      clause.calls.push_back(state(summary_.head()));
    }
    return clause.mapped([&](Term term) { return replace(term, results); });
  }

  HornSystem clauses() const {
    HornSystem system{{summary_}, {}};
    std::vector<std::pair<Terms, Term>> paths;
    addPaths(loop_.body, domain_, paths);
    for (const auto& [guards, value] : paths) {
      system.clauses.push_back(relational({{}, guards, returning(value)}));
    }
    system.clauses.push_back(
        relational({{}, conjunctsOf(negation(goal_.formula())), session_.bank.truth(false)}));
    return system;
  }

  Proposal proposalOf(const Terms& facts) const {
    const Term claim = replace(conjunction(session_.bank, facts), result_, loop_.general);
    return {.formula = implies(domain_, claim),
            .closes = loop_.start,
            .conditional = true,
            .inductOn = loop_.general,
            .discount = session_.parameters.summaryDiscount +
                        session_.parameters.factDiscount * static_cast<double>(facts.size())};
  }

  Session& session_;
  Loop loop_;
  const Clause& goal_;
  Term result_;
  Predicate summary_;
  Terms domain_;
};

class Summaries {
 public:
  explicit Summaries(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term root) {
    if (!goal.fromRoot || goal.speculative) return {};
    const Clause clause = session_.library.normalClause(root);
    const Term formula = clause.formula();
    if (formula.size() > session_.parameters.maxLoopGoalSize) return {};
    if (const auto known = studied_.find(formula); known != studied_.end()) return known->second;
    Proposals proposals;
    std::size_t studied = 0;
    for (const Term call : subtermsWhere(formula, isCall)) {
      std::optional<Loop> loop = std::ranges::any_of(call.arguments(), isCall) || call.isGround()
                                     ? std::nullopt
                                     : loopAt(call, session_);
      if (!loop || holds(clause.premises, call) || ++studied > session_.parameters.maxSummaries)
        continue;
      append(proposals, Summary(session_, std::move(*loop), clause).propose());
    }
    return studied_[formula] = proposals;
  }

 private:
  Session& session_;
  /// The formulas that it has looked at, and what it found for each.
  TermMap<Proposals> studied_;
};

}  // namespace

Proposer summarySource(Session& session) {
  return std::bind_front(&Summaries::propose, std::make_shared<Summaries>(session));
}

}  // namespace cinch
