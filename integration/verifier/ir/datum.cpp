#include "integration/verifier/ir/datum.h"

#include <algorithm>

namespace cinch::verifier {
namespace {

std::optional<Datum> simplestOutside(Type type, Types& around) {
  if (type->is(Kind::Char)) return Datum{type, 'a'};
  if (type->is(Kind::Fraction)) return numberOf(type, 0);
  if (type->isPlain() || type->is(Kind::List) || type->is(Kind::Array)) return Datum{type};
  if (std::ranges::count(around, type) > 0) return std::nullopt;
  const auto withParts = [&](std::size_t number, const Types& types) -> std::optional<Datum> {
    Datum datum{type, number};
    for (const Type part : types) {
      around.push_back(type);
      std::optional<Datum> simplest = simplestOutside(part, around);
      around.pop_back();
      if (!simplest) return std::nullopt;
      datum.parts.push_back(std::move(*simplest));
    }
    return datum;
  };
  if (!type->is(Kind::Data)) return withParts(0, {type->result()});
  const auto& all = type->constructors;
  const auto bare = std::ranges::find_if(
      all, [](const Constructor& own) { return !own.excluded && own.fields.empty(); });
  if (bare != all.end()) return Datum{type, bare - all.begin()};
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].excluded) continue;
    if (std::optional<Datum> datum = withParts(i, all[i].fields)) return datum;
  }
  return std::nullopt;
}

Datum datumWithin(Value value, Type type, std::size_t& left) {
  if (left == 0) return {};
  --left;
  Datum datum{type};
  const auto add = [&](std::size_t index, Type part) {
    datum.parts.push_back(datumWithin(value[index], part, left));
  };
  switch (type->kind) {
    case Kind::Float: datum.real = value.real(); break;
    case Kind::String: datum.text = value.text(); break;
    case Kind::Fraction:
      datum.number = value.fraction().get_num();
      datum.denominator = value.fraction().get_den();
      break;
    case Kind::Function: break;
    case Kind::Cell: add(0, type->element()); break;
    case Kind::List:
    case Kind::Array:
      while (std::ssize(datum.parts) < value.number &&
             (datum.parts.empty() || datum.parts.back().type != nullptr)) {
        add(datum.parts.size(), type->element());
      }
      break;
    case Kind::Data:
      datum.number = value.number;
      for (const Type field : datum.constructor().fields) add(datum.parts.size(), field);
      break;
    default: datum.number = value.integer();
  }
  return datum;
}

}  // namespace

bool fits(const mpq_class& number, Type type) {
  return type->range.holds(number) &&
         (type->rounding != Rounding::Binary || abs(number) <= largestFloat());
}

std::optional<Datum> numberOf(Type type, const mpq_class& exact) {
  const mpq_class number =
      type->is(Kind::Int) ? mpq_class(mpz_class(exact)) : rounded(exact, type->rounding);
  if (!fits(number, type)) return std::nullopt;
  Datum datum{type, number.get_num()};
  if (type->is(Kind::Fraction)) datum.denominator = number.get_den();
  return datum;
}

std::optional<Datum> simplestDatum(Type type) {
  Types around;
  return simplestOutside(type, around);
}

Value valueOf(const Datum& datum, Heap& heap) {
  Value* parts = heap.block(datum.parts.size());
  for (std::size_t i = 0; i < datum.parts.size(); ++i) parts[i] = valueOf(datum.parts[i], heap);
  switch (datum.type->kind) {
    case Kind::Float: return Value::of(datum.real);
    case Kind::String: return heap.string(datum.text);
    case Kind::Function: return heap.closure({nullptr, parts, {}, datum.parts[0].raised});
    case Kind::Fraction: return heap.fraction(datum.exact());
    case Kind::List:
    case Kind::Array: return {std::ssize(datum.parts), parts};
    case Kind::Cell:
    case Kind::Data: return {datum.number.get_si(), parts};
    default: return heap.integer(datum.number);
  }
}

Datum datumOf(Value value, Type type, std::size_t limit) {
  return datumWithin(value, type, limit);
}

}  // namespace cinch::verifier
