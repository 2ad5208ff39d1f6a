// Proves what it can of the assertions in a condition of Dafny's, and leaves the rest to Z3.
#pragma once

#include <mutex>

#include "integration/clients/dafny/reading.h"
#include "integration/smtlib/script.h"
#include "integration/solver/patience.h"
#include "prover/prover.h"

namespace cinch {

class DafnyCheck {
 public:
  /// `secondsLeft` is asked before each goal.
  DafnyCheck(Patience& patience, std::function<double()> secondsLeft)
      : patience_(patience), secondsLeft_(std::move(secondsLeft)) {}

  /// The commands that switch off the assertions that it has proved.
  std::string run(const clients::Forms& commands);
  /// Any thread may use this.
  void cancel();

 private:
  struct Engine {
    explicit Engine(const std::string& text);

    TermBank bank;
    Solver solver{bank};
    Script script;
    Prover prover;
  };

  /// What is known of a goal.
  enum class State : std::uint8_t { Untried, Open, Proved, Lost };

  void start(const std::string& script);
  std::set<std::string> doubtfulFunctions();
  void pursue(const clients::dafny::Reading::Obligation& obligation, std::int64_t steps);
  void attempt(std::size_t number, std::int64_t steps);
  bool isProved(const std::vector<std::size_t>& path) const;
  bool isLost(const clients::dafny::Reading::Obligation& obligation) const;

  Patience& patience_;
  std::function<double()> secondsLeft_;
  std::mutex mutex_;
  std::unique_ptr<Engine> engine_;
  std::vector<State> states_;
  std::vector<Tester::Result> prospects_;
};

}  // namespace cinch
