// A whole program in logic. A function that takes functions is encoded once for each way in which
// it is given them, so that all is first order.
#pragma once

#include <deque>

#include "integration/verifier/engines/procedures/lists.h"
#include "integration/verifier/engines/procedures/procedure.h"

namespace cinch::verifier::conditions {

struct Encoding {
  /// Encodes all that the entry points reach from `start`, which may be that of a slice. Throws
  /// `Unencodable`.
  Encoding(z3::context& own, const Program& source, const Function& start, Fractions fractions,
           Names names = Names::Readable);
  Encoding(const Encoding&) = delete;
  Encoding& operator=(const Encoding&) = delete;

  /// What a `Choose` of that source gives.
  z3::expr chosen(std::size_t source, Exprs arguments, Type type);

  z3::context& context;
  const Program& program;
  Numbers numbers;
  Sorts sorts;
  Definitions definitions;
  Lists lists;
  std::deque<Procedure> procedures;
  std::vector<Fold> folds;
};

}  // namespace cinch::verifier::conditions
