#include "prover/lemmas/loop_invariants.h"

#include <algorithm>

#include "prover/lemmas/inductive_core.h"
#include "prover/lemmas/traces.h"

namespace cinch {
namespace {

constexpr std::size_t kMostLoops = 2;
constexpr std::size_t kMostNumbers = 5;
constexpr std::size_t kMostMilestones = 6;
constexpr std::uint32_t kLargestLoopGoal = 100;
constexpr double kCostOfAnInvariant = -1.0;
/// The agenda charges for each premise and its size, but here none of them is speculative.
constexpr double kRefundForAConjunct = 0.25;
constexpr double kNextInvariantCost = 0.7;

/// The variables, with each record taken apart.
Terms fieldsOf(const Terms& variables) {
  Terms fields;
  for (const Term variable : variables) {
    const Sort sort = variable.sort();
    if (sort->constructors.size() != 1 || sort->recursive) {
      fields.push_back(variable);
      continue;
    }
    const Term record = rebuilt(sort->constructors.front(), variable);
    append(fields, record.arguments());
  }
  return fields;
}

Terms integersIn(Terms terms) {
  std::erase_if(terms, [](Term term) { return !term.sort()->isInt(); });
  terms.resize(std::min(terms.size(), kMostNumbers));
  return terms;
}

/// The guesses for one loop in one goal.
class Guesser {
 public:
  Guesser(Session& session, const Loop& loop, const Clause& goal)
      : session_(session),
        loop_(loop),
        goal_(goal),
        inputs_(variablesOf(goal.formula())),
        traces_(session, loop, inputs_, premisesOnInputs()),
        fields_(fieldsOf(loop.state)),
        numbers_(integersIn(fields_)) {
    Terms guards;
    for (const Loop::Turn& turn : loop.turns) append(guards, turn.guards);
    for (const Term number : numbers_) {
      const auto steps = [&](const Loop::Turn& turn) {
        return variablesOf(turn.next(number)) == Terms{number};
      };
      const auto tests = [&](Term guard) { return occursIn(number, guard); };
      if (std::ranges::none_of(guards, tests)) continue;
      tested_.push_back(number);
      if (std::ranges::any_of(loop.turns, steps)) counters_.push_back(number);
    }
    guards.push_back(loop.call);
    bounds_ = variablesOf(guards);
    std::erase_if(bounds_, [&](Term variable) { return !holds(inputs_, variable); });
    bounds_ = integersIn(bounds_);
  }

  /// Each is a list of conjuncts. The likeliest comes first.
  std::vector<Terms> invariants() {
    if (traces_.empty()) return {};
    Terms facts = equations();
    Terms withCalls;
    for (const Term guess : goalsSoFar()) (guess.hasCalls() ? withCalls : facts).push_back(guess);
    Terms compared = comparisons();
    std::ranges::stable_partition(compared, [](Term formula) { return !formula.is(Op::Or); });
    append(facts, compared);
    std::vector<Terms> found{inductiveCoreOf(facts, loop_, premisesOnInputs(), session_)};
    if (withCalls.empty()) return found;
    append(facts, withCalls);
    const Terms richer = inductiveCoreOf(facts, loop_, premisesOnInputs(), session_);
    // With no equation, the plain one says nothing of what the goal's functions compute.
    if (std::ranges::none_of(found.front(), &Term::hasCalls)) found.clear();
    addNew(found, richer);
    return found;
  }

 private:
  Terms premisesOnInputs() const {
    Terms premises = goal_.premises;
    std::erase_if(premises, [&](Term premise) { return occursIn(loop_.call, premise); });
    return premises;
  }

  /// How far the loop has come: each counter, counted up or down, give or take one.
  Terms positions() const {
    Terms all;
    for (const Term counter : tested_) {
      const Term start = loop_.start(counter);
      for (const Term position :
           start.is(Op::Numeral) ? Terms{counter} : Terms{counter, start - counter}) {
        append(all, Terms{position + 1, position, position + -1});
      }
    }
    return all;
  }

  /// The calls in the goal of other functions, as they are and at each position.
  Terms milestones() const {
    Terms formulas{goal_.formula()};
    for (const Term exit : loop_.exits) {
      formulas.push_back(replace(goal_.formula(), loop_.term, exit));
    }
    Terms calls = subtermsWhere(formulas, [&](Term term) {
      return isCall(term) && !holds(functionsOf(term), loop_.call.symbol());
    });
    calls.resize(std::min(calls.size(), kMostMilestones));
    Terms all;
    for (const Term call : calls) {
      for (const Term bound : bounds_) {
        for (const Term position : positions()) addNew(all, replace(call, bound, position));
      }
      addNew(all, call);
    }
    return all;
  }

  /// What an integer may be a sum of: low powers of the counters, times the inputs, and the
  /// milestones.
  Terms featuresFor(Term target, const Terms& reached) const {
    const Terms given = integersIn(inputs_);
    Terms features{session_.bank.numeral(1)};
    append(features, given);
    // No number is explained by one that comes later, so that the equations make no circle.
    Terms earlier(counters_.begin(), std::ranges::find(counters_, target));
    for (const Term number : holds(counters_, target) ? Terms() : numbers_) {
      if (number == target) break;
      addNew(earlier, number);
    }
    append(features, earlier);
    std::ranges::copy_if(reached, std::back_inserter(features), [&](Term term) {
      return term.sort()->isInt() && !occursIn(target, term);
    });
    Terms factors = earlier;
    append(factors, given);
    for (std::size_t i = 0; i < factors.size(); ++i) {
      for (const Term other : std::span(factors).subspan(i)) features.push_back(factors[i] * other);
    }
    for (const Term counter : counters_) {
      if (counter != target) features.push_back(counter * counter * counter);
    }
    return features;
  }

  Term fit(Term target, const Terms& reached) {
    const std::optional<Numbers> values = traces_.numbersOf(target);
    if (!values) return {};
    LinearFit fit(target, *values);
    for (const Term feature : featuresFor(target, reached)) {
      const std::optional<Numbers> column = fit.full() ? std::nullopt : traces_.numbersOf(feature);
      if (const auto equation = column ? fit.add(feature, *column) : std::nullopt) return *equation;
    }
    return {};
  }

  Terms equations() {
    const Terms reached = milestones();
    Terms found;
    for (const Term field : fields_) {
      const auto same = std::ranges::find_if(reached, [&](Term term) {
        return term.sort() == field.sort() && !occursIn(field, term) &&
               traces_.holds(equal(field, term));
      });
      const Term equation = same != reached.end()    ? equal(field, *same)
                            : holds(numbers_, field) ? fit(field, reached)
                                                     : Term();
      if (!equation) continue;
      found.push_back(equation);
      if (!holds(tested_, field)) determined_.push_back(field);
    }
    return found;
  }

  /// The goal as it would be if the loop ended here.
  Terms goalsSoFar() {
    Terms found;
    for (const Term exit : loop_.exits) {
      Clause ended{{}, replace(goal_.conclusion, loop_.term, exit)};
      for (const Term premise : goal_.premises) {
        ended.premises.push_back(replace(premise, loop_.term, exit));
      }
      for (const Term part : conjunctsOf(ended.conclusion)) {
        Terms forms{part};
        Terms bounds = bounds_;
        append(bounds, tested_);
        for (const Term bound : bounds) {
          Terms premises = ended.premises;
          std::erase_if(premises, [&](Term premise) {
            return !occursIn(bound, premise) && holds(goal_.premises, premise);
          });
          for (const Term position : positions()) {
            if (!occursIn(bound, position) || !holds(tested_, bound)) {
              forms.push_back(replace(implies(premises, part), bound, position));
            }
          }
        }
        for (const Term form : forms) {
          if (!form.is(Op::True) && !holds(found, form) && traces_.holds(form)) {
            found.push_back(form);
          }
        }
      }
    }
    return found;
  }

  /// Between the numbers of the state and their bounds: always, after the start, or in one mode.
  Terms comparisons() {
    Terms modes;
    for (const Term field : fields_) {
      if (field.sort()->isBool()) append(modes, Terms{field, negation(field)});
    }
    Terms found;
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      const Term number = numbers_[i];
      if (holds(determined_, number)) continue;
      Terms others{session_.bank.numeral(0)};
      addNew(others, loop_.start(number));
      for (const Term input : holds(tested_, number) ? integersIn(inputs_) : bounds_) {
        addNew(others, input);
      }
      append(others, std::span(numbers_).first(i));
      Terms conditions = modes;
      if (holds(counters_, number)) {
        conditions.push_back(negation(equal(number, loop_.start(number))));
      }
      std::erase_if(others, [&](Term other) { return holds(determined_, other); });
      for (const Term other : others) {
        for (const auto& [low, high] : {std::pair(number, other), std::pair(other, number)}) {
          for (const Term bound : {lessThan(low, high), atMost(low, high), atMost(low, high + 1)}) {
            append(found, formsThatHold(bound, conditions));
          }
        }
      }
    }
    return found;
  }

  Terms formsThatHold(Term formula, const Terms& conditions) {
    if (traces_.holds(formula)) return {formula};
    Terms forms;
    for (const Term condition : conditions) {
      if (traces_.holds(implies(condition, formula))) forms.push_back(implies(condition, formula));
    }
    return forms;
  }

  Session& session_;
  const Loop& loop_;
  const Clause& goal_;
  Terms inputs_;
  Traces traces_;
  /// Of the state.
  Terms fields_;
  Terms numbers_;
  /// The numbers that decide whether the loop goes on, and those of them that move by themselves.
  Terms tested_;
  Terms counters_;
  /// The other fields for which there is an equation. They need no bounds.
  Terms determined_;
  /// The integer inputs that may say how far it goes.
  Terms bounds_;
};

/// A lemma about a loop at any state is already as general as an invariant would make it.
bool isWorthAnInvariant(const Loop& loop, bool original) {
  const auto isSpecial = [&](Term variable) {
    const Term start = loop.start(variable);
    if (loop.total) return variable != loop.total && start.is(Op::Numeral);
    return original ? !start.is(Op::Variable) : start.isValue();
  };
  return !loop.call.isGround() && !integersIn(fieldsOf(loop.state)).empty() &&
         std::ranges::any_of(loop.state, isSpecial);
}

}  // namespace

Proposals LoopInvariants::propose(const StuckGoal& goal, Term /*root*/) {
  const auto& [clause, hypotheses] = goal.forms.front();
  const Term formula = clause.formula();
  if (goal.speculative || !hypotheses.empty() || formula.size() > kLargestLoopGoal) return {};
  if (const auto known = studied_.find(formula); known != studied_.end()) return known->second;
  Proposals proposals;
  std::size_t loops = 0;
  for (const Term call : subtermsWhere(formula, isCall)) {
    const std::optional<Loop> loop = loopAt(call, session_);
    if (!loop || !isWorthAnInvariant(*loop, goal.original) || ++loops > kMostLoops) continue;
    double cost = kCostOfAnInvariant;
    for (Terms& invariant : Guesser(session_, *loop, clause).invariants()) {
      const Clause general = clauseOf(replace(formula, call, loop->result));
      const std::size_t conjuncts = invariant.size();
      append(invariant, general.premises);
      proposals.push_back({.formula = implies(invariant, general.conclusion),
                           .cost = cost - kRefundForAConjunct * static_cast<double>(conjuncts),
                           .closes = loop->start,
                           .conditional = true,
                           .along = loop->general});
      cost += kNextInvariantCost;
    }
  }
  return studied_[formula] = proposals;
}

}  // namespace cinch
