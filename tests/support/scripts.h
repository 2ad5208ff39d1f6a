// Random scripts that use all that the reader must resolve, each with a copy in which nothing is
// left to resolve. The copy shares no code with the reader, so Z3 on it is an independent opponent.
#pragma once

#include <cstdint>
#include <string>

namespace cinch {

struct RandomScript {
  /// One goal as a `prove`, in a scope of its own, so that many can follow one another.
  std::string forProve;
  /// The same goal as a `check-sat`.
  std::string forSolver;
  /// Assertions that contradict one another just if the goal holds. They are monomorphic, have no
  /// scopes, and use each name once. They lack the declaration of the sort `U`.
  std::string plain;
  bool usesDeclaredSort;
};

/// What has to come first, in the syntax from before SMT-LIB 2.6 or in that of today.
std::string datatypesOfScripts(bool old);

RandomScript randomScript(std::uint64_t seed);

}  // namespace cinch
