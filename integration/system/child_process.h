// A program that runs behind two pipes, and never outlives this one.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <string>
#include <vector>

namespace cinch {

/// The exit status of a child whose program could not be started, as in a shell.
inline constexpr int kCannotRun = 127;

struct Launch {
  std::string program;
  std::vector<std::string> arguments;
  /// `NAME=VALUE`, beside the environment of this process.
  std::string setting;
};

/// The child is killed when this is destroyed, and when the thread that made it ends in any way.
class ChildProcess {
 public:
  using Clock = std::chrono::steady_clock;

  /// With no `pipes`, it shares the input and output of this process. Throws `std::system_error`.
  explicit ChildProcess(const Launch& launch, bool pipes = true);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// It is written as the child takes it, during `exchange`.
  void write(std::string_view text) { outbox_ += text; }
  /// The child sees the end of its input, after what has been written.
  void closeInput() { closing_ = true; }
  /// Writes and reads until some output has come, it has ended, or the time is `until`.
  void exchange(Clock::time_point until);

  /// What has been read. The caller takes out what it has dealt with.
  std::string& output() { return inbox_; }
  bool outputEnded() const { return output_ < 0; }
  /// Waits for it to end. The result is that of `waitpid`.
  int wait();

 private:
  void flush();
  bool fill();

  pid_t process_ = -1;
  int input_ = -1;
  int output_ = -1;
  std::string outbox_;
  std::size_t written_ = 0;
  bool closing_ = false;
  std::string inbox_;
};

}  // namespace cinch
