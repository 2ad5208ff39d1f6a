#include "prover/session/journal.h"

#include <utility>

namespace cinch {

Journal::Stage::Stage(Journal& journal, const char* name, double* account) : journal_(journal) {
  if (!journal.timing_) return;
  journal.charge();
  Statistics::Stage& stage = journal.statistics_.stages[name];
  ++stage.calls;
  journal.running_.push_back({&stage, account});
}

Journal::Stage::~Stage() {
  if (!journal_.timing_) return;
  journal_.charge();
  journal_.running_.pop_back();
}

void Journal::start(Sink sink, bool timing) {
  *this = {};
  sink_ = std::move(sink);
  timing_ = timing;
}

Statistics::Source& Journal::source(const char* name) {
  const auto known = statistics_.sources.find(name);
  return known != statistics_.sources.end() ? known->second : statistics_.sources[name];
}

void Journal::charge() {
  const auto now = std::chrono::steady_clock::now();
  const std::chrono::duration<double> passed = now - std::exchange(charged_, now);
  if (running_.empty()) return;
  running_.back().stage->seconds += passed.count();
  if (running_.back().account != nullptr) *running_.back().account += passed.count();
}

}  // namespace cinch
