#include "integration/system/child_process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>
#include <utility>

namespace cinch {
namespace {

constexpr std::size_t kReadBytes = 16384;

void closeOnce(int& descriptor) {
  if (descriptor >= 0) close(std::exchange(descriptor, -1));
}

std::array<int, 2> newPipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  return ends;
}

/// Other threads may hold locks, so between the fork and the exec there are system calls only.
/// Unlike `posix_spawn`, this can ask for the child to die with its parent.
pid_t spawn(char* const* words, char* const* settings, int input, int output) {
  const pid_t parent = getpid();
  const pid_t child = vfork();
  if (child != 0) return child;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (input >= 0) {
    // If the program is a script, a group of its own lets all that it starts be killed with it.
    setpgid(0, 0);
    dup2(input, STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
  }
  if (getppid() == parent) execve(words[0], words, settings);
  _exit(kCannotRun);
}

}  // namespace

ChildProcess::ChildProcess(const Launch& launch, bool pipes) {
  Launch own = launch;
  std::vector<char*> words{own.program.data()};
  for (std::string& argument : own.arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  std::vector<char*> settings;
  if (!own.setting.empty()) settings.push_back(own.setting.data());
  for (char** setting = environ; *setting != nullptr; ++setting) settings.push_back(*setting);
  settings.push_back(nullptr);
  std::array<int, 2> down = pipes ? newPipe() : std::array{-1, -1};
  std::array<int, 2> up = pipes ? newPipe() : std::array{-1, -1};
  process_ = spawn(words.data(), settings.data(), down[0], up[1]);
  const int failure = errno;
  closeOnce(down[0]);
  closeOnce(up[1]);
  input_ = down[1];
  output_ = up[0];
  if (process_ < 0) {
    closeOnce(input_);
    closeOnce(output_);
    throw std::system_error(failure, std::generic_category(), "cannot start " + launch.program);
  }
  if (pipes) fcntl(input_, F_SETFL, O_NONBLOCK);
}

ChildProcess::~ChildProcess() {
  if (process_ > 0) {
    kill(-process_, SIGKILL);
    kill(process_, SIGKILL);
    wait();
  }
  closeOnce(input_);
  closeOnce(output_);
}

int ChildProcess::wait() {
  int status = 0;
  closeOnce(input_);
  TEMP_FAILURE_RETRY(waitpid(process_, &status, 0));
  process_ = -1;
  return status;
}

void ChildProcess::flush() {
  if (input_ >= 0 && written_ < outbox_.size()) {
    const ssize_t count = ::write(input_, outbox_.data() + written_, outbox_.size() - written_);
    if (count >= 0) written_ += static_cast<std::size_t>(count);
    if (count < 0 && errno != EAGAIN && errno != EINTR) closeOnce(input_);
  }
  if (input_ >= 0 && written_ < outbox_.size()) return;
  outbox_.clear();
  written_ = 0;
  if (closing_) closeOnce(input_);
}

/// Returns whether there is news.
bool ChildProcess::fill() {
  std::array<char, kReadBytes> chunk;
  const ssize_t count = read(output_, chunk.data(), chunk.size());
  if (count < 0 && errno == EINTR) return false;
  if (count <= 0) closeOnce(output_);
  if (count > 0) inbox_.append(chunk.data(), static_cast<std::size_t>(count));
  return true;
}

void ChildProcess::exchange(Clock::time_point until) {
  using std::chrono::milliseconds;
  constexpr milliseconds kLongestWait{60000};
  do {
    flush();
    if (outputEnded()) return;
    std::array<pollfd, 2> watched{
        {{output_, POLLIN, 0}, {outbox_.empty() ? -1 : input_, POLLOUT, 0}}};
    const milliseconds left = std::clamp(std::chrono::ceil<milliseconds>(until - Clock::now()),
                                         milliseconds(0), kLongestWait);
    poll(watched.data(), watched.size(), static_cast<int>(left.count()));
    if (watched[0].revents != 0 && fill()) return;
  } while (Clock::now() < until);
}

}  // namespace cinch
