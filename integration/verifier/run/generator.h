// Random inputs. Numbers and lengths are mostly small, and otherwise at the edge of their type,
// near a constant of the program, near one that came before, or the next in a count.
#pragma once

#include <map>
#include <random>

#include "integration/verifier/run/interpreter.h"

namespace cinch::verifier {

/// No run gets through a loop with many more turns, so a number beyond it is huge.
inline constexpr int kLargestCount = 100000;

class Generator {
 public:
  Generator(const Program& program, std::uint64_t seed);

  /// Starts a new input, which is the `count`th for these parameters: they grow as they go on.
  /// Nothing if one of them has no finite value.
  std::optional<std::vector<Datum>> argumentsFor(const std::vector<Parameter>& parameters,
                                                 std::size_t count, bool mayBeHuge = true);
  /// They draw the rest of that input. They refer to this generator.
  Surroundings surroundings();

 private:
  /// From 0 to `count - 1`, the same with every standard library.
  std::size_t below(std::size_t count) { return random_() % count; }
  bool oneIn(std::size_t count) { return below(count) == 0; }
  /// Null if the program has none of that kind.
  const Datum* constantOf(Kind kind);
  std::optional<Datum> answer(const Question& question);
  /// Now and then, an exception that the program goes on after.
  std::optional<Datum> mishap(const Question& question);
  mpz_class integer(const Range& range);
  Datum fraction(Type type);
  Datum plain(Type type);
  /// `size` bounds the elements of a sequence, and the recursive constructors of data.
  std::optional<Datum> generate(Type type, std::size_t size);
  std::optional<Datum> sequence(Type type, std::size_t size);
  /// Nothing, unless it is time for a list as long as a constant of the program says.
  std::optional<std::vector<Datum>> longRun(Type element);
  std::optional<Datum> data(Type type, std::size_t size);

  const Program& program_;
  std::mt19937_64 random_;
  std::map<Kind, std::vector<const Datum*>> constants_;
  // Of the current input.
  std::size_t spread_ = 1;
  bool negatives_ = false;
  bool extremes_ = false;
  bool huge_ = false;
  /// Some have large data, whose numbers are mostly distinct.
  bool large_ = false;
  /// A third of the inputs go through the natural numbers in turn.
  std::optional<std::size_t> counted_;
  std::vector<mpz_class> earlier_;
};

}  // namespace cinch::verifier
