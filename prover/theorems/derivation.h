// Reading a finished proof. Nothing here is trusted.
#pragma once

#include "prover/kernel/kernel.h"

namespace cinch {

/// The theorems that `step` cites.
std::vector<Theorem> premisesOf(const Step& step);

/// Every theorem that `root` rests on, each after its premises, and last `root` itself.
std::vector<Theorem> derivationOf(const Theorem& root);

/// The definitions of the functions that the kernel introduced, as far as `root` needs them.
Definitions introducedIn(const Theorem& root, const Kernel& kernel);
Definitions introducedIn(const Terms& formulas, const Kernel& kernel);

}  // namespace cinch
