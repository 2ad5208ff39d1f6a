#include "integration/verifier/ir/value.h"

#include <algorithm>

namespace cinch::verifier {

Value Heap::joined(Value first, Value second) {
  constexpr std::int64_t kLongList = 32;
  if (first.number == 0 || second.number == 0) return first.number == 0 ? second : first;
  const std::int64_t length = first.number + second.number;
  // Takes `count` of the room beyond `end`, in the direction of its sign.
  const auto take = [](auto& rooms, const Value* end, std::ptrdiff_t count) {
    const auto room = rooms.find(end);
    if (room == rooms.end() || room->second < std::abs(count)) return false;
    const std::ptrdiff_t left = rooms.extract(room).mapped() - std::abs(count);
    rooms.emplace(end + count, left);
    return true;
  };
  if (take(roomBefore_, &second[0], -first.number)) {
    Value* start = &second[0] - first.number;
    std::ranges::copy(first.items(), start);
    return {length, start};
  }
  if (take(roomAfter_, &first[0] + first.number, second.number)) {
    std::ranges::copy(second.items(), &first[0] + first.number);
    return {length, first.object};
  }
  const std::int64_t room = length < kLongList ? 0 : length / 4;
  Value* start = block(length + 2 * room + 1) + room;
  std::ranges::copy(second.items(), std::ranges::copy(first.items(), start).out);
  if (room > 0) roomBefore_[start] = roomAfter_[start + length] = room;
  return {length, start};
}

}  // namespace cinch::verifier
