// The commands that bring a new Z3 to the state of the last one.
#pragma once

#include <vector>

#include "integration/server/z3/command_stream.h"

namespace cinch {

class History {
 public:
  /// `command` is one that Z3 has taken.
  void record(Command command);
  const std::vector<Command>& commands() const { return commands_; }
  /// From now on a `pop` leaves declarations in force.
  void keepDeclarations(bool keep) { global_ = keep; }

 private:
  void dropFrom(std::size_t first, bool keepDeclarations);

  std::vector<Command> commands_;
  /// The position of each `push` that is still open.
  std::vector<std::size_t> scopes_;
  bool global_ = false;
};

/// How many levels a `push` or a `pop` is for. Nothing if Z3 would refuse it, or if it is huge.
std::optional<std::size_t> levelsIn(const Command& command);

}  // namespace cinch
