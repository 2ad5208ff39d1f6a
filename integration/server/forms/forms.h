// Expressions as they are written, and shapes that match and build them. A client's axioms are
// known by their shapes, which reading them as terms would lose.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "integration/formats/smtlib/sexpr.h"

namespace cinch::clients {

using Form = SExpr;
using Forms = std::vector<Form>;
using Renaming = std::map<std::string, Form>;

Form named(std::string name);
Form listOf(Forms items);
/// Just the name, if there are no arguments.
Form called(std::string name, Forms arguments);
/// The name of a constant, or of the function of a call. Empty for anything else.
const std::string& headOf(const Form& form);
inline std::span<const Form> argumentsOf(const Form& call) {
  return call.from(1);
}
bool same(const Form& a, const Form& b);

/// Calls `enter` on `form` and on each of its parts, parents first.
void forEachPart(const Form& form, const std::function<void(const Form&)>& enter);
bool anyPart(const Form& form, const std::function<bool(const Form&)>& wanted);
bool mentions(const Form& form, std::string_view name);
/// No variable may be bound in `form` that is free in a value.
Form substituted(const Form& form, const Renaming& values);
/// From each of `variables` to the value at its position.
Renaming pairedUp(std::span<const Form> variables, std::span<const Form> values);

// These fold `true` and `false`, and flatten.
Form negated(Form formula);
Form allOf(Forms formulas);
Form anyOf(Forms formulas);
Form implication(Form premise, Form conclusion);
Forms conjunctsIn(const Form& formula);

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

/// Rewriting by shapes. The first rule that matches is taken.
class Rules {
 public:
  /// `text` holds each left side and then its right side.
  explicit Rules(std::string_view text);

  /// Rewrites from the leaves up, until no rule matches.
  Form exhaust(Form form) const;
  /// Rewrites from the root down. What a rule has put in is left as it is.
  Form applyOnce(Form form) const;

 private:
  std::multimap<std::string, std::pair<Shape, Shape>> rules_;
};

}  // namespace cinch::clients
