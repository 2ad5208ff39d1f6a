// An SMT-LIB or TIP script, read as definitions, assumptions and goals.
#pragma once

#include "integration/formats/smtlib/assertions.h"

namespace cinch {

/// How many levels a `push` or a `pop` is for. Throws `InputError`.
std::size_t levelsOf(const SExpr& command);

/// What a `check-sat` of any kind assumes. Throws `InputError`.
std::span<const SExpr> literalsOf(const SExpr& command);

class Script {
 public:
  /// Throws `InputError`.
  Script(std::string_view text, TermBank& bank, Solver& solver);

  const Definitions& definitions() const { return declarations_.definitions(); }
  /// One for each `prove`, or if there is none, for each `check-sat`; and one for each `query`.
  const std::vector<Goal>& goals() const { return goals_; }
  /// The formulas of the goals. A proof of one may use lemmas that were found for another.
  const Terms& formulas() const { return formulas_; }
  Declarations& declarations() { return declarations_; }

 private:
  /// A `prove` command. TIP puts assumptions after it, so those later in its own scope count.
  struct Claim {
    Assertion conjecture;
    std::size_t level;
    std::size_t number;
  };

  void execute(const SExpr& command);
  void checkSat(const SExpr& command);
  void query(const SExpr& command);
  void pop(std::size_t levels, const SExpr& command);
  void closeClaims(std::size_t level);

  std::vector<SExpr> commands_;
  Declarations declarations_;
  std::vector<Assertion> assertions_;
  /// Each with the level at which it was given.
  std::vector<std::pair<std::size_t, Assertion>> rules_;
  std::vector<std::size_t> scopes_;
  std::vector<Claim> claims_;
  std::vector<Goal> goals_;
  Terms formulas_;
  bool tip_ = false;
  bool horn_ = false;
};

}  // namespace cinch
