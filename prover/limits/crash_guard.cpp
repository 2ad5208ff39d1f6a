#include "prover/limits/crash_guard.h"

#include <unistd.h>

#include <array>
#include <csignal>
#include <mutex>
#include <tuple>
#include <utility>

namespace cinch {
namespace {

constexpr std::array<std::pair<int, const char*>, 5> kCrashes{{{SIGSEGV, "segmentation fault"},
                                                               {SIGBUS, "bus error"},
                                                               {SIGFPE, "arithmetic fault"},
                                                               {SIGILL, "illegal instruction"},
                                                               {SIGABRT, "abort"}}};
constexpr std::size_t kHandlerStack = std::size_t{128} << 10;

/// Null unless this thread is in `runGuarded`.
thread_local const std::function<void(const char*)>* crashListener = nullptr;

/// Returns only if this thread is not guarded.
void stopIfGuarded(const char* how) {
  const auto* listener = std::exchange(crashListener, nullptr);
  if (listener == nullptr) return;
  (*listener)(how);
  for (;;) pause();
}

/// `exit` destroys the objects of its own thread before any others.
struct ExitTrap {
  ExitTrap() = default;
  ExitTrap(const ExitTrap&) = delete;
  ExitTrap& operator=(const ExitTrap&) = delete;
  ~ExitTrap() { stopIfGuarded("exit"); }
};

void onSignal(int number) {
  for (const auto& [crash, how] : kCrashes) {
    if (crash == number) stopIfGuarded(how);
  }
  std::ignore = std::signal(number, SIG_DFL);
  std::ignore = std::raise(number);
}

void takeOverSignals() {
  struct sigaction action{};
  action.sa_handler = onSignal;
  action.sa_flags = SA_ONSTACK;
  for (const auto& crash : kCrashes) sigaction(crash.first, &action, nullptr);
}

}  // namespace

void runGuarded(const std::function<void()>& work,
                const std::function<void(const char*)>& onCrash) {
  // A sanitizer has more to say about a crash.
  if (CINCH_SANITIZED) return work();
  static std::once_flag once;
  std::call_once(once, takeOverSignals);
  thread_local const ExitTrap trap;
  // The crash may be that the stack has run out.
  std::array<char, kHandlerStack> room;
  stack_t stack{room.data(), 0, room.size()};
  sigaltstack(&stack, nullptr);
  crashListener = &onCrash;
  work();
  crashListener = nullptr;
  stack.ss_flags = SS_DISABLE;
  sigaltstack(&stack, nullptr);
}

}  // namespace cinch
