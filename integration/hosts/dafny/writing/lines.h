// A proof as lines of Dafny, and where each group of them goes.
#pragma once

#include "integration/hosts/dafny/search/library.h"

namespace cinch::dafny {

struct Line {
  /// In levels of indentation.
  int depth = 0;
  std::string text;
  /// The member or the new lemma that it belongs to, and the hints that it stands for.
  const Callable* owner = nullptr;
  std::vector<Hint> hints;
};
using Lines = std::vector<Line>;

struct Addition {
  enum class Place : std::uint8_t { Before, BlockEnd, CaseEnd, Clauses, AfterMember };

  Place place = Place::Before;
  Position at{};
  /// Of the block, the loop or the member.
  Position start{};
  Lines lines;
  /// Set if it declares a new lemma or function, which several proofs may share.
  const Callable* declares = nullptr;
};

std::vector<Addition> additionsOf(const Proof& proof, const Library& library);

}  // namespace cinch::dafny
