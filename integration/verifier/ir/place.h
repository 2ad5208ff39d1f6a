// The points of a program that a check is about.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace cinch::verifier {

/// Somewhere that an execution can fail.
struct Place {
  enum class Kind : std::uint8_t {
    Error,
    Requires,
    Ensures,
    Invariant,
    Overflow,
    Division,
    Index,
    Switch,
    Cast,
    Assertion,
    Match,
    Exception,
    Operand,
    Field,
    Test,
    Argument,
    Result,
    Ascription,
    Order,
    Property,
  };

  Kind kind = Kind::Error;
  /// In the source text.
  std::size_t offset = 0;
  /// The declaration that it stands in.
  std::string owner;
  /// What would go wrong, such as "division by zero".
  std::string failure;
  /// Whether a run that fails here goes on, and may then do anything.
  bool undefined = false;
};

using PlaceList = std::vector<const Place*>;
using Places = std::set<const Place*>;

}  // namespace cinch::verifier
