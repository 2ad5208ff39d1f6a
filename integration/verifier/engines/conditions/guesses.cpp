#include "integration/verifier/engines/conditions/guesses.h"

#include <algorithm>

#include "integration/verifier/engines/conditions/bounds.h"
#include "integration/verifier/engines/conditions/fields.h"
#include "integration/verifier/engines/conditions/loops.h"

namespace cinch::verifier::conditions {
namespace {

constexpr std::size_t kMostMeasures = 7;
constexpr std::size_t kMostCallers = 5;
constexpr std::size_t kMostAsked = 40;
constexpr std::size_t kMostModes = 6;
constexpr std::size_t kMostByMode = 3;

/// What the steps check or take for granted, and the conditions under which they fail.
Exprs conditionsOf(std::span<const Step> steps) {
  Exprs conditions;
  for (const Step& step : steps) {
    if (step.is(Step::Kind::Check) && step.formula.is_false()) {
      const Exprs guards = conjunctsOf(step.guard);
      conditions.push_back(step.fact());
      if (!guards.empty()) conditions = joined(conditions, conjunctsOf(negated(guards.back())));
    } else if (step.is(Step::Kind::Check) || step.is(Step::Kind::Restrict) ||
               step.is(Step::Kind::Know)) {
      conditions = joined(conditions, conjunctsOf(step.formula));
      if (step.is(Step::Kind::Check) && !step.guard.is_true()) conditions.push_back(step.fact());
    } else if (step.is(Step::Kind::Call) && step.callee->is(Procedure::Role::Part) &&
               !step.callee->component.recursive) {
      conditions = joined(conditions, conditionsOf(step.callee->at(step.arguments).steps));
    }
  }
  return conditions;
}

/// Those that are over `variables` and mention `subject`, if there is one; each once.
Exprs usable(const Exprs& formulas, const Exprs& variables,
             const std::optional<z3::expr>& subject) {
  Exprs kept;
  for (const z3::expr& formula : formulas) {
    if (kept.size() == kMostAsked) break;
    if (!contains(kept, formula) && isOver(variables, formula) && !formula.simplify().is_true() &&
        (!subject || occursIn(*subject, formula))) {
      kept.push_back(formula);
    }
  }
  return kept;
}

std::vector<Guess> guessesOf(const Exprs& asked, const Exprs& others) {
  std::vector<Guess> guesses;
  for (const z3::expr& formula : joined(asked, others)) {
    guesses.push_back({formula, guesses.size() < asked.size()});
  }
  return guesses;
}

void addUnder(const z3::expr& guard, const Exprs& more, Exprs& guesses) {
  for (const z3::expr& guess : more) guesses.push_back(implied(guard, guess));
}

bool speaksOf(const Procedure& procedure, const z3::expr& formula) {
  const z3::expr& result = procedure.body.result;
  bool found = false;
  walk({formula}, [&](const z3::expr& term) {
    found = found ||
            (procedure.component.recursive ? applies(term, result.decl()) : z3::eq(term, result));
    return !found;
  });
  return found;
}

/// With the value of the procedure in the place of its own call.
Exprs conditionsAfter(const Site& site) {
  const Instance& body = site.procedure->body;
  return substituted(conditionsOf(std::span(body.steps).subspan(site.index + 1)), {body.result},
                     {body.value});
}

}  // namespace

Exprs Guesses::measuresOf(const Exprs& terms) {
  Exprs measures;
  for (const z3::expr& term : leavesOf(terms, encoding_.lists)) {
    if (measures.size() < kMostMeasures && (term.is_arith() || encoding_.lists.isList(term))) {
      measures.push_back(term.is_arith() ? term : encoding_.lists.size(term));
    }
  }
  return measures;
}

/// A state machine has other bounds in each mode, and they often differ by one.
Exprs Guesses::boundsByMode(const Exprs& state, const Exprs& measures, const Exprs& asked) const {
  Exprs modes;
  for (const z3::expr& term : leavesOf(state, encoding_.lists)) {
    if (term.is_bool()) modes.insert(modes.end(), {term, !term});
    if (!term.is_datatype() || holdsItself(term, encoding_.lists)) continue;
    for (const auto& [mode, fields] : casesOf(term, encoding_.lists)) modes.push_back(mode);
  }
  Exprs bounds;
  const auto compared = std::span(measures).first(std::min(measures.size(), kMostByMode));
  for (const z3::expr& a : compared) {
    bounds.insert(bounds.end(), {a > 0, a <= 0});
    for (const z3::expr& b : compared) {
      if (!z3::eq(a, b) && alike(a, b)) bounds.insert(bounds.end(), {a < b, a <= b, a <= b + 1});
    }
  }
  for (const z3::expr& formula : asked) {
    if (!applies(formula, Z3_OP_LE) && !applies(formula, Z3_OP_GE)) continue;
    bounds.insert(bounds.end(), {formula, formula && formula.arg(0) != formula.arg(1)});
  }
  Exprs guesses;
  for (const z3::expr& mode : std::span(modes).first(std::min(modes.size(), kMostModes))) {
    addUnder(mode, bounds, guesses);
  }
  return guesses;
}

Exprs Guesses::boundsNear(const Procedure& procedure) const {
  Exprs formulas;
  const auto addAll = [&](const Procedure& near) {
    formulas = joined(joined(formulas, near.atEntry), conditionsOf(near.body.premises));
    for (const Step& step : near.body.steps) {
      formulas = joined(joined(formulas, {step.guard, step.formula}), step.arguments);
    }
  };
  addAll(procedure);
  const std::vector<Site>& callers = sites_.callersOf(&procedure);
  for (const Site& site : std::span(callers).first(std::min(callers.size(), kMostCallers))) {
    addAll(*site.procedure);
    // A lambda is as near to the function that it stands in.
    if (site.procedure->is(Procedure::Role::Visit)) {
      addAll(*sites_.callersOf(site.procedure).front().procedure);
    }
  }
  return boundsIn(formulas, encoding_.lists);
}

std::vector<Guess> Guesses::atEntry(const Procedure& procedure) {
  Exprs asked = conditionsOf(procedure.body.steps);
  std::erase_if(asked, [&](const z3::expr& formula) { return speaksOf(procedure, formula); });
  Exprs known;
  for (const Site& site : sites_.callersOf(&procedure)) {
    if (site.procedure->component == procedure.component || known.size() > kMostAsked) continue;
    const Instance& caller = site.procedure->body;
    const Exprs facts =
        joined(joined(conjunctsOf(site.step().guard), conditionsOf(caller.premises)),
               site.procedure->atEntry);
    known = joined(known, substituted(facts, site.step().arguments, procedure.parameters));
  }
  Exprs guesses = usable(known, procedure.parameters, {});
  const Exprs measures = measuresOf(procedure.parameters);
  const Exprs bounds = procedure.component.recursive ? boundsNear(procedure) : Exprs();
  const Exprs rates = ratesFrom(bounds);
  const Exprs changing = changingParametersOf(procedure);
  for (const z3::expr& a : measures) {
    addBounds(a, bounds, guesses);
    for (const z3::expr& b : measures) {
      if (z3::eq(a, b) || !alike(a, b)) continue;
      guesses.insert(guesses.end(), {a <= b, a < b});
      if (!procedure.component.recursive || !a.is_int()) continue;
      guesses.insert(guesses.end(), {a <= b + 1, a + b <= numeral(a.ctx(), largestSize())});
      guesses.push_back(a + b <= numeral(a.ctx(), 2 * largestSize() + 1));
      for (const z3::expr& bound : bounds)
        guesses.insert(guesses.end(), {a + b <= bound, a + bound * b <= bound * bound});
      const bool accumulates = contains(changing, a) && contains(changing, b);
      for (const z3::expr& rate : accumulates ? rates : bounds) {
        guesses.insert(guesses.end(), {a <= rate * b, a >= -rate * b});
      }
    }
  }
  const Exprs invariants = loopInvariantsOf(procedure, askedOf(procedure), encoding_.lists);
  asked =
      joined(usable(asked, procedure.parameters, {}), usable(invariants, procedure.parameters, {}));
  return guessesOf(asked, joined(guesses, boundsByMode(changing, measuresOf(changing), asked)));
}

/// What the callers ask of the result.
Exprs Guesses::askedOf(const Procedure& procedure) const {
  Exprs asked;
  for (const Site& site : sites_.callersOf(&procedure)) {
    if (site.procedure->component == procedure.component || asked.size() > kMostAsked) continue;
    const Exprs& arguments = site.step().arguments;
    const Exprs conditions = conditionsAfter(site);
    const Exprs terms = joined({procedure.resultAt(arguments)}, arguments);
    Exprs names = joined({procedure.body.result}, procedure.parameters);
    const Exprs general = substituted(conditions, terms, names);
    // A numeral that is passed may also be in a condition by chance.
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (terms[i].is_numeral()) names[i] = terms[i];
    }
    asked = joined(joined(asked, substituted(conditions, terms, names)), general);
  }
  return usable(asked, procedure.parameters, procedure.body.result);
}

std::vector<Guess> Guesses::atReturn(const Procedure& procedure) {
  Exprs guesses;
  const Exprs measures = measuresOf(procedure.parameters);
  const Exprs bounds = procedure.component.recursive ? boundsNear(procedure) : Exprs();
  for (const auto& [guard, parts] : casesOf(procedure.body.result, encoding_.lists)) {
    for (const z3::expr& result : measuresOf(parts)) {
      addUnder(guard, boundsOnResult(result, measures, bounds), guesses);
    }
  }
  const Exprs asked = askedOf(procedure);
  const Exprs partial = partialResultsOf(procedure, asked, encoding_.lists);
  return guessesOf(joined(asked, usable(partial, procedure.parameters, {})), guesses);
}

/// What the owner checks after the reduction, and what its callers ask of it.
Exprs Guesses::demandsOn(const Fold& fold) const {
  const Instance& owner = fold.owner->body;
  return joined(conditionsAfter({fold.owner, fold.index}),
                substituted(askedOf(*fold.owner), {owner.result}, {owner.value}));
}

/// What is asked of the result, known of the start, or asked in a turn, said of the accumulator.
Exprs Guesses::askedOf(const Fold& fold) const {
  const Instance& owner = fold.owner->body;
  const Exprs later = demandsOn(fold);
  Exprs asked =
      joined(substituted(later, {fold.result, fold.list}, {fold.accumulator, fold.prefix}),
             substituted(later, {fold.result}, {fold.accumulator}));
  // What is asked about a list before it is filtered may hold of the elements that are kept.
  for (z3::expr whole = fold.list; encoding_.lists.isCallOf(ListFunction::Filter, whole);) {
    const z3::expr source = whole.arg(0);
    whole = source;
    asked = joined(asked, substituted(later, {fold.result, fold.list, whole},
                                      {fold.accumulator, fold.prefix, fold.prefix}));
  }
  asked = joined(asked, invariantsAlongRange(fold, later, encoding_.lists));
  const Exprs known = joined(conditionsOf(owner.premises), fold.owner->atEntry);
  asked = joined(asked, substituted(known, {fold.start}, {fold.accumulator}));
  if (alike(fold.list, fold.accumulator)) {
    asked = joined(asked, substituted(known, {fold.list}, {fold.accumulator}));
  }
  const Step& turn = fold.visit->body.steps.back();
  asked = joined(asked, substituted(conditionsOf(turn.callee->at(turn.arguments).steps),
                                    {fold.next}, {fold.accumulator}));
  return usable(asked, joined(fold.owner->parameters, {fold.accumulator, fold.prefix}),
                fold.accumulator);
}

/// The numbers that the owner works out from the list, worked out from the prefix.
Exprs Guesses::totalsOf(const Fold& fold) {
  Exprs totals{encoding_.lists.size(fold.prefix)};
  if (fold.element.is_arith()) {
    totals.push_back(
        encoding_.lists.call(ListFunction::Sum, fold.prefix.get_sort(), {fold.prefix}));
  }
  walk(joined(demandsOn(fold), conditionsOf(fold.owner->body.premises)), [&](const z3::expr& term) {
    if (z3::eq(term, fold.result) || totals.size() == kMostMeasures) return false;
    if (!term.is_arith() || encoding_.definitions.find(term) == nullptr ||
        occursIn(fold.result, term)) {
      return true;
    }
    const z3::expr total = substituted(term, {fold.list}, {fold.prefix});
    if (!z3::eq(total, term) && !contains(totals, total)) totals.push_back(total);
    return false;
  });
  return totals;
}

std::vector<Guess> Guesses::atTurn(const Fold& fold) {
  Exprs guesses;
  const Exprs bounds = boundsNear(*fold.owner);
  const Exprs totals = totalsOf(fold);
  for (const auto& [guard, parts] : casesOf(fold.accumulator, encoding_.lists)) {
    const Exprs measures = measuresOf(parts);
    Exprs own;
    Exprs gains;
    for (const z3::expr& measure : measures) {
      const z3::expr gain = guard.is_true()
                                ? measure - substituted(measure, {fold.accumulator}, {fold.start})
                                : measure;
      addBounds(measure, bounds, own);
      own.insert(own.end(), {gain >= 0, gain <= 0});
      for (const z3::expr& other : joined(measures, measuresOf(fold.owner->parameters))) {
        if (alike(measure, other) && !z3::eq(measure, other)) {
          own.insert(own.end(), {measure <= other, measure < other, measure >= other});
        }
      }
      addGains(gain, gains, totals, bounds, own);
      gains.push_back(gain);
    }
    addUnder(guard, joined(own, boundsOnElements(parts, totals.front(), encoding_.lists)), guesses);
    if (!guard.is_true()) {
      guesses.insert(guesses.end(), {guard || totals.front() <= 0, !guard || totals.front() > 0});
    }
  }
  const Exprs asked = askedOf(fold);
  const Exprs measures = joined(measuresOf({fold.accumulator}), {totals.front()});
  return guessesOf(asked, joined(guesses, boundsByMode({fold.accumulator}, measures, asked)));
}

}  // namespace cinch::verifier::conditions
