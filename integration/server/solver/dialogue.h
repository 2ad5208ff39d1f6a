// The SMT-LIB solver protocol. Z3 gets every command that it can read, as it was written, and its
// replies are passed on as they are. Cinch speaks only where induction has an answer, or where the
// script is in a dialect that Z3 does not know.
#pragma once

#include "integration/server/solver/race.h"

namespace cinch {

class Dialogue {
 public:
  explicit Dialogue(SolverSettings settings);

  /// Answers commands until `(exit)` or the end of the input, and gives Z3's exit status: 1 if
  /// some command got an error. It needs a deep stack.
  int serve(CommandStream& input);

 private:
  void execute(Command command, CommandStream& input);
  void declare(Command command);
  void changeScope(Command command);
  void setOption(const SExpr& syntax, const Command& command);
  void checkSat(const SExpr& syntax, const Command& command, CommandStream& input);
  bool provesFirst(const SExpr& syntax, CommandStream& input);
  void lookAhead(CommandStream& input);
  void demandValidation();
  void query(const SExpr& syntax, const Command& command);
  void forgetAnswer();
  void announce(Finding finding);
  std::optional<std::string> describeFinding(const SExpr& syntax, const Finding& finding);

  bool askDeputy(const SExpr& syntax, const Command& command);

  void flush();
  Reply ask(const Command& command);
  void passOn(Reply reply);
  void sortOutErrors(Reply& reply);
  bool isClientsFault(const Remark& error) const;
  void succeed();
  void say(const std::string& text);

  SolverSettings settings_;
  Relay relay_;
  std::shared_ptr<Transcript> transcript_ = std::make_shared<Transcript>();
  std::string logic_;
  /// Whether the relay has queued an entry of the transcript.
  bool entriesQueued_ = false;
  /// If the last answer was Cinch's own.
  std::optional<Finding> finding_;
  /// If it was `unknown` in the place of Z3's: the other Z3, which takes the questions about it.
  std::unique_ptr<Relay> deputy_;
  /// Whether induction has quickly proved the last check, and Z3 has not.
  bool inductionLeads_ = false;
  /// Where replies go: "stdout", "stderr" or a file.
  std::string channel_ = "stdout";
  bool hadErrors_ = false;
  /// Whether the errors that were shown are just those that Z3 gave.
  bool faithful_ = true;
  /// Set once Z3 has chosen to end.
  std::optional<int> status_;
};

}  // namespace cinch
