#include "prover/lemmas/loops/invariant_hints.h"

#include <algorithm>

#include "prover/smt/elimination.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

class HintFinder {
 public:
  HintFinder(const Accumulation& accumulation, const Clause& goal, const Parameters& parameters)
      : accumulation_(accumulation),
        loop_(accumulation.loop),
        goal_(goal),
        parameters_(parameters) {
    for (const Term variable : loop_.state) {
      for (const Term field : fieldsOf(variable)) {
        if (field.sort()->isInt() && isTested(field, loop_)) addCounter(field);
      }
    }
    for (const Term input : variablesOf(goal.formula())) {
      if (input.sort()->isInt() && bounds_.size() < parameters_.maxHintBounds &&
          (isTested(input, loop_) || occursIn(input, loop_.call))) {
        bounds_.push_back(input);
      }
    }
  }

  Terms all() {
    addCalls();
    for (const Term exit : accumulation_.exits) addGoalsAt(exit);
    for (const Term premise : premisesAtState(loop_, goal_)) addNew(found_, premise);
    Terms hints;
    for (const Term term : found_) {
      if (const Term hint = workedOut(term); !hint.isValue()) addNew(hints, hint);
    }
    return hints;
  }

 private:
  /// How far the loop has come: counted up or down, give or take one.
  void addCounter(Term counter) {
    counters_.push_back(counter);
    const Term start = loop_.start(counter);
    for (const Term position :
         start.is(Op::Numeral) ? Terms{counter} : Terms{counter, start - counter}) {
      append(positions_, Terms{position, position + 1, position + -1});
    }
  }

  void addCalls() {
    Terms formulas{goal_.formula()};
    for (const Term exit : accumulation_.exits) {
      formulas.push_back(replace(goal_.formula(), accumulation_.term, exit));
    }
    Terms calls = subtermsWhere(formulas, [&](Term term) {
      return isCall(term) && !term.is(Op::Forall) && !holds(functionsOf(term), loop_.call.symbol());
    });
    calls.resize(std::min(calls.size(), parameters_.maxHintCalls));
    for (const Term call : calls) {
      append(found_, Terms{call, progressOf(loop_)(call)});
      addResumptionsOf(call);
    }
    for (const Term read : subtermsWith(calls, Op::Select)) {
      for (const Term array : loop_.state) {
        if (array.sort() == read[0].sort()) addNew(found_, replace(read, read[0], array));
      }
    }
    for (const Term position : positions_) {
      for (const Term call : calls) {
        if (call.is(Op::Select)) continue;
        for (const Term bound : bounds_) addNew(found_, replace(call, bound, position));
      }
    }
  }

  /// A call that consumes the result of the loop from a constant may also start from its state.
  ///   `read(out, 0)` gives `read(out, n)`
  void addResumptionsOf(Term call) {
    const auto inState = [&](Term argument) { return holds(loop_.state, argument); };
    for (const Term start : std::ranges::any_of(call.arguments(), inState)
                                ? call.arguments()
                                : std::span<const Term>()) {
      for (const Term variable : start.isValue() ? loop_.state : Terms()) {
        if (variable.sort() == start.sort()) addNew(found_, replace(call, start, variable));
      }
    }
  }

  void addGoalsAt(Term exit) {
    const auto ended = [&](Term formula) { return replace(formula, accumulation_.term, exit); };
    Terms bounds = bounds_;
    append(bounds, counters_);
    for (const Term part : conjunctsOf(ended(goal_.conclusion))) {
      addNew(found_, part);
      for (const Term bound : bounds) {
        Terms premises;
        for (const Term premise : goal_.premises) {
          if (ended(premise) != premise || (occursIn(bound, premise) && !premise.is(Op::Forall))) {
            premises.push_back(ended(premise));
          }
        }
        for (const Term position : positions_) {
          if (occursIn(bound, position) && holds(counters_, bound)) continue;
          addNew(found_, replace(implies(premises, part), bound, position));
        }
      }
    }
  }

  const Accumulation& accumulation_;
  const Loop& loop_;
  const Clause& goal_;
  const Parameters& parameters_;
  Terms counters_;
  Terms positions_;
  /// The integer inputs that may say how far the loop goes.
  Terms bounds_;
  Terms found_;
};

}  // namespace

Substitution progressOf(const Loop& loop) {
  Substitution progress;
  for (const auto& [variable, start] : loop.start) {
    if (start.is(Op::Variable) && !progress.find(start)) progress.bind(start, variable);
  }
  return progress;
}

Terms premisesBeside(Term call, const Clause& goal) {
  Terms premises = goal.premises;
  std::erase_if(premises, [&](Term premise) { return occursIn(call, premise); });
  return premises;
}

Terms premisesAtState(const Loop& loop, const Clause& goal) {
  return progressOf(loop)(premisesBeside(loop.call, goal));
}

Terms invariantHintsFor(const Accumulation& accumulation, const Clause& goal,
                        const Parameters& parameters) {
  return HintFinder(accumulation, goal, parameters).all();
}

Terms frontiersOf(const Loop& loop, const Clause& goal) {
  const auto positionsIn = [](Term formula) {
    Terms positions;
    for (const Term term : subtermsOf(formula)) {
      if (term.isAny(Op::Select, Op::Store) && term[1].sort()->isInt()) addNew(positions, term[1]);
    }
    return positions;
  };
  Terms frontiers;
  for (const Term asked : positionsIn(goal.conclusion)) {
    for (const Term reached : asked.hasCalls() ? Terms() : positionsIn(loop.body)) {
      for (const Loop::Turn& turn : loop.turns) {
        const Term stride = Polynomial::difference(turn.next(reached), reached).term();
        if (!stride.is(Op::Numeral) || stride.number() == 0) continue;
        addNew(frontiers,
               stride.number() > 0 ? lessThan(asked, reached) : lessThan(reached, asked));
      }
    }
  }
  return frontiers;
}

bool isTested(Term term, const Loop& loop) {
  return std::ranges::any_of(loop.turns, [&](const Loop::Turn& turn) {
    return std::ranges::any_of(turn.guards, [&](Term guard) { return occursIn(term, guard); });
  });
}

}  // namespace cinch
