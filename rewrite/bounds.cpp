#include "rewrite/bounds.h"

#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

/// Terms are walked as trees, so a larger one counts as unbounded.
constexpr std::uint32_t kLargestTerm = 400;

using Bound = std::optional<mpz_class>;

Bound add(const Bound& a, const Bound& b) {
  return a && b ? Bound(*a + *b) : std::nullopt;
}

Bound scale(const mpz_class& factor, const Bound& bound) {
  return bound ? Bound(factor * *bound) : std::nullopt;
}

bool comparesWithNumeral(Term atom) {
  return atom.isAny(Op::AtMost, Op::Equal) && atom[1].is(Op::Numeral);
}

}  // namespace

void Bounds::Interval::meet(const Interval& other) {
  if (other.low && (!low || *other.low > *low)) low = other.low;
  if (other.high && (!high || *other.high < *high)) high = other.high;
}

void Bounds::assume(Term literal) {
  const Term atom = atomOf(literal);
  if (!comparesWithNumeral(atom)) return;
  const mpz_class& number = atom[1].number();
  const bool positive = atom == literal;
  Interval interval = intervalOf(atom[0]);
  if (atom.is(Op::AtMost)) {
    interval.meet(positive ? Interval{{}, number} : Interval{number + 1, {}});
  } else if (positive) {
    interval = {number, number};
  } else if (interval.low == number) {
    interval.low = number + 1;
  } else if (interval.high == number) {
    interval.high = number - 1;
  }
  intervals_[atom[0]] = interval;
}

Bounds::Interval Bounds::intervalOf(Term term) const {
  Interval interval = term.size() <= kLargestTerm ? intervalFromParts(term) : Interval();
  if (const auto found = intervals_.find(term); found != intervals_.end()) {
    interval.meet(found->second);
  }
  return interval;
}

Bounds::Interval Bounds::intervalFromParts(Term term) const {
  switch (term.op()) {
    case Op::Numeral: return {term.number(), term.number()};
    case Op::Size: return {0, {}};
    case Op::Scale: {
      const Interval inner = intervalOf(term[1]);
      Interval scaled{scale(term[0].number(), inner.low), scale(term[0].number(), inner.high)};
      if (term[0].number() < 0) std::swap(scaled.low, scaled.high);
      return scaled;
    }
    case Op::Add: {
      Interval total{0, 0};
      for (const Term summand : term.arguments()) {
        const Interval part = intervalOf(summand);
        total = {add(total.low, part.low), add(total.high, part.high)};
        if (!total.low && !total.high) break;
      }
      return total;
    }
    case Op::Divide: {
      if (!term[1].is(Op::Numeral) || term[1].number() <= 0) return {};
      const auto [low, high] = intervalOf(term[0]);
      const auto divide = [&](const Bound& bound) {
        return bound ? Bound(euclideanQuotient(*bound, term[1].number())) : std::nullopt;
      };
      return {divide(low), divide(high)};
    }
    case Op::Multiply: {
      const Bound a = intervalOf(term[0]).low;
      const Bound b = intervalOf(term[1]).low;
      return a && b && *a >= 0 && *b >= 0 ? Interval{*a * *b, {}} : Interval();
    }
    default: return {};
  }
}

std::optional<bool> Bounds::decide(Term atom) const {
  if (!comparesWithNumeral(atom)) return std::nullopt;
  const auto [low, high] = intervalOf(atom[0]);
  const mpz_class& number = atom[1].number();
  if (low && *low > number) return false;
  if (atom.is(Op::AtMost)) return high && *high <= number ? std::optional(true) : std::nullopt;
  if (high && *high < number) return false;
  return low == number && high == number ? std::optional(true) : std::nullopt;
}

std::optional<mpz_class> Bounds::valueOf(Term sum) const {
  const auto [low, high] = intervalOf(sum);
  return low == high ? low : std::nullopt;
}

}  // namespace cinch
