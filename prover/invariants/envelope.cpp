#include "prover/invariants/envelope.h"

#include <algorithm>
#include <numeric>

namespace cinch {
namespace {

/// A number beyond this is taken as unknown in a form, so that no sum overflows.
constexpr std::int64_t kLargestInAForm = std::int64_t{1} << 44;
constexpr int kMostMoves = 2;
constexpr std::int64_t kLargestStride = 64;

Value valueOfForm(const Vocabulary::Form& form, const Values& state) {
  std::int64_t total = 0;
  for (const auto& [number, coefficient] : form) {
    const Value value = state[number];
    if (!value.isSmall() || std::abs(value.number()) > kLargestInAForm) return Value::stuck();
    total += coefficient * value.number();
  }
  return Value::small(total);
}

/// Gives up one equation, and mends the others with it, so that all hold of `point` too. The one to
/// go is the first that fails, so each still explains its last number by earlier ones.
void admitPoint(std::vector<Residues>& equations, const Residues& point) {
  const auto fails = [&](const Residues& equation) { return dotProduct(equation, point) != 0; };
  const auto first = std::ranges::find_if(equations, fails);
  if (first == equations.end()) return;
  const std::uint64_t scale = inverseOf(dotProduct(*first, point));
  for (Residues& later : std::span(first + 1, equations.end())) {
    subtractMultiple(later, times(dotProduct(later, point), scale), *first);
  }
  equations.erase(first);
}

}  // namespace

Envelope::Envelope(Vocabulary vocabulary)
    : vocabulary_(std::move(vocabulary)), parts_(vocabulary_.regions.size()) {}

void Envelope::include(const Values& state, Origin origin) {
  const std::size_t count = vocabulary_.numbers.size();
  // An unknown number is a further point, which lies in that direction.
  std::vector<Residues> points{Residues(count)};
  for (std::size_t i = 0; i < count; ++i) {
    if (state[i].isSmall()) {
      points.front()[i] = residueOf(state[i].number());
    } else {
      points.emplace_back(count)[i] = 1;
    }
  }
  Values forms;
  for (const Vocabulary::Form& form : vocabulary_.forms) forms.push_back(valueOfForm(form, state));
  for (std::size_t region = 0; region < parts_.size(); ++region) {
    if (std::ranges::any_of(vocabulary_.regions[region], [&](const auto& literal) {
          return state[count + literal.first] == Value::truth(!literal.second);
        })) {
      continue;
    }
    Part& part = parts_[region];
    if (part.empty) start(part, state, forms);
    for (const Residues& point : points) admitPoint(part.equations, point);
    for (std::size_t i = 0; i < forms.size(); ++i) widen(part.ranges[i], i, forms[i], origin);
    for (std::size_t i = 0; i < part.truths.size(); ++i) {
      if (part.truths[i] != state[count + i]) part.truths[i] = Value::stuck();
    }
  }
}

void Envelope::start(Part& part, const Values& state, const Values& forms) const {
  part.empty = false;
  for (std::size_t i = 0; i < vocabulary_.numbers.size(); ++i) {
    part.equations.emplace_back(i + 1)[i] = 1;
  }
  for (const Value value : forms) {
    const std::int64_t first = value.isSmall() ? value.number() : 0;
    part.ranges.push_back({first, 0, {{{first}, {-first}}}});
  }
  part.truths.assign(state.begin() + std::ssize(vocabulary_.numbers), state.end());
}

void Envelope::widen(Range& range, std::size_t form, Value value, Origin origin) const {
  if (!value.isSmall()) {
    range = {0, 1, {}};
    return;
  }
  if (range.stride != 1) range.stride = std::gcd(range.stride, value.number() - range.first);
  for (std::size_t side = 0; side < 2; ++side) {
    Bound& bound = range.bounds.at(side);
    const std::int64_t reached = side == 0 ? value.number() : -value.number();
    if (!bound.limit || reached <= *bound.limit) continue;
    const auto next = std::ranges::lower_bound(vocabulary_.thresholds, reached);
    const bool fits =
        next != vocabulary_.thresholds.end() && (form < vocabulary_.prominent || *next <= 1);
    if (origin == Origin::Inferred) ++bound.moves;
    // The last bound to be given up is the one at zero.
    const auto sign = reached <= 0 ? std::optional<std::int64_t>(0) : std::nullopt;
    bound.limit = fits && bound.moves <= kMostMoves ? std::optional(*next) : sign;
  }
}

/// Unless a number is constant, it is best explained as an earlier one plus a constant.
std::optional<Term> Envelope::offsetOf(std::size_t number, const Part& part) const {
  for (std::size_t i = 0; i < part.ranges.size(); ++i) {
    const Vocabulary::Form& form = vocabulary_.forms[i];
    if (part.ranges[i].stride != 0 || form.back().first != number) continue;
    if (form.size() == 1) break;
    if (form.size() == 2 && form[0].second == 1 && form[1].second == -1) {
      return equal(vocabulary_.numbers[number],
                   vocabulary_.numbers[form[0].first] + -part.ranges[i].first);
    }
  }
  return std::nullopt;
}

Terms Envelope::factsOf(const Part& part, bool whole) const {
  const Terms& numbers = vocabulary_.numbers;
  TermBank& bank = numbers.front().bank();
  if (part.empty) return {bank.truth(false)};
  Terms facts;
  // An equation that gives a product says nothing new if another gives one of its factors.
  Terms explained;
  std::vector<bool> aliases(numbers.size());
  for (const Equation& equation : part.equations) {
    const std::size_t last = equation.size() - 1;
    const auto isFactor = [&](Term factor) { return occursIn(factor, numbers[last]); };
    if (numbers[last].is(Op::Multiply) && std::ranges::any_of(explained, isFactor)) continue;
    std::optional<Term> formula = offsetOf(last, part);
    if (!formula) formula = equationFor(numbers[last], numbers, std::span(equation).first(last));
    if (!formula) continue;
    facts.push_back(*formula);
    explained.push_back(numbers[last]);
    aliases[last] = (*formula)[0] == numbers[last] &&
                    ((*formula)[1].isValue() || holds(numbers, (*formula)[1]));
  }
  for (std::size_t i = 0; i < part.ranges.size(); ++i) {
    const Range& range = part.ranges[i];
    const Vocabulary::Form& form = vocabulary_.forms[i];
    const auto isAlias = [&](const auto& entry) { return aliases[entry.first]; };
    if (range.stride == 0 || (i >= vocabulary_.prominent && std::ranges::any_of(form, isAlias))) {
      continue;
    }
    const Term term = vocabulary_.termOf(form);
    if (const auto limit = range.bounds[0].limit)
      facts.push_back(atMost(term, bank.numeral(*limit)));
    if (const auto limit = range.bounds[1].limit)
      facts.push_back(atMost(bank.numeral(-*limit), term));
    if (range.stride > 1 && range.stride <= kLargestStride &&
        (form.size() == 1 || (whole && vocabulary_.regions.size() > 1))) {
      facts.push_back(
          equal(bank.make(Op::Modulo, {term, bank.numeral(range.stride)}),
                bank.numeral((range.first % range.stride + range.stride) % range.stride)));
    }
  }
  for (std::size_t i = 0; i < part.truths.size(); ++i) {
    const Term atom = vocabulary_.atoms[i];
    if (part.truths[i].isSmall()) facts.push_back(part.truths[i].isTrue() ? atom : negation(atom));
  }
  return facts;
}

Terms Envelope::conjuncts() const {
  Terms all;
  std::vector<TermSet> facts(parts_.size());
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const Vocabulary::Region& region = vocabulary_.regions[i];
    std::vector<std::size_t> around;
    for (std::size_t j = 0; j < i; ++j) {
      const auto shared = [&](const auto& literal) { return holds(region, literal); };
      if (std::ranges::all_of(vocabulary_.regions[j], shared)) around.push_back(j);
    }
    // Where a condition is settled, the region is empty or is one of those around it.
    if (std::ranges::any_of(around, [&](std::size_t j) {
          return parts_[j].empty || std::ranges::any_of(region, [&](const auto& literal) {
                   return !holds(vocabulary_.regions[j], literal) &&
                          parts_[j].truths[literal.first].isSmall();
                 });
        })) {
      continue;
    }
    const Terms conditions = vocabulary_.conditionsOf(region);
    for (const Term fact : factsOf(parts_[i], i == 0)) {
      const auto knows = [&](std::size_t j) { return facts[j].contains(fact); };
      if (facts[i].insert(fact).second && !holds(conditions, fact) &&
          std::ranges::none_of(around, knows)) {
        all.push_back(implies(conditions, fact));
      }
    }
  }
  return all;
}

}  // namespace cinch
