// The commands in force, and Cinch's own reading of them. They are read only when that is needed,
// so a script that Z3 decides alone costs no more than it does in Z3.
#pragma once

#include <deque>
#include <unordered_map>

#include "integration/formats/smtlib/assertions.h"
#include "integration/server/z3/command_stream.h"
#include "prover/prover.h"

namespace cinch {

/// What the commands in force have in them, as far as can be told without reading them.
struct Traits {
  /// Recursive definitions, or quantifiers that might define something.
  bool mayRecurse = false;
  /// Only Z3 can say which labels a model makes true.
  bool labelled = false;
  /// The logic is `HORN`.
  bool horn = false;
  bool named = false;
  /// Z3 has not taken all of them as they are meant, so its answers mean nothing.
  bool beyondZ3 = false;
  /// Z3 has taken a command whose effect Cinch cannot follow, so Cinch's answers mean nothing.
  bool beyondCinch = false;
  /// There are objectives, of which a witness would know nothing.
  bool optimises = false;
  // These say where Z3 is known to answer wrongly.
  bool overloads = false;
  bool recursiveFunctions = false;
  bool datatypes = false;
  bool declaredSorts = false;
  bool stores = false;
  bool wholeArrays = false;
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
    /// The functions that it defines by recursion, and whether they are shown to terminate.
    Symbols recursive;
    std::optional<bool> terminates;
    std::optional<Assertion> rule;
  };

  /// The prover, and the terms that it works on.
  struct Engine {
    Engine() : prover(bank, solver, declarations.definitions(), {}) {}

    TermBank bank;
    Solver solver{bank};
    Declarations declarations{bank, solver};
    Prover prover;
  };

  /// Adds a declaration or an assertion. The result lasts until its scope is popped.
  Entry& add(Command command);
  void push();
  /// With `keepDeclarations`, only the assertions of the scope end.
  void pop(bool keepDeclarations);
  std::size_t depth() const { return scopes_.size() - 1; }
  /// Takes back every assertion. As in Z3, the scopes and the declarations stay.
  void resetAssertions();
  Traits& traits() { return scopes_.back().traits; }

  /// The same commands, with nothing read. Another thread may still be reading this one.
  std::shared_ptr<Transcript> unread() const;
  /// Reads the commands that have not been read.
  Engine& read();
  Symbols recursiveFunctions();
  /// Those of them that are not shown to terminate, and so may have no model.
  Symbols doubtfulFunctions();
  /// The assertions in force, and `extra`, as a goal: they are unsatisfiable if it holds.
  Goal goal(const std::vector<Assertion>& extra);
  /// The rules in force, and the denial of what a query asks for.
  Goal goalOfQuery(const SExpr& subject);
  const std::vector<Assertion>& assertions() const { return assertions_; }

 private:
  struct Scope {
    Traits traits;
    std::size_t firstEntry = 0;
    std::size_t firstAssertion = 0;
  };

  bool missesSomething() const;
  bool mayMisleadZ3(const Command& command);
  void read(Entry& entry);
  void refuseUnreadNames(const SExpr& text) const;

  std::deque<Entry> entries_;
  /// The text of popped declarations, to which the signature still points.
  std::vector<std::vector<SExpr>> retired_;
  /// The entries that declare each function. Some may have been popped.
  std::unordered_map<std::string, std::vector<std::size_t>> functions_;
  std::vector<Scope> scopes_{1};
  std::size_t entriesRead_ = 0;
  std::size_t scopesRead_ = 1;
  /// The entries that declare something which Cinch could not read.
  std::vector<std::size_t> unreadable_;
  std::unique_ptr<Engine> engine_;
  std::vector<Assertion> assertions_;
};

/// Whether it is a declaration, an assertion or a rule.
bool changesAssertions(const Command& command);
/// False if it is sure to have no operator that fixes all the elements of an array at once.
bool mayMakeWholeArrays(const Command& command);

}  // namespace cinch
