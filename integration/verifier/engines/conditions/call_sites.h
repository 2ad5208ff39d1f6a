// Who calls whom among the procedures of an encoding.
#pragma once

#include <set>

#include "integration/verifier/engines/conditions/query.h"

namespace cinch::verifier::conditions {

using Procedures = std::vector<const Procedure*>;

class CallSites {
 public:
  explicit CallSites(const Encoding& encoding);

  /// The steps that check `place`.
  const std::vector<Site>& checksOf(const Place* place) const;
  /// Each way into `procedure` during an execution. A traversal counts by its `Visit`.
  const std::vector<Site>& callersOf(const Procedure* procedure) const;
  /// The procedures that are recursive with `procedure`, itself among them.
  const Procedures& componentOf(const Procedure* procedure) const {
    return components_.at(procedure->component.number);
  }
  /// The procedures in which an execution may come to `place`, at any depth.
  std::set<const Procedure*> reaching(const Place* place) const;

 private:
  std::map<const Place*, std::vector<Site>> checks_;
  std::map<const Procedure*, std::vector<Site>> callers_;
  /// The traversals that use each lambda.
  std::map<const Procedure*, Procedures> loops_;
  std::map<std::size_t, Procedures> components_;
  const std::vector<Site> none_;
};

}  // namespace cinch::verifier::conditions
