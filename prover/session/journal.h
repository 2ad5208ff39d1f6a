// What `--verbose` and `--stats` show: a trace of the conjectures, and where the time goes. Nothing
// in the search depends on it, so a run is the same with and without.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace cinch {

struct Statistics {
  struct Stage {
    /// Not counting the stages nested in it.
    double seconds = 0;
    std::int64_t calls = 0;
  };

  struct Source {
    /// Spent on proposing, and on testing and proving what it proposed.
    double proposing = 0;
    double proving = 0;
    std::int64_t asked = 0;
    std::int64_t proposed = 0;
    std::int64_t tried = 0;
    std::int64_t falsified = 0;
    std::int64_t proved = 0;
  };

  std::map<std::string, Stage, std::less<>> stages;
  std::map<std::string, Source, std::less<>> sources;
};

class Journal {
 public:
  using Sink = std::function<void(const std::string& line)>;

  /// Charges the time of its life to a stage, and to `account` too if there is one.
  class Stage {
   public:
    Stage(Journal& journal, const char* name, double* account = nullptr);
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage();

   private:
    Journal& journal_;
  };

  /// Forgets what was counted. `sink` may be empty. With no `timing`, only sources are counted.
  void start(Sink sink, bool timing);

  /// `line` makes the text, and is called only if somebody listens.
  template <class Line>
  void trace(Line&& line) const {
    if (sink_) sink_(line());
  }

  /// Numbers a conjecture for the trace.
  int nextNumber() { return ++numbered_; }
  Statistics::Source& source(const char* name);
  const Statistics& statistics() const { return statistics_; }

 private:
  struct Running {
    Statistics::Stage* stage;
    double* account;
  };

  void charge();

  Sink sink_;
  bool timing_ = false;
  int numbered_ = 0;
  Statistics statistics_;
  std::vector<Running> running_;
  std::chrono::steady_clock::time_point charged_;
};

}  // namespace cinch
