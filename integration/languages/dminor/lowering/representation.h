// Values of a shape as data of the core. A text is a number, and a collection a list in any order.
// What nothing looks into is a number too, which only tells it from others: such a collection, and
// the further fields of an entity.
//
// The payloads of all sorts stand side by side, after a tag that says which counts. A test is then
// a formula, and splits no path. Only an entity that can hold its own kind needs a constructor.
#pragma once

#include "integration/languages/dminor/lowering/code.h"
#include "integration/languages/dminor/lowering/shapes.h"

namespace cinch::dminor {

class Representation {
 public:
  explicit Representation(Code& code) : code_(code) {}

  Type typeOf(const Shape& shape);
  Core make(const Shape& shape, Sort sort, Cores payload);
  Core literal(const Shape& shape, const Value& value);
  /// Of a scalar: nothing, or one number or truth value.
  Cores payloadOf(const Value& value);
  /// The payload of an entity with just these fields.
  Cores entityOf(const Shape& shape, const std::map<std::string, Core>& fields);
  static std::size_t positionOf(const Shape& shape, const std::string& label);

  using Branch = std::function<std::optional<Core>(Sort, const Cores& payload)>;
  Core cases(const Shape& shape, Core value, const Branch& branch,
             const std::function<Core()>& otherwise = {});
  Core when(Sort sort, const Shape& shape, Core value,
            const std::function<Core(const Cores&)>& then, const std::function<Core()>& otherwise);
  /// Like `when`, but it reads the payload of `sort` wherever the value has room for one.
  Core takenAs(Sort sort, const Shape& shape, Core value,
               const std::function<Core(const Cores&)>& then,
               const std::function<Core()>& otherwise);
  Core isAbsent(const Shape& shape, const Core& value);
  /// A scalar, in another shape that has its sort.
  Core converted(Core value, const Shape& from, const Shape& to);
  /// The shapes are the same, unless one of the values is a scalar.
  Core equal(const Shape& left, const Core& a, const Shape& right, const Core& b);

  Core length(Core list);
  Core append(Core first, Core second);
  /// These two compare the data, and so tell apart two orders of one collection.
  Core isMember(const Core& item, const Core& list);
  Core isSubset(const Core& part, const Core& whole);
  /// In any order.
  Core shuffled(const Core& list);

  /// Nothing if a part is absent where it cannot be.
  std::optional<Value> valueOf(const verifier::Datum& datum, const Shape& shape) const;

 private:
  /// One constructor.
  struct Layout {
    std::vector<Sort> sorts;
    /// Where the payload of each sort is.
    std::map<Sort, std::vector<std::size_t>> payloads;
  };

  const std::vector<Layout>& layoutsOf(const Shape& shape) {
    typeOf(shape);
    return layouts_.at(&shape);
  }
  verifier::Constructor layOut(const Shape& shape, Layout& layout);
  Cores payloadIn(const Layout& layout, Sort sort, const Cores& fields);
  Core equalLists(const Shape& element, const Core& a, const Core& b);
  /// With no shape, of the elements that are equal as lists.
  Core occurrences(const Shape* element, const Core& item, const Core& list);
  Core permuted(Core list);
  Core inserted(const Core& item, Core list);

  Code& code_;
  std::map<const Shape*, Type> types_;
  std::map<const Shape*, std::vector<Layout>> layouts_;
  std::vector<std::string> texts_;
};

}  // namespace cinch::dminor
