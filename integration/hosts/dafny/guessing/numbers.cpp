// Bounds and linear equations between the numbers and sizes at hand, as the samples show them.
#include "integration/hosts/dafny/guessing/equation.h"
#include "integration/hosts/dafny/guessing/sources.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostNumbers = 14;
constexpr std::size_t kMostLiterals = 6;
constexpr long kLargestOffset = 4;

void addNumbersOf(Expr value, Exprs& numbers) {
  if (value.type()->isOrdered()) addNew(numbers, value);
  if (value.type()->isCollection()) addNew(numbers, sizeOf(value));
  for (std::size_t i = 0; value.has(Kind::Array) && i < value.type()->width; ++i)
    addNew(numbers, lengthOf(value, i));
  for (const Expr part : value.has(Kind::Object) && value.is(Op::Variable)
                             ? partsOf(value.bank().heap, value)
                             : Exprs())
    addNumbersOf(part, numbers);
  const bool opens = value.has(Kind::Data) && value.is(Op::Variable);
  for (std::size_t i = 0; opens && i < value.type()->declaration->constructors.size(); ++i) {
    for (std::size_t k = 0; k < value.type()->declaration->constructors[i].fields.size(); ++k)
      addNumbersOf(fieldOf(value, i, k), numbers);
  }
}

Exprs numbersOf(LoopView& view) {
  Exprs numbers = joined(view.counters, view.limits);
  for (const Expr variable : joined(view.targets, view.fixed)) addNumbersOf(variable, numbers);
  for (const auto& [target, start] : view.starts) {
    if (target.type()->isOrdered()) addNew(numbers, start);
  }
  std::erase_if(numbers, [](Expr number) { return number.is(Op::Number); });
  return numbers;
}

Exprs literalsFor(Expr number, const LoopView& view) {
  Exprs literals{zeroLike(number)};
  if (view.starts.contains(number) && view.starts.at(number).is(Op::Number))
    addNew(literals, view.starts.at(number));
  visit(
      joined(joined(joined(view.limits, view.tests), view.goals), view.inheritedGoals),
      [&](Expr part) {
        if (part.is(Op::Number) && part.type() == number.type() && literals.size() < kMostLiterals)
          addNew(literals, part);
        return true;
      });
  std::ranges::sort(literals, {}, [](Expr literal) { return literal->number; });
  return literals;
}

/// Offers the strongest of `bounds` that holds, and the next in reserve.
void offerStrongest(LoopView& view, const Exprs& bounds, int tier) {
  const auto first =
      std::ranges::find_if(bounds, [&](Expr bound) { return view.offer(bound, tier); });
  if (first != bounds.end() && first + 1 != bounds.end()) view.offer(first[1], 2);
  if (first != bounds.end() && first != bounds.begin()) view.offer(first[-1], 2, true);
  for (const Expr bound : first == bounds.end() ? bounds : Exprs())
    view.offer(bound, tier + 1, true);
}

/// Returns whether they differ by a constant.
bool relate(LoopView& view, Expr a, Expr b, int tier) {
  const LoopView::Column& as = view.column(a);
  const LoopView::Column& bs = view.column(b);
  const mpq_class gap = !as.empty() && as[0] && bs[0] && a.has(Kind::Int)
                            ? mpq_class(as[0]->number() - bs[0]->number())
                            : mpq_class(0);
  if (abs(gap) <= kLargestOffset && view.offer(equal(a, b + gap.get_num().get_si()), 0) &&
      view.sampleCount() > 0)
    return true;
  view.offer(equal(a, b), 1, true);
  for (const auto& [low, high] : {std::pair(a, b), std::pair(b, a)}) {
    Exprs bounds{less(low, high), atMost(low, high)};
    if (a.has(Kind::Int)) bounds.push_back(atMost(low, high + 1));
    offerStrongest(view, bounds, tier);
  }
  return false;
}

void bound(LoopView& view, Expr number) {
  Exprs below;
  Exprs above;
  for (const Expr literal : literalsFor(number, view)) {
    view.offer(equal(number, literal), 1, true);
    below.insert(below.begin(), {less(literal, number), atMost(literal, number)});
    above.insert(above.end(), {less(number, literal), atMost(number, literal)});
  }
  // `0 < i` says what `1 <= i` does, which reads better after `i := 1`.
  for (Expr& bound : below) {
    if (bound.is(Op::Less) && number.has(Kind::Int)) bound = atMost(bound[0] + 1, number);
  }
  below.erase(std::unique(below.begin(), below.end()), below.end());
  offerStrongest(view, below, 0);
  offerStrongest(view, above, 1);
  view.offer(atMost(zeroLike(number), number), 0);
  view.offer(negation(equal(number, zeroLike(number))), 2);
  for (const Turn& turn : view.turns) {
    for (const auto& [target, next] : turn.changes) {
      const long step = target == number ? std::abs(offsetBetween(next, number).value_or(0)) : 0;
      const auto remainder = [&](Expr of) {
        if (of.is(Op::Number))
          return view.bank.number(
              mpz_fdiv_ui(of->number.get_num_mpz_t(), static_cast<unsigned long>(step)), of.type());
        return view.bank.make(Op::Modulo, of.type(), {of, view.bank.number(step, of.type())});
      };
      // No turn adds more, or less, than this one.
      if (step > 1 && view.steady > 0 && view.counters[0] != number &&
          view.counters[0].type() == number.type()) {
        const Expr most = view.bank.number(step, number.type()) * view.counters[0];
        if (!view.offer(equal(number, most), 1) && !view.offer(atMost(number, most), 1))
          view.offer(atMost(most, number), 1);
      }
      if (step > 1 && view.starts.contains(number))
        view.offer(equal(remainder(number), remainder(view.starts.at(number))), 0);
    }
  }
}

/// Explains each number that moves by the others, if they can.
void fitEquations(LoopView& view, const Exprs& numbers) {
  std::vector<Feature> features;
  for (const Expr number : numbers) {
    Numbers values;
    for (const std::optional<Value>& value : view.column(number)) {
      if (value && value->isSmall()) values.push_back(value->small());
    }
    if (number.type() == view.bank.integer && values.size() == view.sampleCount())
      features.push_back({number, values});
  }
  for (const Feature& target : features) {
    if (const Expr equation = view.moves(target.term) ? equationFor(target, features) : Expr())
      view.offer(equation, 1);
  }
}

bool multiplies(Expr expr) {
  return hasPart(inlined(expr), [](Expr part) {
    return part.is(Op::Multiply) && !part[0].is(Op::Number) && !part[1].is(Op::Number);
  });
}

}  // namespace

void guessNumbers(LoopView& view, const Exprs& terms) {
  Exprs distinct;
  for (const Expr number : numbersOf(view)) {
    const auto repeats = [&](Expr other) {
      if (other.type() != number.type()) return false;
      if (!view.moves(number) && !view.moves(other))
        return view.sampleCount() > 0 && view.column(number) == view.column(other);
      const bool plain = (holds(view.counters, other) && holds(view.limits, number)) ||
                         (holds(view.counters, other) && holds(view.counters, number));
      return view.moves(other) ? relate(view, other, number, plain ? 0 : 1)
                               : relate(view, number, other, 1);
    };
    if (distinct.size() >= kMostNumbers || std::ranges::any_of(distinct, repeats)) continue;
    distinct.push_back(number);
    if (view.moves(number)) bound(view, number);
  }
  Exprs features = joined(distinct, terms);
  Exprs sources = view.goals;
  for (const Turn& turn : view.turns) {
    for (const auto& change : turn.changes) sources.push_back(change.second);
  }
  for (std::size_t i = 0; i < distinct.size() && std::ranges::any_of(sources, multiplies); ++i) {
    for (std::size_t k = 0; k <= i; ++k) {
      if (distinct[i].is(Op::Variable) && distinct[k].is(Op::Variable) &&
          distinct[i].type() == distinct[k].type())
        features.push_back(distinct[k] * distinct[i]);
    }
  }
  fitEquations(view, features);
  for (const Expr target : view.targets) {
    if (target.type()->isReference())
      view.offer(negation(isAllocated(view.bank.oldHeap, target)), 1);
    if (target.has(Kind::Bool)) view.offer(target, 1, true);
    if (target.has(Kind::Bool)) view.offer(negation(target), 1, true);
    if (view.starts.contains(target)) view.offer(equal(target, view.starts.at(target)), 1, true);
    for (std::size_t i = 0;
         target.has(Kind::Data) && i < target.type()->declaration->constructors.size(); ++i)
      view.offer(isBuiltBy(target, i), 1, true);
  }
}

Exprs measuresOf(LoopView& view) {
  Exprs measures;
  const Exprs numbers = numbersOf(view);
  for (const Expr number : numbers) {
    if (!view.moves(number) || !number.has(Kind::Int)) continue;
    measures.push_back(number.is(Op::Size) && number[0].has(Kind::Set) ? number[0] : number);
    for (const Expr other : joined(numbers, literalsFor(number, view))) {
      if (other.type() == number.type() && other != number)
        append(measures, Exprs{simplified(other - number), simplified(number - other),
                               simplified(other + number)});
    }
  }
  std::erase_if(measures, [&](Expr measure) { return !view.falls(measure); });
  std::ranges::stable_sort(measures, {}, [](Expr measure) { return measure->size; });
  for (const Expr target : view.targets) {
    if (target.has(Kind::Data)) measures.push_back(target);
  }
  return measures;
}

}  // namespace cinch::dafny
