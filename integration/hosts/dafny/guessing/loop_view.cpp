#include "integration/hosts/dafny/guessing/loop_view.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kLargestGuess = 160;
constexpr std::size_t kMostGoals = 60;
constexpr std::size_t kMostConditions = 14;
constexpr std::size_t kMostGuesses = 500;
constexpr std::int64_t kMostWorkForAGuess = 15000;
constexpr std::size_t kStrideAfterThat = 13;
/// A formula is kept under so many conditions at most.
constexpr int kMostVersions = 3;

Facts::const_iterator headIn(const Facts& facts, const Loop& loop) {
  return std::ranges::find(facts, loop.site, &Fact::site);
}

}  // namespace

LoopView::LoopView(const Callable& member, const Conditions& conditions, const LoopConditions& own,
                   const Samples& samples,
                   const std::map<const Loop*, std::vector<Guess>>& inherited)
    : bank(own.heapBefore.bank()),
      loop(*own.statement->loop),
      parameters(member.parameters),
      isInner(own.outer != nullptr),
      own_(own),
      all_(samples) {
  // The small inputs come first, and have the rare cases.
  const std::size_t count = std::min(samples.size(), kMostSamples);
  for (std::size_t i = 0; i < count; ++i)
    samples_.push_back(&samples[i < count / 4 ? i : i * samples.size() / count]);
  for (const Expr variable : loop.site->scope)
    (holds(loop.targets, variable) ? targets : fixed).push_back(variable);
  if (holds(loop.targets, bank.heap)) written_ = {bank.heap};
  readTurns(own);
  for (const Expr target : targets) {
    const Expr first = (*own.entries[0].state)(target);
    const auto agrees = [&](const Arrival& entry) { return (*entry.state)(target) == first; };
    const Expr start = expressed(first, {.scope = fixed}, *own.head.state, {}, false);
    if (start && std::ranges::all_of(own.entries, agrees)) starts[target] = simplified(start);
  }
  for (const Expr test :
       loop.guard
           ? partsWhere({loop.guard},
                        [](Expr part) { return part.isAny(Op::Less, Op::AtMost, Op::Equal); })
           : Exprs()) {
    for (const Expr side : test->operands) {
      if (side.has(Kind::Int) && !holds(targets, side) && isInScope(side)) addNew(limits, side);
    }
  }
  if (!loop.range.empty()) addNew(limits, loop.range[1]);
  readGoals(member, conditions, inherited);
  addConditions();
}

bool LoopView::moves(Expr expr) const {
  return mentionsAny(expr, targets) || mentionsAny(expr, written_);
}

/// Where a later loop or call has changed a variable or the heap, this takes it to be as it was.
Expr LoopView::named(Expr value, const Replacement& state) const {
  Replacement earlier;
  for (const Expr unknown : value->free) {
    const auto isNamesake = [&](Expr variable) {
      return variable->name == unknown->name && variable.type() == unknown.type();
    };
    const auto namesake = std::ranges::find_if(loop.state, isNamesake);
    if (namesake != loop.state.end() && state(*namesake).is(Op::Variable))
      earlier.values[unknown] = state(*namesake);
  }
  Expr result = expressed(value, *loop.site, state, {}, false);
  if (!result) result = expressed(earlier(value), *loop.site, state, {}, false);
  return result && result->size < 4 * kLargestGuess ? simplified(result) : Expr();
}

/// A result of a call that its contract fixes goes into `solved`.
Exprs LoopView::branchesSinceHead(const Facts& facts, Replacement& solved) const {
  Exprs branches;
  bool pastGuard = loop.guard && loop.guard.isTrue();
  for (const Fact& fact : std::ranges::subrange(headIn(facts, loop), facts.end())) {
    if (!fact.formula || !fact.guard.isTrue()) continue;
    const Expr formula = solved(fact.formula);
    if (fact.isBranch && std::exchange(pastGuard, true)) {
      for (const Expr part : conjunctsOf(formula)) {
        if (const Expr test = named(part, *own_.head.state)) branches.push_back(test);
      }
    }
    for (const Expr part : fact.isBranch ? Exprs() : conjunctsOf(formula)) {
      if (part.is(Op::Equal) && part[0].is(Op::Variable) && !named(part[0], *own_.head.state))
        solved.values.emplace(part[0], part[1]);
    }
  }
  return branches;
}

void LoopView::readTurns(const LoopConditions& own) {
  const Replacement& head = *own.head.state;
  Exprs steadyOnes;
  for (const Arrival& arrival : own.turns) {
    Replacement solved;
    Turn& turn = turns.emplace_back(Turn{branchesSinceHead(arrival.facts, solved)});
    for (const Expr target : targets) {
      const Expr next = named(solved((*arrival.state)(target)), head);
      if (next && next != target) turn.changes.emplace_back(target, next);
      if (next && offsetBetween(next, target).value_or(0) != 0) addNew(steadyOnes, target);
    }
    for (const Fact& fact :
         std::ranges::subrange(headIn(arrival.facts, loop), arrival.facts.end())) {
      if (!fact.formula || !fact.formula.is(Op::Same) || !fact.formula[0].is(Op::Read)) continue;
      const Expr place = named(fact.formula[0], head);
      const Expr next = named(solved(fact.formula[1]), head);
      if (place && next && place != next) turn.changes.emplace_back(place, next);
    }
  }
  const auto isTested = [&](Expr counter) { return loop.guard && mentions(loop.guard, counter); };
  std::ranges::stable_partition(steadyOnes, isTested);
  counters = steadyOnes;
  steady = counters.size();
  for (const Expr target : targets) {
    if (target.has(Kind::Int)) addNew(counters, target);
  }
}

void LoopView::addGoal(Expr formula) {
  if (!formula || formula.is(Op::Number) || goals.size() >= kMostGoals || !isInScope(formula))
    return;
  if (formula.is(Op::And)) {
    for (const Expr part : formula->operands) addGoal(part);
  } else if (addNew(seenGoals_, withStandardBinders(formula))) {
    goals.push_back(formula);
    addGoal(simplified(withPredicatesOpened(formula)));
    if (formula.is(Op::Not) && formula[0].is(Op::Exists))
      addGoal(forall(formula[0]->bound, implies(conjunctsOf(formula[0][0]), bank.truth(false))));
    addInstancesOf(formula);
    const auto isRich = [](Expr part) {
      return hasPart(part, [](Expr one) { return !one->bound.empty() || one.is(Op::Call); });
    };
    for (const Expr part :
         formula.isAny(Op::Implies, Op::Or, Op::Equal, Op::Not) ? formula->operands : Exprs()) {
      if (!part.has(Kind::Bool) ||
          !(isRich(part) || (formula.is(Op::Implies) && part == formula[1])))
        continue;
      addGoal(part);
      if (part.is(Op::Exists)) addGoal(negation(part));
    }
  }
}

/// An inner loop works on one case of a claim about all, and a search finds the witness of one
/// about some.
void LoopView::addInstancesOf(Expr goal) {
  if (goal.is(Op::Forall) && isInner && goal->bound.size() == 1 && goal[0].is(Op::Implies) &&
      hasPart(goal[0][1], [](Expr part) { return !part->bound.empty() || part.is(Op::Call); })) {
    for (const Expr index : fixed) {
      if (index.type() == goal->bound[0].type() && holds(own_.outer->targets, index))
        addGoal(simplified(replaced(goal[0][1], goal->bound[0], index)));
    }
  }
  for (const Expr part : goal.is(Op::Exists) ? conjunctsOf(goal[0]) : Exprs()) {
    for (const Expr variable : goal->bound) {
      for (const Expr witness : std::span(counters).subspan(steady)) {
        if (witness.type() == variable.type() && mentions(part, variable) &&
            !part.isAny(Op::Less, Op::AtMost))
          addGoal(replaced(part, variable, witness));
      }
    }
  }
}

void LoopView::readGoals(const Callable& member, const Conditions& all,
                         const std::map<const Loop*, std::vector<Guess>>& inherited) {
  const Replacement& head = *own_.head.state;
  for (const Clause& clause : member.postconditions) addGoal(clause.formula);
  for (const Obligation& obligation : all.obligations) {
    if (headIn(obligation.facts, loop) == obligation.facts.end()) continue;
    Replacement solved;
    for (const Expr test : branchesSinceHead(obligation.facts, solved)) addNew(tests, test);
    const Expr goal = named(solved(obligation.goal), head);
    Expr claim = goal;
    while (claim && claim.is(Op::Implies)) claim = claim[1];
    if (claim && claim->size < 8 && claim.isAny(Op::Less, Op::AtMost)) {
      addNew(inheritedGoals, claim);
    } else {
      addGoal(goal);
    }
  }
  for (const Turn& turn : turns) {
    for (const Expr test : turn.conditions) addNew(tests, test);
    for (const auto& [target, next] : turn.changes) {
      if (target.has(Kind::Bool) && !next.is(Op::Number)) addNew(tests, next);
    }
  }
  Replacement current;
  for (const auto& [target, start] : starts) {
    if (start.is(Op::Variable)) current.values.emplace(start, target);
  }
  for (const Expr premise : formulasOf(member.preconditions)) {
    if (current(premise) != premise) append(inheritedGoals, conjunctsOf(current(premise)));
  }
  for (const Fact& fact : own_.entries[0].facts) {
    const Expr known = fact.formula && fact.guard.isTrue()
                           ? expressed(fact.formula, *loop.site, *own_.entries[0].state, {}, false)
                           : Expr();
    if (known && moves(known) &&
        !hasPart(known, [](Expr part) { return part.isAny(Op::Allocated, Op::Later, Op::Same); }))
      addGoal(known);
  }
  for (const LoopConditions& other : all.loops) {
    const Loop* before = other.statement->loop.get();
    for (const Clause& clause : before->invariants) addGoal(clause.formula);
    for (const Guess& guess :
         inherited.contains(before) ? inherited.at(before) : std::vector<Guess>()) {
      if (!isInScope(guess.formula)) continue;
      if (moves(guess.formula)) addNew(inheritedGoals, guess.formula);
      if (before != own_.outer || guess.tier > 0 || guess.formula->size < 8 ||
          guess.formula.is(Op::Implies))
        continue;
      addGoal(guess.formula);
      addGoal(other.turns.empty() ? Expr()
                                  : named((*other.turns.back().state)(guess.formula), head));
    }
  }
}

void LoopView::addConditions() {
  Exprs formulas;
  for (const Expr target : targets) {
    if (target.has(Kind::Bool)) append(formulas, Exprs{target, negation(target)});
    for (std::size_t i = 0;
         target.has(Kind::Data) && i < target.type()->declaration->constructors.size(); ++i)
      formulas.push_back(isBuiltBy(target, i));
  }
  for (const Expr goal : goals) {
    if (goal.is(Op::Implies) && goal[0]->size < 20 &&
        !mentionsAny(goal[0],
                     {counters.begin(), counters.begin() + static_cast<std::ptrdiff_t>(steady)}))
      formulas.push_back(goal[0]);
  }
  for (const auto& [target, start] : starts) {
    if (target.type()->isNumber() || target.type()->isCollection())
      formulas.push_back(negation(equal(target, start)));
    if (target.type()->isNumber() && !holds(std::span(counters).first(steady), target))
      formulas.push_back(equal(target, start));
  }
  Replacement atStart;
  atStart.values = starts;
  if (loop.guard) formulas.push_back(simplified(atStart(loop.guard)));
  conditions = {{bank.truth(true), Rows().set()}};
  for (const Expr formula : formulas) {
    if (!isInScope(formula) || conditions.size() >= kMostConditions) continue;
    Condition condition{formula};
    const Column& values = column(formula);
    for (std::size_t i = 0; i < values.size(); ++i) condition.rows[i] = values[i] == Value(1);
    const bool telling = condition.rows.any() && condition.rows.count() < values.size() &&
                         !holds(values, std::nullopt);
    if (telling && std::ranges::count(conditions, condition.rows, &Condition::rows) == 0)
      conditions.push_back(condition);
  }
}

void LoopView::load(Expr expr, std::size_t sample) {
  for (std::size_t i = 0; i < loop.state.size(); ++i) {
    if (mentions(expr, loop.state[i])) evaluator[loop.state[i]] = samples_[sample]->values[i];
  }
}

const LoopView::Column& LoopView::column(Expr expr) {
  const auto [entry, added] = columns_.try_emplace(expr);
  for (std::size_t i = 0; added && i < samples_.size(); ++i) {
    load(expr, i);
    entry->second.push_back(evaluator.valueOf(expr));
  }
  return entry->second;
}

bool LoopView::falls(Expr measure) {
  const auto at = [&](const Sample& sample) {
    for (std::size_t i = 0; i < loop.state.size(); ++i) evaluator[loop.state[i]] = sample.values[i];
    return evaluator.valueOf(measure.type()->isCollection() ? sizeOf(measure) : measure);
  };
  return std::ranges::all_of(samples_, [&](const Sample* sample) {
    const std::optional<Value> before =
        sample->previous ? at(all_[*sample->previous]) : std::nullopt;
    const std::optional<Value> after = at(*sample);
    return !before || !after || (*after < *before && *before >= Value(0));
  });
}

bool LoopView::offer(Expr formula, int tier, bool mayDepend) {
  if (formula.is(Op::Number) || formula->size > kLargestGuess || !isInScope(formula) ||
      !moves(formula) || guesses.size() >= kMostGuesses)
    return false;
  const Expr key = withStandardBinders(
      formula.is(Op::Equal) && formula[1] < formula[0] ? equal(formula[1], formula[0]) : formula);
  if (const auto known = offered_.find(key);
      known != offered_.end() && (known->second || !mayDepend))
    return known->second;
  std::vector<const Condition*> viable;
  for (const Condition& condition : std::span(conditions).first(mayDepend ? conditions.size() : 1))
    viable.push_back(&condition);
  const std::int64_t last = evaluator.spent + kMostWorkForAGuess;
  for (std::size_t i = 0; i < samples_.size() && !viable.empty();
       i += evaluator.spent < last ? 1 : kStrideAfterThat) {
    load(formula, i);
    if (!evaluator.holds(formula).value_or(true))
      std::erase_if(viable, [&](const Condition* condition) { return condition->rows[i]; });
  }
  const bool plain = offered_[key] = !viable.empty() && viable[0] == conditions.data();
  if (viable.empty() || !hasTriggers(formula) || !isWritable(formula)) return false;
  if (plain) guesses.push_back({formula, tier});
  int versions = plain ? kMostVersions : 0;
  for (const Condition* condition : viable) {
    const auto isWeaker = [&](const Condition* other) {
      return other != condition && (condition->rows & ~other->rows).none();
    };
    const Expr whole = implies(condition->formula, formula);
    if (versions < kMostVersions && !whole.isTrue() && std::ranges::none_of(viable, isWeaker) &&
        offered_.emplace(withStandardBinders(whole), true).second)
      guesses.push_back({whole, std::min(tier + 1 + (versions++ > 0 ? 1 : 0), 2)});
  }
  return plain;
}

}  // namespace cinch::dafny
