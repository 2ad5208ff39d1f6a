// What makes a proof empty: code that nothing runs is safe, whatever it says.
#pragma once

#include "integration/verifier/checking/options.h"

namespace cinch::verifier {

struct Warning {
  std::size_t offset;
  std::string message;
  /// Those whose proofs it makes empty.
  std::vector<const Place*> places;
  /// Whether the user meant them to be run, so that they stay open.
  bool voids = false;
};

/// Takes back what the warnings, and the other findings, leave of each proof.
void qualify(std::vector<Finding>& findings, const std::vector<Warning>& warnings);

/// One for each function that no entry point reaches.
std::vector<Warning> unreachedWarnings(const Program& program);

/// One for each precondition, invariant and entry point that is shown, by `end`, to allow nothing.
std::vector<Warning> unmetWarnings(const Program& program, const CheckOptions& options,
                                   Clock::time_point end);

}  // namespace cinch::verifier
