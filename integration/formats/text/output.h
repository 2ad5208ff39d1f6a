// Writing to the terminal and to files, with every failure reported.
#pragma once

#include <cstdio>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cinch {

struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Writes to standard output and flushes. Throws `OutputError`.
void print(std::string_view text);
/// Writes to standard error.
void complain(std::string_view text);
/// Replaces the line of progress, if standard error is a terminal. An empty one takes it away.
void showStatus(std::string_view line);
/// Whether `stream` is a terminal on which colour is welcome.
bool wantsColour(std::FILE* stream);

/// Standard output or standard error, if it goes to the file at `path`; otherwise null.
std::FILE* standardStreamAt(const std::string& path);

/// A file that appears whole or not at all, with the mode and owner of the one that it replaces.
/// Its path is tried at once, so that an unwritable path is reported before any work is done. Each
/// member throws `OutputError`.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);

  void commit(std::string_view text) const;

 private:
  std::string path_;
  /// The file to replace, past any links. Empty for a stream, which is written in place.
  std::string target_;
};

/// Nothing for an empty path. An output may not take the place of `others`, which the run uses.
std::optional<AtomicFile> outputAt(const std::string& path, const std::vector<std::string>& others);

}  // namespace cinch
