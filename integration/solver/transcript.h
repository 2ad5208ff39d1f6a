// The commands in force, and Cinch's own reading of them. They are read only when that is needed,
// so a script that Z3 decides alone costs no more than it does in Z3.
#pragma once

#include <deque>

#include "integration/smtlib/assertions.h"
#include "integration/solver/command_stream.h"
#include "prover/prover.h"

namespace cinch {

/// What the commands in force have in them, as far as can be told without reading them.
struct Traits {
  /// Recursive definitions, or quantifiers that might define something.
  bool mayRecurse = false;
  /// Only Z3 can say which labels a model makes true.
  bool labelled = false;
  bool named = false;
  /// Z3 has not taken all of them, so its answers mean nothing.
  bool beyondZ3 = false;
  /// Z3 has some definition as an assertion.
  bool toldAsEquations = false;
  /// Some recursive definition is not known to have a model.
  bool mayBeInconsistent = false;
};

class Transcript {
 public:
  struct Entry {
    Command command;
    /// Once it is read: why Cinch could not take it.
    std::optional<InputError> failure;
    /// Z3 could not take it either, so it is not in force.
    bool dropped = false;
    std::vector<SExpr> syntax;
    /// How many function instances there were before it.
    std::size_t firstInstance = 0;
  };

  /// The prover, and the terms that it works on.
  struct Engine {
    Engine() : prover(bank, solver, declarations.definitions(), {.trustDefinitions = true}) {}

    TermBank bank;
    Solver solver{bank};
    Declarations declarations{bank, solver};
    Prover prover;
  };

  /// Adds a declaration or an assertion. The result lasts until its scope is popped.
  Entry& add(Command command);
  void push();
  void pop();
  std::size_t depth() const { return scopes_.size() - 1; }
  /// Pops every scope, and takes back the assertions that are left.
  void resetAssertions();
  Traits& traits() { return scopes_.back().traits; }

  /// The same commands, with nothing read. Another thread may still be reading this one.
  std::shared_ptr<Transcript> unread() const;
  /// Reads the commands that have not been read.
  Engine& read();
  /// The assertions in force, and `extra`, as a goal: they are unsatisfiable if it holds.
  Goal goal(const std::vector<Assertion>& extra);
  const std::vector<Assertion>& assertions() const { return assertions_; }

 private:
  struct Scope {
    Traits traits;
    std::size_t firstEntry = 0;
    std::size_t firstAssertion = 0;
  };

  void read(Entry& entry);

  std::deque<Entry> entries_;
  /// The text of popped declarations, to which the signature still points.
  std::vector<std::vector<SExpr>> retired_;
  std::vector<Scope> scopes_{1};
  std::size_t entriesRead_ = 0;
  std::size_t scopesRead_ = 1;
  std::unique_ptr<Engine> engine_;
  std::vector<Assertion> assertions_;
};

/// Whether it is a declaration or an assertion.
bool changesAssertions(const Command& command);

}  // namespace cinch
