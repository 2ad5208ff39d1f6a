#include "integration/cli/bulletin.h"

#include <fmt/format.h>

#include "integration/formats/text/output.h"

namespace cinch {
namespace {

/// Nobody waits for a run as short as this, and it reads best in the order of the text.
constexpr double kSecondsOfSilence = 0.2;

}  // namespace

Bulletin::Bulletin(std::size_t places, Write write, bool waits)
    : places_(places), write_(std::move(write)), waits_(waits) {
  timer_.emplace(kSecondsOfSilence, [this] { refresh(); });
}

Bulletin::~Bulletin() {
  timer_.reset();
  if (!status_.empty()) showStatus("");
}

void Bulletin::note(const verifier::Finding& finding) {
  if (!finding.final) return;
  const std::scoped_lock lock(mutex_);
  settled_.insert(finding.place);
  if (finding.level == verifier::Level::Witnessed && bugs_.insert(finding.place).second &&
      !waits_) {
    waiting_.push_back(finding);
  }
}

void Bulletin::refresh() {
  const std::scoped_lock lock(mutex_);
  try {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      showStatus(status_ = "");
      write_(waiting_.front());
      shown_.insert(waiting_.front().place);
    }
  } catch (const OutputError&) {
    // `close` meets the same error, on a thread that can report it.
    waiting_.clear();
  }
  const std::string status =
      fmt::format("[{}/{}] places done, {} with a witness", settled_.size(), places_, bugs_.size());
  if (status != status_) showStatus(status_ = status);
}

void Bulletin::close(const std::vector<verifier::Finding>& findings) {
  timer_.reset();
  if (!status_.empty()) showStatus(status_ = "");
  for (const verifier::Finding& finding : findings) {
    if (!shown_.contains(finding.place)) write_(finding);
  }
}

}  // namespace cinch
