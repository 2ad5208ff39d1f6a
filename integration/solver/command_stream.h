// Cuts input into commands as it arrives, without parsing them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cinch {

struct Command {
  std::string text;
  /// Where it starts in the input.
  std::size_t line = 1;

  /// The word after the opening parenthesis.
  std::string_view name() const;
  bool mentions(std::string_view word) const { return text.find(word) != std::string::npos; }
};

class CommandStream {
 public:
  /// Reads from a descriptor as far as it has to.
  explicit CommandStream(int descriptor) : descriptor_(descriptor) {}
  explicit CommandStream(std::string text) : buffer_(std::move(text)) {}

  /// The next command among what has arrived. Stray text counts as a command, and so does an
  /// unfinished one at the end of the input.
  std::optional<Command> next();
  /// Waits for more input. Returns false if there is no more. Throws `InputError`.
  bool receive();

 private:
  enum class State : std::uint8_t { Plain, Comment, String, Barred };

  bool completes(char character);
  Command take();

  int descriptor_ = -1;
  std::string buffer_;
  std::size_t position_ = 0;
  std::size_t line_ = 1;
  std::optional<std::size_t> start_;
  std::size_t startLine_ = 1;
  std::size_t depth_ = 0;
  State state_ = State::Plain;
};

}  // namespace cinch
