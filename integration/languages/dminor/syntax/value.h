// Dminor's values. A collection is kept in ascending order, so equal values look the same.
#pragma once

#include <gmpxx.h>

#include <compare>
#include <memory>
#include <string>
#include <vector>

namespace cinch::dminor {

/// `Absent` is no value: it stands for a field that an entity lacks.
enum class Sort : std::uint8_t { Absent, Null, Integer, Text, Logical, Collection, Entity };

struct Value;
using Values = std::vector<Value>;

struct Value {
  struct Contents {
    Values items;
    /// Of an entity, in ascending order.
    std::vector<std::string> labels;
  };

  Sort sort = Sort::Null;
  /// Also of a logical.
  mpz_class number;
  std::string text;
  std::shared_ptr<const Contents> contents;

  bool is(Sort other) const { return sort == other; }
  const Values& items() const { return contents->items; }
  /// Null unless it is an entity with that field.
  const Value* field(const std::string& label) const;

  std::strong_ordering operator<=>(const Value& other) const;
  bool operator==(const Value& other) const { return std::is_eq(*this <=> other); }
};

inline Value logical(bool truth) {
  return {Sort::Logical, truth ? 1 : 0};
}
Value collectionOf(Values items);
/// The labels are distinct.
Value entityOf(std::vector<std::pair<std::string, Value>> fields);

std::string notationOf(const Value& value);
/// In braces, and in this order.
std::string notationOf(const Values& items);

}  // namespace cinch::dminor
