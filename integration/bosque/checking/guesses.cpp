#include "integration/bosque/checking/guesses.h"

#include <algorithm>

namespace cinch::bosque {
namespace {

constexpr std::size_t kMostMeasures = 7;
constexpr std::size_t kMostBounds = 5;
constexpr std::size_t kMostAsked = 40;
constexpr int kDeepestField = 2;

/// What the steps check or take for granted, and the conditions under which they fail.
Exprs conditionsOf(std::span<const Step> steps) {
  Exprs conditions;
  for (const Step& step : steps) {
    if (step.is(Step::Kind::Check) && step.formula.is_false()) {
      const Exprs guards = conjunctsOf(step.guard);
      conditions.push_back(negated(step.guard));
      if (!guards.empty()) conditions = joined(conditions, conjunctsOf(negated(guards.back())));
    } else if (step.is(Step::Kind::Check) || step.is(Step::Kind::Restrict) || step.is(Step::Kind::Know)) {
      conditions = joined(conditions, conjunctsOf(step.formula));
    }
  }
  return conditions;
}

/// Those that are over `variables` and mention `subject`, if there is one; each once.
Exprs usable(const Exprs& formulas, const Exprs& variables, const std::optional<z3::expr>& subject) {
  Exprs kept;
  for (const z3::expr& formula : formulas) {
    if (kept.size() == kMostAsked) break;
    if (!contains(kept, formula) && isOver(variables, formula) && (!subject || occursIn(*subject, formula))) kept.push_back(formula);
  }
  return kept;
}

bool alike(const z3::expr& a, const z3::expr& b) { return z3::eq(a.get_sort(), b.get_sort()); }

void addBounds(const z3::expr& measure, const Exprs& bounds, Exprs& guesses) {
  guesses.insert(guesses.end(), {measure >= 0, measure > 0, measure <= 0});
  for (const z3::expr& bound : bounds) guesses.insert(guesses.end(), {measure <= bound, measure < bound, measure >= -bound});
}

}  // namespace

Exprs Guesses::measuresOf(const Exprs& terms) {
  Exprs measures;
  Exprs level = terms;
  for (int depth = 0; depth <= kDeepestField; ++depth) {
    for (const z3::expr& term : std::exchange(level, {})) {
      const z3::sort sort = term.get_sort();
      if (term.is_arith()) {
        measures.push_back(term);
      } else if (encoding_.lists.isList(term)) {
        measures.push_back(encoding_.lists.size(term));
      } else if (sort.is_datatype() && Z3_get_datatype_sort_num_constructors(sort.ctx(), sort) == 1) {
        const z3::func_decl make(sort.ctx(), Z3_get_datatype_sort_constructor(sort.ctx(), sort, 0));
        for (unsigned i = 0; i < make.arity(); ++i) {
          level.push_back(z3::func_decl(sort.ctx(), Z3_get_datatype_sort_constructor_accessor(sort.ctx(), sort, 0, i))(term));
        }
      }
    }
  }
  if (measures.size() > kMostMeasures) measures.erase(measures.begin() + kMostMeasures, measures.end());
  return measures;
}

Exprs Guesses::boundsNear(const Procedure& procedure) const {
  Exprs formulas;
  const auto addAll = [&](const Procedure& near) {
    formulas = joined(joined(formulas, near.atEntry), conditionsOf(near.body.premises));
    for (const Step& step : near.body.steps) formulas = joined(joined(formulas, {step.guard, step.formula}), step.arguments);
  };
  addAll(procedure);
  const std::vector<Site>& callers = sites_.callersOf(&procedure);
  for (const Site& site : std::span(callers).first(std::min(callers.size(), kMostBounds))) addAll(*site.procedure);
  Exprs bounds;
  walk(formulas, [&](const z3::expr& term) {
    const mpq_class value = term.is_int() ? abs(valueOf(term).value_or(0)) : mpq_class(0);
    if (value > 1 && value < rangeOf(Kind::Int).most.value()) {
      const z3::expr bound = numeral(term.ctx(), value.get_num());
      if (!contains(bounds, bound)) bounds.push_back(bound);
    }
    // The bound on the elements of a list is in the lambda that states it.
    const Lists::Symbol* symbol = encoding_.lists.symbolOf(term);
    if (symbol != nullptr && symbol->functor) {
      walk({symbol->functor->body}, [&](const z3::expr& part) {
        const bool fits = part.is_int() && valueOf(part) > 1 && valueOf(part) < rangeOf(Kind::Int).most.value();
        if (fits && !contains(bounds, part)) bounds.push_back(part);
        return true;
      });
    }
    return bounds.size() < kMostBounds;
  });
  return bounds;
}

Exprs Guesses::atEntry(const Procedure& procedure) {
  Exprs asked = conditionsOf(procedure.body.steps);
  std::erase_if(asked, [&](const z3::expr& formula) { return occursIn(procedure.body.result, formula); });
  Exprs known;
  for (const Site& site : sites_.callersOf(&procedure)) {
    if (site.procedure->component == procedure.component || known.size() > kMostAsked) continue;
    const Instance& caller = site.procedure->body;
    const Exprs facts = joined(joined(conjunctsOf(site.step().guard), conditionsOf(caller.premises)), site.procedure->atEntry);
    known = joined(known, substituted(facts, site.step().arguments, procedure.parameters));
  }
  Exprs guesses = joined(usable(asked, procedure.parameters, {}), usable(known, procedure.parameters, {}));
  const Exprs measures = measuresOf(procedure.parameters);
  const Exprs bounds = procedure.component.recursive ? boundsNear(procedure) : Exprs();
  for (const z3::expr& a : measures) {
    addBounds(a, bounds, guesses);
    for (const z3::expr& b : measures) {
      if (z3::eq(a, b) || !alike(a, b)) continue;
      guesses.insert(guesses.end(), {a <= b, a < b});
      if (!procedure.component.recursive || !a.is_int()) continue;
      guesses.insert(guesses.end(), {a <= b + 1, a + b <= numeral(a.ctx(), rangeOf(Kind::Size).most.value())});
      for (const z3::expr& bound : bounds) guesses.insert(guesses.end(), {a <= bound * b, a >= -bound * b, a + bound * b <= bound * bound});
    }
  }
  return guesses;
}

Exprs Guesses::atReturn(const Procedure& procedure) {
  Exprs guesses;
  const Exprs measures = measuresOf(procedure.parameters);
  const Exprs bounds = boundsNear(procedure);
  for (const z3::expr& result : measuresOf({procedure.body.result})) {
    addBounds(result, bounds, guesses);
    guesses.push_back(result >= -1);
    for (const z3::expr& a : measures) {
      if (!alike(a, result)) continue;
      guesses.insert(guesses.end(), {result <= a, result < a, result <= a + 1, result >= a, result > a, result >= a - 1});
      for (const z3::expr& bound : bounds) guesses.insert(guesses.end(), {result <= bound * a, result >= -bound * a});
      for (const z3::expr& b : measures) {
        if (z3::eq(a, b) || !alike(a, b)) continue;
        guesses.insert(guesses.end(), {result <= a - b, result >= a - b});
        if (a.id() < b.id()) guesses.insert(guesses.end(), {result <= a + b, result >= a + b});
      }
    }
  }
  return guesses;
}

/// What is asked of the result, known of the start, or asked in a turn, said of the accumulator.
Exprs Guesses::askedOf(const Fold& fold) const {
  const Instance& owner = fold.owner->body;
  const Exprs later = substituted(conditionsOf(std::span(owner.steps).subspan(fold.index)), {owner.result}, {owner.value});
  Exprs asked = joined(substituted(later, {fold.result, fold.list}, {fold.accumulator, fold.prefix}),
                       substituted(later, {fold.result}, {fold.accumulator}));
  const Exprs known = joined(conditionsOf(owner.premises), fold.owner->atEntry);
  asked = joined(asked, substituted(known, {fold.start}, {fold.accumulator}));
  if (alike(fold.list, fold.accumulator)) asked = joined(asked, substituted(known, {fold.list}, {fold.accumulator}));
  const Step& turn = fold.visit->body.steps.back();
  asked = joined(asked, substituted(conditionsOf(turn.callee->at(turn.arguments).steps), {fold.next}, {fold.accumulator}));
  return usable(asked, joined(fold.owner->parameters, {fold.accumulator, fold.prefix}), fold.accumulator);
}

Exprs Guesses::atTurn(const Fold& fold) {
  Exprs guesses = askedOf(fold);
  const Exprs measures = measuresOf({fold.accumulator});
  const Exprs starts = substituted(measures, {fold.accumulator}, {fold.start});
  const Exprs bounds = boundsNear(*fold.owner);
  const z3::expr turns = encoding_.lists.size(fold.prefix);
  for (std::size_t i = 0; i < measures.size(); ++i) {
    const z3::expr& measure = measures[i];
    const z3::expr gain = measure - starts[i];
    addBounds(measure, bounds, guesses);
    guesses.insert(guesses.end(), {gain >= 0, gain <= 0});
    for (const z3::expr& other : joined(measures, measuresOf(fold.owner->parameters))) {
      if (alike(measure, other) && !z3::eq(measure, other)) guesses.insert(guesses.end(), {measure <= other, measure < other, measure >= other});
    }
    if (alike(measure, fold.element)) {
      const z3::expr sum = encoding_.lists.call(ListFunction::Sum, fold.prefix.get_sort(), {fold.prefix});
      guesses.insert(guesses.end(), {gain == sum, gain == -sum});
    }
    if (!measure.is_int()) continue;
    guesses.insert(guesses.end(), {gain <= turns, gain >= turns, gain >= -turns});
    for (const z3::expr& bound : bounds) guesses.insert(guesses.end(), {gain <= bound * turns, gain >= -bound * turns});
    for (std::size_t j = 0; j < i; ++j) {
      if (!measures[j].is_int()) continue;
      const z3::expr total = gain + measures[j] - starts[j];
      guesses.insert(guesses.end(), {total == 0, total == turns, total <= turns});
    }
  }
  return guesses;
}

}  // namespace cinch::bosque
