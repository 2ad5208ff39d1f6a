#include "prover/invariants/plan.h"

#include <algorithm>

#include "prover/invariants/dataflow.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

class Planner {
 public:
  Planner(const HornSystem& system, std::size_t number, Random& random)
      : system_(system), clause_(system.clauses[number]), random_(random), left_(clause_.calls) {
    plan_.clause = number;
    plan_.slots = variablesOf(clause_.formula());
    for (const Term constraint : clause_.constraints) flow_.require(constraint);
  }

  Plan run(std::optional<std::size_t> first, Evaluator& evaluator) {
    const Terms variables = plan_.slots;
    if (first) pick(clause_.calls[*first]);
    for (settle(); !left_.empty(); settle()) {
      pick(*std::ranges::max_element(left_, {}, [&](Term call) {
        return std::ranges::count_if(call.arguments(),
                                     [&](Term part) { return flow_.knows(part); });
      }));
    }
    while (takeACase() || guessOneOf(variables)) settle();
    for (const Term argument : clause_.head.arguments()) plan_.head.push_back(slotFor(argument));
    for (const auto& [position, term] : uncompiled_) {
      Plan::Move& move = plan_.moves[position];
      auto* check = std::get_if<Plan::Check>(&move);
      (check != nullptr ? check->condition : std::get<Plan::Compute>(move).value) =
          evaluator.compile(plan_.slots, term);
    }
    return std::move(plan_);
  }

 private:
  std::size_t slotOf(Term variable) const {
    return static_cast<std::size_t>(std::ranges::find(plan_.slots, variable) - plan_.slots.begin());
  }

  Term newSlot(Sort sort) { return plan_.slots.emplace_back(sort->bank->newVariable("v", sort)); }

  void add(const Dataflow::Step& step) {
    uncompiled_.emplace_back(plan_.moves.size(), step.value);
    if (step.variable) {
      plan_.moves.emplace_back(Plan::Compute{slotOf(step.variable), {}});
    } else {
      plan_.moves.emplace_back(Plan::Check{});
    }
  }

  void settle() {
    for (const Dataflow::Step& step : flow_.settle()) add(step);
  }

  std::size_t slotFor(Term known) {
    if (known.is(Op::Variable)) return slotOf(known);
    add({newSlot(known.sort()), known});
    return plan_.slots.size() - 1;
  }

  void pick(Term call) {
    left_.erase(std::ranges::find(left_, call));
    Plan::Pick move{system_.indexOf(call), {}, {}};
    Terms filled;
    for (const Term argument : call.arguments()) {
      if (!plan_.moves.empty() && flow_.knows(argument)) {
        move.matched.push_back(move.slots.size());
        move.slots.push_back(slotFor(argument));
        continue;
      }
      const bool plain = argument.is(Op::Variable) && !holds(filled, argument);
      filled.push_back(plain ? argument : newSlot(argument.sort()));
      if (!plain) flow_.require(equal(argument, filled.back()));
      move.slots.push_back(slotOf(filled.back()));
    }
    for (const Term variable : filled) flow_.know(variable);
    plan_.moves.emplace_back(std::move(move));
  }

  /// Only where a case may tell a value: a guess is as good for a disjunction of bounds.
  bool takeACase() {
    const auto tells = [&](Term part) { return part.is(Op::Equal) && !flow_.knows(part); };
    Terms& pending = flow_.pending();
    for (const Term constraint : Terms(pending)) {
      const Terms cases = casesOfFormula(constraint);
      if (cases.empty() || !anySubterm(constraint, tells)) continue;
      std::erase(pending, constraint);
      flow_.require(any(cases));
      plan_.arbitrary = true;
      return true;
    }
    return false;
  }

  bool guessOneOf(Terms variables) {
    std::erase_if(variables, [&](Term variable) { return flow_.knows(variable); });
    if (variables.empty()) return false;
    Terms free = variables;
    std::erase_if(free, [&](Term variable) {
      return std::ranges::any_of(flow_.pending(), [&](Term constraint) {
        return constraint.is(Op::Equal) && holds(constraint.arguments(), variable);
      });
    });
    const Term variable = any(free.empty() ? variables : free);
    const Terms bounds = boundsOn(variable);
    plan_.arbitrary = plan_.arbitrary || !flow_.pending().empty();
    const Term guessed = bounds.empty() ? variable : newSlot(variable.sort());
    if (!bounds.empty()) flow_.require(equal(any(bounds), guessed));
    plan_.moves.emplace_back(Plan::Guess{slotOf(guessed), !bounds.empty()});
    flow_.know(guessed);
    return true;
  }

  /// Terms that must not be negative, and from which `variable` can be worked out.
  Terms boundsOn(Term variable) {
    Terms slacks;
    for (const Term constraint : flow_.pending()) {
      const Term atom = atomOf(constraint);
      if (!atom.is(Op::AtMost)) continue;
      const Polynomial slack = atom == constraint ? Polynomial::difference(atom[1], atom[0])
                                                  : Polynomial::difference(atom[0], atom[1] + 1);
      const std::optional<Term> value = slack.solveFor(variable);
      if (value && flow_.knows(*value)) slacks.push_back(slack.term());
    }
    return slacks;
  }

  Term any(const Terms& terms) { return terms[random_.indexBelow(terms.size())]; }

  const HornSystem& system_;
  const HornClause& clause_;
  Random& random_;
  Terms left_;
  Dataflow flow_;
  Plan plan_;
  /// A routine takes all the slots, so none is compiled before they are known.
  std::vector<std::pair<std::size_t, Term>> uncompiled_;
};

}  // namespace

Plan planFor(const HornSystem& system, std::size_t clause, std::optional<std::size_t> first,
             Evaluator& evaluator, Random& random) {
  return Planner(system, clause, random).run(first, evaluator);
}

}  // namespace cinch
