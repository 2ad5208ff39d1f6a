// What makes a proof empty: code that nothing runs is safe, whatever it says.
#pragma once

#include "integration/verifier/checking/options.h"

namespace cinch::verifier {

struct Warning {
  std::size_t offset;
  std::string message;
};

/// One for each function that no entry point reaches.
std::vector<Warning> unreachedWarnings(const Program& program);

/// One for each precondition that is shown, by `end`, to hold of no arguments.
std::vector<Warning> unmetWarnings(const Program& program, const CheckOptions& options,
                                   Clock::time_point end);

}  // namespace cinch::verifier
