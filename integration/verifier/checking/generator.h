// Random inputs. Numbers and lengths are mostly small, and otherwise at the edge of their type, at
// a constant of the program, equal to one that came before, or the next in a count.
#pragma once

#include <random>

#include "integration/verifier/interpreter/interpreter.h"

namespace cinch::verifier {

class Generator {
 public:
  Generator(const Program& program, std::uint64_t seed);

  /// Starts a new input, of about `size` nodes for each argument.
  Input inputFor(const Function& entry, std::size_t size, bool mayBeExtreme = true);
  Value generate(Type type, std::size_t size);

 private:
  /// From 0 to `count - 1`, the same with every standard library.
  std::size_t below(std::size_t count) { return random_() % count; }
  bool oneIn(std::size_t count) { return below(count) == 0; }
  mpz_class integer(const Range& range);
  Value list(Type type, std::size_t size);
  Value structure(Type type, std::size_t size);
  Value field(Type owner, std::size_t position, std::size_t size);

  const Program& program_;
  std::mt19937_64 random_;
  std::vector<mpz_class> constants_;
  std::vector<mpq_class> fractions_;
  std::vector<std::u32string> strings_{U"a", U"b", U""};
  /// A third of the inputs of each entry go through the natural numbers in turn.
  std::map<const Function*, std::size_t> counts_;
  // Of the current input.
  std::vector<mpz_class> earlier_;
  bool negatives_ = false;
  bool extremes_ = false;
  bool counting_ = false;
  std::size_t counted_ = 0;
  std::size_t spread_ = 1;
};

}  // namespace cinch::verifier
