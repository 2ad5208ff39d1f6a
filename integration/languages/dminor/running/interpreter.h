// Runs Dminor. This is what the language means, and every witness goes through it.
#pragma once

#include "integration/languages/dminor/running/places.h"
#include "integration/verifier/run/interpreter.h"

namespace cinch::dminor {

using verifier::Limits;
using Environment = std::map<std::size_t, Value>;

struct Execution {
  using End = verifier::Execution::End;

  End end = End::Returned;
  Value result;
  const Place* place = nullptr;
  /// Why it was rejected or abandoned.
  std::string reason;
  /// Those that it took, but for any at the end that are ascending.
  std::vector<Values> orders;
  std::int64_t steps = 0;
};

/// Once the orders of `call` run out, `shuffle` gives them; with none, they are ascending.
Execution execute(const Module& module, const Places& places, const Invocation& call,
                  const Limits& limits, const std::function<void(Values&)>& shuffle = {});

/// Whether `value` is seen to be of `type`, with ascending orders and within the limits. The steps
/// that it takes come off `fuel`.
bool isOfType(const Module& module, const Places& places, const Value& value, const Node& type,
              Environment environment, const Limits& limits, std::int64_t& fuel);

}  // namespace cinch::dminor
