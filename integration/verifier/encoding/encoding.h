// A whole program in logic. A function that takes functions is encoded once for each way in which
// it is given them, so that all is first order.
#pragma once

#include <deque>
#include <stdexcept>

#include "integration/verifier/encoding/lists.h"
#include "integration/verifier/encoding/procedure.h"
#include "integration/verifier/interpreter/interpreter.h"

namespace cinch::verifier {

/// The program has no finite encoding.
struct Unencodable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Encoding {
  /// Encodes all that the entry points reach. Throws `Unencodable`.
  Encoding(z3::context& own, const Program& source, Fractions fractions);
  Encoding(const Encoding&) = delete;
  Encoding& operator=(const Encoding&) = delete;

  /// The function whose values are the results of a choice.
  z3::func_decl chooserOf(const Function& entry, Type source, std::size_t parameter);

  z3::context& context;
  const Program& program;
  Numbers numbers;
  Sorts sorts;
  Definitions definitions;
  Lists lists;
  std::deque<Procedure> procedures;
  std::vector<Fold> folds;
};

}  // namespace cinch::verifier
