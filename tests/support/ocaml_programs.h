// Random OCaml programs that print as they go, so that the order of evaluation shows.
#pragma once

#include <cstdint>
#include <string>

namespace cinch {

struct OcamlStyle {
  int size = 4;
  /// Whether some parentheses are left out, and some expressions have another type than is needed.
  bool careless = false;
};

/// It ends with `compute : int -> int -> int list -> int`. Unless it is careless, it is well typed
/// and each run ends.
std::string randomOcaml(std::uint64_t seed, const OcamlStyle& style);

}  // namespace cinch
