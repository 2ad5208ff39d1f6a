// Explains a pattern that is a number: by arithmetic on the pool's terms, or by bounds.
#include <algorithm>
#include <bit>

#include "prover/lemmas/synthesis/explanations.h"
#include "prover/lemmas/synthesis/linear_fit.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxCombined = 12;
constexpr std::size_t kMaxBoundOperands = 3;
constexpr std::size_t kMaxClamped = 40;
constexpr int kFewestNumericRows = 24;

/// An integer term, and its values in the rows where the pattern has one.
struct Feature {
  Term term;
  Numbers values;
};

template <class Operation>
Feature combine(Term term, const Feature& a, const Feature& b, Operation operation) {
  Feature result{term, Numbers(a.values.size())};
  std::ranges::transform(a.values, b.values, result.values.begin(), operation);
  return result;
}

class Features {
 public:
  Features(const TermPool& pool, const Library& library, Samples& samples)
      : rows_(Samples::smallRows(samples.columnOf(pool.pattern()))) {
    const Term pattern = pool.pattern();
    target = {magnitude(pattern), valuesOf(samples.columnOf(pattern))};
    one = {pattern.bank().numeral(1), Numbers(target.values.size(), 1)};
    std::vector<PoolTerm> entries;
    for (const Sort sort : pool.sorts()) {
      if (sort->isNumeric()) append(entries, pool.termsOf(sort));
    }
    // Terms with the pattern's own head are the likeliest parts of its explanation.
    std::ranges::stable_sort(entries, {}, [&](const PoolTerm& entry) {
      return 2 * entry.weight - (entry.term.symbol() == pattern.symbol() ? 1 : 0);
    });
    for (const PoolTerm& entry : entries) {
      const Term term = entry.term;
      if (term.isGround() || term.isAny(Op::Constructor, Op::Add)) continue;
      if (library.isArithmetic(term.symbol()) || terms.size() == pool.parameters().maxFeatures)
        continue;
      const Column& column = samples.columnOf(term);
      if ((Samples::smallRows(column) & rows_) == rows_) {
        terms.push_back({magnitude(term), valuesOf(column)});
      }
    }
  }

  bool enough() const { return std::popcount(rows_) >= kFewestNumericRows; }
  std::span<const Feature> lightest() const {
    return std::span(terms).first(std::min(terms.size(), kMaxCombined));
  }

  /// `feature` where the condition holds, and zero elsewhere.
  Feature masked(const Feature& feature, const Condition& condition) const {
    Feature result{ite(condition.formula, feature.term, feature.term.bank().numeral(0)),
                   feature.values};
    std::size_t i = 0;
    for (std::size_t row = 0; row < kRowCount; ++row) {
      if ((rows_ >> row & 1) != 0 && (condition.rows >> row & 1) == 0) result.values[i] = 0;
      i += rows_ >> row & 1;
    }
    return result;
  }

  /// Constants, the lightest terms, those plus one, and sums of two.
  std::vector<Feature> sums() const {
    std::vector<Feature> all{combine(one.term.bank().numeral(0), one, one, std::minus()), one};
    append(all, lightest());
    for (const Feature& a : lightest()) {
      all.push_back(combine(a.term + 1, a, one, std::plus()));
      all.push_back(combine(a.term + -1, a, one, std::minus()));
      for (const Feature& b : lightest()) {
        if (&b < &a) all.push_back(combine(b.term + a.term, a, b, std::plus()));
        if (&b != &a) all.push_back(combine(a.term - b.term, a, b, std::minus()));
      }
    }
    std::ranges::stable_sort(all, {},
                             [](const Feature& feature) { return feature.term.is(Op::Add); });
    return all;
  }

  Feature target;
  Feature one;
  std::vector<Feature> terms;

 private:
  Numbers valuesOf(const Column& column) const {
    Numbers numbers;
    for (std::size_t row = 0; row < kRowCount; ++row) {
      if ((rows_ >> row & 1) != 0) numbers.push_back(column.values.at(row).number());
    }
    return numbers;
  }

  Rows rows_;
};

/// Fits with the constant and each group of features in turn.
Term fitLinear(const Features& features, std::initializer_list<std::span<const Feature>> groups) {
  LinearFit fit(features.target.term, features.target.values);
  if (const auto equation = fit.add(features.one.term, features.one.values)) return *equation;
  for (const auto& group : groups) {
    for (const Feature& feature : group) {
      if (const auto equation = fit.add(feature.term, feature.values)) return *equation;
    }
  }
  return {};
}

/// Whether one integer variable lies in the range that another counts through.
std::vector<Feature> rangesOf(const TermPool& pool, const Features& features, Samples& samples) {
  std::vector<Feature> ranges;
  Terms integers = pool.counts() ? pool.variables() : Terms();
  std::erase_if(integers, [](Term variable) { return !variable.sort()->isInt(); });
  for (const Term end : integers) {
    for (const Term index : integers) {
      if (index == end || !holds(pool.pattern().arguments(), end)) continue;
      const Term inside = both(atMost(end.bank().numeral(0), index), lessThan(index, end));
      ranges.push_back(features.masked(features.one, {inside, samples.columnOf(inside).truth, 0}));
    }
  }
  return ranges;
}

/// For a value that is clamped from both sides.
std::vector<Feature> withMinima(std::vector<Feature> sums) {
  const std::size_t count = std::min(sums.size(), kMaxClamped);
  for (std::size_t i = 2; i < count; ++i) {
    for (std::size_t j = 2; j < i && !sums[j].term.is(Op::Add); ++j) {
      sums.push_back(
          combine(minimum(sums[j].term, sums[i].term), sums[j], sums[i], std::ranges::min));
    }
  }
  return sums;
}

/// The candidates that never pass the target on one side, and the rows where each meets it.
std::vector<std::pair<const Feature*, Rows>> boundsAmong(const std::vector<Feature>& candidates,
                                                         const Feature& target, bool lower) {
  std::vector<std::pair<const Feature*, Rows>> bounds;
  for (const Feature& candidate : candidates) {
    Rows tight = 0;
    bool bound = true;
    for (std::size_t i = 0; bound && i < target.values.size(); ++i) {
      bound =
          lower ? candidate.values[i] <= target.values[i] : candidate.values[i] >= target.values[i];
      tight |= Rows{candidate.values[i] == target.values[i]} << i;
    }
    if (bound && tight != 0) bounds.emplace_back(&candidate, tight);
  }
  return bounds;
}

/// Greedily picks the bounds that meet the target in the most rows. Returns the rows left over.
Rows tightest(const std::vector<Feature>& candidates, const Feature& target, bool lower,
              std::size_t limit, Terms& picked) {
  const auto bounds = boundsAmong(candidates, target, lower);
  Rows left = target.values.size() == kRowCount ? kAllRows : (Rows{1} << target.values.size()) - 1;
  while (left != 0 && !bounds.empty() && picked.size() < limit) {
    const auto best = std::ranges::max_element(
        bounds, {}, [&](const auto& bound) { return std::popcount(bound.second & left); });
    if ((best->second & left) == 0) break;
    picked.push_back(best->first->term);
    left &= ~best->second;
  }
  return left;
}

/// The target as the maximum of some lower bounds, or the minimum of upper ones; or null.
Term fitExtreme(const Features& features, const std::vector<Feature>& bounds, bool lower) {
  Terms operands;
  if (tightest(bounds, features.target, lower, kMaxBoundOperands, operands) != 0) return {};
  Term extreme = operands.front();
  for (const Term operand : std::span(operands).subspan(1)) {
    extreme = lower ? maximum(extreme, operand) : minimum(extreme, operand);
  }
  return equal(features.target.term, extreme);
}

}  // namespace

Terms explainByArithmetic(const TermPool& pool, const std::vector<Condition>& conditions,
                          const Library& library, Samples& samples) {
  const Features features(pool, library, samples);
  if (!features.enough()) return {};
  Terms results;
  const auto offer = [&](Term equation) {
    if (equation &&
        (!equation[1].is(Op::Add) || equation[1].arity() <= pool.parameters().maxSummands)) {
      addNew(results, equation);
    }
  };
  offer(fitLinear(features, {features.terms}));

  const std::size_t most = pool.parameters().maxIndicators;
  std::vector<Feature> indicators;
  for (std::size_t i = 0; i < conditions.size() && indicators.size() < most; i += 2) {
    indicators.push_back(features.masked(features.one, conditions[i]));
  }
  offer(fitLinear(features, {features.lightest(), indicators}));

  offer(fitLinear(features, {features.lightest(), rangesOf(pool, features, samples)}));
  std::vector<Feature> products;
  for (const Feature& a : features.lightest()) {
    for (const Feature& b : features.lightest()) {
      if (&b <= &a) products.push_back(combine(b.term * a.term, a, b, std::multiplies()));
    }
  }
  offer(fitLinear(features, {features.lightest(), products}));

  const std::vector<Feature> sums = features.sums();
  for (const auto& [nested, lower] :
       {std::pair(false, true), std::pair(false, false), std::pair(true, true)}) {
    offer(fitExtreme(features, nested ? withMinima(sums) : sums, lower));
  }

  // Linear on each side of one condition, or off by one where two conditions meet.
  const auto few = features.lightest().first(std::min<std::size_t>(features.terms.size(), 6));
  for (std::size_t i = 0; i < std::min(conditions.size(), 2 * most) && results.size() < 4; i += 2) {
    std::vector<Feature> pieces{features.masked(features.one, conditions[i])};
    for (const Feature& feature : few) pieces.push_back(features.masked(feature, conditions[i]));
    for (std::size_t j = 0; j < std::min(conditions.size(), most); j += 2) {
      const Condition joint{both(conditions[i].formula, conditions[j].formula),
                            conditions[i].rows & conditions[j].rows, 0};
      if (j != i) pieces.push_back(features.masked(features.one, joint));
    }
    offer(fitLinear(features, {few, pieces}));
  }
  std::ranges::stable_sort(results, {}, [](Term equation) {
    return std::pair(isNonlinear({&equation, 1}), equation.size());
  });
  return results;
}

Terms monotonicityOf(Term pattern) {
  Terms laws;
  const auto isLeaf = [](Term argument) { return argument.arity() == 0; };
  if (!pattern.sort()->isInt() || !std::ranges::all_of(pattern.arguments(), isLeaf)) return laws;
  for (const Term variable : variablesOf(pattern)) {
    if (!variable.sort()->isInt()) continue;
    const Term larger = pattern.bank().newVariable("x", variable.sort());
    laws.insert(laws.begin(), implies(atMost(variable, larger),
                                      atMost(pattern, replace(pattern, variable, larger))));
  }
  return laws;
}

Terms boundsOf(const TermPool& pool, const Library& library, Samples& samples) {
  const Features features(pool, library, samples);
  if (!features.enough()) return {};
  const Term target = features.target.term;
  std::vector<Feature> candidates = features.sums();
  Terms results;
  for (const bool lower : {true, false}) {
    Terms bounds;
    tightest(candidates, features.target, lower, pool.parameters().maxBounds, bounds);
    const Term zero = target.bank().numeral(0);
    if (lower && std::ranges::min(features.target.values) >= 0) addNew(bounds, zero);
    for (const Term bound : bounds) {
      // That a compound term is not negative follows from its head, if at all.
      const bool compound = target.is(Op::Size) || target.size() > target.arity() + 1;
      if (bound != zero || !compound) {
        results.push_back(lower ? atMost(bound, target) : atMost(target, bound));
      }
    }
  }
  return results;
}

}  // namespace cinch
