#include "integration/verifier/checking/ledger.h"

#include <algorithm>

namespace cinch::verifier {

Ledger::Ledger(const Module& module, const CheckOptions& options, std::vector<Finding> known,
               const Observer& told)
    : program(module.program()),
      observer(told),
      findings(std::move(known)),
      witnesses(
          program, options.maxDepth, options.seed,
          {[this](const Place* place) { return wanted(place); },
           [this, &module](const Input& input, const std::string& method, std::int64_t steps) {
             submit(module.textOf(input), method, steps);
           }}),
      options_(options) {
  for (std::size_t i = 0; i < findings.size(); ++i) positions_[findings[i].place] = i;
}

void Ledger::runSuspects() {
  for (const std::string& call : options_.suspects) submit(call, kFromCache, 0);
}

/// A run overrules a proof, which can happen where that took fractions for real numbers.
bool Ledger::wanted(const Place* place) const {
  const auto position = positions_.find(place);
  return position != positions_.end() && findings[position->second].level != Level::Witnessed;
}

/// Null unless the call starts at an entry point and fails in the program itself.
const Place* Ledger::placeOfFailure(const std::string& call, std::int64_t steps) {
  if (!options_.reread) return nullptr;
  if (!twin_) twin_ = options_.reread();
  const Program& twin = twin_->program();
  const auto limits = [&] { return Limits{.depth = options_.maxDepth, .end = endOfARun(steps)}; };
  try {
    const Input input = twin_->inputOf(Source("", call), limits());
    if (std::ranges::count(twin.entryPoints, input.entry) == 0) return nullptr;
    const auto place = std::ranges::find(twin.places, execute(twin, input, limits()).place);
    return place == twin.places.end() ? nullptr : program.places[place - twin.places.begin()];
  } catch (const InputError&) {
    return nullptr;
  }
}

void Ledger::submit(const std::string& call, const std::string& method, std::int64_t steps) {
  const Place* place = placeOfFailure(call, steps);
  if (!wanted(place)) return;
  Finding& finding = findings[positions_.at(place)];
  finding = witnessed(finding, call, method);
  observer.changed(positions_.at(place), finding);
}

}  // namespace cinch::verifier
