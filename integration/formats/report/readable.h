// Terms as people write them: infix, with lists in brackets and Peano numbers in digits.
#pragma once

#include "rewrite/print.h"

namespace cinch {

/// Variables get the names that `printer` gives them.
std::string readable(Term term, Printer& printer);

}  // namespace cinch
