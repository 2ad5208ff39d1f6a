// Dminor has one universe of values, and a solver does best with few cases. So each expression gets
// a *shape*: the sorts that its values may have, and the shapes of their elements and fields.
// Values that can flow to one place share one shape, by unification (Steensgaard), so nothing has
// to be converted. Only where a declared type has scalars alone does a new, tight shape begin.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "integration/languages/dminor/syntax/syntax.h"

namespace cinch::dminor {

using Sorts = std::set<Sort>;

struct Shape {
  Sorts sorts;
  /// Null if nothing looks into its collections.
  Shape* element = nullptr;
  /// Those that something builds, selects or tests.
  std::map<std::string, Shape*> fields;
  /// Whether its entities may have further fields, and whether anything compares them.
  bool open = false;
  bool compared = false;
  /// Whether it has every value.
  bool wild = false;
  Shape* link = nullptr;
};

/// Whether its entities can hold its values, field in field.
bool holdsItself(const Shape& shape);

class Shapes {
 public:
  /// `module` must outlive it.
  explicit Shapes(const Module& module);

  const Shape& of(const Node& expression) const { return *rootOf(expressions_.at(&expression)); }
  const Shape& ofVariable(std::size_t variable) const { return *rootOf(variables_[variable]); }
  const Shape& ofResult(std::size_t function) const { return *rootOf(results_[function]); }
  /// Whether each value of `shape` is of `type`, with no test.
  bool isWithin(const Shape& shape, const Node& type, int depth = 0) const;

 private:
  static Shape* rootOf(Shape* shape);
  Shape* fresh(Sorts sorts = {}) { return &all_.emplace_back(Shape{std::move(sorts)}); }
  Shape* unify(Shape* a, Shape* b);
  Shape* elementOf(Shape* shape);
  Shape* fieldOf(Shape* shape, const std::string& label);

  /// Whether it can be tested on any shape.
  bool isFlat(const Node& type);
  /// Those of a flat type that has scalars alone.
  std::optional<Sorts> scalarsOf(const Node& type);
  /// Makes room in `shape` for what a test of `type` looks at.
  void prepare(const Node& type, Shape* shape);
  Shape* declared(const Node& type);
  void pass(Shape* value, const Node& type, Shape* slot);
  Shape* analyse(const Node& expression);
  Shape* analyseBinary(const Node& expression);
  bool isScalar(const Node& expression);

  /// Adds the values of `type`, as an argument from outside may have them.
  void admit(const Node& type, Shape* shape);
  void spread(Shape* shape, bool Shape::* mark);
  void finish();

  const Module& module_;
  std::deque<Shape> all_;
  std::map<const Node*, Shape*> expressions_;
  std::vector<Shape*> variables_;
  std::vector<Shape*> results_;
  std::vector<Shape*> named_;
  std::map<std::size_t, bool> flat_;
  std::set<std::size_t> tight_;
  std::vector<Shape*> compared_;
  std::set<std::pair<std::size_t, Shape*>> admitted_;
};

}  // namespace cinch::dminor
