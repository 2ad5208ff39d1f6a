#include "integration/formats/text/output.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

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
int writeAll(std::FILE* file, std::string_view text) {
  const bool written =
      std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0;
  return written ? 0 : errno;
}

int writeAndClose(std::FILE* file, std::string_view text) {
  if (file == nullptr) return errno;
  const int error = writeAll(file, text);
  return std::fclose(file) != 0 && error == 0 ? errno : error;
}

/// Where `path` leads, whether or not a file is there. Empty if it names an open descriptor.
fs::path targetOf(const std::string& path) {
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  // This refuses a loop of links.
  if (!fs::status_known(fs::status(target, error))) failWriting(path, error.value());
  for (;;) {
    const fs::path folder = fs::canonical(target.parent_path(), error);
    if (error) failWriting(path, error.value());
    if (folder.native().starts_with("/proc/")) return {};
    target = folder / target.filename();
    if (!fs::is_symlink(target, error)) return target;
    target = folder / fs::read_symlink(target);
  }
}

/// A new file, which nobody can read who cannot read the one at `target`.
std::FILE* openDraft(const fs::path& draft, const std::string& target) {
  struct stat old{};
  const bool replaces = stat(target.c_str(), &old) == 0;
  const int descriptor =
      open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : DEFFILEMODE);
  if (descriptor < 0) return nullptr;
  if (replaces) {
    // Only root may give a file away, and not every file system has modes.
    std::ignore = fchown(descriptor, static_cast<uid_t>(-1), old.st_gid);
    std::ignore = fchown(descriptor, old.st_uid, static_cast<gid_t>(-1));
    std::ignore = fchmod(descriptor, old.st_mode & ALLPERMS);
  }
  return fdopen(descriptor, "w");
}

}  // namespace

void print(std::string_view text) {
  if (const int error = writeAll(stdout, text)) failWriting("the output", error);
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

std::FILE* standardStreamAt(const std::string& path) {
  struct stat file{};
  if (stat(path.c_str(), &file) != 0) return nullptr;
  for (std::FILE* stream : {stdout, stderr}) {
    struct stat opened{};
    if (fstat(fileno(stream), &opened) == 0 && opened.st_dev == file.st_dev &&
        opened.st_ino == file.st_ino) {
      return stream;
    }
  }
  return nullptr;
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  if (standardStreamAt(path_) != nullptr) return;
  std::error_code ignored;
  const fs::file_status status = fs::status(path_, ignored);
  if (fs::is_directory(status)) failWriting(path_, EISDIR);
  if (fs::is_block_file(status)) throw OutputError("cannot write " + path_ + ": it is a disk");
  if (!fs::is_other(status)) target_ = targetOf(path_);
  if ((fs::exists(status) || target_.empty()) && access(path_.c_str(), W_OK) != 0) {
    failWriting(path_, errno);
  }
  if (!target_.empty() && access(fs::path(target_).parent_path().c_str(), W_OK | X_OK) != 0) {
    failWriting(path_, errno);
  }
}

void AtomicFile::commit(std::string_view text) const {
  int error = 0;
  if (target_.empty()) {
    // Opened a second time, a standard stream would write over this text.
    std::FILE* stream = standardStreamAt(path_);
    error = stream != nullptr ? writeAll(stream, text)
                              : writeAndClose(std::fopen(path_.c_str(), "a"), text);
  } else {
    std::random_device random;
    const fs::path draft =
        fs::path(target_).replace_filename(fmt::format(".cinch-{:08x}{:08x}", random(), random()));
    error = writeAndClose(openDraft(draft, target_), text);
    if (error == 0 && std::rename(draft.c_str(), target_.c_str()) != 0) error = errno;
    if (error != 0) std::ignore = std::remove(draft.c_str());
  }
  if (error != 0) failWriting(path_, error);
}

std::optional<AtomicFile> outputAt(const std::string& path,
                                   const std::vector<std::string>& others) {
  if (path.empty()) return std::nullopt;
  AtomicFile output(path);
  std::error_code ignored;
  if (fs::is_character_file(path, ignored)) return output;
  const bool exists = fs::exists(path, ignored);
  for (const std::string& other : others) {
    if (other.empty()) continue;
    // Two outputs that are not there yet can still be one file.
    const bool same = other == path || fs::equivalent(other, path, ignored) ||
                      (!exists && !fs::exists(other, ignored) &&
                       fs::is_directory(fs::absolute(other).parent_path(), ignored) &&
                       targetOf(other) == targetOf(path));
    if (same) {
      throw OutputError(fmt::format("cannot write {}: this run uses that file already", path));
    }
  }
  return output;
}

}  // namespace cinch
