// Which functions of a program the outside calls.
#pragma once

#include "integration/languages/ocaml/typing/types.h"

namespace cinch::ocaml {

struct EntryPoints {
  /// `main`, unless the top level calls it. With no `main`, the values that nothing uses.
  std::vector<const Expr*> called;
  /// Whether there is no `main`, so that the outside may make any calls, one after another.
  bool isLibrary = false;
  /// The functions that no run comes to, each with the offset at which its text ends.
  std::vector<std::pair<const Binder*, std::size_t>> unreached;
};

/// `exported` has a variable for each value that can be named after the `definitions`.
EntryPoints entryPointsOf(const std::vector<const Definition*>& definitions,
                          const std::vector<Expr>& exported);

}  // namespace cinch::ocaml
