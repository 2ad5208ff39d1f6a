// Z3 can crash, abort or call `exit` in the middle of a query. That ends only the thread that
// asked. Nothing of that thread is unwound or freed, so the others never meet what it has half
// done.
#pragma once

#include <functional>

namespace cinch {

/// Runs `work`, which must not throw. If it crashes, `onCrash` is called in its place with a few
/// words on how, and the thread then sleeps for good. It takes over the signals of a crash for the
/// whole process, so a library must not call it; on any other thread they stay fatal.
void runGuarded(const std::function<void()>& work, const std::function<void(const char*)>& onCrash);

}  // namespace cinch
