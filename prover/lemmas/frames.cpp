#include "prover/lemmas/frames.h"

#include <algorithm>

#include "prover/search/sequent.h"

namespace cinch {
namespace {

constexpr std::size_t kMostEnds = 2;
constexpr double kFrameCost = -0.8;
constexpr double kNextLawCost = 0.2;

/// The integer parameters that say where the function starts or stops.
Terms endsOf(const Recursion& recursion) {
  Terms ends = variablesOf(recursion.order.measure);
  std::erase_if(ends, [](Term variable) { return !variable.sort()->isInt(); });
  ends.resize(std::min(ends.size(), kMostEnds));
  return ends;
}

/// What one step of the function adds to the rest, with the ends at `index` or just after it.
Terms stepsAt(Term index, const Definition& definition, const Terms& ends) {
  TermMap<Term> rest;
  for (const RecursiveCall& call : recursiveCallsOf({&definition})) {
    rest[call.call] = index.bank().numeral(0);
  }
  const Term step = replace(definition.body, rest);
  Terms steps;
  for (unsigned after = 0; after < 1U << ends.size(); ++after) {
    Substitution window;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      window.bind(ends[i], (after >> i & 1) != 0 ? index + 1 : index);
    }
    steps.push_back(window(step));
  }
  return steps;
}

/// `call` with new variables for its arguments, or for theirs if they are calls of another sort.
Term shapeOf(Term call, bool outermost) {
  return mapArguments(call, [&](Term argument) {
    return outermost && argument.is(Op::Function) && argument.sort() != call.sort()
               ? shapeOf(argument, false)
               : call.bank().newVariable("x", argument.sort());
  });
}

}  // namespace

Terms Frames::keptBy(Term pattern) {
  TermBank& bank = session_.bank;
  const Sort sort = pattern.sort();
  const Term index = bank.newVariable("i", bank.intSort());
  const Symbol* select = bank.builtin(Op::Select, {sort, index.sort()}, sort->arguments[1]);
  Terms laws;
  for (const Term array : variablesOf(pattern)) {
    if (array.sort() != sort) continue;
    const Term same = equal(bank.make(select, {pattern, index}), bank.make(select, {array, index}));
    for (const Term limit : variablesOf(pattern)) {
      if (!limit.sort()->isInt()) continue;
      for (const auto& [low, high] : {std::pair(limit, index), std::pair(index, limit)}) {
        append(laws,
               passing(session_,
                       {implies(atMost(low, high), same), implies(lessThan(low, high), same)}, 1));
      }
    }
  }
  return laws;
}

Terms Frames::lawsOf(const Recursion& recursion, std::size_t position, const Symbol* store) {
  TermBank& bank = session_.bank;
  const Definition& definition = *recursion.definition;
  const Term array = definition.parameters[position];
  const Term index = bank.newVariable("i", array.sort()->arguments[0]);
  const Substitution stored{
      {array,
       bank.make(store, Terms{array, index, bank.newVariable("x", array.sort()->arguments[1])})}};
  const Term before = definition.head();
  const Term after = stored(before);
  const Terms ends = endsOf(recursion);

  Terms laws;
  Terms inside;
  Terms limits = ends;
  limits.push_back(bank.numeral(0));
  for (const Term limit : limits) {
    for (const auto& [low, high] : {std::pair(limit, index), std::pair(index, limit)}) {
      for (const Term outside : {atMost(low, high), lessThan(low, high)}) {
        const Terms law = passing(session_, {implies(outside, equal(after, before))}, 1);
        if (law.empty()) continue;
        append(laws, law);
        inside.push_back(negation(outside));
        break;
      }
    }
  }
  if (laws.empty() || !before.sort()->isInt()) return laws;
  Terms changes;
  for (const Term step : stepsAt(index, definition, ends)) {
    const Term change = normalForm(stored(step) - step, session_.library, session_.solver);
    changes.push_back(implies(inside, equal(after, before + change)));
  }
  append(laws, passing(session_, changes, 1));
  return laws;
}

Proposals Frames::propose(const StuckGoal& goal, Term /*root*/) {
  Proposals proposals;
  for (const Term call :
       subtermsWhere(goal.formulas(), [](Term term) { return term.is(Op::Function); })) {
    if (call.sort()->kind == SortKind::Array && call.sort()->arguments[0]->isInt()) {
      const Term shape = shapeOf(call, true);
      const auto [entry, added] = kept_.try_emplace(standardRenaming(shape)(shape));
      if (added) entry.value() = keptBy(entry->first);
      for (const Term law : entry->second) proposals.push_back({law, kFrameCost});
    }
    const Recursion* recursion = session_.library.recursionOf(call.symbol());
    for (std::size_t i = 0; recursion != nullptr && i < call.arity(); ++i) {
      if (!call[i].is(Op::Store) || !call[i][1].sort()->isInt()) continue;
      const auto [entry, added] = laws_.try_emplace({call.symbol()->id, i});
      if (added) entry->second = lawsOf(*recursion, i, call[i].symbol());
      double cost = kFrameCost;
      for (const Term law : entry->second) {
        proposals.push_back({law, cost});
        cost += kNextLawCost;
      }
    }
  }
  return proposals;
}

}  // namespace cinch
