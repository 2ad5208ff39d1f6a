#include "prover/lemmas/synthesis/samples.h"

namespace cinch {
namespace {

constexpr std::int64_t kSampleFuel = 600;
constexpr std::size_t kMaxColumns = 50000;
constexpr std::size_t kMaxHeapBytes = std::size_t{40} << 20;
/// The overhead of one run, counted in calls of the evaluator.
constexpr std::int64_t kRunCost = 3;

bool sameValues(Value a, Value b, int& fuel) {
  while (a != b) {
    if (!a.isCell() || !b.isCell() || a.cell().tag != b.cell().tag || --fuel < 0) return false;
    const std::size_t last = a.cell().count - 1;
    if (a.cell().tag == Cell::kBig || b.cell().count != last + 1) return false;
    for (std::size_t i = 0; i < last; ++i) {
      if (!sameValues(a.cell()[i], b.cell()[i], fuel)) return false;
    }
    a = a.cell()[last];
    b = b.cell()[last];
  }
  return true;
}

}  // namespace

Samples::Samples(Session& session, Integers integers)
    : session_(session),
      evaluator_(session.definitions, &session.solver),
      generator_(evaluator_),
      world_(evaluator_, generator_, session.constrained) {
  evaluator_.setWorld(&world_);
  generator_.drawFrom(session.tester.exemplars());
  world_.interpretBy(session.tester.models());
  Random random(session.seed);
  for (std::size_t row = 0; row < kRowCount; ++row) {
    styles_.push_back(Style::random(random, 3 + static_cast<int>(row % 3)));
    styles_.back().ascending = row % 4 == 3;
    if (integers == Integers::Natural) styles_.back().negative = styles_.back().landmarks = false;
  }
}

bool Samples::same(Value a, Value b) const {
  int fuel = 5000;
  return sameValues(a, b, fuel);
}

const Routine& Samples::routineFor(const Symbol* symbol, std::span<const Term> arguments) {
  const std::size_t arity = arguments.empty() ? symbol->domain.size() : arguments.size();
  std::unique_ptr<Routine>& routine = routines_[{symbol->id, arity}];
  if (!routine) {
    Terms parameters;
    for (std::size_t i = 0; i < arity; ++i) {
      parameters.push_back(session_.bank.newVariable(
          "x", arguments.empty() ? symbol->domain[i] : arguments[i].sort()));
    }
    const Term call = symbol->op == Op::Scale ? session_.bank.make(Op::Multiply, parameters)
                                              : session_.bank.make(symbol, parameters);
    routine = evaluator_.compile(parameters, call);
  }
  return *routine;
}

Value Samples::run(const Routine& routine, std::span<const Value> arguments, std::size_t row) {
  world_.reseed(row, styles_[row]);
  const std::int64_t before = evaluator_.spent();
  const Value value = evaluator_.run(routine, arguments, kSampleFuel);
  work_ += evaluator_.spent() - before + kRunCost;
  session_.steps += work_ / kCallsInAStep;
  work_ %= kCallsInAStep;
  return value;
}

Value Samples::inputFor(Term variable, std::size_t row) {
  const std::uint64_t number = variables_.try_emplace(variable, variables_.size()).first->second;
  generator_.shareKeys(session_.tester.generator());
  Random random(mixHash(mixHash(session_.seed, row + 1), number + 1));
  return generator_.generate(variable.sort(), styles_[row], random);
}

const Column& Samples::columnOf(Term term, std::size_t rows) {
  CINCH_ASSERT(rows <= kRowCount);
  if (!columns_.contains(term)) columns_[term] = &storage_.emplace_back();
  Column& column = *columns_.at(term);
  if (column.filled >= rows) return column;
  std::vector<const Column*> inputs;
  for (const Term argument : term.arguments()) inputs.push_back(&columnOf(argument, rows));
  const Routine* routine =
      term.is(Op::Variable) ? nullptr : &routineFor(term.symbol(), term.arguments());
  Values arguments(inputs.size());
  for (std::size_t row = column.filled; row < rows; ++row) {
    for (std::size_t i = 0; i < inputs.size(); ++i) arguments[i] = inputs[i]->values.at(row);
    Value value = routine == nullptr ? inputFor(term, row) : run(*routine, arguments, row);
    const std::uint64_t hash = evaluator_.heap().hash(value);
    if (hash == 0) value = Value::stuck();
    column.values.at(row) = value;
    column.known |= Rows{hash != 0} << row;
    column.truth |= Rows{value.isTrue()} << row;
    if (row < kFirstRows) column.fingerprint = mixHash(column.fingerprint + 1, hash);
  }
  column.filled = rows;
  return column;
}

Rows Samples::agreement(const Column& a, const Column& b) {
  Rows rows = 0;
  for (std::size_t row = 0; row < std::min(a.filled, b.filled); ++row) {
    rows |= Rows{same(a.values.at(row), b.values.at(row))} << row;
  }
  return rows & a.known & b.known;
}

bool Samples::gives(const Symbol* function, std::span<const Column* const> arguments,
                    const Column& target, std::span<const std::size_t> rows) {
  const Routine& routine = routineFor(function, {});
  const HeapScope scope(evaluator_.heap());
  constexpr std::size_t kMaxArity = 8;
  std::array<Value, kMaxArity> values;
  for (const std::size_t row : rows) {
    for (std::size_t i = 0; i < arguments.size(); ++i) values.at(i) = arguments[i]->values.at(row);
    if (!same(run(routine, std::span(values).first(arguments.size()), row),
              target.values.at(row))) {
      return false;
    }
  }
  return true;
}

Rows Samples::smallRows(const Column& column) {
  constexpr std::int64_t kLargest = std::int64_t{1} << 30;
  Rows rows = 0;
  for (std::size_t row = 0; row < column.filled; ++row) {
    const Value value = column.values.at(row);
    rows |= Rows{value.isSmall() && std::abs(value.number()) < kLargest} << row;
  }
  return rows;
}

void Samples::trim() {
  if (storage_.size() < kMaxColumns && evaluator_.heap().bytes() < kMaxHeapBytes) return;
  columns_.clear();
  storage_.clear();
  evaluator_.heap().release({});
}

}  // namespace cinch
