// A verification condition of Dafny's, read back into plain definitions and goals.
#pragma once

#include "integration/server/dafny/sites.h"
#include "integration/server/dafny/translator.h"

namespace cinch::clients::dafny {

struct Reading {
  /// An assertion of the program. It holds if, for each path, one of these goals does.
  struct Obligation {
    /// The command that switches it off.
    std::string discharge;
    /// Numbers of goals, those with fewer premises first.
    std::vector<std::vector<std::size_t>> paths;
    /// Whether it speaks of a function of the program itself.
    bool calls = false;
  };

  std::string script;
  std::vector<Obligation> obligations;
};

class Condition {
 public:
  /// `commands` are the declarations and assertions in force. Throws `InputError`.
  explicit Condition(const Forms& commands);

  /// Whether the last command denies a verification condition whose paths can be followed, and
  /// whose function values are all total and read nothing.
  bool isWorthReading() const { return !sites_.empty(); }
  Reading read();
  /// From now on these functions are defined only where their preconditions hold.
  void guard(const std::set<std::string>& functions);

  /// From now on quantifiers over positions are read as recursions. Returns false if there are
  /// none.
  bool traverse() { return lessons_.traverses = lessons_.mayTraverse; }

 private:
  Reading readOnce(const Forms& prelude);

  Program program_;
  std::vector<Site> sites_;
  Forms formulas_;
  Lessons lessons_;
};

}  // namespace cinch::clients::dafny
