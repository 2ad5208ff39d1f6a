// Random inputs, and smaller ones that still fail. Numbers are mostly small, and otherwise near a
// constant of the program, or near one that came before.
#pragma once

#include <random>

#include "integration/verifier/lambda/interpreter.h"

namespace cinch::lambda {

class Generator {
 public:
  Generator(const Program& program, std::uint64_t seed);

  /// Starts a new input. They grow as they go on. Nothing if some argument has no finite value.
  std::optional<std::vector<Datum>> nextArguments();
  std::optional<Datum> answer(const Question& question);
  std::size_t count() const { return count_; }

 private:
  /// From 0 to `count - 1`, the same with every standard library.
  std::size_t below(std::size_t count) { return random_() % count; }
  bool oneIn(std::size_t count) { return below(count) == 0; }
  mpz_class integer();
  Datum plain(Type type);
  /// Now and then, an exception that the program goes on after.
  std::optional<Datum> mishap(const Question& question);
  std::optional<Datum> generate(Type type, std::size_t size);

  const Program& program_;
  std::mt19937_64 random_;
  std::map<Kind, std::vector<const Datum*>> constants_;
  std::size_t count_ = 0;
  // Of the current input.
  std::size_t spread_ = 1;
  bool negatives_ = false;
  bool landmarks_ = false;
  std::vector<mpz_class> earlier_;
};

/// An input of which no simpler one is found that passes `test`.
Input shrunk(Input input, const std::function<bool(const Input&)>& test);

}  // namespace cinch::lambda
