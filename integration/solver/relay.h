// Passes declarations and assertions on to Z3 in batches, and sorts out what it says to them.
#pragma once

#include "integration/solver/transcript.h"
#include "integration/solver/z3_shell.h"

namespace cinch {

class Relay {
 public:
  explicit Relay(Z3Shell& z3) : z3_(z3) {}

  /// `entry` is null unless the command is in the transcript.
  void send(const std::string& text, std::size_t line, Transcript::Entry* entry = nullptr);
  bool hasEntries() const;
  /// What is to be printed. A command that Z3 refuses and Cinch can read is no error.
  std::string flush(Transcript& transcript);

 private:
  struct Sent {
    std::size_t lineInBatch;
    std::size_t lineInInput;
    Transcript::Entry* entry;
  };

  std::string explain(const std::string& complaint, Transcript& transcript) const;

  Z3Shell& z3_;
  std::string batch_;
  std::size_t lines_ = 0;
  std::vector<Sent> sent_;
};

/// `(error "line L column C: ...")`, for a failure at an offset in `command`.
std::string errorReply(const InputError& error, const Command& command);

}  // namespace cinch
