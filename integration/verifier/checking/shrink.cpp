#include "integration/verifier/checking/shrink.h"

#include <algorithm>
#include <cstdint>

namespace cinch::verifier {
namespace {

constexpr std::int64_t kMostSteps = 4000000;
constexpr std::int64_t kStepsForARun = 200;

/// Says whether the input still fails with this value in some position, and if so keeps it there.
using Try = std::function<bool(const Value&)>;

class Shrinker {
 public:
  Shrinker(const Program& program, const Place* place, const Limits& limits)
      : program_(program), place_(place), limits_(limits) {}

  Input run(Input input) {
    for (bool changed = true; changed && !spent();) {
      const Input before = input;
      const auto shrinkAt = [&](const std::function<Value&(Input&)>& position, Type type) {
        shrink(Value(position(input)), type, [&](const Value& smaller) {
          Input candidate = input;
          position(candidate) = smaller;
          if (!fails(candidate)) return false;
          position(input) = smaller;
          return true;
        });
      };
      for (std::size_t i = 0; i < input.arguments.size(); ++i) {
        const Type type = input.entry->parameters[i].type;
        if (!type->is(Kind::Function)) {
          shrinkAt([i](Input& any) -> Value& { return any.arguments[i]; }, type);
        }
      }
      for (std::size_t i = 0; i < input.choices.size(); ++i) {
        shrinkAt([i](Input& any) -> Value& { return any.choices[i].result; },
                 input.choices[i].resultType());
      }
      changed = before.arguments != input.arguments;
    }
    Limits unhurried = limits_;
    unhurried.end = Clock::time_point::max();
    input.choices = execute(program_, input, unhurried).choices;
    return input;
  }

 private:
  bool spent() const { return steps_ > kMostSteps || isPast(limits_.end); }

  bool fails(const Input& input) {
    if (spent()) return false;
    const Execution execution = execute(program_, input, limits_);
    steps_ += execution.steps + kStepsForARun;
    return execution.end == Execution::End::Failed && execution.place == place_;
  }

  /// Returns the value that it came to.
  Value shrink(Value value, Type type, const Try& keep) {
    Value simplest = simplestValue(type);
    if (value == simplest || spent()) return value;
    if (keep(simplest)) return simplest;
    if (value.type->isNumber()) return shrinkNumber(std::move(value), keep);
    if (!value.hasParts()) return value;
    for (const Value& part : value.parts()) {
      if (hasMember(type, part.type) && keep(part)) return shrink(part, type, keep);
    }
    Values parts = value.type->is(Kind::List) ? shorten(value, keep) : value.parts();
    for (std::size_t i = 0; i < parts.size() && !spent(); ++i) {
      parts[i] = shrink(parts[i], value.type->parts[value.type->is(Kind::List) ? 0 : i],
                        [&](const Value& smaller) {
                          Values changed = parts;
                          changed[i] = smaller;
                          return keep(compound(value.type, std::move(changed)));
                        });
    }
    return compound(value.type, std::move(parts));
  }

  /// Bisects towards zero.
  static Value shrinkNumber(Value value, const Try& keep) {
    const auto attempt = [&](const mpz_class& number) {
      const std::optional<Value> candidate = numberOf(value.type, number);
      if (!candidate || *candidate == value || !keep(*candidate)) return false;
      value = *candidate;
      return true;
    };
    if (!value.type->isInteger()) attempt(mpz_class(value.number()));
    if (value.number() < 0 && value.number().get_den() == 1) attempt(mpz_class(-value.number()));
    for (mpz_class step(value.number() / 2); step != 0; step /= 2) {
      attempt(mpz_class(value.number()) - step);
    }
    attempt(mpz_class(value.number()) - sgn(mpz_class(value.number())));
    return value;
  }

  /// Drops stretches of the list, or else makes them plain; the long ones first.
  Values shorten(const Value& list, const Try& keep) {
    constexpr std::ptrdiff_t kMostStretches = 8;
    Values elements = list.parts();
    const Value plain = simplestValue(list.type->element());
    for (std::ptrdiff_t length = std::ssize(elements); length > 0; length /= 2) {
      for (std::ptrdiff_t at = 0, misses = 0;
           at + length <= std::ssize(elements) && misses < kMostStretches && !spent();) {
        Values changed = elements;
        changed.erase(changed.begin() + at, changed.begin() + at + length);
        if (keep(compound(list.type, changed))) {
          elements = std::move(changed);
          continue;
        }
        changed.insert(changed.begin() + at, static_cast<std::size_t>(length), plain);
        if (changed != elements && keep(compound(list.type, changed))) {
          elements = std::move(changed);
        }
        at += length;
        ++misses;
      }
    }
    return elements;
  }

  const Program& program_;
  const Place* place_;
  const Limits& limits_;
  std::int64_t steps_ = 0;
};

}  // namespace

Input shrink(const Program& program, Input input, const Place* place, const Limits& limits) {
  return Shrinker(program, place, limits).run(std::move(input));
}

}  // namespace cinch::verifier
