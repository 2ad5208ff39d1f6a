// The simplest value of each sort, which fills what a witness leaves open.
#pragma once

#include "rewrite/term_bank.h"
#include "rewrite/theories.h"

namespace cinch {

/// Variables for the arguments of a value of a function sort.
Terms parametersFor(Sort function);

/// Null if no value of the sort can be written.
Term simplestTerm(Sort sort, Theories& theories);

}  // namespace cinch
