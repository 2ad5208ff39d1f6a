// The SMT-LIB solver protocol. Z3 gets every command that it can read, and answers all that
// induction has no part in.
#pragma once

#include <functional>

#include "integration/solver/race.h"
#include "integration/solver/relay.h"

namespace cinch {

class Dialogue {
 public:
  /// `seconds` limits each `check-sat`, until the script sets `:timeout`. With neither, Z3 has no
  /// limit, and induction has `patience` seconds.
  Dialogue(std::function<void(std::string_view)> reply, std::optional<double> seconds,
           double patience);

  /// Answers commands until `(exit)` or the end of the input. It needs a deep stack.
  void serve(CommandStream& input);
  bool hadErrors() const { return hadErrors_; }

 private:
  std::string execute(Command command);
  std::string declare(Command command);
  std::string changeScope(const SExpr& syntax, const Command& command);
  std::string setOption(const SExpr& syntax, const Command& command);
  std::string checkSat(const SExpr& syntax, const Command& command);
  std::optional<std::string> describeFinding(const SExpr& syntax, const Finding& finding);
  std::string askZ3(const Command& command);
  void say(const std::string& text);

  std::function<void(std::string_view)> reply_;
  std::optional<double> seconds_;
  double patience_;
  Z3Shell z3_;
  Relay relay_{z3_};
  Race race_{z3_};
  std::shared_ptr<Transcript> transcript_ = std::make_shared<Transcript>();
  /// If the last answer was Cinch's own.
  std::optional<Finding> finding_;
  bool printSuccess_ = false;
  bool hadErrors_ = false;
};

}  // namespace cinch
