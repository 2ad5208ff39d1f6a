// Random arguments, made from the types of the parameters, and smaller ones that still fail.
#pragma once

#include <random>

#include "integration/languages/dminor/running/interpreter.h"

namespace cinch::dminor {

class Tester {
 public:
  /// Both must outlive it.
  Tester(const Module& module, const Places& places, std::uint64_t seed, std::size_t maxDepth);

  /// Arguments that are likely to be of their types. They grow with `round`.
  std::optional<Invocation> draw(std::size_t function, std::size_t round);
  /// Runs `call` in some orders. If one fails at a wanted place, `call` gets it.
  const Place* breaks(Invocation& call, int orders,
                      const std::function<bool(const Place*)>& wanted);
  Invocation shrunk(Invocation call, const Place* place);

  /// The steps that its runs may still take.
  std::int64_t stepsLeft = std::numeric_limits<std::int64_t>::max();

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  bool oneIn(std::size_t count) { return below(count) == 0; }
  Limits limits() const;
  Value scalar(Sort sort);
  Value anything(int fuel);
  std::optional<Value> ofType(const Node& type, int fuel, const Environment& environment);
  std::optional<Value> collection(const Node& type, int fuel, const Environment& environment);
  std::optional<Value> entity(const Node& type, int fuel, const Environment& environment);

  const Module& module_;
  const Places& places_;
  std::mt19937_64 random_;
  std::size_t maxDepth_;
  std::map<Sort, Values> literals_;
  std::vector<std::string> labels_;
  // Of the current call.
  std::size_t spread_ = 2;
  /// If not zero, a collection may have about so many copies of one element.
  std::size_t copies_ = 0;
  int tries_ = 0;
};

}  // namespace cinch::dminor
