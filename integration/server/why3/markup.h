// The text of a task: the elements that Why3 prints for Isabelle, mixed with the SMT-LIB that the
// driver gives for built-in operations. It is no XML, for `(< a b)` may stand in it.
//
//   <var name="x">Int </var>   is read as   (<var> x Int)
#pragma once

#include "integration/server/forms/forms.h"

namespace cinch::clients::why3 {

/// An element is a list of its tag, its name or value, and its content. One that has neither name
/// nor value has `_` there, and a coinductive declaration has `true`. Throws `InputError`.
Form readMarkup(std::string_view text);

inline std::span<const Form> contentOf(const Form& element) {
  return element.from(2);
}

}  // namespace cinch::clients::why3
