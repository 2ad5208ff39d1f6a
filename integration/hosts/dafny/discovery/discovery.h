// Asks the prover which lemmas a claim needs. A sequence becomes a list, and each operation on it
// a recursive function. What comes back is only a suggestion, to be proved again for Dafny.
#pragma once

#include "integration/hosts/dafny/program/meaning.h"

namespace cinch::dafny {

struct Discovery {
  /// Each holds for all values of its variables, and may rest on those before it.
  Exprs lemmas;
  /// The functions that the prover has invented for them.
  std::vector<Callable*> functions;
};

/// New functions join `program`, with the module of `place`.
Discovery discover(Expr claim, Program& program, const Name& place, double seconds,
                   std::uint64_t seed);

}  // namespace cinch::dafny
