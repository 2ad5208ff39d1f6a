// Which functions of a program mean a function of the logic. Such a one is first-order, captures
// nothing, reads no input, and computes on integers, truth values and data alone. It never fails,
// though it may raise one exception, the same in all of them, which carries nothing.
#pragma once

#include <map>
#include <set>

#include "integration/verifier/ir/program.h"

namespace cinch::verifier::symbolic {

class Purity {
 public:
  explicit Purity(const Program& program);

  bool isPure(const Function& function) const { return !impure_.contains(&function); }
  bool raises(const Function& function) const { return raising_.contains(&function); }
  /// Each cycle of calls has one of these.
  bool closesACycle(const Function& function) const { return closing_.contains(&function); }
  /// Of a function that raises: any of its `Raise`s.
  const Expression& raise() const { return *raise_; }

 private:
  bool isPure(const Expression& expression, const Group& group);
  bool raises(const Expression& expression, const Group& group) const;
  void findCycles(const Function& function, std::map<const Function*, bool>& onTheWay);

  const Program& program_;
  const Expression* raise_ = nullptr;
  std::set<const Function*> impure_;
  std::set<const Function*> raising_;
  std::set<const Function*> closing_;
};

/// The member of `group` that `application` calls with all its arguments, or null.
const Function* calleeOf(const Expression& application, const Group& group);

}  // namespace cinch::verifier::symbolic
