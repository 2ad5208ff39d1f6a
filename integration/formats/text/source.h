// Input text, and errors that point into it.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cinch {

/// Far above what verifiers emit.
inline constexpr std::size_t kMaxInputBytes = std::size_t{256} << 20;

/// What is wrong with an input, and at which byte of its text.
struct InputError : std::runtime_error {
  static constexpr std::size_t kNowhere = std::string::npos;

  explicit InputError(const std::string& message, std::size_t where = kNowhere)
      : std::runtime_error(message), offset(where) {}

  std::size_t offset;
};

/// Both count from 1. A column counts characters, not bytes.
struct Position {
  std::size_t line;
  std::size_t column;
};

class Source {
 public:
  /// `bytes` are read as a `Decoder` reads them. Throws `InputError`.
  Source(std::string name, std::string_view bytes);
  /// `-` is standard input. Throws `InputError`.
  static Source load(const std::string& path);

  const std::string& name() const { return name_; }
  /// UTF-8, with `\n` for line ends. It may hold other bytes too: see `requireUtf8`.
  const std::string& text() const { return text_; }

  Position positionOf(std::size_t offset) const;
  /// `file:line:column: label: message`, then the line, then a caret.
  std::string diagnostic(std::size_t offset, std::string_view label,
                         std::string_view message) const;
  std::string diagnostic(const InputError& error) const {
    return diagnostic(error.offset, "error", error.what());
  }

 private:
  std::string name_;
  std::string text_;
  std::vector<std::size_t> lineStarts_{0};
};

}  // namespace cinch
