#include "integration/solver/race.h"

#include <condition_variable>

#include "prover/deep_stack.h"

namespace cinch {
namespace {

/// Most queries take Z3 less than this, and then cost nothing extra.
constexpr std::chrono::milliseconds kHeadStart{30};
/// Either side can miss an interruption that comes between two of its steps.
constexpr std::chrono::milliseconds kRepeat{5};

class Contenders {
 public:
  explicit Contenders(const Race& race) : race_(race) {}

  std::variant<std::string, Finding> run() {
    std::string reply;
    {
      const DeepThread second([this] { induct(); });
      reply = race_.z3.run(race_.command);
      std::unique_lock lock(mutex_);
      replied_ = true;
      settled_ = settles(reply);
      changed_.notify_all();
      while (settled_ && !finished_) {
        race_.induction.cancel();
        changed_.wait_for(lock, kRepeat);
      }
    }
    if (interrupted_) race_.z3.resume();
    if (settled_) return reply;
    if (finding_.verdict != Verdict::Unknown) return finding_;
    if (!finding_.facts.empty()) {
      race_.z3.run(finding_.facts);
      return race_.z3.run(race_.command);
    }
    if (race_.partial) return finding_;
    return reply;
  }

 private:
  bool settles(const std::string& reply) const {
    return reply == "unsat\n" || (reply == "sat\n" && !race_.partial);
  }

  void induct() {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, kHeadStart, [&] { return replied_; });
    if (!settled_) {
      lock.unlock();
      try {
        finding_ = race_.induction.run();
      } catch (const std::exception& failure) {
        finding_.reason = failure.what();
      }
      lock.lock();
    }
    finished_ = true;
    changed_.notify_all();
    const bool hasNews = finding_.verdict != Verdict::Unknown || !finding_.facts.empty();
    while (!replied_ && (hasNews || race_.partial)) {
      interrupted_ = true;
      race_.z3.interrupt();
      changed_.wait_for(lock, kRepeat);
    }
  }

  const Race& race_;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool replied_ = false;
  bool settled_ = false;
  bool finished_ = false;
  bool interrupted_ = false;
  Finding finding_;
};

}  // namespace

std::variant<std::string, Finding> runRace(const Race& race) {
  return Contenders(race).run();
}

}  // namespace cinch
