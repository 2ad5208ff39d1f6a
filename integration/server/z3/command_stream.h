// Cuts input into commands as it arrives, where Z3 would, without parsing them.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "integration/formats/text/encoding.h"

namespace cinch {

/// A place in a stream of text. The line counts from 1, and the column from 0, in bytes.
struct Spot {
  std::size_t line = 1;
  std::size_t column = 0;

  auto operator<=>(const Spot& other) const = default;
  void pass(std::string_view text);
};

struct Command {
  std::string text;
  /// Where `text` starts in the input.
  Spot spot;
  /// The blanks and comments before it.
  std::string lead;
  /// False if the input ended inside it.
  bool whole = true;

  /// The word after the opening parenthesis.
  std::string_view name() const;
  /// Anywhere, in a comment or a longer name too.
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
  /// The one that `next` will give after `skipped` others, or null if it has not arrived.
  const Command* peek(std::size_t skipped = 0);
  /// Waits for more input. Returns false if there is no more. Throws `InputError`.
  bool receive();

 private:
  enum class State : std::uint8_t { Plain, Comment, BlockComment, String, Barred };

  bool closes(char character) const;
  bool completes(char character);
  std::optional<Command> scan();
  Command take(bool whole);

  int descriptor_ = -1;
  Decoder decoder_;
  std::string buffer_;
  /// The end of the last command, as an offset and as a spot.
  std::size_t done_ = 0;
  Spot spot_;
  std::size_t position_ = 0;
  std::optional<std::size_t> start_;
  std::size_t depth_ = 0;
  State state_ = State::Plain;
  char previous_ = ' ';
  std::deque<Command> ahead_;
};

}  // namespace cinch
