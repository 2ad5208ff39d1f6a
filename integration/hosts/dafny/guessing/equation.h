// A linear equation that explains one column of samples by some others.
#pragma once

#include "integration/hosts/dafny/program/build.h"
#include "prover/lemmas/synthesis/linear_fit.h"

namespace cinch::dafny {

struct Feature {
  Expr term;
  Numbers values;
};

/// It uses as few of `features` as it can, from the first on. Null if there is none.
Expr equationFor(const Feature& target, const std::vector<Feature>& features);

}  // namespace cinch::dafny
