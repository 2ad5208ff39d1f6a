// The part of a program that bears on some of its places, so that the work on a place does not grow
// with the rest. Only the *root* is cut: the top level, the entry points, and the large functions
// that those call outside any handler. There a branch that leads to none of the places ends the
// run, and a statement that shares nothing with them is left out.
#pragma once

#include <memory>

#include "integration/verifier/ir/program.h"

namespace cinch::verifier {

struct Slice {
  PlaceList places;
  /// In place of the program's own. It has each run that fails at one of the places, and maybe
  /// more.
  const Function* start;
  /// The same with no statement left out, so that its inputs are those of the program.
  const Function* exact;
  /// What those two are made of. A call of one stands in the `function` of its `Apply`.
  std::deque<Function> copies;
};

/// Each of `places` is in one of them. A small program is not cut at all.
std::vector<std::shared_ptr<const Slice>> slicesOf(const Program& program, const PlaceList& places);

/// For each entry point, the places that a run of it may come to.
std::vector<PlaceList> placesByEntry(const Program& program);

}  // namespace cinch::verifier
