#include "prover/lemmas/traces.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr std::size_t kStates = 80;
constexpr std::size_t kFewestStates = 30;
constexpr int kInputsTried = 3000;
constexpr std::size_t kLongestTrace = 12;
constexpr std::int64_t kTraceFuel = 1500;
/// Of the runs that end at once, one in so many is kept. They are many, and say little.
constexpr int kIdleOdds = 6;

}  // namespace

Traces::Traces(Session& session, const Loop& loop, const Terms& inputs, const Terms& premises)
    : session_(session),
      evaluator_(session.definitions, &session.solver),
      generator_(evaluator_),
      world_(evaluator_, generator_, session.constrained),
      variables_(inputs) {
  evaluator_.setWorld(&world_);
  append(variables_, loop.state);
  Term goesOn = session.bank.truth(false);
  Terms next = loop.state;
  for (const Loop::Turn& turn : loop.turns) {
    const Term guard = conjunction(session.bank, turn.guards);
    goesOn = either(goesOn, guard);
    for (std::size_t i = 0; i < next.size(); ++i) {
      next[i] = ite(guard, turn.next(loop.state[i]), next[i]);
    }
  }
  const auto admissible = compile(conjunction(session.bank, premises));
  const auto continues = compile(goesOn);
  std::vector<std::unique_ptr<Routine>> starts;
  std::vector<std::unique_ptr<Routine>> steps;
  for (std::size_t i = 0; i < next.size(); ++i) {
    starts.push_back(compile(loop.start(loop.state[i])));
    steps.push_back(compile(next[i]));
  }
  const auto after = [&](const std::vector<std::unique_ptr<Routine>>& changes, const Row& row) {
    Row changed = row;
    for (std::size_t i = 0; i < changes.size(); ++i) {
      changed.values[inputs.size() + i] = run(*changes[i], row);
    }
    return changed;
  };

  Random random(session.seed);
  for (int tried = 0; tried < kInputsTried && rows_.size() < kStates; ++tried) {
    ++session.steps;
    Row row{random.next(), Style::random(random, 4 + tried % 5), {}};
    for (const Term input : inputs) {
      row.values.push_back(generator_.generate(input.sort(), row.style, random));
    }
    row.values.resize(variables_.size(), Value::stuck());
    if (!run(*admissible, row).isTrue()) continue;
    std::vector<Row> trace{after(starts, row)};
    while (trace.size() < kLongestTrace && run(*continues, trace.back()).isTrue()) {
      trace.push_back(after(steps, trace.back()));
    }
    if (trace.size() == 1 && !random.oneIn(kIdleOdds)) continue;
    // The last state is where a bound is most likely to be tight.
    const auto any = static_cast<std::size_t>(random.below(static_cast<int>(trace.size())));
    const Row& chosen = random.oneIn(3) ? trace.back() : trace[any];
    if (std::ranges::none_of(chosen.values, &Value::isUnknown)) rows_.push_back(chosen);
  }
  if (rows_.size() < kFewestStates) rows_.clear();
}

Value Traces::run(const Routine& routine, const Row& row) {
  session_.deadline.check();
  world_.reseed(row.seed, row.style);
  const std::int64_t before = evaluator_.spent();
  const Value value = evaluator_.run(routine, row.values, kTraceFuel);
  session_.steps += (evaluator_.spent() - before + kCallsInAStep / 2) / kCallsInAStep;
  return value;
}

bool Traces::holds(Term formula) {
  const auto routine = compile(formula);
  const HeapScope scope(evaluator_.heap());
  session_.steps += std::ssize(rows_) / 4;
  return std::ranges::all_of(rows_, [&](const Row& row) { return run(*routine, row).isTrue(); });
}

std::optional<Numbers> Traces::numbersOf(Term term) {
  const auto routine = compile(term);
  const HeapScope scope(evaluator_.heap());
  session_.steps += std::ssize(rows_) / 4;
  Numbers numbers;
  for (const Row& row : rows_) {
    const Value value = run(*routine, row);
    if (!value.isSmall()) return std::nullopt;
    numbers.push_back(value.number());
  }
  return numbers;
}

}  // namespace cinch
