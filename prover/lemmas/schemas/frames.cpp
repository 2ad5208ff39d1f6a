// What a store does to a function that goes along an array: nothing outside the range that it
// reads, and to a sum or a count, the difference that this one element makes. And which elements a
// term that turns one array into another leaves as they were, or which one it changes in a set.
#include <algorithm>

#include "prover/lemmas/schemas/sources.h"
#include "prover/search/agenda/agenda.h"
#include "rewrite/arrays.h"

namespace cinch {
namespace {

constexpr std::size_t kMostEnds = 2;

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

Term withVariablesForIntegers(Term call) {
  return mapArguments(call, [](Term argument) {
    return argument.sort()->isInt() ? argument.bank().newVariable("i", argument.sort())
                                    : withVariablesForIntegers(argument);
  });
}

class Frames {
 public:
  explicit Frames(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term /*root*/) {
    Proposals proposals;
    for (const Term call : subtermsWith(goal.formulas(), Op::Function)) {
      if (call.sort()->kind == SortKind::Array) {
        const Term shape = shapeOf(call, true);
        const auto [entry, added] = kept_.try_emplace(standardRenaming(shape)(shape));
        if (added && call.sort()->arguments[0]->isInt()) entry.value() = keptBy(entry->first);
        if (added) append(entry.value(), changedBy(entry->first));
        for (const Term law : entry->second)
          proposals.push_back({.formula = law, .discount = session_.parameters.frameDiscount});
      }
      const Recursion* recursion = session_.library.recursionOf(call.symbol());
      for (std::size_t i = 0; recursion != nullptr && i < call.arity(); ++i) {
        const std::optional<Update> update =
            call[i].is(Op::Store) && call[i][1].sort()->isInt()
                ? updateOfArray(*recursion->definition, i, call[i].symbol())
                : updateOfMap(call, i, goal.forms.front().clause.premises);
        if (!update) continue;
        const Term key = standardRenaming(update->after)(update->after);
        if (!laws_.contains(key)) {
          Terms laws = lawsOf(*recursion, *update);
          laws_[key] = std::move(laws);
        }
        double cost = 0;
        for (const Term law : laws_.at(key)) {
          proposals.push_back(
              {.formula = law, .cost = cost, .discount = session_.parameters.frameDiscount});
          cost += session_.parameters.nextFrameCost;
        }
      }
    }
    return proposals;
  }

 private:
  /// A call before and after one element of an argument is changed.
  struct Update {
    Term before;
    Term after;
    Term index;
    /// Of a map that only axioms describe: what is known of the types of the variables.
    std::optional<Terms> guards;
  };

  static Update updateOfArray(const Definition& definition, std::size_t position,
                              const Symbol* store) {
    TermBank& bank = *store->bank;
    const Term array = definition.parameters[position];
    const Term index = bank.newVariable("i", array.sort()->arguments[0]);
    const Term value = bank.newVariable("x", array.sort()->arguments[1]);
    return {definition.head(),
            Substitution{{array, bank.make(store, {array, index, value})}}(definition.head()),
            index,
            {}};
  }

  /// Boogie's `Store(types, map, index, value)`, with casts around the last two. Only the integers
  /// in the call become variables, so its types stay as they are.
  std::optional<Update> updateOfMap(Term call, std::size_t position, const Terms& facts) const {
    const Term argument = call[position];
    if (argument.sort()->kind != SortKind::Declared || !argument.is(Op::Function) ||
        session_.definitions.find(argument.symbol()) != nullptr)
      return std::nullopt;
    const Term after = withVariablesForIntegers(call);
    const auto parts = after[position].arguments();
    const auto map = std::ranges::find(parts, argument.sort(), &Term::sort);
    if (parts.end() - map < 3) return std::nullopt;
    const Terms indexes = subtermsWhere(std::span(map + 1, parts.end() - 1),
                                        [](Term term) { return term.sort()->isInt(); });
    if (indexes.empty()) return std::nullopt;
    Terms guards;
    std::ranges::copy_if(facts, std::back_inserter(guards), [&](Term fact) {
      return fact.is(Op::Equal) && fact[0].sort()->kind == SortKind::Declared &&
             variablesWithin(fact, after);
    });
    return Update{replace(after, after[position], *map), after, indexes[0], guards};
  }

  /// Tests cannot run a map that only axioms describe. But a true law needs no lemma, so a short
  /// try at a proof tells as much.
  Terms firstThatHolds(const Terms& laws, const Update& update) {
    if (!update.guards) return passing(session_, laws, 1);
    for (const Term law : laws) {
      const Term guarded = implies(*update.guards, law);
      if (Agenda(session_, {}, guarded, "frames")
              .run(session_.spent() + session_.parameters.frameProofSteps))
        return {guarded};
    }
    return {};
  }

  Terms lawsOf(const Recursion& recursion, const Update& update) {
    TermBank& bank = session_.bank;
    const Definition& definition = *recursion.definition;
    const auto& [before, after, index, guards] = update;
    const Terms ends = endsOf(recursion);

    Terms laws;
    Terms inside;
    Terms limits = definition.at(before)(ends);
    limits.push_back(bank.numeral(0));
    for (const Term limit : limits) {
      for (const auto& [low, high] : {std::pair(limit, index), std::pair(index, limit)}) {
        for (const Term outside : {atMost(low, high), lessThan(low, high)}) {
          const Terms law = firstThatHolds({implies(outside, equal(after, before))}, update);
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
      const Term change =
          session_.library.normalForm(definition.at(after)(step) - definition.at(before)(step));
      changes.push_back(implies(inside, equal(after, before + change)));
    }
    append(laws, firstThatHolds(changes, update));
    return laws;
  }

  Terms keptBy(Term pattern) {
    TermBank& bank = session_.bank;
    const Sort sort = pattern.sort();
    const Term index = bank.newVariable("i", bank.intSort());
    const Symbol* select = bank.builtin(Op::Select, {sort, index.sort()}, sort->arguments[1]);
    Terms laws;
    for (const Term array : variablesOf(pattern)) {
      if (array.sort() != sort) continue;
      const Term same =
          equal(bank.make(select, {pattern, index}), bank.make(select, {array, index}));
      for (const Term limit : variablesOf(pattern)) {
        if (!limit.sort()->isInt()) continue;
        for (const auto& [low, high] : {std::pair(limit, index), std::pair(index, limit)}) {
          append(
              laws,
              passing(session_,
                      {implies(atMost(low, high), same), implies(lessThan(low, high), same)}, 1));
        }
      }
    }
    return laws;
  }

  /// `keys(insert(t, k))` is `keys(t)` with `k` put in, and likewise for a removal or a multiset.
  Terms changedBy(Term pattern) {
    if (pattern.arity() != 1 || !pattern[0].is(Op::Function)) return {};
    TermBank& bank = session_.bank;
    const Sort sort = pattern.sort();
    const Symbol* store =
        bank.builtin(Op::Store, {sort, sort->arguments[0], sort->arguments[1]}, sort);
    Terms laws;
    for (const Term whole : pattern[0].arguments()) {
      for (const Term key : pattern[0].arguments()) {
        if (whole.sort() != pattern[0].sort() || key.sort() != sort->arguments[0]) continue;
        const Term before = bank.make(pattern.symbol(), {whole});
        const Term old = select(before, key);
        Terms values;
        if (old.sort()->isBool()) values = {bank.truth(true), bank.truth(false)};
        if (old.sort()->isInt()) values = {old + 1, maximum(old + -1, bank.numeral(0))};
        for (const Term value : values)
          laws.push_back(equal(pattern, bank.make(store, {before, key, value})));
      }
    }
    return passing(session_, laws, 1);
  }

  Session& session_;
  TermMap<Terms> kept_;
  /// The laws found so far, by the call after the update.
  TermMap<Terms> laws_;
};

}  // namespace

Proposer frameSource(Session& session) {
  return std::bind_front(&Frames::propose, std::make_shared<Frames>(session));
}

}  // namespace cinch
