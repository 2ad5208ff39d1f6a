// Random fields seldom meet an invariant, so they are mended, clause by clause. A field that a
// clause equates with something gets that value, a list keeps those elements for which it has a
// place, and any other field is drawn again.
#pragma once

#include "integration/verifier/ir/program.h"

namespace cinch::verifier {

/// Returns whether `fields` now meet `invariant`. `another` draws the field at a position.
bool repair(const Program& program, const Function& invariant, std::vector<Datum>& fields,
            const std::function<std::optional<Datum>(std::size_t)>& another);

}  // namespace cinch::verifier
