// What makes a proof empty: code that nothing runs is safe, whatever it says.
#pragma once

#include "integration/verifier/driver/finding.h"

namespace cinch::verifier {

struct Warning {
  std::size_t offset;
  std::string message;
  /// Those whose proofs it makes empty.
  PlaceList places;
  /// Whether the user meant them to be run, so that they stay open.
  bool voids = false;
};

/// Takes back what the warnings, and the other findings, leave of each proof.
void qualify(std::vector<Finding>& findings, const std::vector<Warning>& warnings);

}  // namespace cinch::verifier
