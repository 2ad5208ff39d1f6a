// Run-time values: one machine word each, with larger ones in an arena.
#pragma once

#include <bit>
#include <deque>
#include <memory>

#include "rewrite/term.h"

namespace cinch {

struct Cell;

/// Small integers, truth values, Peano numbers, constant constructors (by index) and elements of
/// declared sorts are immediate. A computation that needs an unknown gives that unknown.
class Value {
 public:
  static constexpr std::int64_t kLargestSmall = (std::int64_t{1} << 61) - 1;

  constexpr Value() = default;
  explicit Value(const Cell* cell) : bits_(std::bit_cast<std::uint64_t>(cell)) {}

  static constexpr Value small(std::int64_t number) {
    return Value((static_cast<std::uint64_t>(number) << 1) | 1);
  }
  static constexpr Value truth(bool value) { return small(value ? 1 : 0); }
  /// A part of the input that has not been chosen yet.
  static constexpr Value hole(std::size_t index) { return Value((index << 3) | 2); }
  /// No answer: the fuel ran out, or the value is unspecified and nobody chose one.
  static constexpr Value stuck() { return Value(std::uint64_t{6}); }

  bool isUnset() const { return bits_ == 0; }
  bool isSmall() const { return (bits_ & 1) != 0; }
  bool isCell() const { return (bits_ & 3) == 0; }
  bool isUnknown() const { return (bits_ & 3) == 2; }
  bool isHole() const { return (bits_ & 7) == 2; }
  bool isTrue() const { return *this == truth(true); }
  bool isFalse() const { return *this == truth(false); }

  std::int64_t number() const { return static_cast<std::int64_t>(bits_) >> 1; }
  std::size_t holeIndex() const { return bits_ >> 3; }
  const Cell& cell() const { return *std::bit_cast<const Cell*>(bits_); }
  std::uint64_t bits() const { return bits_; }

  /// Identity, which implies equality for known values but does not follow from it.
  bool operator==(const Value& other) const = default;

 private:
  explicit constexpr Value(std::uint64_t bits) : bits_(bits) {}

  std::uint64_t bits_ = 0;
};

using Values = std::vector<Value>;

/// A header, followed in memory by `count` fields.
struct Cell {
  /// Below these, a tag is the index of a constructor.
  enum Tag : std::uint32_t {
    kSuccessor = 1U << 24,  ///< Of a Peano number that is not fully known.
    kBig,      ///< The field is an index into the heap's integers, or if negative its literals.
    kLiteral,  ///< The field is an index into the heap's theory literals.
    kClosure,  ///< The index of its code, then what it captured.
    kTable,    ///< A function that the world decides. The field names it.
    kConstantArray,
    kStore,  ///< An array, an index and an element.
  };

  std::uint32_t tag;
  std::uint32_t count;

  std::span<const Value> fields() const { return {std::bit_cast<const Value*>(this + 1), count}; }
  Value operator[](std::size_t index) const { return fields()[index]; }
};

/// An arena of cells. Releasing to a mark frees all that was made since, at once.
class Heap {
 public:
  struct Mark {
    std::size_t chunk = 0;
    std::size_t used = 0;
    std::size_t integers = 0;
  };

  Value make(std::uint32_t tag, std::span<const Value> fields) {
    if (used_ + fields.size() + 1 > capacity_) nextChunk(fields.size() + 1);
    Value* words = chunks_[chunk_].data() + used_;
    used_ += fields.size() + 1;
    const Cell* cell = new (words) Cell{tag, static_cast<std::uint32_t>(fields.size())};
    for (std::size_t i = 0; i < fields.size(); ++i) words[i + 1] = fields[i];
    return Value(cell);
  }
  Value construct(const Symbol* constructor, std::span<const Value> fields);
  Value successor(Value value) {
    return value.isSmall() ? Value::small(value.number() + 1) : make(Cell::kSuccessor, {&value, 1});
  }
  Value integer(const mpz_class& number);
  /// The same for a numeral that is not small. It makes no copy.
  Value bigNumeral(Term numeral);
  Value literal(Term term);
  Value table(std::int64_t name);
  Value closure(std::uint32_t code, std::span<const Value> captured);

  mpz_class integerOf(Value value) const;
  /// Of an integer that is not small.
  const mpz_class& bigOf(Value value) const;
  Term literalOf(Value value) const { return literals_[index(value)]; }

  /// Equal values of first-order sorts hash alike. Zero if a part is unknown or it is huge.
  std::uint64_t hash(Value value) const;

  Mark mark() const { return {chunk_, used_, integers_.size()}; }
  void release(const Mark& mark);
  std::size_t bytes() const;

 private:
  static std::size_t index(Value value) {
    return static_cast<std::size_t>(value.cell()[0].number());
  }
  std::int64_t positionOf(Term literal);
  void nextChunk(std::size_t words);
  bool mix(Value value, std::uint64_t& hash, int& fuel) const;

  std::vector<Values> chunks_{1};
  std::size_t chunk_ = 0;
  std::size_t used_ = 0;
  std::size_t capacity_ = 0;
  std::deque<mpz_class> integers_;
  Values scratch_;
  Terms literals_;
  TermMap<std::size_t> literalIndexes_;
};

/// Frees what is allocated during its life.
class HeapScope {
 public:
  explicit HeapScope(Heap& heap) : heap_(heap), mark_(heap.mark()) {}
  HeapScope(const HeapScope&) = delete;
  HeapScope& operator=(const HeapScope&) = delete;
  ~HeapScope() { heap_.release(mark_); }

 private:
  Heap& heap_;
  Heap::Mark mark_;
};

/// One step of a hash over a sequence of words.
constexpr std::uint64_t mixHash(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15;
  return hash ^ (hash >> 31);
}

}  // namespace cinch
