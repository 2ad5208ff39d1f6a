#include "integration/hosts/dafny/running/value.h"

#include <algorithm>

namespace cinch::dafny {

struct Value::Parts {
  Values items;
  Expr lambda;
  std::optional<mpq_class> number;
};

Value::Value(std::int64_t tag, Values items, Expr lambda)
    : small_(tag), parts_(std::make_shared<Parts>(Parts{std::move(items), lambda})) {}

Value Value::of(const mpq_class& number) {
  if (number.get_den() == 1 && number.get_num().fits_slong_p()) return number.get_num().get_si();
  Value large;
  large.parts_ = std::make_shared<Parts>(Parts{.number = number});
  return large;
}

Value Value::sorted(Values items, bool repeats) {
  std::sort(items.begin(), items.end());
  if (!repeats) items.erase(std::unique(items.begin(), items.end()), items.end());
  return list(std::move(items));
}

mpq_class Value::number() const {
  return parts_ && parts_->number ? *parts_->number : mpq_class(small_);
}

const Values& Value::items() const {
  static const Values kNone;
  return parts_ ? parts_->items : kNone;
}

Expr Value::lambda() const {
  return parts_ ? parts_->lambda : Expr();
}

const Value* Value::find(const Value& key) const {
  const auto found =
      std::ranges::find_if(items(), [&](const Value& pair) { return pair.items()[0] == key; });
  return found == items().end() ? nullptr : &found->items()[1];
}

Value Value::with(const Value& key, Value value) const {
  Values pairs = items();
  const auto place =
      std::ranges::find_if(pairs, [&](const Value& pair) { return pair.items()[0] >= key; });
  const Value pair = list({key, std::move(value)});
  if (place != pairs.end() && place->items()[0] == key) {
    *place = pair;
  } else {
    pairs.insert(place, pair);
  }
  return {small_, std::move(pairs)};
}

std::strong_ordering Value::operator<=>(const Value& other) const {
  if (parts_ == other.parts_) return small_ <=> other.small_;
  if ((parts_ && parts_->number) || (other.parts_ && other.parts_->number))
    return cmp(number(), other.number()) <=> 0;
  if (small_ != other.small_) return small_ <=> other.small_;
  return std::lexicographical_compare_three_way(items().begin(), items().end(),
                                                other.items().begin(), other.items().end());
}

}  // namespace cinch::dafny
