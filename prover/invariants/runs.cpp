#include "prover/invariants/runs.h"

#include <algorithm>
#include <set>

namespace cinch {
namespace {

constexpr int kPlansForAClause = 6;
/// About 60 MB. Past half of it a clause gets one plan, and past all of it none.
constexpr std::size_t kMaxMoves = 120000;
constexpr std::int64_t kRunFuel = 1500;
/// A quantifier is run at up to a thousand values, and each takes the fuel of twenty calls.
constexpr std::int64_t kFuelWithQuantifiers = 30000;
/// A step of a walk tries each plan this often at most, for its guesses may miss.
constexpr int kTriesOfAPlan = 3;
constexpr std::size_t kFactsScanned = 300;
constexpr std::size_t kFactsInAStep = 12;
/// About 50 MB.
constexpr std::size_t kMostFacts = 250000;
/// A walk ends when so many facts in a row were known before.
constexpr int kMostRepeats = 24;
constexpr int kWidestSpread = 200;
/// Facts wanted from each rule. With fewer, the envelope needs many more checks in Z3.
constexpr std::size_t kEnoughYield = 12;
constexpr std::size_t kFactsPassedOn = 48;

std::int64_t fuelFor(Term term, const Definitions& definitions) {
  const bool quantifies =
      term.hasCalls() && !subtermsWith(definitions.withEquations({term}), Op::Forall).empty();
  return quantifies ? kFuelWithQuantifiers : kRunFuel;
}

}  // namespace

Value ExhaustiveWorld::quantified(const Symbol* quantifier, std::span<const Value> captured) {
  const Value sampled = RandomWorld::quantified(quantifier, captured);
  const Terms& bound = quantifier->bound;
  if (!sampled.isTrue() || bound.size() < 2 || bound.size() > 3 ||
      !std::ranges::all_of(bound, [](Term variable) { return variable.sort()->isInt(); })) {
    return sampled;
  }
  constexpr int kWidth = 11;
  const int choices = kWidth * kWidth * (bound.size() == 3 ? kWidth : 1);
  Values arguments(captured.begin(), captured.end());
  for (int choice = 0; choice < choices; ++choice) {
    arguments.resize(captured.size());
    for (int rest = choice; arguments.size() < captured.size() + bound.size(); rest /= kWidth) {
      arguments.push_back(Value::small(rest % kWidth));
    }
    if (const Value value = runner_.runBody(quantifier, arguments); !value.isTrue()) return value;
  }
  return sampled;
}

Runs::Runs(Session& session, const HornSystem& system)
    : session_(session),
      system_(system),
      evaluator_(session.definitions, &session.solver),
      generator_(evaluator_),
      world_(evaluator_, generator_, session.constrained),
      random_(session.seed),
      uses_(system.predicates.size()),
      known_(system.predicates.size()),
      yields_(system.clauses.size()) {
  evaluator_.setWorld(&world_);
  world_.reseed(session.seed, {.spread = 7, .negative = true});
  for (std::size_t number = 0; number < system.clauses.size(); ++number) {
    const HornClause& clause = system.clauses[number];
    generator_.addLandmarks(clause.formula());
    fuels_.push_back(fuelFor(clause.formula(), session.definitions));
    if (clause.calls.empty()) addPlans(number, std::nullopt, starts_);
    for (std::size_t i = 0; i < clause.calls.size(); ++i) {
      addPlans(number, i, uses_[system.indexOf(clause.calls[i])]);
    }
  }
}

void Runs::addPlans(std::size_t clause, std::optional<std::size_t> first, std::deque<Plan>& plans) {
  for (int made = 0; made < kPlansForAClause && (made == 0 || plans.back().arbitrary); ++made) {
    if (moves_ > (made == 0 ? kMaxMoves : kMaxMoves / 2)) return;
    session_.deadline.check();
    plans.push_back(planFor(system_, clause, first, evaluator_, random_));
    moves_ += plans.back().moves.size();
    session_.steps += 5 * std::ssize(plans.back().moves);
  }
}

void Runs::walk(int count, int length, std::int64_t until) {
  const auto goesOn = [&] {
    return refutation_ == nullptr && facts_.size() < kMostFacts && session_.spent() < until;
  };
  for (; count > 0 && goesOn(); --count) {
    style_ = Style::random(random_, 4 + ++walks_ % 5);
    style_.spread += random_.below(std::min(1 + repeatedStarts_ / 2, kWidestSpread));
    const Fact* fact = frontier_;
    const std::size_t known = facts_.size();
    if (fact == nullptr || length < kMostRepeats || random_.oneIn(2)) {
      fact = facts_.empty() || !random_.oneIn(4) ? step(starts_, nullptr)
                                                 : &facts_[random_.indexBelow(facts_.size())];
    }
    if (fact != nullptr && fact->premises.empty() && facts_.size() == known) ++repeatedStarts_;
    const bool resumed = fact == frontier_;
    int repeats = 0;
    for (int left = length; left > 0 && fact != nullptr && goesOn(); --left) {
      const Term head = system_.clauses[fact->plan->clause].head;
      const std::size_t before = facts_.size();
      fact = head.is(Op::False) ? nullptr : step(uses_[system_.indexOf(head)], fact);
      repeats = facts_.size() == before ? repeats + 1 : 0;
      if (repeats > kMostRepeats) fact = nullptr;
    }
    if (resumed || frontier_ == nullptr) frontier_ = fact;
  }
}

void Runs::spread() {
  const auto feed = [&](const std::deque<Plan>& plans, const Fact* from) {
    session_.deadline.check();
    for (const Plan& plan : plans) {
      if (!system_.clauses[plan.clause].isQuery() && yields_[plan.clause] < kEnoughYield) {
        apply(plan, from);
      }
    }
  };
  for (std::size_t i = 0; i < kEnoughYield; ++i) feed(starts_, nullptr);
  std::vector<std::size_t> passedOn(known_.size());
  for (std::size_t i = 0; i < facts_.size() && facts_.size() < kMostFacts; ++i) {
    const std::size_t predicate = system_.indexOf(system_.clauses[facts_[i].plan->clause].head);
    if (predicate < known_.size() && passedOn[predicate]++ < kFactsPassedOn) {
      feed(uses_[predicate], &facts_[i]);
    }
  }
}

/// Queries are tried first, and then the other plans from a random one on, until one succeeds.
const Runs::Fact* Runs::step(const std::deque<Plan>& plans, const Fact* from) {
  session_.deadline.check();
  const auto isQuery = [&](const Plan& plan) { return system_.clauses[plan.clause].isQuery(); };
  for (const Plan& plan : plans) {
    if (refutation_ == nullptr && isQuery(plan)) refutation_ = apply(plan, from);
  }
  const std::size_t offset = plans.empty() ? 0 : random_.indexBelow(plans.size());
  for (std::size_t i = 0; i < kTriesOfAPlan * plans.size(); ++i) {
    const Plan& plan = plans[(offset + i) % plans.size()];
    if (const Fact* fact = isQuery(plan) ? nullptr : apply(plan, from)) return fact;
  }
  return nullptr;
}

const Runs::Fact* Runs::apply(const Plan& plan, const Fact* first) {
  session_.steps += 1 + std::ssize(plan.moves) / 3;
  Heap& heap = evaluator_.heap();
  const Heap::Mark mark = heap.mark();
  Fact fact{&plan, Values(plan.slots.size(), Value::stuck()), {}};
  bool derived = std::ranges::all_of(
      plan.moves, [&](const Plan::Move& move) { return perform(move, fact, first); });
  const Term head = system_.clauses[plan.clause].head;
  std::uint64_t hash = head.symbol()->id;
  for (std::size_t i = 0; derived && i < plan.head.size(); ++i) {
    const std::uint64_t part = heap.hash(fact.argument(i));
    derived = part != 0 && (!head[i].sort()->isInt() || fact.argument(i).isSmall());
    hash = mixHash(hash, part);
  }
  const auto earlier = derived && !head.is(Op::False) ? byHash_.find(hash) : byHash_.end();
  if (!derived || earlier != byHash_.end()) {
    heap.release(mark);
    return derived ? earlier->second : nullptr;
  }
  const Fact* added = byHash_[hash] = &facts_.emplace_back(std::move(fact));
  if (!head.is(Op::False)) known_[system_.indexOf(head)].push_back(added);
  ++yields_[plan.clause];
  return added;
}

bool Runs::perform(const Plan::Move& move, Fact& fact, const Fact*& first) {
  Values& slots = fact.slots;
  const std::int64_t fuel = fuels_[fact.plan->clause];
  if (const auto* check = std::get_if<Plan::Check>(&move)) {
    return run(*check->condition, slots, fuel).isTrue();
  }
  if (const auto* compute = std::get_if<Plan::Compute>(&move)) {
    return !(slots[compute->slot] = run(*compute->value, slots, fuel)).isUnknown();
  }
  if (const auto* guess = std::get_if<Plan::Guess>(&move)) {
    Value& value = slots[guess->slot];
    value = generator_.generate(fact.plan->slots[guess->slot].sort(), style_, random_);
    if (fillsArrays_ && !value.isUnknown())
      value = filled(value, fact.plan->slots[guess->slot].sort());
    if (guess->slack && value.isSmall()) value = Value::small(std::abs(value.number()));
    return !value.isUnknown();
  }
  const auto& pick = std::get<Plan::Pick>(move);
  const Fact* premise = first != nullptr ? std::exchange(first, nullptr) : choose(pick, slots);
  if (premise == nullptr) return false;
  for (std::size_t i = 0; i < pick.slots.size(); ++i) slots[pick.slots[i]] = premise->argument(i);
  fact.premises.push_back(premise);
  return true;
}

Value Runs::filled(Value array, Sort sort) {
  constexpr int kFilledCells = 12;
  if (sort->kind != SortKind::Array || !sort->arguments[0]->isInt() || random_.oneIn(4))
    return array;
  Values contents;
  for (int i = 0; i < kFilledCells; ++i) {
    contents.push_back(generator_.generate(sort->arguments[1], style_, random_));
    if (contents.back().isUnknown()) return array;
  }
  if (sort->arguments[1]->isInt() && std::ranges::all_of(contents, &Value::isSmall) &&
      random_.oneIn(2)) {
    // Each step up is at least so much, and a third of the rising arrays rise strictly.
    const int least = random_.oneIn(3) ? 1 : 0;
    for (std::size_t i = 1; i < contents.size(); ++i) {
      contents[i] = Value::small(contents[i - 1].number() + least + random_.below(3));
    }
  }
  for (std::int64_t i = 0; const Value content : contents) {
    array = evaluator_.heap().make(Cell::kStore, Values{array, Value::small(i++), content});
  }
  return array;
}

/// The first facts are the small ones, which are likeliest to match.
const Runs::Fact* Runs::choose(const Plan::Pick& pick, const Values& slots) {
  const std::vector<const Fact*>& facts = known_[pick.predicate];
  if (facts.empty()) return nullptr;
  const std::size_t range = random_.oneIn(2) ? facts.size() : std::min(facts.size(), kFactsScanned);
  const std::size_t offset = random_.indexBelow(range);
  for (std::size_t i = 0; i < std::min(range, kFactsScanned); ++i) {
    const Fact* fact = facts[(offset + i) % range];
    session_.steps += i % kFactsInAStep == kFactsInAStep - 1 ? 1 : 0;
    if (std::ranges::all_of(pick.matched, [&](std::size_t position) {
          return evaluator_.equal(fact->argument(position), slots[pick.slots[position]]).isTrue();
        })) {
      return fact;
    }
  }
  return nullptr;
}

Value Runs::run(const Routine& routine, std::span<const Value> arguments, std::int64_t fuel) {
  const std::int64_t before = evaluator_.spent();
  const Value value = evaluator_.run(routine, arguments, fuel);
  session_.steps += (evaluator_.spent() - before + kCallsInAStep / 2) / kCallsInAStep;
  return value;
}

Value Runs::drawCell(Sort sort, const Numbers& ends) {
  constexpr int kFurthest = 64;
  if (!sort->isInt() || ends.empty() || random_.oneIn(5)) {
    return generator_.generate(sort, Style::random(random_, 4), random_);
  }
  const std::int64_t end = ends[random_.indexBelow(ends.size())];
  const std::int64_t other = ends[random_.indexBelow(ends.size())];
  if (other == end || random_.oneIn(2)) return Value::small(end - random_.below(2));
  const auto width = static_cast<int>(std::min<std::int64_t>(std::abs(other - end), kFurthest));
  return Value::small(std::min(end, other) + random_.below(width));
}

std::vector<Values> Runs::table(std::size_t predicate, const Terms& terms, std::size_t limit,
                                const CellDraws& draws) {
  constexpr int kTriesOfADraw = 12;
  Terms parameters = system_.predicates[predicate].parameters;
  const std::size_t arity = parameters.size();
  append(parameters, draws.cells);
  const auto compiled = [&](const Terms& bodies) {
    std::vector<std::unique_ptr<Routine>> routines;
    for (const Term body : bodies) routines.push_back(evaluator_.compile(parameters, body));
    return routines;
  };
  const auto columns = compiled(terms);
  Numbers fuels;
  for (const Term term : terms) fuels.push_back(fuelFor(term, session_.definitions));
  const auto ends = compiled(draws.ends);
  const auto wanted = draws.wanted ? evaluator_.compile(parameters, draws.wanted) : nullptr;
  const std::vector<const Fact*>& facts = known_[predicate];
  const std::size_t states = std::min(limit, facts.size());
  std::vector<Values> rows;
  for (std::size_t state = 0; state < states; ++state) {
    session_.deadline.check();
    session_.steps += std::ssize(terms) / 16;
    const HeapScope scope(evaluator_.heap());
    Values arguments(parameters.size(), Value::stuck());
    const Fact& fact = *facts[state * facts.size() / states];
    for (std::size_t i = 0; i < arity; ++i) arguments[i] = fact.argument(i);
    Numbers positions;
    for (const auto& end : ends) {
      if (const Value value = run(*end, arguments, kRunFuel); value.isSmall())
        addNew(positions, value.number());
    }
    for (std::size_t draw = 0; draw < draws.count; ++draw) {
      for (int tries = wanted && draw % 4 != 0 ? kTriesOfADraw : 1; tries > 0; --tries) {
        for (std::size_t i = arity; i < parameters.size(); ++i) {
          arguments[i] = drawCell(parameters[i].sort(), positions);
        }
        if (tries > 1 && run(*wanted, arguments, kRunFuel).isTrue()) break;
      }
      Values& row = rows.emplace_back();
      for (std::size_t i = 0; i < columns.size(); ++i) {
        const Value value = run(*columns[i], arguments, fuels[i]);
        row.push_back(value.isSmall() ? value : Value::stuck());
      }
    }
  }
  return rows;
}

std::optional<Derivation> Runs::takeRefutation() {
  if (refutation_ == nullptr) return std::nullopt;
  return derivationOf(*std::exchange(refutation_, nullptr));
}

std::optional<Derivation> Runs::derivationOf(const Fact& query) {
  Derivation derivation;
  std::set<const Fact*> done;
  for (std::vector<const Fact*> path{&query}; !path.empty();) {
    const Fact& fact = *path.back();
    const auto open = std::ranges::find_if(
        fact.premises, [&](const Fact* premise) { return !done.contains(premise); });
    if (open != fact.premises.end()) {
      path.push_back(*open);
      continue;
    }
    Inference& inference = derivation.emplace_back(Inference{fact.plan->clause, {}});
    for (const Term variable : variablesOf(system_.clauses[inference.clause].formula())) {
      const Term value = evaluator_.termOf(fact.slots[inference.values.size()], variable.sort());
      if (!value) return std::nullopt;
      inference.values.bind(variable, value);
    }
    done.insert(&fact);
    path.pop_back();
  }
  return derivation;
}

}  // namespace cinch
