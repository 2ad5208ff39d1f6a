// Quantifiers and comprehensions. Their variables run through what the range bounds them to. With
// no bound they get some likely values, and a result that needed all values is a guess.
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/running/evaluator.h"

namespace cinch::dafny {
namespace {

constexpr std::int64_t kMostPoints = 2000;
/// An integer with no bound gets so many values beyond its other bound, or on each side of zero.
constexpr std::int64_t kGuessedPoints = 14;

/// What holds at each point that matters.
Exprs rangeOf(Expr binder) {
  const Expr range = withPredicatesOpened(binder[0]);
  return conjunctsOf(binder.is(Op::Forall) ? negation(range) : range);
}

}  // namespace

const std::vector<Evaluator::Domain>& Evaluator::domainsOf(Expr binder) {
  const auto [entry, added] = domains_.try_emplace(binder, binder->bound.size());
  std::vector<Domain>& domains = entry->second;
  const Exprs& all = binder->bound;
  // From the last, so that `i < j < n` gives `i` the bound of `j`.
  for (std::size_t i = added ? all.size() : 0; i-- > 0;) {
    const Exprs unset(all.begin() + static_cast<std::ptrdiff_t>(i), all.end());
    for (const Expr test :
         partsWhere({binder[0]}, [&](Expr part) { return part.is(Op::In) && part[0] == all[i]; })) {
      if (isOver(test[1], binder->free))
        domains[i].likely.push_back(test[1].has(Kind::Map) ? keysOf(test[1]) : test[1]);
    }
    for (const Expr fact : rangeOf(binder)) {
      if (fact.is(Op::In) && fact[0] == all[i] && !mentionsAny(fact[1], unset))
        domains[i].collections.push_back(fact[1].has(Kind::Map) ? keysOf(fact[1]) : fact[1]);
      for (std::size_t side = 0; fact.is(Op::Equal) && side < 2; ++side) {
        if (fact[side] == all[i] && !mentionsAny(fact[1 - side], unset))
          domains[i].values.push_back(fact[1 - side]);
      }
      const std::optional<Bound> bound = boundIn(fact, all[i]);
      if (!bound) continue;
      const auto ends = bound->upper ? &Domain::highs : &Domain::lows;
      if (!mentionsAny(bound->end, unset)) (domains[i].*ends).push_back(bound->end);
      for (std::size_t later = i + 1; later < all.size(); ++later) {
        const std::optional<long> gap = offsetBetween(bound->end, all[later]);
        for (const Expr end : gap ? domains[later].*ends : Exprs()) {
          if (!mentionsAny(end, unset)) (domains[i].*ends).push_back(end + *gap);
        }
      }
    }
  }
  return domains;
}

Values Evaluator::pointsIn(const Domain& domain, Type type, bool& complete) {
  // A bound may be well formed only where the rest of the range holds.
  const auto known = [&](const Exprs& exprs) {
    Values values;
    for (const Expr expr : exprs) {
      Value value = (*this)(expr);
      if (std::exchange(fault, Fault::None) == Fault::None) values.push_back(std::move(value));
    }
    return values;
  };
  if (const Values values = known(domain.values); !values.empty()) return {values[0]};
  if (const Values collections = known(domain.collections); !collections.empty())
    return Value::sorted(collections[0].items(), false).items();
  if (type->is(Kind::Bool)) return {0, 1};
  const Values lows = known(domain.lows);
  const Values highs = known(domain.highs);
  if (lows.empty() && highs.empty() && !domain.likely.empty()) {
    complete = false;
    Values members;
    for (const Value& collection : known(domain.likely)) append(members, collection.items());
    return Value::sorted(std::move(members), false).items();
  }
  const Value low = !lows.empty() ? *std::max_element(lows.begin(), lows.end())
                                  : Value(type->is(Kind::Char) ? 'a' : -kGuessedPoints);
  const Value high = !highs.empty() ? *std::min_element(highs.begin(), highs.end())
                                    : Value::of(low.number() + 2 * kGuessedPoints);
  complete =
      complete && !lows.empty() && !highs.empty() && high.number() - low.number() <= kMostPoints;
  if (!type->isNumber()) fail(Fault::Unknown);
  Values points;
  for (Value point = low; point < high && std::ssize(points) < kMostPoints;) {
    points.push_back(point);
    point = point.isSmall() && high.isSmall() ? Value(point.small() + 1)
                                              : Value::of(point.number() + 1);
  }
  return points;
}

bool Evaluator::forEachPoint(Expr binder, const std::function<bool()>& action) {
  const std::vector<Domain>& domains = domainsOf(binder);
  bool complete = true;
  const std::function<bool(std::size_t)> from = [&](std::size_t i) {
    if (fault != Fault::None || i == domains.size()) return fault == Fault::None && action();
    const Expr variable = binder->bound[i];
    const Value outer = (*this)[variable];
    const bool all = std::ranges::all_of(pointsIn(domains[i], variable.type(), complete),
                                         [&](const Value& point) {
                                           (*this)[variable] = point;
                                           return from(i + 1);
                                         });
    (*this)[variable] = outer;
    return all;
  };
  from(0);
  return complete;
}

Value Evaluator::bound(Expr binder) {
  Values items;
  if (binder.is(Op::Lambda)) {
    for (const Expr variable : binder->free) items.push_back((*this)[variable]);
    return {0, std::move(items), binder};
  }
  bool settled = false;
  const bool complete = forEachPoint(binder, [&] {
    const bool within = (*this)(binder[0]).small() != 0;
    if (within && binder->operands.size() > 1) {
      const Value term = (*this)(binder[1]);
      items.push_back(binder.is(Op::MapOf) ? Value::list({(*this)[binder->bound[0]], term}) : term);
    }
    settled = binder.is(Op::Forall) ? !within : within && binder.isAny(Op::Exists, Op::Choose);
    return !settled;
  });
  // Which value a function chooses is not known.
  guessed = guessed || (!settled && !complete) || binder.is(Op::Choose);
  if (binder.isAny(Op::Forall, Op::Exists)) return settled == binder.is(Op::Exists) ? 1 : 0;
  if (binder.is(Op::Choose)) return settled ? items[0] : fail(Fault::Unknown, binder);
  return Value::sorted(std::move(items), false);
}

}  // namespace cinch::dafny
