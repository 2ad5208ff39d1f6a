// "This call does not fail at that place", as a recursive predicate for induction to work on.
#pragma once

#include "integration/verifier/engines/conditions/call_sites.h"

namespace cinch::verifier::conditions {

class Safety {
 public:
  Safety(Encoding& encoding, const CallSites& sites) : encoding_(encoding), sites_(sites) {}

  /// Unless it is `exact`, it ignores that another error may come first, and so says more.
  z3::expr of(const Step& call, const Place* place, bool exact);

 private:
  /// With no place, it says that no check fails at all.
  z3::expr of(const Procedure& procedure, const Place* place, bool exact);
  bool reaches(const Procedure* procedure, const Place* place);

  Encoding& encoding_;
  const CallSites& sites_;
  std::map<const Place*, std::set<const Procedure*>> reaching_;
  std::map<std::tuple<const Procedure*, const Place*, bool>, z3::expr> predicates_;
};

}  // namespace cinch::verifier::conditions
