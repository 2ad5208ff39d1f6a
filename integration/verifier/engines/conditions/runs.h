// Long lists that a model can state exactly. Each is a few runs of equal elements, and a count, a
// sum or a filter of a run follows from its length and its one element.
#pragma once

#include "integration/verifier/engines/procedures/decoder.h"

namespace cinch::verifier::conditions {

class Runs {
 public:
  /// Makes each of `lists` of `count` runs, none of them longer than `longest`.
  Runs(Lists& operations, const Exprs& lists, int count, long longest);

  const Exprs& constraints() const { return constraints_; }
  /// It refers to these runs, and leaves any further list to `other`.
  ElementReader readerFor(const z3::model& model, ElementReader other) const;

 private:
  struct Run {
    z3::expr length;
    z3::expr element;
  };

  std::vector<std::pair<z3::expr, std::vector<Run>>> shaped_;
  Exprs constraints_;
};

}  // namespace cinch::verifier::conditions
