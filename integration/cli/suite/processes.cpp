#include "integration/cli/suite/processes.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <list>
#include <system_error>
#include <utility>

#include "integration/formats/text/output.h"
#include "prover/limits/hard_deadline.h"
#include "prover/limits/heap.h"

namespace cinch {
namespace {

using Clock = HardDeadline::Clock;

/// Beyond its limit, for reading a large file on a busy machine.
constexpr double kPatienceSeconds = 3;
/// The timers of a process that is stuck take less than this between two looks at it.
constexpr double kSecondsOfIdling = 0.1;

int require(int result, const char* what) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), what);
  return result;
}

/// While it lives, the signals that ask for an end arrive on a descriptor.
class Interruptions {
 public:
  Interruptions() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, signal);
    descriptor_ =
        require(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK), "cannot watch for signals");
    sigprocmask(SIG_BLOCK, &signals, &before_);
  }
  Interruptions(const Interruptions&) = delete;
  Interruptions& operator=(const Interruptions&) = delete;
  ~Interruptions() {
    while (came()) {
    }
    close(descriptor_);
    restore();
  }

  void restore() const { sigprocmask(SIG_SETMASK, &before_, nullptr); }
  int descriptor() const { return descriptor_; }
  bool came() const {
    signalfd_siginfo signal{};
    return read(descriptor_, &signal, sizeof signal) > 0;
  }

 private:
  int descriptor_ = -1;
  sigset_t before_{};
};

/// It is killed if it is still running when this is destroyed.
class Child {
 public:
  Child(std::size_t number, const Job& job, const Interruptions& interruptions)
      : index(number), job_(job) {
    std::array<int, 2> ends{};
    require(pipe(ends.data()), "cannot make a pipe");
    process_ = fork();
    if (process_ == 0) run(ends[1], interruptions);
    close(ends[1]);
    output_ = ends[0];
    require(process_, "cannot start a process");
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    close(output_);
    if (process_ <= 0) return;
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }

  int descriptor() const { return output_; }
  Clock::time_point due() const { return due_; }

  /// Returns whether it has ended.
  bool advance(bool readable) {
    std::array<char, 1 << 16> buffer{};
    const ssize_t count = readable ? read(output_, buffer.data(), buffer.size()) : 0;
    if (count > 0) {
      end.output.append(buffer.data(), static_cast<std::size_t>(count));
      due_ = HardDeadline::after(job_.seconds + kPatienceSeconds);
      workedWhenHeard_ = workedWhenSeen_ = secondsWorked();
      return false;
    }
    if (!readable && (Clock::now() < due_ || getsMoreTime())) return false;
    end.hung = !readable;
    if (end.hung) kill(process_, SIGKILL);
    int status = 0;
    rusage usage{};
    wait4(std::exchange(process_, 0), &status, 0, &usage);
    end.status = WIFEXITED(status) ? std::optional(WEXITSTATUS(status)) : std::nullopt;
    end.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    end.seconds = std::chrono::duration<double>(Clock::now() - started_).count();
    end.peakMegabytes = static_cast<double>(usage.ru_maxrss) / 1024;
    return true;
  }

  const std::size_t index;
  JobEnd end;

 private:
  double secondsWorked() const {
    clockid_t clock{};
    timespec time{};
    if (clock_getcpuclockid(process_, &clock) == 0) clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
  }

  /// On a busy machine it may be at work, and not have had its share of processor time yet.
  bool getsMoreTime() {
    const double worked = secondsWorked();
    const bool working = worked - std::exchange(workedWhenSeen_, worked) > kSecondsOfIdling;
    due_ = HardDeadline::after(kPatienceSeconds);
    return working && worked - workedWhenHeard_ < job_.seconds + kPatienceSeconds / 2;
  }

  [[noreturn]] void run(int output, const Interruptions& interruptions) const {
    constexpr int kFailed = 3;
    // Ctrl-C is for the parent, which then ends its children.
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    interruptions.restore();
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    try {
      limitMemory(job_.megabytes);
      std::quick_exit(job_.work());
    } catch (const std::exception& failure) {
      complain(std::string("error: ") + failure.what() + "\n");
    }
    std::quick_exit(kFailed);
  }

  const Job& job_;
  pid_t process_ = 0;
  int output_ = -1;
  Clock::time_point started_ = Clock::now();
  Clock::time_point due_ = HardDeadline::after(job_.seconds + kPatienceSeconds);
  /// Its processor time, at its last output and when it was last looked at.
  double workedWhenHeard_ = 0;
  double workedWhenSeen_ = 0;
};

}  // namespace

bool runJobs(const std::vector<Job>& jobs, std::size_t width,
             const std::function<void(std::size_t, const JobEnd&)>& onEnd) {
  using std::chrono::milliseconds;
  const Interruptions interruptions;
  std::list<Child> running;
  for (std::size_t next = 0; next < jobs.size() || !running.empty();) {
    for (; next < jobs.size() && running.size() < width; ++next) {
      running.emplace_back(next, jobs[next], interruptions);
    }
    std::vector<pollfd> watched;
    for (const Child& child : running) watched.push_back({child.descriptor(), POLLIN, 0});
    watched.push_back({interruptions.descriptor(), POLLIN, 0});
    const auto wait = std::chrono::ceil<milliseconds>(
        std::ranges::min_element(running, {}, &Child::due)->due() - Clock::now());
    if (poll(watched.data(), watched.size(),
             static_cast<int>(std::clamp<milliseconds::rep>(wait.count(), 0, 1 << 30))) < 0) {
      continue;
    }
    if (interruptions.came()) return false;
    auto state = watched.begin();
    running.remove_if([&](Child& child) {
      const bool ended = child.advance((state++)->revents != 0);
      if (ended) onEnd(child.index, child.end);
      return ended;
    });
  }
  return true;
}

}  // namespace cinch
