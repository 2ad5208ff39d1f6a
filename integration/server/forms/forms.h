// Expressions as they are written, and shapes that match and build them. A client's axioms are
// known by their shapes, which reading them as terms would lose.
#pragma once

#include <functional>
#include <optional>

#include "integration/formats/smtlib/sexpr.h"

namespace cinch::clients {

using Form = SExpr;
using Forms = std::vector<Form>;

Form named(std::string name);
Form listOf(Forms items);
/// Just the name, if there are no arguments.
Form called(std::string name, Forms arguments);
/// The name of a constant, or of the function of a call. Empty for anything else.
const std::string& headOf(const Form& form);
bool same(const Form& a, const Form& b);

/// Calls `enter` on `form` and on each of its parts, parents first.
void forEachPart(const Form& form, const std::function<void(const Form&)>& enter);
bool anyPart(const Form& form, const std::function<bool(const Form&)>& wanted);
bool mentions(const Form& form, std::string_view name);

// These fold `true` and `false`, and flatten.
Form allOf(Forms formulas);
Form anyOf(Forms formulas);
Form implication(Form premise, Form conclusion);

/// An expression with the holes `?0` to `?9`, and `?` for a part that does not matter.
class Shape {
 public:
  explicit Shape(std::string_view text) : form_(parseSExprs(text).at(0)) {}

  /// What stands in each hole.
  std::optional<Forms> match(const Form& form) const;
  Form fill(const Forms& values) const;

 private:
  Form form_;
};

inline Form filled(std::string_view shape, const Forms& values) {
  return Shape(shape).fill(values);
}

}  // namespace cinch::clients
