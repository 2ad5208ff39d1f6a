// The workflow of Marron and Kapur (section 2): for each place a proof, then small witnesses, then
// large ones, then unrolling; in rounds that go ever deeper, so that easy places are settled first.
#pragma once

#include "integration/verifier/checking/budget.h"
#include "integration/verifier/checking/finding.h"
#include "integration/verifier/encoding/numbers.h"
#include "integration/verifier/language.h"

namespace cinch::verifier {

struct CheckOptions {
  /// For each place.
  double seconds = 10;
  Fractions fractions = Fractions::Approximate;
  std::uint64_t seed = 0;
  /// As in `cinch::Settings`.
  std::string cache;
  bool html = false;
  /// For the interpreter.
  std::size_t maxDepth = 0;
  /// A program that limits its memory has to see first that a context of Z3 fits.
  std::function<std::unique_ptr<z3::context>()> newContext = [] {
    return std::make_unique<z3::context>();
  };
  /// Inputs to run first, such as the witnesses of an earlier check.
  std::vector<Input> suspects;
};

/// Z3 may not return in time. Whoever waits can then go on from what it was told.
struct Observer {
  std::function<void(std::size_t index, const Finding&)> changed = [](std::size_t, const Finding&) {
  };
  /// Work on this finding starts, and its time is up at `due`.
  std::function<void(std::size_t index, Clock::time_point due)> working = [](std::size_t,
                                                                             Clock::time_point) {};
};

/// One for each place, with nothing known.
std::vector<Finding> findingsFor(const Program& program);

/// Works on those of `findings` that are not final.
std::vector<Finding> check(const Module& module, const CheckOptions& options,
                           std::vector<Finding> findings, const Observer& observer = {});

}  // namespace cinch::verifier
