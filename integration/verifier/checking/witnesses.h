// The one way to a result of 1b: an input is run, and counts for the place at which it fails.
#pragma once

#include "integration/verifier/checking/budget.h"
#include "integration/verifier/checking/generator.h"

namespace cinch::verifier {

class Witnesses {
 public:
  struct Listener {
    /// Whether a witness for the place would be news.
    std::function<bool(const Place*)> wanted;
    /// `steps` is the most that its run takes.
    std::function<void(const Input&, const std::string& method, std::int64_t steps)> found;
  };

  Witnesses(const Program& program, std::size_t maxDepth, std::uint64_t seed, Listener listener)
      : program_(program),
        maxDepth_(maxDepth),
        generator_(program, seed),
        listener_(std::move(listener)) {}

  bool wants(const Place* place) const { return listener_.wanted(place); }
  Execution run(const Input& input, const Oracle& oracle, const std::string& method,
                const Budget& budget);
  /// Runs the random inputs of this round, unless that is done, until `place` has a witness.
  void test(const Function& entry, const Place* place, const Budget& budget);
  /// How many of those were inputs of `entry`, and came to an end.
  std::size_t testsOf(const Function& entry) const;

 private:
  struct Tally {
    std::size_t tried = 0;
    std::size_t finished = 0;
    /// Steps, of the runs that ended and of those that did not. Extreme inputs wait while the
    /// latter have cost more.
    std::int64_t used = 0;
    std::int64_t wasted = 0;
  };

  Execution run(const Input& input, const Oracle& oracle, const std::string& method,
                std::int64_t steps, const Budget& budget);

  const Program& program_;
  std::size_t maxDepth_;
  Generator generator_;
  Listener listener_;
  std::map<const Function*, Tally> tallies_;
};

}  // namespace cinch::verifier
