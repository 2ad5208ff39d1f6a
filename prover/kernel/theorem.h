// Theorems, each with the one rule application that made it.
#pragma once

#include <memory>
#include <variant>

#include "coverset/cover_set.h"
#include "rewrite/termination.h"

namespace cinch {

struct Step;

/// A formula that holds for all values of its variables, in every model of the problem.
/// Only the kernel can make one.
class Theorem {
 public:
  Term formula() const;
  const Step& step() const { return *step_; }

 private:
  friend class Kernel;
  explicit Theorem(std::shared_ptr<const Step> step) : step_(std::move(step)) {}

  std::shared_ptr<const Step> step_;
};

struct Instance {
  Theorem theorem;
  Substitution values;
};

/// Why the equations of a component are consistent.
struct Termination {
  enum class Kind : std::uint8_t {
    SizeChange,  ///< Holds trivially if there is no recursion.
    PathOrder,
    Measure,
    TailRecursion,  ///< Not termination: where the calls never end, any constant will do.
    Trusted,
  };

  Kind kind = Kind::SizeChange;
  std::size_t position = 0;
  bool rightToLeft = false;
  Rankings rankings;
  /// The obligations of the rankings, in order.
  std::vector<Theorem> descents;
};

/// The formula is an assumption of the problem.
struct Assumed {};

/// The formula says what a closure, a quantifier or an inductive predicate means.
struct Meant {
  const Symbol* binder;
};

struct Admitted {
  const Symbol* function;
  Component component;
  Termination termination;
};

struct Concluded {
  std::vector<Instance> instances;
  /// Whether the solver needed no fact about products of unknowns.
  bool opaque;
};

struct Induced {
  Order order;
  CaseTree cases;
  /// For each leaf of `cases`, from left to right.
  std::vector<Theorem> leaves;
};

struct Step {
  Term formula;
  std::variant<Assumed, Meant, Admitted, Concluded, Induced> rule;
};

inline Term Theorem::formula() const {
  return step_->formula;
}

}  // namespace cinch
