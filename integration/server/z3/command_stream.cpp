#include "integration/server/z3/command_stream.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "integration/formats/text/source.h"

namespace cinch {
namespace {

constexpr std::string_view kBlanks = " \t\r\n\f\v";
constexpr std::size_t kChunkBytes = 65536;

bool isBlank(char character) {
  return character == ' ' || (character >= '\t' && character <= '\r');
}

}  // namespace

void Spot::pass(std::string_view text) {
  const std::size_t last = text.rfind('\n');
  line += static_cast<std::size_t>(std::ranges::count(text, '\n'));
  column = last == std::string_view::npos ? column + text.size() : text.size() - last - 1;
}

std::string_view Command::name() const {
  if (!text.starts_with('(')) return {};
  std::size_t first = std::min(text.find_first_not_of(kBlanks, 1), text.size());
  while (first < text.size() && text[first] == ';') {
    first = std::min(text.find_first_not_of(kBlanks, text.find('\n', first)), text.size());
  }
  if (first < text.size() && text[first] == '|') ++first;
  return std::string_view(text).substr(first, text.find_first_of(" \t\r\n();|\"", first) - first);
}

bool CommandStream::closes(char character) const {
  switch (state_) {
    case State::Comment: return character == '\n';
    case State::BlockComment: return character == '#' && previous_ == '|';
    case State::String: return character == '"';
    default: return character == '|' && previous_ != '\\';
  }
}

/// Takes in one character, and says whether a command ends with it.
bool CommandStream::completes(char character) {
  if (state_ != State::Plain) {
    if (closes(character)) state_ = State::Plain;
    return false;
  }
  if (isBlank(character)) return start_ && depth_ == 0;
  if (character == ';') {
    state_ = State::Comment;
    return false;
  }
  if (!start_) start_ = position_;
  if (character == '"') state_ = State::String;
  if (character == '|') state_ = previous_ == '#' ? State::BlockComment : State::Barred;
  if (character == '(') ++depth_;
  return character == ')' && (depth_ == 0 || --depth_ == 0);
}

Command CommandStream::take(bool whole) {
  const std::size_t start = *std::exchange(start_, std::nullopt);
  Command command{buffer_.substr(start, position_ - start), spot_,
                  buffer_.substr(done_, start - done_), whole};
  command.spot.pass(command.lead);
  spot_ = command.spot;
  spot_.pass(command.text);
  done_ = position_;
  return command;
}

std::optional<Command> CommandStream::scan() {
  while (position_ < buffer_.size()) {
    const char character = buffer_[position_];
    if (character == '(' && start_ && depth_ == 0 && state_ == State::Plain) return take(true);
    const bool complete = completes(character);
    previous_ = character;
    ++position_;
    if (complete) return take(true);
  }
  return descriptor_ < 0 && start_ ? std::optional(take(false)) : std::nullopt;
}

std::optional<Command> CommandStream::next() {
  if (ahead_.empty()) return scan();
  Command command = std::move(ahead_.front());
  ahead_.pop_front();
  return command;
}

const Command* CommandStream::peek(std::size_t skipped) {
  while (ahead_.size() <= skipped) {
    std::optional<Command> command = scan();
    if (!command) return nullptr;
    ahead_.push_back(std::move(*command));
  }
  return &ahead_[skipped];
}

bool CommandStream::receive() {
  if (descriptor_ < 0) return false;
  buffer_.erase(0, done_);
  position_ -= done_;
  if (start_) *start_ -= done_;
  done_ = 0;
  if (buffer_.size() > kMaxInputBytes) throw InputError("a command is longer than 256 MB");

  std::array<char, kChunkBytes> chunk{};
  const ssize_t count = TEMP_FAILURE_RETRY(read(descriptor_, chunk.data(), chunk.size()));
  if (count < 0) throw InputError(std::generic_category().message(errno));
  buffer_ += decoder_.decode({chunk.data(), static_cast<std::size_t>(count)}, count == 0);
  if (count == 0) descriptor_ = -1;
  return true;
}

}  // namespace cinch
