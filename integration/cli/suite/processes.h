// Jobs in processes of their own, so that one which crashes or hangs takes no other with it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace cinch {

struct Job {
  /// Returns the exit status.
  std::function<int()> work;
  /// It is killed if it prints nothing for somewhat longer than this, unless it is waiting for a
  /// core.
  double seconds = 0;
  std::size_t megabytes = 0;
};

struct JobEnd {
  /// Nothing if a signal ended it.
  std::optional<int> status;
  int signal = 0;
  bool hung = false;
  /// All that it printed, on both streams.
  std::string output;
  double seconds = 0;
  double peakMegabytes = 0;
};

/// Runs `width` at a time. Returns false if it was interrupted, by Ctrl-C or by a scheduler's
/// SIGTERM. It forks, so the process must have no other thread.
bool runJobs(const std::vector<Job>& jobs, std::size_t width,
             const std::function<void(std::size_t index, const JobEnd&)>& onEnd);

}  // namespace cinch
