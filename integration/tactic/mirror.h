// A Z3 solver that follows a client's, so that a check costs only what has changed since the last.
#pragma once

#include <z3++.h>

#include <functional>
#include <vector>

namespace cinch {

class Mirror {
 public:
  explicit Mirror(z3::context& context) : solver_(context) {}

  /// Makes its assertions these, if each new one `isAllowed`. Returns whether it has, and has kept
  /// some of those that it had: if not, a fresh solver does as well.
  bool follow(const z3::expr_vector& assertions,
              const std::function<bool(const z3::expr&)>& isAllowed);
  void clear() { keepFirst(0); }
  z3::solver& solver() { return solver_; }

 private:
  /// It may keep fewer, for it drops whole scopes.
  void keepFirst(std::size_t count);

  z3::solver solver_;
  std::vector<z3::expr> assertions_;
  /// How many came before each scope.
  std::vector<std::size_t> scopes_;
};

}  // namespace cinch
