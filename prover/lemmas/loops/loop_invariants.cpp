// A goal about a loop at its start follows from the same goal at any state that meets an invariant.
// The loop becomes Horn clauses, the goal gives the hints, and the engine finds the invariant.
#include <algorithm>

#include "prover/invariants/checks.h"
#include "prover/invariants/guess.h"
#include "prover/lemmas/loops/invariant_hints.h"
#include "prover/lemmas/loops/sources.h"
#include "prover/smt/elimination.h"

namespace cinch {
namespace {

/// `term` without the branches that call `function`. Null if none is left.
Term withoutCallsOf(const Symbol* function, Term term) {
  if (!holds(functionsOf(term), function)) return term;
  if (term.is(Op::Ite) && !holds(functionsOf(term[0]), function)) {
    const Term then = withoutCallsOf(function, term[1]);
    const Term otherwise = withoutCallsOf(function, term[2]);
    return !then ? otherwise : !otherwise ? then : ite(term[0], then, otherwise);
  }
  Terms arguments;
  for (const Term argument : term.arguments()) {
    if (!arguments.emplace_back(withoutCallsOf(function, argument))) return {};
  }
  const bool calls = term.symbol() == function || binderOf(term) != nullptr;
  return calls ? Term() : term.bank().make(term.symbol(), arguments);
}

/// One loop in one goal.
class LoopStudy {
 public:
  LoopStudy(Session& session, Accumulation accumulation, Clause goal)
      : session_(session),
        accumulation_(std::move(accumulation)),
        goal_(std::move(goal)),
        premises_(premisesBeside(loop().call, goal_)),
        system_(statesOf(loop(), variablesOf(goal_.formula()), premises_)),
        runs_(session, system_),
        sampled_(sampleStates(runs_, session)) {
    // Added only after sampling: Z3 needs these, and they would slow the runs.
    system_.predicates[0].hints = invariantHintsFor(accumulation_, goal_, session.parameters);
    system_.predicates[0].guards = frontiersOf(loop(), goal_);
    HornClause exit{{system_.predicates[0].head()}, {}, session.bank.truth(false)};
    for (const Loop::Turn& turn : loop().turns) {
      exit.constraints.push_back(negation(conjunction(session.bank, turn.guards)));
    }
    exit.constraints.push_back(
        negation(replace(goal_.formula(), accumulation_.term, accumulation_.last)));
    for (HornClause& turn : std::span(system_.clauses).subspan(1))
      append(turn.constraints, premises_);
    system_.clauses.push_back(exit);
  }

  bool hasSamples() const { return sampled_; }
  bool isSettled() const { return settled_; }

  Proposals conjunctions() {
    const Guess guess = guessInvariants(
        session_, system_, runs_, {.products = true, .sums = false},
        [&](Term formula, const Terms& plain) { return isTrusted(formula, plain); });
    settled_ = guess.sufficient;
    if (settled_) return {proposalOf(guess.lean[0], 0, parameters_.sufficientDiscount)};
    Terms equations = guess.all[0];
    std::erase_if(equations, [&](Term formula) { return formula.hasCalls() && isHinted(formula); });
    // Without the hints and with no equation, nothing is said of what the goal's functions compute.
    std::vector<Terms> invariants{guess.lean[0]};
    if (std::ranges::any_of(equations, &Term::hasCalls)) {
      invariants.insert(guess.lean == guess.all ? invariants.begin() : invariants.end(), equations);
    }
    addNew(invariants, guess.all[0]);
    Proposals proposals;
    for (const Terms& invariant : invariants) {
      proposals.push_back(proposalOf(pruned(invariant), parameters_.nextInvariantCost *
                                                            static_cast<double>(proposals.size())));
    }
    append(proposals, stepsOf(pruned(invariants.front())));
    return proposals;
  }

  /// An invariant with rates, by cases, or about cells. Each stuck branch of the goal asks again.
  Proposals further() {
    if (!further_) further_ = searchFurther();
    return *further_;
  }

 private:
  Proposals searchFurther() {
    std::optional<Invariants> invariants;
    if (!ratesOf(system_, session_.definitions).empty()) {
      invariants = sufficientInvariants(session_, system_, runs_, {.sums = false, .rates = true});
    }
    if (!invariants) {
      std::erase_if(system_.predicates[0].hints, [](Term hint) { return hint.sort()->isBool(); });
      const int conditions = system_.predicates[0].guards.size() > 1 ? 2 : 1;
      invariants =
          sufficientInvariants(session_, system_, runs_, {.conditions = conditions, .sums = false});
    }
    if (!invariants) invariants = searchCells();
    if (!invariants) return {};
    return {proposalOf(invariants->front(), 0,
                       parameters_.richInvariantDelay + parameters_.sufficientDiscount)};
  }

  /// Facts about cells are read off the query, so it must not show the turns that are not taken.
  std::optional<Invariants> searchCells() {
    const Term last = withoutCallsOf(loop().call.symbol(), accumulation_.last);
    if (!last) return std::nullopt;
    HornSystem system = system_;
    system.predicates[0].hints.clear();
    system.predicates[0].guards.clear();
    system.clauses.back().constraints.back() =
        negation(workedOut(replace(goal_.formula(), accumulation_.term, last)));
    return sufficientCellInvariants(session_, system, runs_);
  }

  const Loop& loop() const { return accumulation_.loop; }
  bool isHinted(Term formula) const { return holds(system_.predicates[0].hints, formula); }

  /// Whether to assume a formula that Z3 cannot check. It must be an equation or a hint, and must
  /// not follow from the simple bounds in `plain` alone.
  bool isTrusted(Term formula, Terms plain) const {
    const bool equation = formula.is(Op::Equal) && !formula[0].is(Op::Modulo);
    if (!equation && !isHinted(formula)) return false;
    std::erase_if(plain, [](Term fact) {
      return !fact.is(Op::AtMost) || fact[0].arity() + fact[1].arity() > 0;
    });
    return session_.tester.fails(implies(plain, formula));
  }

  /// A number for which there is an equation needs no bounds, unless the loop tests it.
  Terms pruned(Terms formulas) {
    Terms determined;
    for (const Term formula : formulas) {
      if (!formula.is(Op::Equal)) continue;
      const Term left = formula[0].is(Op::Scale) ? formula[0][1] : formula[0];
      if (!left.hasCalls() && !isTested(left, loop())) determined.push_back(left);
    }
    std::erase_if(formulas, [&](Term formula) {
      const bool bound =
          atomOf(formula).is(Op::AtMost) || (formula.is(Op::Equal) && formula[0].is(Op::Modulo));
      return bound && !isHinted(formula) && std::ranges::any_of(determined, [&](Term number) {
               return occursIn(number, formula);
             });
    });
    std::ranges::stable_sort(formulas, {}, [&](Term formula) {
      return std::pair(formula.hasCalls() && isHinted(formula), !formula.is(Op::Equal));
    });
    return Checks(session_, system_).withoutImplied(formulas, premises_);
  }

  /// That each turn keeps each conjunct, where that takes lemmas. These do not speak of the loop,
  /// which would only distract the search for them.
  Proposals stepsOf(const Terms& invariant) const {
    Proposals proposals;
    for (const Loop::Turn& turn : loop().turns) {
      for (const Term conjunct : invariant) {
        Clause step{invariant, turn.next(conjunct)};
        if (!step.conclusion.hasCalls() || conjunct.is(Op::Equal)) continue;
        append(step.premises, turn.guards);
        append(step.premises, premises_);
        std::erase_if(step.premises,
                      [&](Term premise) { return !variablesWithin(premise, step.conclusion); });
        proposals.push_back({.formula = step.formula(), .discount = parameters_.invariantDiscount});
      }
    }
    return proposals;
  }

  Proposal proposalOf(Terms invariant, double cost, double discount = 0) const {
    const Clause general =
        clauseOf(replace(goal_.formula(), accumulation_.term, accumulation_.result));
    discount += parameters_.invariantDiscount +
                parameters_.conjunctDiscount * static_cast<double>(invariant.size());
    append(invariant, general.premises);
    return {.formula = implies(invariant, general.conclusion),
            .cost = cost,
            .closes = loop().start,
            .conditional = true,
            .inductOn = loop().general,
            .discount = discount};
  }

  Session& session_;
  const Parameters& parameters_ = session_.parameters;
  Accumulation accumulation_;
  Clause goal_;
  Terms premises_;
  HornSystem system_;
  Runs runs_;
  bool sampled_;
  bool settled_ = false;
  std::optional<Proposals> further_;
};

/// A lemma about a loop at any state is already as general as an invariant would make it.
bool isWorthAnInvariant(const Accumulation& accumulation, bool fromRoot) {
  const Loop& loop = accumulation.loop;
  const auto isSpecial = [&](Term variable) {
    const Term start = loop.start(variable);
    if (accumulation.total) return variable != accumulation.total && start.is(Op::Numeral);
    return fromRoot ? !start.is(Op::Variable) : start.isValue();
  };
  const auto counts = [](Term variable) {
    return std::ranges::any_of(fieldsOf(variable),
                               [](Term field) { return field.sort()->isInt(); });
  };
  return !loop.call.isGround() && (fromRoot || std::ranges::any_of(loop.state, counts)) &&
         std::ranges::any_of(loop.state, isSpecial);
}

class LoopInvariants {
 public:
  explicit LoopInvariants(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term root) {
    if (goal.speculative) return {};
    const auto& [clause, hypotheses] = goal.forms.front();
    Proposals proposals =
        goal.fromRoot ? study(session_.library.normalClause(root), true) : Proposals();
    if (proposals.empty() && hypotheses.empty()) return study(clause, goal.fromRoot);
    return proposals;
  }

 private:
  Proposals study(const Clause& clause, bool fromRoot) {
    const Term formula = clause.formula();
    if (formula.size() > parameters_.maxLoopGoalSize) return {};
    if (const auto known = studied_.find(formula); known != studied_.end()) return known->second;
    Proposals proposals;
    std::size_t loops = 0;
    for (const Term call : subtermsWhere(formula, isCall)) {
      std::optional<Accumulation> loop = accumulationAt(call, session_);
      if (!loop || !isWorthAnInvariant(*loop, fromRoot) || ++loops > parameters_.maxLoops) continue;
      const auto one = std::make_shared<LoopStudy>(session_, std::move(*loop), clause);
      if (!one->hasSamples()) continue;
      append(proposals, one->conjunctions());
      if (one->isSettled() || !fromRoot) continue;
      proposals.push_back(
          {.cost = parameters_.richInvariantDelay, .later = [one] { return one->further(); }});
    }
    return studied_[formula] = proposals;
  }

  Session& session_;
  const Parameters& parameters_ = session_.parameters;
  /// The formulas that it has looked at, and what it found for each.
  TermMap<Proposals> studied_;
};

}  // namespace

Proposer loopInvariantSource(Session& session) {
  return std::bind_front(&LoopInvariants::propose, std::make_shared<LoopInvariants>(session));
}

}  // namespace cinch
