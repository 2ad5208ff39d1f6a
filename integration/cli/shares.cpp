#include "integration/cli/shares.h"

#include <future>

#include "prover/limits/deadline.h"
#include "prover/limits/hard_deadline.h"

namespace cinch {
namespace {

using Findings = std::vector<verifier::Finding>;

/// What one thread has told so far. It may outlive the check.
struct Progress {
  std::mutex mutex;
  Findings findings;
  std::size_t current = 0;
  /// Null once the thread is left behind.
  const verifier::Observer* observer = nullptr;
};

verifier::Observer reportingTo(const std::shared_ptr<Progress>& progress,
                               const HardDeadline& hardDeadline) {
  return {[progress](std::size_t index, const verifier::Finding& finding) {
            const std::scoped_lock lock(progress->mutex);
            progress->findings[index] = finding;
            if (progress->observer != nullptr) progress->observer->changed(index, finding);
          },
          [progress, hardDeadline](std::size_t index, double seconds) {
            const std::scoped_lock lock(progress->mutex);
            if (progress->observer == nullptr) throw Interrupted();
            progress->observer->working(index, seconds);
            progress->current = index;
            hardDeadline.allowProcessorTime(seconds);
          }};
}

/// A place on which Z3 overruns keeps what was known of it, and a new thread takes up the others.
Findings checkInTime(const SharedProgram& program, const verifier::CheckOptions& options,
                     Findings findings, const verifier::Observer& observer) {
  while (!std::ranges::all_of(findings, &verifier::Finding::final)) {
    const auto progress = std::make_shared<Progress>();
    progress->findings = findings;
    progress->observer = &observer;
    const HardDeadline hardDeadline;
    const bool finished =
        hardDeadline.run([program, options, findings, own = reportingTo(progress, hardDeadline)] {
          check(*program, options, findings, own);
        });
    const std::scoped_lock lock(progress->mutex);
    progress->observer = nullptr;
    findings = progress->findings;
    if (finished) break;
    findings[progress->current].final = true;
    findings[progress->current].seconds = options.seconds;
    observer.changed(progress->current, findings[progress->current]);
  }
  return findings;
}

/// Deals the open places in turn, for hard ones tend to stand together.
void checkOpenPlaces(const SharedProgram& program, const verifier::CheckOptions& options,
                     std::size_t jobs, Findings& findings, const verifier::Observer& observer) {
  std::vector<std::vector<std::size_t>> shares(jobs);
  std::size_t dealt = 0;
  for (std::size_t i = 0; i < findings.size(); ++i) {
    if (!findings[i].final) shares[dealt++ % jobs].push_back(i);
  }
  shares.resize(std::min(jobs, dealt));
  const auto check = [&](const std::vector<std::size_t>& share) {
    Findings own;
    for (const std::size_t index : share) own.push_back(findings[index]);
    own =
        checkInTime(program, options, std::move(own),
                    {[&](std::size_t i, const verifier::Finding& finding) {
                       observer.changed(share[i], finding);
                     },
                     [&](std::size_t i, double seconds) { observer.working(share[i], seconds); }});
    for (std::size_t i = 0; i < share.size(); ++i) findings[share[i]] = std::move(own[i]);
  };
  std::vector<std::future<void>> running;
  for (const std::vector<std::size_t>& share : shares) {
    running.push_back(std::async(std::launch::async, check, std::cref(share)));
  }
  for (std::future<void>& one : running) one.get();
}

}  // namespace

Findings checkInShares(const SharedProgram& program, const verifier::CheckOptions& options,
                       std::size_t jobs, const verifier::Observer& observer) {
  Findings findings = verifier::findingsFor(program->places());
  if (jobs == 1) return checkInTime(program, options, std::move(findings), observer);
  // One round shows which places are hard, and those are dealt anew.
  verifier::CheckOptions first = options;
  first.rounds = 1;
  checkOpenPlaces(program, first, jobs, findings, observer);
  checkOpenPlaces(program, options, jobs, findings, observer);
  return findings;
}

}  // namespace cinch
