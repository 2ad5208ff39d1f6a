// The tuning numbers of the search, as one value. They are listed and explained in table.inc.
#pragma once

#include <cstdint>
#include <string_view>

namespace cinch {

struct Parameters {
  using Cost = double;
  using Steps = std::int64_t;
  using Budget = unsigned;
  using Size = std::size_t;

#define ENTRY(type, name, value, meaning) type name = value;
#include "prover/parameters/table.inc"
#undef ENTRY

  /// Overrides one entry by `NAME=VALUE`. A switch takes 0 or 1, a cost any number that is not
  /// negative, and the rest a positive integer. Throws `std::invalid_argument` on anything else.
  void set(std::string_view assignment);
};

}  // namespace cinch
