// The stages that state a slice as Horn clauses, each in its own way.
#pragma once

#include "integration/verifier/driver/driver.h"
#include "integration/verifier/engines/tests/witnesses.h"
#include "integration/verifier/ir/slices.h"

namespace cinch::verifier::symbolic {

enum class Clauses : std::uint8_t {
  /// Function by function, so that they grow no faster than the program.
  Local,
  Lengths,
  Elements,
  /// Over datatypes, for induction; and the same with pure functions as definitions.
  Exact,
  Definitions,
  OneElement,
};

/// What the stages of one slice have found out together.
struct SliceFacts {
  explicit SliceFacts(std::shared_ptr<const Slice> own) : slice(std::move(own)) {}

  std::shared_ptr<const Slice> slice;
  /// The program's limits that no run of the slice passes.
  Places kept;
  /// The proofs that hold if all are kept.
  std::map<const Place*, Finding> ideal;
  /// Whether predicates for elements may add anything.
  bool coarse = true;
};

std::unique_ptr<Stage> refinementStage(std::shared_ptr<Witnesses> witnesses,
                                       std::shared_ptr<SliceFacts> facts, Clauses clauses);

}  // namespace cinch::verifier::symbolic
