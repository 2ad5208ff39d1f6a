// What a caller chooses about a check, and what it is told on the way.
#pragma once

#include "integration/verifier/driver/budget.h"
#include "integration/verifier/driver/finding.h"

namespace cinch::verifier {

/// How a proof takes fractions that round.
enum class Fractions : std::uint8_t {
  /// As reals. It ignores rounding, so what it proves may fail.
  Approximate,
  /// Each operation is an unknown function that stays close to the exact result.
  Conservative,
  /// Bit for bit.
  Exact,
};

struct CheckOptions {
  /// Of processor time, for each place.
  double seconds = 10;
  /// A check ends after so many rounds, and what is open then is not final.
  int rounds = std::numeric_limits<int>::max();
  /// With none, each takes its turn, and what holds only on real numbers is no proof.
  std::optional<Fractions> fractions;
  std::uint64_t seed = 0;
  /// As in `cinch::Settings`.
  std::string cache;
  bool html = false;
  /// A search that takes the process past this is cut short, as if its time were up. Zero for none.
  std::size_t residentBytes = 0;
  /// For the interpreter.
  std::size_t maxDepth = 0;
  /// A program that limits its memory has to see first that a context of Z3 fits.
  std::function<std::unique_ptr<z3::context>()> newContext = [] {
    return std::make_unique<z3::context>();
  };
  /// If not, no witness can hide a wrong proof.
  bool seeksWitnesses = true;
  /// Calls to run first, such as the witnesses of an earlier check.
  std::vector<std::string> suspects;
};

/// Z3 may not return in time. Whoever waits can then go on from what it was told.
struct Observer {
  std::function<void(std::size_t index, const Finding&)> changed = [](std::size_t, const Finding&) {
  };
  /// The calling thread starts work on this finding, which has so many `seconds` left.
  std::function<void(std::size_t index, double seconds)> working = [](std::size_t, double) {};
};

}  // namespace cinch::verifier
