// The values of a run. One does not know its type: the program does.
#pragma once

#include <gmpxx.h>

#include <bit>
#include <deque>
#include <functional>
#include <memory_resource>
#include <span>
#include <string>
#include <unordered_map>

namespace cinch::verifier {

struct Function;
struct Closure;

struct Value {
  /// A small integer, a truth value, a character, the bits of a float, the position of a
  /// constructor, or the length of a list or an array.
  std::int64_t number = 0;
  /// A large integer, a fraction, a string, a closure; or the fields, the elements or the content.
  void* object = nullptr;

  static Value of(double real) { return {std::bit_cast<std::int64_t>(real)}; }
  bool isSmall() const { return object == nullptr; }
  mpz_class integer() const {
    return isSmall() ? mpz_class(number) : *static_cast<const mpz_class*>(object);
  }
  const mpq_class& fraction() const { return *static_cast<const mpq_class*>(object); }
  std::span<const Value> items() const {
    return {static_cast<const Value*>(object), static_cast<std::size_t>(number)};
  }
  double real() const { return std::bit_cast<double>(number); }
  const std::string& text() const { return *static_cast<const std::string*>(object); }
  const Closure& closure() const { return *static_cast<const Closure*>(object); }
  Value& operator[](std::size_t index) const { return static_cast<Value*>(object)[index]; }
};

struct Closure {
  /// Null for one that takes an argument, and always gives what it has captured.
  const Function* function;
  const Value* captured;
  std::span<const Value> arguments;
  /// Of one with no function: whether it raises what it has captured instead.
  bool raises = false;
};

/// Owns all that one run makes, until its end.
class Heap {
 public:
  Value integer(mpz_class number) {
    if (number.fits_slong_p()) return {number.get_si()};
    bytes_ += sizeof(mp_limb_t) * mpz_size(number.get_mpz_t());
    return {0, &integers_.emplace_back(std::move(number))};
  }
  Value fraction(mpq_class number) {
    bytes_ += sizeof(number) + sizeof(mp_limb_t) * (mpz_size(number.get_num_mpz_t()) +
                                                    mpz_size(number.get_den_mpz_t()));
    return {0, &fractions_.emplace_back(std::move(number))};
  }
  Value string(std::string text) {
    bytes_ += sizeof(text) + text.size();
    return {0, &strings_.emplace_back(std::move(text))};
  }
  Value* block(std::size_t size, Value content = {}) {
    if (size == 0) return nullptr;
    bytes_ += size * sizeof(Value);
    auto* values = static_cast<Value*>(arena_.allocate(size * sizeof(Value), alignof(Value)));
    std::uninitialized_fill_n(values, size, content);
    return values;
  }
  Value* block(std::span<const Value> contents) {
    Value* values = block(contents.size());
    std::ranges::copy(contents, values);
    return values;
  }
  Value list(std::span<const Value> items) { return {std::ssize(items), block(items)}; }
  /// A long list gets room at both ends, so that to build one element by element takes linear time.
  Value joined(Value first, Value second);
  Value closure(const Closure& closure) {
    bytes_ += sizeof(Closure);
    return {0, new (arena_.allocate(sizeof(Closure), alignof(Closure))) Closure(closure)};
  }
  std::size_t bytes() const { return bytes_; }

 private:
  std::pmr::monotonic_buffer_resource arena_;
  std::deque<mpz_class> integers_;
  std::deque<mpq_class> fractions_;
  std::deque<std::string> strings_;
  /// By the outermost end of the lists in a block: how many elements fit beyond it.
  std::unordered_map<const Value*, std::ptrdiff_t> roomBefore_;
  std::unordered_map<const Value*, std::ptrdiff_t> roomAfter_;
  std::size_t bytes_ = 0;
};

/// A function of the language's library on plain values. It has no effect, and cannot fail.
using Native = std::function<Value(Heap& heap, std::span<const Value> arguments)>;

}  // namespace cinch::verifier
