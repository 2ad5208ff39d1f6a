#include "integration/solver/race.h"

#include <condition_variable>
#include <thread>

namespace cinch {
namespace {

/// Most queries take Z3 less than this, and then cost nothing extra.
constexpr std::chrono::milliseconds kHeadStart{30};
/// Either side can miss an interruption that comes between two of its steps.
constexpr std::chrono::milliseconds kRepeat{5};

class Contenders {
 public:
  Contenders(Z3Shell& z3, LeashedCheck& induction) : z3_(z3), induction_(induction) {}

  std::variant<std::string, Finding> run(const std::string& command) {
    std::string reply;
    {
      const std::jthread second([this] { induct(); });
      reply = z3_.run(command);
      std::unique_lock lock(mutex_);
      replied_ = true;
      settled_ = reply == "unsat\n" || reply == "sat\n";
      changed_.notify_all();
      while (settled_ && !finished_) {
        induction_.cancel();
        changed_.wait_for(lock, kRepeat);
      }
    }
    if (interrupted_) z3_.resume();
    if (settled_) return reply;
    if (finding_.verdict != Verdict::Unknown) return finding_;
    if (!finding_.facts.empty()) {
      z3_.run(finding_.facts);
      return z3_.run(command);
    }
    return reply;
  }

 private:
  void induct() {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, kHeadStart, [&] { return replied_; });
    if (!settled_) {
      lock.unlock();
      try {
        finding_ = induction_.run();
      } catch (const std::exception& failure) {
        finding_.reason = failure.what();
      }
      lock.lock();
    }
    finished_ = true;
    changed_.notify_all();
    const bool hasNews = finding_.verdict != Verdict::Unknown || !finding_.facts.empty();
    while (!replied_ && hasNews) {
      interrupted_ = true;
      z3_.interrupt();
      changed_.wait_for(lock, kRepeat);
    }
  }

  Z3Shell& z3_;
  LeashedCheck& induction_;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool replied_ = false;
  bool settled_ = false;
  bool finished_ = false;
  bool interrupted_ = false;
  Finding finding_;
};

}  // namespace

std::variant<std::string, Finding> race(Z3Shell& z3, const std::string& command,
                                        LeashedCheck& induction) {
  return Contenders(z3, induction).run(command);
}

}  // namespace cinch
