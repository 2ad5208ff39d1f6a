#include "integration/text/output.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <random>
#include <system_error>

namespace cinch {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failWriting(std::string_view where, int error) {
  throw OutputError(
      fmt::format("cannot write {}: {}", where, std::generic_category().message(error)));
}

/// Returns the error, or zero.
int writeAll(const std::string& path, const char* mode, std::string_view text) {
  std::FILE* file = std::fopen(path.c_str(), mode);
  if (file == nullptr) return errno;
  const bool written =
      std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0;
  const int error = written ? 0 : errno;
  return std::fclose(file) != 0 && written ? errno : error;
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    failWriting("the output", errno);
  }
}

void complain(std::string_view text) {
  std::ignore = std::fwrite(text.data(), 1, text.size(), stderr);
}

void showStatus(std::string_view line) {
  if (isatty(STDERR_FILENO) != 0) complain(std::string("\r\x1b[K").append(line));
}

bool wantsColour(std::FILE* stream) {
  const char* off = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(fileno(stream)) != 0 && (off == nullptr || *off == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path_, ignored);
  if (fs::is_directory(status)) failWriting(path_, EISDIR);
  special_ = path_.starts_with("/dev/std") || (fs::exists(status) && !fs::is_regular_file(status));
  if (fs::exists(status) && access(path_.c_str(), W_OK) != 0) failWriting(path_, errno);
  if (special_) return;
  // The file that a link points to is replaced, and the link stays.
  if (fs::exists(status)) path_ = fs::canonical(path_, ignored);
  const fs::path folder = fs::path(path_).parent_path();
  if (access(folder.empty() ? "." : folder.c_str(), W_OK | X_OK) != 0) failWriting(path_, errno);
}

void AtomicFile::commit(std::string_view text) const {
  if (special_) {
    if (const int error = writeAll(path_, "a", text)) failWriting(path_, error);
    return;
  }
  const std::string draft = fmt::format("{}.{:08x}.tmp", path_, std::random_device()());
  int error = writeAll(draft, "wx", text);
  if (error == 0 && std::rename(draft.c_str(), path_.c_str()) != 0) error = errno;
  if (error == 0) return;
  std::ignore = std::remove(draft.c_str());
  failWriting(path_, error);
}

std::optional<AtomicFile> outputAt(const std::string& path,
                                   const std::vector<std::string>& others) {
  if (path.empty()) return std::nullopt;
  for (const std::string& other : others) {
    std::error_code ignored;
    if (other == path || fs::equivalent(other, path, ignored)) {
      throw OutputError(fmt::format("cannot write {}: this run uses that file already", path));
    }
  }
  return AtomicFile(path);
}

}  // namespace cinch
