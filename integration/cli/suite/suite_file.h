// Suite files. docs/suites.md gives the format.
#pragma once

#include "integration/formats/text/source.h"
#include "integration/verifier/driver/subject.h"
#include "prover/limits/heap.h"
#include "prover/prover.h"

namespace cinch {

inline constexpr int kSuiteVersion = 1;

enum class Expectation : std::uint8_t {
  Proved,
  Refuted,
  Unknown,
  NotProved,
  NotRefuted,
  Any,
  Safe,
  Unsafe
};

const char* nameOf(Expectation expectation);

struct SuiteSettings {
  Options options;
  std::optional<verifier::Fractions> fractions;
  std::optional<verifier::Integers> integers;
  std::size_t megabytes = kUsualMegabytes;
};

struct SuiteProblem {
  /// From the folder of the suite, so that it is the same on every machine.
  std::string name;
  std::string path;
  /// The row of the table that it counts in.
  std::string group;
  Expectation expectation = Expectation::Proved;
  SuiteSettings settings;
};

/// In the order of the entries, and by name within each. Throws `InputError`.
std::vector<SuiteProblem> readSuite(const Source& source);

/// Every `count`th problem, starting with the `index`th, which counts from 1.
std::vector<SuiteProblem> shardOf(const std::vector<SuiteProblem>& problems, std::size_t index,
                                  std::size_t count);

}  // namespace cinch
