// Where a Dminor program can go wrong. What stands in a type has no places of its own: an error
// there is that of the test, the argument, the result or the ascription.
#pragma once

#include <deque>

#include "integration/languages/dminor/syntax/syntax.h"
#include "integration/verifier/ir/program.h"

namespace cinch::dminor {

using verifier::Place;

class Places {
 public:
  /// `module` must outlive it.
  explicit Places(const Module& module);

  /// Null if there is none. That of an argument is at the argument, and that of a result at its
  /// type.
  const Place* at(const Node& node, Place::Kind kind) const;
  /// In the order of the text.
  const std::vector<const Place*>& all() const { return sorted_; }

  /// Each refinement whose condition leads to an `accumulate` that the user wrote, with those.
  const std::map<const Node*, std::vector<const Node*>>& refinementsWithOrders() const {
    return orders_;
  }

 private:
  void add(const Node& node, Place::Kind kind, const std::string& owner, std::string failure);
  void addAll(const Node& expression, const std::string& owner);

  const Module& module_;
  std::map<std::pair<const Node*, Place::Kind>, Place> places_;
  std::vector<const Place*> sorted_;
  std::map<const Node*, std::vector<const Node*>> orders_;
};

}  // namespace cinch::dminor
