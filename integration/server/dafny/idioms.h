// Turns the ways in which Dafny takes a sequence apart into patterns on a list, so that a recursion
// on a sequence is structural.
//
//   if |s| == 0 then 0 else s[0] + sum(s[1..])   becomes   if s == Empty then 0 else First(s) + ...
#pragma once

#include <cstdint>

#include "integration/server/forms/forms.h"

namespace cinch::clients::dafny {

/// Which end of a sequence is the head of its list. All sequences of one problem must agree.
enum class Head : std::uint8_t { Front, Back };

/// `Back` if more of the `bodies` drop a last element than a first one.
Head headThatSuits(const Forms& bodies);

Form inListIdioms(Form formula, Head head);

/// Where `precondition` says `a <= b`, tests `a == b` in `body` become `b <= a`. That changes the
/// function only outside its domain, where it now stops.
Form withOpenEnds(Form body, const Form& precondition);

}  // namespace cinch::clients::dafny
