// The heap: how it grows, and how far. A library leaves the settings of the process to its caller.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cinch {

/// Ten times what the hardest known goal takes.
inline constexpr std::uint32_t kUsualMegabytes = 4096;

/// Has each allocation that fails throw `std::bad_alloc`, where GMP would abort, and has the heap
/// grow in steps that suit a short run. Call it first.
void prepareHeap();

/// Throws `std::bad_alloc` if a Z3 context might not fit. One that Z3 fails to make is a null
/// pointer, which its C++ interface then uses.
void requireRoomForZ3();

/// Call it on the thread that is about to make a Z3 context. With small pages, filling its tables
/// is half of a short run.
void preferLargePages();

/// Lets the data of the process grow to about this much, or to what it takes to say that this is
/// too little. Deep stacks do not count.
void limitMemory(std::size_t megabytes);

}  // namespace cinch
