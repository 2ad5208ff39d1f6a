// The findings of one check, and the one way in which a place comes to have a witness: its text is
// read and run as `cinch run` would, from an entry point. So a 1b rests on no encoding, no
// shrinking and no cache.
#pragma once

#include "integration/verifier/checking/options.h"
#include "integration/verifier/checking/witnesses.h"

namespace cinch::verifier {

class Ledger {
 public:
  Ledger(const Module& module, const CheckOptions& options, std::vector<Finding> known,
         const Observer& told);
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;

  /// Runs the suspects of the options.
  void runSuspects();

  const Program& program;
  const Observer& observer;
  std::vector<Finding> findings;
  Witnesses witnesses;

 private:
  bool wanted(const Place* place) const;
  /// `steps` is about how many its run takes, or zero if that is not known.
  const Place* placeOfFailure(const std::string& call, std::int64_t steps);
  void submit(const std::string& call, const std::string& method, std::int64_t steps);

  const CheckOptions& options_;
  std::map<const Place*, std::size_t> positions_;
  /// The same program, to which reading a call may add.
  std::unique_ptr<Module> twin_;
};

}  // namespace cinch::verifier
