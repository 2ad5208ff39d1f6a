// Running out of memory, for a program. A library must leave both of these to its caller.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cinch {

/// Ten times what the hardest known goal takes.
inline constexpr std::uint32_t kUsualMegabytes = 4096;

/// Has each allocation that fails throw `std::bad_alloc`, where GMP would abort, and has the heap
/// grow in steps that suit a short run. Call it first.
void prepareHeap();

/// Lets the data of the process grow to about this much. Deep stacks do not count.
void limitMemory(std::size_t megabytes);

}  // namespace cinch
