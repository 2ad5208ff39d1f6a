#include "integration/solver/command_stream.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "integration/text/source.h"

namespace cinch {
namespace {

constexpr std::string_view kBlanks = " \t\r\n\f\v";
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::size_t kChunkBytes = 65536;

bool isBlank(char character) {
  return character == ' ' || (character >= '\t' && character <= '\r');
}

}  // namespace

std::string_view Command::name() const {
  if (!text.starts_with('(')) return {};
  const std::size_t first = std::min(text.find_first_not_of(kBlanks, 1), text.size());
  return std::string_view(text).substr(first, text.find_first_of(" \t\r\n();|\"", first) - first);
}

/// Takes in one character, and says whether a command ends with it.
bool CommandStream::completes(char character) {
  if (state_ != State::Plain) {
    const bool closes = (state_ == State::Comment && character == '\n') ||
                        (state_ == State::String && character == '"') ||
                        (state_ == State::Barred && character == '|');
    if (closes) state_ = State::Plain;
    return false;
  }
  if (isBlank(character)) return start_ && depth_ == 0;
  if (character == ';') {
    state_ = State::Comment;
    return false;
  }
  if (!start_) {
    start_ = position_;
    startLine_ = line_;
  }
  if (character == '"') state_ = State::String;
  if (character == '|') state_ = State::Barred;
  if (character == '(') ++depth_;
  return character == ')' && (depth_ == 0 || --depth_ == 0);
}

Command CommandStream::take() {
  const std::size_t start = start_.value_or(position_);
  start_.reset();
  return {buffer_.substr(start, position_ - start), startLine_};
}

std::optional<Command> CommandStream::next() {
  if (position_ == 0 && buffer_.starts_with(kByteOrderMark)) position_ = kByteOrderMark.size();
  while (position_ < buffer_.size()) {
    const bool complete = completes(buffer_[position_]);
    if (buffer_[position_++] == '\n') ++line_;
    if (complete) return take();
  }
  return descriptor_ < 0 && start_ ? std::optional(take()) : std::nullopt;
}

bool CommandStream::receive() {
  if (descriptor_ < 0) return false;
  const std::size_t done = start_.value_or(position_);
  buffer_.erase(0, done);
  position_ -= done;
  if (start_) start_ = 0;
  if (buffer_.size() > kMaxInputBytes) throw InputError("a command is longer than 256 MB");

  std::array<char, kChunkBytes> chunk{};
  const ssize_t count = TEMP_FAILURE_RETRY(read(descriptor_, chunk.data(), chunk.size()));
  if (count < 0) throw InputError(std::generic_category().message(errno));
  buffer_.append(chunk.data(), static_cast<std::size_t>(count));
  if (count == 0) descriptor_ = -1;
  return true;
}

}  // namespace cinch
