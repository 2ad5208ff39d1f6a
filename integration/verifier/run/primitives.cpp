#include "integration/verifier/run/primitives.h"

#include <algorithm>
#include <cmath>

namespace cinch::verifier {
namespace {

template <class Ordered>
Ordering orderingOf(const Ordered& a, const Ordered& b) {
  if (a == b) return Ordering::Equal;
  return a < b ? Ordering::Less : Ordering::Greater;
}

Ordering orderingOf(double a, double b, bool total) {
  if (!std::isnan(a) && !std::isnan(b)) return orderingOf(a, b);
  return total ? orderingOf(std::isnan(b), std::isnan(a)) : Ordering::Unordered;
}

}  // namespace

std::optional<mpz_class> calculate(Operation operation, const mpz_class& a, const mpz_class& b) {
  if (mpz_sizeinbase(a.get_mpz_t(), 2) + mpz_sizeinbase(b.get_mpz_t(), 2) > kMostBits) return {};
  switch (operation) {
    case Operation::Add: return a + b;
    case Operation::Subtract: return a - b;
    case Operation::Multiply: return a * b;
    case Operation::BitAnd: return a & b;
    case Operation::BitOr: return a | b;
    case Operation::BitXor: return a ^ b;
    case Operation::Divide:
    case Operation::Remainder:
      if (b == 0) return {};
      return operation == Operation::Divide ? mpz_class(a / b) : mpz_class(a % b);
    default:
      if (b < 0 || b > kMostBits) return {};
      return operation == Operation::ShiftLeft ? mpz_class(a << b.get_ui())
                                               : mpz_class(a >> b.get_ui());
  }
}

std::optional<std::int64_t> calculate(Operation operation, std::int64_t a, std::int64_t b) {
  std::int64_t result = 0;
  const auto unless = [&](bool overflows) {
    return overflows ? std::nullopt : std::optional(result);
  };
  switch (operation) {
    case Operation::Add: return unless(__builtin_add_overflow(a, b, &result));
    case Operation::Subtract: return unless(__builtin_sub_overflow(a, b, &result));
    case Operation::Multiply: return unless(__builtin_mul_overflow(a, b, &result));
    case Operation::Divide: return b > 0 ? std::optional(a / b) : std::nullopt;
    case Operation::Remainder: return b > 0 ? std::optional(a % b) : std::nullopt;
    default: return std::nullopt;
  }
}

mpq_class calculate(Operation operation, const mpq_class& a, const mpq_class& b) {
  if (operation == Operation::Add) return a + b;
  if (operation == Operation::Subtract) return a - b;
  return operation == Operation::Multiply ? mpq_class(a * b) : mpq_class(a / b);
}

mpz_class wrapped(const mpz_class& number, const mpz_class& range) {
  const mpz_class rest = (number + range) % (2 * range);
  return rest < 0 ? mpz_class(rest + range) : mpz_class(rest - range);
}

bool precedes(Type type, std::size_t first, std::size_t second) {
  const auto rank = [&](std::size_t i) {
    return std::pair(!type->constructors[i].fields.empty(), i);
  };
  return rank(first) < rank(second);
}

Ordering Comparison::operator()(Value a, Value b, Type type) {
  struct Pair {
    Value a, b;
    Type type;
  };
  for (std::vector<Pair> waiting;; waiting.pop_back()) {
    if (--steps < 0) return Ordering::Endless;
    const auto expect = [&](std::size_t i, Type part) { waiting.push_back({a[i], b[i], part}); };
    Ordering ordering = Ordering::Equal;
    const bool shared = reflexive && a.object == b.object && a.number == b.number;
    switch (shared ? Kind::Bool : type->kind) {
      case Kind::Bool: ordering = orderingOf(a.number, b.number); break;
      case Kind::Fraction: ordering = orderingOf(a.fraction(), b.fraction()); break;
      case Kind::Function: {
        const bool given = a.closure().function == nullptr || b.closure().function == nullptr;
        return !total || (given && a.object != b.object) ? Ordering::Functional
                                                         : Ordering::MaybeIdentical;
      }
      case Kind::Float: ordering = orderingOf(a.real(), b.real(), total); break;
      case Kind::String: ordering = orderingOf(a.text(), b.text()); break;
      case Kind::Cell: expect(0, type->element()); break;
      case Kind::List:
      case Kind::Array:
        if (a.number != b.number) return orderingOf(a.number, b.number);
        for (std::size_t i = a.number; i-- > 0; --steps) expect(i, type->element());
        break;
      case Kind::Data: {
        if (a.number != b.number && type == exception) return Ordering::Unequal;
        if (a.number != b.number) {
          return precedes(type, a.number, b.number) ? Ordering::Less : Ordering::Greater;
        }
        const Types& fields = type->constructors[a.number].fields;
        for (std::size_t i = fields.size(); i-- > 0;) expect(i, fields[i]);
        break;
      }
      default:
        ordering = a.isSmall() && b.isSmall() ? orderingOf(a.number, b.number)
                                              : orderingOf(a.integer(), b.integer());
    }
    if (ordering != Ordering::Equal || waiting.empty()) return ordering;
    std::tie(a, b, type) = std::tie(waiting.back().a, waiting.back().b, waiting.back().type);
  }
}

std::optional<bool> areIdentical(Value a, Value b, Type type) {
  if (type->kind <= Kind::Char) return a.integer() == b.integer();
  if (type->isMutable()) return a.object == b.object;
  if (!type->is(Kind::Data)) return std::nullopt;
  if (a.number != b.number) return false;
  const auto isCell = [](Type field) { return field->is(Kind::Cell); };
  const Types& fields = type->constructors[a.number].fields;
  if (fields.empty() || std::ranges::any_of(fields, isCell)) return a.object == b.object;
  return std::nullopt;
}

}  // namespace cinch::verifier
