// Which functions of a program the outside calls.
#pragma once

#include "integration/languages/ocaml/tree/tree.h"

namespace cinch::ocaml {

struct EntryPoints {
  /// `main`, unless the top level calls it. With no `main`, the values that an interface lists, and
  /// those that nothing uses.
  std::vector<const Export*> called;
  /// They are called in any case.
  std::vector<const Export*> properties;
  /// Whether there is no `main`, so that the outside may make any calls, one after another.
  bool isLibrary = false;
  /// The functions that no run comes to.
  std::vector<const Binder*> unreached;
};

/// `definitions` has no nested ones. Unless `mayHaveMain`, that name is like any other.
EntryPoints entryPointsOf(const Block& definitions, const Interface& interface, bool mayHaveMain);

}  // namespace cinch::ocaml
