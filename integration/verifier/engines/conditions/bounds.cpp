#include "integration/verifier/engines/conditions/bounds.h"

#include <algorithm>

#include "integration/verifier/engines/conditions/fields.h"

namespace cinch::verifier::conditions {
namespace {

constexpr std::size_t kMostBounds = 5;
constexpr std::size_t kMostOnElements = 8;
/// A numeral up to this is seldom a count of steps, and unrolling gets through so few.
constexpr int kFewSteps = 8;

void addNumerals(const Exprs& formulas, const Lists& lists, Exprs& bounds) {
  walk(formulas, [&](const z3::expr& term) {
    const mpq_class value = term.is_int() ? abs(valueOf(term).value_or(0)) : mpq_class(0);
    if (value > 1 && value < largestSize()) {
      const z3::expr bound = numeral(term.ctx(), value.get_num());
      if (!contains(bounds, bound)) bounds.push_back(bound);
    }
    // The bound on the elements of a list is in the lambda that states it.
    const Lists::Symbol* symbol = lists.symbolOf(term);
    if (symbol != nullptr && symbol->functor) addNumerals({symbol->functor->body}, lists, bounds);
    return bounds.size() < kMostBounds;
  });
}

}  // namespace

Exprs boundsIn(const Exprs& formulas, const Lists& lists) {
  Exprs bounds;
  addNumerals(formulas, lists, bounds);
  return bounds;
}

void addBounds(const z3::expr& measure, const Exprs& bounds, Exprs& guesses) {
  guesses.insert(guesses.end(), {measure >= 0, measure > 0, measure <= 0});
  for (const z3::expr& bound : bounds) {
    guesses.insert(guesses.end(), {measure <= bound, measure < bound, measure >= -bound});
  }
}

Exprs ratesFrom(const Exprs& bounds) {
  mpz_class largest = 0;
  for (const z3::expr& bound : bounds) {
    largest = std::max(largest, valueOf(bound).value().get_num());
  }
  Exprs rates = bounds;
  for (const mpz_class& limit : {largest, mpz_class(largestSize() / 2)}) {
    for (const z3::expr& steps : bounds) {
      if (valueOf(steps) <= kFewSteps) continue;
      const z3::expr rate = numeral(steps.ctx(), limit / valueOf(steps).value().get_num());
      if (valueOf(rate) > 1 && !contains(rates, rate)) rates.push_back(rate);
    }
  }
  return rates;
}

Exprs boundsOnResult(const z3::expr& result, const Exprs& measures, const Exprs& bounds) {
  Exprs guesses{result >= -1};
  addBounds(result, bounds, guesses);
  const Exprs rates = ratesFrom(bounds);
  for (std::size_t i = 0; i < measures.size(); ++i) {
    const z3::expr& a = measures[i];
    if (!alike(a, result)) continue;
    guesses.insert(guesses.end(), {result <= a, result < a, result <= a + 1});
    guesses.insert(guesses.end(), {result >= a, result > a, result >= a - 1});
    for (const z3::expr& rate : rates) {
      guesses.insert(guesses.end(), {result <= rate * a, result >= -rate * a});
    }
    for (const z3::expr& b : std::span(measures).first(i)) {
      if (!alike(a, b)) continue;
      for (const z3::expr& mix : {a + b, a - b, b - a}) {
        guesses.insert(guesses.end(), {result <= mix, result >= mix});
      }
    }
  }
  return guesses;
}

void addGains(const z3::expr& gain, const Exprs& otherGains, const Exprs& totals,
              const Exprs& bounds, Exprs& guesses) {
  for (const z3::expr& total : totals) {
    if (alike(gain, total)) {
      guesses.insert(guesses.end(), {gain <= total, gain >= total, gain <= -total, gain >= -total});
    }
  }
  for (const z3::expr& rate : gain.is_int() ? ratesFrom(bounds) : Exprs()) {
    guesses.insert(guesses.end(), {gain <= rate * totals.front(), gain >= -rate * totals.front()});
  }
  for (const z3::expr& other : otherGains) {
    if (!alike(gain, other)) continue;
    guesses.insert(guesses.end(), {gain + other <= 0, gain + other >= 0, gain == other});
    for (const z3::expr& total : totals) {
      if (alike(gain, total)) {
        guesses.insert(guesses.end(), {gain + other == total, gain + other <= total});
      }
    }
  }
}

Exprs boundsOnElements(const Exprs& state, const z3::expr& turns, Lists& lists) {
  const Exprs leaves = leavesOf(state, lists);
  Exprs guesses;
  for (const z3::expr& list : leaves) {
    if (!lists.isList(list)) continue;
    const z3::expr element = turns.ctx().constant("each", lists.head(list).get_sort());
    const auto add = [&](const z3::expr& bound) {
      if (guesses.size() == kMostOnElements) return;
      guesses.push_back(lists.traverse(ListFunction::AllOf, list, bound, element, std::nullopt,
                                       bound.get_sort()));
    };
    if (element.is_int()) add(element <= turns);
    for (const z3::expr& field : leavesOf({element}, lists)) {
      for (const z3::expr& number : leaves) {
        if (!field.is_int() || !number.is_int()) continue;
        add(field <= number);
        add(field < number);
      }
    }
  }
  return guesses;
}

}  // namespace cinch::verifier::conditions
