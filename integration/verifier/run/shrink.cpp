#include "integration/verifier/run/shrink.h"

#include <algorithm>
#include <cmath>

namespace cinch::verifier {
namespace {

constexpr std::int64_t kMostSteps = 4000000;
constexpr std::int64_t kStepsForARun = 500;
/// Of one length, so many stretches of a sequence are tried in vain.
constexpr std::ptrdiff_t kMostStretches = 8;
/// As many as one turn of a loop may read.
constexpr std::ptrdiff_t kMostUnknownsDropped = 4;

/// It changes the input in place, and takes back each change after which it does not fail alike.
class Shrinker {
 public:
  Shrinker(const Program& program, Input& input, const Execution& failure, const Limits& limits)
      : program_(program), input_(input), failure_(failure), limits_(limits) {}

  void run() {
    while (std::exchange(changed_, false) && !spent()) {
      for (Datum& argument : input_.arguments) shrink(argument);
      for (std::ptrdiff_t count = 1; count <= kMostUnknownsDropped; ++count)
        drop(input_.unknowns, count, nullptr);
      for (Datum& unknown : input_.unknowns) shrink(unknown);
      for (Choice& choice : input_.choices) shrink(choice.result);
    }
  }

 private:
  bool spent() const { return steps_ > kMostSteps || isPast(limits_.end); }

  /// Returns whether `at` is now the candidate.
  template <class Part>
  bool attempt(Part& at, Part candidate) {
    if (spent() || candidate == at) return false;
    std::swap(at, candidate);
    const Execution execution = execute(program_, input_, limits_);
    steps_ += execution.steps + kStepsForARun;
    const bool alike = execution.place == failure_.place && (failure_.wraps || !execution.wraps);
    if (!alike) std::swap(at, candidate);
    changed_ = changed_ || alike;
    return alike;
  }

  void shrink(Datum& datum) {
    const Type type = datum.type;
    const std::optional<Datum> simplest = datum.raised ? std::nullopt : simplestDatum(type);
    if (!simplest || datum == *simplest || spent() || attempt(datum, *simplest)) return;
    if (type->isNumber()) return shrinkNumber(datum);
    if (type->is(Kind::Float) && std::abs(datum.real) > 1 && !attempt(datum.real, 1.0))
      attempt(datum.real, std::trunc(datum.real));
    if (type->is(Kind::String)) return shorten(datum.text, 'a');
    for (std::size_t i = 0; i < datum.parts.size(); ++i) {
      if (datum.parts[i].type == type && attempt(datum, datum.parts[i])) return shrink(datum);
    }
    if (type->is(Kind::List) || type->is(Kind::Array)) {
      if (const std::optional<Datum> plain = simplestDatum(type->element()))
        shorten(datum.parts, *plain);
    }
    for (std::size_t i = 0; i < datum.parts.size() && !spent(); ++i) shrink(datum.parts[i]);
  }

  /// Bisects towards zero.
  void shrinkNumber(Datum& datum) {
    const auto tryWhole = [&](const mpz_class& number) {
      if (const std::optional<Datum> candidate = numberOf(datum.type, number))
        attempt(datum, *candidate);
    };
    tryWhole(mpz_class(datum.exact()));
    if (datum.number < 0) tryWhole(mpz_class(-datum.exact()));
    for (mpz_class step(datum.exact() / 2); step != 0; step /= 2)
      tryWhole(mpz_class(datum.exact()) - step);
    tryWhole(mpz_class(datum.exact()) - sgn(mpz_class(datum.exact())));
  }

  template <class Items>
  void shorten(Items& items, const typename Items::value_type& plain) {
    for (std::ptrdiff_t length = std::ssize(items); length > 0; length /= 2)
      drop(items, length, &plain);
  }

  /// Drops stretches of this length, or else makes them `plain`, if that is given.
  template <class Items>
  void drop(Items& items, std::ptrdiff_t length, const typename Items::value_type* plain) {
    for (std::ptrdiff_t at = 0, misses = 0; at + length <= std::ssize(items) && !spent();) {
      Items shorter = items;
      shorter.erase(shorter.begin() + at, shorter.begin() + at + length);
      steps_ += std::ssize(items) / kMostStretches;
      if (attempt(items, shorter)) continue;
      if (plain != nullptr) {
        shorter.insert(shorter.begin() + at, length, *plain);
        if (!attempt(items, std::move(shorter)) && ++misses == kMostStretches) return;
      }
      at += plain == nullptr ? 1 : length;
    }
  }

  const Program& program_;
  Input& input_;
  const Execution& failure_;
  const Limits& limits_;
  std::int64_t steps_ = 0;
  bool changed_ = true;
};

}  // namespace

Input shrunk(const Program& program, Input input, const Execution& failure, const Limits& limits) {
  Shrinker(program, input, failure, limits).run();
  Execution last = execute(program, input, {limits.steps, limits.depth});
  return {input.entry, std::move(input.arguments), std::move(last.unknowns),
          std::move(last.choices)};
}

}  // namespace cinch::verifier
