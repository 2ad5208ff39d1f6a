#include "integration/verifier/engines/symbolic/terms.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "integration/verifier/run/primitives.h"

namespace cinch::verifier::symbolic {
namespace {

constexpr int kWidestShift = 64;

z3::expr numeral(const z3::expr& sibling, const mpz_class& value) {
  return verifier::numeral(sibling.ctx(), value);
}

/// As a term and a constant that is added to it.
std::pair<z3::expr, mpz_class> withOffset(const z3::expr& term) {
  if (term.decl().decl_kind() != Z3_OP_ADD || !term.arg(1).is_numeral()) return {term, 0};
  return {term.arg(0), numberIn(term.arg(1)).value()};
}

z3::expr shifted(const z3::expr& term, const mpz_class& by) {
  const auto [rest, offset] = withOffset(term);
  return offset + by == 0 ? rest : rest + numeral(term, offset + by);
}

z3::expr scaled(const z3::expr& term, const mpz_class& factor) {
  if (factor == 0) return numeral(term, 0);
  return factor == 1 ? term : numeral(term, factor) * term;
}

/// Z3's quotient is rounded so that the remainder is never negative.
z3::expr cutTowardsZero(Operation operation, const z3::expr& a, const z3::expr& b) {
  const auto of = [&](const z3::expr& dividend) {
    return operation == Operation::Divide ? dividend / b : z3::mod(dividend, b);
  };
  if (const std::optional<mpz_class> known = numberIn(a)) {
    return *known >= 0 ? of(a) : -of(numeral(a, -*known));
  }
  return z3::ite(a >= 0, of(a), -of(-a));
}

}  // namespace

Sorts sortsOf(const Exprs& terms) {
  Sorts sorts;
  for (const z3::expr& term : terms) sorts.push_back(term.get_sort());
  return sorts;
}

bool areSame(const Exprs& a, const Exprs& b) {
  return std::ranges::equal(a, b, {}, &z3::expr::id, &z3::expr::id);
}

Exprs subtermsOf(Exprs waiting) {
  Exprs found;
  std::unordered_set<unsigned> seen;
  while (!waiting.empty()) {
    z3::expr term = std::move(waiting.back());
    waiting.pop_back();
    if (!seen.insert(term.id()).second) continue;
    for (unsigned i = 0; i < term.num_args(); ++i) waiting.push_back(term.arg(i));
    found.push_back(std::move(term));
  }
  return found;
}

std::optional<mpz_class> numberIn(const z3::expr& term) {
  if (!term.is_numeral()) return std::nullopt;
  return mpz_class(Z3_get_numeral_string(term.ctx(), term));
}

z3::expr equality(const z3::expr& a, const z3::expr& b) {
  if (z3::eq(a, b) || (a.is_numeral() && b.is_numeral())) return a.ctx().bool_val(z3::eq(a, b));
  if (b.is_true() || b.is_false()) return b.is_true() ? a : negated(a);
  return a.is_true() || a.is_false() ? equality(b, a) : a == b;
}

z3::expr below(const z3::expr& a, const z3::expr& b) {
  if (a.is_bool()) return both(negated(a), b);
  if (a.is_numeral() && b.is_numeral()) return a.ctx().bool_val(numberIn(a) < numberIn(b));
  return z3::eq(a, b) ? a.ctx().bool_val(false) : a < b;
}

std::optional<z3::expr> arithmeticTerm(Operation operation, const z3::expr& a, const z3::expr& b) {
  const std::optional<mpz_class> left = numberIn(a);
  const std::optional<mpz_class> right = numberIn(b);
  if (left && right) {
    const std::optional<mpz_class> result = calculate(operation, *left, *right);
    return result ? std::optional(numeral(a, *result)) : std::nullopt;
  }
  const bool commutes = operation == Operation::Add || operation == Operation::Multiply ||
                        operation == Operation::BitAnd;
  if (left && commutes) return arithmeticTerm(operation, b, a);
  switch (operation) {
    case Operation::Add: return right ? shifted(a, *right) : a + b;
    case Operation::Subtract: return right ? shifted(a, -*right) : a - b;
    case Operation::Multiply: return right ? scaled(a, *right) : a * b;
    case Operation::Divide:
    case Operation::Remainder: return cutTowardsZero(operation, a, b);
    case Operation::BitAnd:
      if (!right || mpz_popcount(mpz_class(*right + 1).get_mpz_t()) != 1) return std::nullopt;
      return z3::mod(a, numeral(a, *right + 1));
    case Operation::ShiftLeft:
    case Operation::ShiftRight: {
      if (!right || *right < 0 || *right > kWidestShift) return std::nullopt;
      const mpz_class power = mpz_class(1) << right->get_ui();
      return operation == Operation::ShiftLeft ? scaled(a, power) : a / numeral(a, power);
    }
    default: return std::nullopt;
  }
}

z3::expr wrappedTerm(const z3::expr& number, const mpz_class& range, bool near) {
  if (const std::optional<mpz_class> known = numberIn(number))
    return numeral(number, wrapped(*known, range));
  const z3::expr high = number >= numeral(number, range);
  const z3::expr low = number < numeral(number, -range);
  if (near)
    return z3::ite(high, shifted(number, -2 * range),
                   z3::ite(low, shifted(number, 2 * range), number));
  return z3::ite(high || low,
                 shifted(z3::mod(shifted(number, range), numeral(number, 2 * range)), -range),
                 number);
}

z3::expr Vocabulary::variable(const std::string& label, const z3::sort& sort) {
  const z3::expr made = context_.constant(nameFor(label).c_str(), sort);
  ages_.emplace(made.id(), variables_.size());
  labels_.push_back(label);
  return variables_.emplace_back(made);
}

void Vocabulary::label(const z3::expr& term, const std::string& name) {
  if (!isVariable(term) || !labelOf(term).ends_with(kNameless)) return;
  std::string& own = labels_[ageOf(term)];
  const std::size_t start = own.size() - 1;
  if (start == 0 || own[start - 1] == ' ') own.replace(start, 1, name);
}

Exprs Vocabulary::variablesIn(const Exprs& terms) const {
  Exprs found = subtermsOf(terms);
  std::erase_if(found, [&](const z3::expr& term) { return !isVariable(term); });
  std::ranges::sort(found, {}, [&](const z3::expr& variable) { return ageOf(variable); });
  return found;
}

Exprs Vocabulary::boundsIn(const Exprs& terms) const {
  Exprs facts;
  for (const z3::expr& variable : variablesIn(terms)) {
    if (bounds_.contains(variable.id())) facts.push_back(bounds_.at(variable.id()));
  }
  return facts;
}

std::string Vocabulary::nameFor(const std::string& label) {
  std::string name;
  for (const char c : label) name += std::isalnum(static_cast<unsigned char>(c)) != 0 ? c : '_';
  if (name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0) name = "v" + name;
  return name + "." + std::to_string(++uses_[name]);
}

Sorts Vocabulary::sortsOfPlain(Type type) const {
  const z3::sort integer = context_.int_sort();
  if (type->is(Kind::Float)) return {integer, context_.bool_sort()};
  if (type->is(Kind::String)) return {integer, integer};
  return {type->is(Kind::Bool) ? context_.bool_sort() : integer};
}

Exprs Vocabulary::termsOf(const Datum& plain) {
  if (plain.type->is(Kind::Bool)) return {truth(plain.number != 0)};
  if (plain.type->is(Kind::Float)) {
    const std::int64_t rank = std::isnan(plain.real) ? 0 : Value::of(std::abs(plain.real)).number;
    return {number(plain.real < 0 ? -rank : rank), truth(std::isnan(plain.real))};
  }
  if (!plain.type->is(Kind::String)) return {number(plain.number)};
  const auto [entry, added] = textNumbers_.emplace(plain.text, texts_.size());
  if (added) texts_.push_back(plain.text);
  return {number(entry->second), number(plain.text.size())};
}

const std::string* Vocabulary::textOf(const Exprs& string) const {
  const std::optional<mpz_class> position = numberIn(string[0]);
  if (!position || *position < 0 || *position >= texts_.size()) return nullptr;
  const std::string& text = texts_[position->get_ui()];
  return numberIn(string[1]) == mpz_class(text.size()) ? &text : nullptr;
}

double floatOfRank(const mpz_class& rank) {
  const mpz_class size = std::min(mpz_class(abs(rank)), mpz_class(Value::of(HUGE_VAL).number));
  return std::copysign(Value{size.get_si()}.real(), sgn(rank));
}

}  // namespace cinch::verifier::symbolic
