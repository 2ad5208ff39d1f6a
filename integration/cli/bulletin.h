// What `cinch verify` shows while it runs. Each finding is printed once: a bug when it is found,
// and the others at the end and in the order of the text. A terminal also gets a line of progress.
#pragma once

#include <deque>
#include <optional>
#include <set>

#include "integration/verifier/driver/finding.h"
#include "prover/limits/watchdog.h"

namespace cinch {

/// Any thread may use it.
class Bulletin {
 public:
  using Write = std::function<void(const verifier::Finding&)>;

  /// If it `waits`, a bug too is printed only at the end.
  Bulletin(std::size_t places, Write write, bool waits);
  Bulletin(const Bulletin&) = delete;
  Bulletin& operator=(const Bulletin&) = delete;
  ~Bulletin();

  void note(const verifier::Finding& finding);
  /// Prints those that are not shown yet. Throws `OutputError`.
  void close(const std::vector<verifier::Finding>& findings);

 private:
  void refresh();

  std::size_t places_;
  Write write_;
  bool waits_;
  std::mutex mutex_;
  std::set<const verifier::Place*> settled_;
  std::set<const verifier::Place*> bugs_;
  std::deque<verifier::Finding> waiting_;
  std::set<const verifier::Place*> shown_;
  std::string status_;
  std::optional<Watchdog> timer_;
};

}  // namespace cinch
