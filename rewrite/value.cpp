#include "rewrite/value.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::size_t kChunkWords = std::size_t{1} << 12;
/// Values share their parts, so one can be far larger as a tree than the work that made it.
constexpr int kLargestHashed = 20000;

}  // namespace

void Heap::nextChunk(std::size_t words) {
  if (++chunk_ == chunks_.size()) chunks_.emplace_back();
  if (chunks_[chunk_].size() < words) chunks_[chunk_].resize(std::max(words, kChunkWords));
  used_ = 0;
  capacity_ = chunks_[chunk_].size();
}

void Heap::release(const Mark& mark) {
  chunk_ = mark.chunk;
  used_ = mark.used;
  capacity_ = chunks_[chunk_].size();
  if (integers_.size() > mark.integers) integers_.resize(mark.integers);
}

std::size_t Heap::bytes() const {
  return chunk_ * kChunkWords * sizeof(Value);
}

Value Heap::construct(const Symbol* constructor, std::span<const Value> fields) {
  if (constructor->range->isPeano()) return fields.empty() ? Value::small(0) : successor(fields[0]);
  if (fields.empty()) return Value::small(static_cast<std::int64_t>(constructor->index));
  return make(static_cast<std::uint32_t>(constructor->index), fields);
}

Value Heap::integer(const mpz_class& number) {
  if (mpz_cmpabs_ui(number.get_mpz_t(), Value::kLargestSmall) <= 0)
    return Value::small(number.get_si());
  const Value position = Value::small(static_cast<std::int64_t>(integers_.size()));
  integers_.push_back(number);
  return make(Cell::kBig, {&position, 1});
}

std::int64_t Heap::positionOf(Term literal) {
  const auto [entry, added] = literalIndexes_.try_emplace(literal, literals_.size());
  if (added) literals_.push_back(literal);
  return static_cast<std::int64_t>(entry->second);
}

Value Heap::bigNumeral(Term numeral) {
  const Value position = Value::small(-1 - positionOf(numeral));
  return make(Cell::kBig, {&position, 1});
}

Value Heap::literal(Term term) {
  const Value position = Value::small(positionOf(term));
  return make(Cell::kLiteral, {&position, 1});
}

Value Heap::table(std::int64_t name) {
  const Value field = Value::small(name);
  return make(Cell::kTable, {&field, 1});
}

Value Heap::closure(std::uint32_t code, std::span<const Value> captured) {
  scratch_.assign(1, Value::small(code));
  append(scratch_, captured);
  return make(Cell::kClosure, scratch_);
}

mpz_class Heap::integerOf(Value value) const {
  return value.isSmall() ? mpz_class(value.number()) : bigOf(value);
}

const mpz_class& Heap::bigOf(Value value) const {
  const std::int64_t position = value.cell()[0].number();
  return position < 0 ? literals_[static_cast<std::size_t>(-1 - position)].number()
                      : integers_[index(value)];
}

bool Heap::mix(Value value, std::uint64_t& hash, int& fuel) const {
  for (; value.isCell(); value = value.cell().fields().back()) {
    const Cell& cell = value.cell();
    if (--fuel < 0) return false;
    hash = mixHash(hash, std::uint64_t{cell.tag} * 4 + 2);
    if (cell.tag == Cell::kBig) {
      constexpr unsigned long kPrime = 2305843009213693951;
      hash = mixHash(hash, mpz_fdiv_ui(bigOf(value).get_mpz_t(), kPrime));
      return true;
    }
    for (const Value field : cell.fields().first(cell.count - 1)) {
      if (!mix(field, hash, fuel)) return false;
    }
  }
  hash = mixHash(hash, value.bits());
  return value.isSmall();
}

std::uint64_t Heap::hash(Value value) const {
  std::uint64_t hash = 0x2545F4914F6CDD1D;
  int fuel = kLargestHashed;
  return mix(value, hash, fuel) ? hash | 1 : 0;
}

}  // namespace cinch
