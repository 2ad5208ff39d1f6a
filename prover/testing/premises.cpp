#include "prover/testing/premises.h"

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

constexpr std::int64_t kWalkFuel = 1000;
/// A walk starts again after so many steps, in another world.
constexpr int kStepsOfAWalk = 24;

/// Matches `pattern` against the value of `subject`. Adds what must hold to `conditions`.
void solveFor(Term pattern, Term subject, Substitution& values, Terms& conditions) {
  if (pattern.is(Op::Variable) && !values.find(pattern) && !occursIn(pattern, subject)) {
    values.bind(pattern, subject);
  } else if (pattern.is(Op::Constructor) && !pattern.isGround()) {
    conditions.push_back(isBuiltBy(pattern.symbol(), subject));
    for (const Symbol* selector : pattern.symbol()->selectors) {
      solveFor(pattern[selector->index], subject.bank().make(selector, {subject}), values,
               conditions);
    }
  } else {
    conditions.push_back(equal(subject, pattern));
  }
}

/// A new value for the variable at `position`: a random one, or that of another of its sort.
Value changed(std::size_t position, const Values& values, const Terms& variables,
              Generator& generator, Random& random) {
  const Sort sort = variables[position].sort();
  const std::size_t other = random.indexBelow(values.size());
  if (variables[other].sort() == sort && random.oneIn(3)) {
    const bool shifts = sort->isInt() && values[other].isSmall();
    if (shifts) return Value::small(values[other].number() + random.below(3) - 1);
    if (other != position) return values[other];
  }
  return generator.generate(sort, Style::random(random, 2 + random.below(4)), random);
}

}  // namespace

Term withPremisesSolved(Term formula) {
  const Clause clause = clauseOf(formula);
  for (std::size_t i = 0; i < clause.premises.size(); ++i) {
    const Term premise = clause.premises[i];
    for (std::size_t side = 0; premise.is(Op::Equal) && side < 2; ++side) {
      Substitution values;
      Terms premises;
      solveFor(premise[side], premise[1 - side], values, premises);
      if (values.empty()) continue;
      Terms others = clause.premises;
      eraseAt(others, i);
      append(premises, others);
      return withPremisesSolved(values(implies(premises, clause.conclusion)));
    }
  }
  return formula;
}

bool failsOnAWalk(Term formula, Evaluator& evaluator, Generator& generator, RandomWorld& world,
                  int steps, std::uint64_t seed) {
  const Clause clause = clauseOf(formula);
  const Terms variables = variablesOf(formula);
  if (clause.premises.empty() || variables.size() < 2) return false;
  const auto premises = evaluator.compile(variables, conjunction(formula.bank(), clause.premises));
  const auto conclusion = evaluator.compile(variables, clause.conclusion);
  evaluator.setWorld(&world);
  const HeapScope walk(evaluator.heap());
  Random random(seed);
  Values current;
  for (int step = 0; step < steps; ++step) {
    if (step % kStepsOfAWalk == 0) current.clear();
    Values next = current;
    if (current.empty()) {
      const Style style = Style::random(random, 1 + random.below(4));
      world.reseed(random.next(), style);
      for (const Term v : variables) next.push_back(generator.generate(v.sort(), style, random));
    } else {
      const std::size_t position = random.indexBelow(next.size());
      next[position] = changed(position, next, variables, generator, random);
    }
    const HeapScope run(evaluator.heap());
    if (!evaluator.run(*premises, next, kWalkFuel).isTrue()) continue;
    if (evaluator.run(*conclusion, next, kWalkFuel).isFalse()) return true;
    current = std::move(next);
  }
  return false;
}

}  // namespace cinch
