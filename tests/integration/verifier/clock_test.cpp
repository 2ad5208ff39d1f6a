#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "integration/verifier/run/clock.h"

namespace cinch::verifier {
namespace {

TEST(Clock, StandsStillWhileItsThreadWaits) {
  std::atomic<bool> stopped = false;
  runUntil(
      after(0.2), [] { std::this_thread::sleep_for(std::chrono::milliseconds(400)); },
      [&] { stopped = true; });
  EXPECT_FALSE(stopped);
}

TEST(Clock, StopsWorkThatPassesItsEndAndNoSooner) {
  std::atomic<int> stops = 0;
  const Clock::time_point end = after(0.03);
  runUntil(
      end,
      [&] {
        while (stops < 2) {
        }
      },
      [&] { ++stops; });
  EXPECT_TRUE(isPast(end));
}

TEST(Clock, StopsNothingOnceTheWorkHasThrown) {
  std::atomic<int> stops = 0;
  EXPECT_THROW(
      runUntil(after(0), [] { throw std::bad_alloc(); }, [&] { ++stops; }), std::bad_alloc);
  const int before = stops;
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  EXPECT_EQ(stops, before);
}

}  // namespace
}  // namespace cinch::verifier
