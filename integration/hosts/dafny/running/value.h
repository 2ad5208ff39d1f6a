// The values of Dafny. Each has one form, so equal values compare as equal.
#pragma once

#include <compare>
#include <memory>
#include <optional>

#include "integration/hosts/dafny/program/expr.h"

namespace cinch::dafny {

class Value;
using Values = std::vector<Value>;

/// A number, or a tag with items. A set or a multiset has its items in order, and a map has pairs
/// in the order of their keys. A reference is its address, with its lengths or its constant fields.
class Value {
 public:
  Value(std::int64_t small = 0) : small_(small) {}
  Value(std::int64_t tag, Values items, Expr lambda = {});
  static Value of(const mpq_class& number);
  static Value list(Values items) { return {0, std::move(items)}; }
  /// In order, and unless `repeats`, with each item once.
  static Value sorted(Values items, bool repeats);

  bool isSmall() const { return !parts_; }
  /// Also the tag.
  std::int64_t small() const { return small_; }
  mpq_class number() const;
  const Values& items() const;
  /// Of a function. Its items are the values of the free variables.
  Expr lambda() const;

  /// Of a map. Null if there is none.
  const Value* find(const Value& key) const;
  Value with(const Value& key, Value value) const;

  std::strong_ordering operator<=>(const Value& other) const;
  bool operator==(const Value& other) const { return std::is_eq(*this <=> other); }

 private:
  struct Parts;

  std::int64_t small_ = 0;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace cinch::dafny
