// The assertions of a verification condition, each with the paths that lead to it.
//
// Boogie puts a switch on each assertion, to learn from a model which one fails: a label in version
// 2, and later a value of `ControlFlow`. An assertion that is proved is switched off.
#pragma once

#include "integration/server/dafny/erasure.h"

namespace cinch::clients::dafny {

struct Path {
  Forms assumed;
  /// What has been asserted on the way. It may help, but it weakens an induction hypothesis.
  Forms asserted;
  Form claim;
};

struct Site {
  /// The formula that switches it off.
  Form off;
  std::vector<Path> paths;
};

/// Which of the sites to list, by their claims, and how many blocks and paths to go through.
struct Selection {
  std::function<bool(const Form&)> wanted;
  std::size_t mostPaths;
};

/// `condition` is as Boogie writes it, and the paths are erased. None if it has another form, or
/// too many paths.
std::vector<Site> sitesOf(const Form& condition, Eraser& eraser, const Selection& selection);

}  // namespace cinch::clients::dafny
