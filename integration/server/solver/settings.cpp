#include "integration/server/solver/settings.h"

#include <algorithm>
#include <charconv>
#include <limits>

namespace cinch {

bool SolverSettings::set(std::string name, const std::string& value) {
  constexpr double kMillisecond = 1e-3;
  if (name.starts_with(':')) name.erase(0, 1);
  std::ranges::transform(name, name.begin(), [](unsigned char letter) {
    return letter == '-' ? '_' : std::tolower(letter);
  });
  if (name == "print_success" || name == "smtlib2_compliant") printSuccess = value == "true";
  if (name == "global_declarations" || name == "global_decls") globalDeclarations = value == "true";
  if (name == "dump_models") modelsAfterSat = value == "true";
  if (name == "model.v2") modelsInOldFormat = value == "true";
  std::uint64_t number = 0;
  if (std::from_chars(value.data(), value.data() + value.size(), number).ec != std::errc())
    return false;
  // To Z3, both zero and the largest number are no limit.
  const bool limits = number != 0 && number < std::numeric_limits<std::uint32_t>::max();
  if (name == "timeout")
    seconds = limits ? std::optional(static_cast<double>(number) * kMillisecond) : std::nullopt;
  if (name == "rlimit")
    steps = limits ? std::optional(static_cast<std::int64_t>(number)) : std::nullopt;
  if (name == "cinch.patience") patience = static_cast<double>(number) * kMillisecond;
  return name == "cinch.patience";
}

}  // namespace cinch
