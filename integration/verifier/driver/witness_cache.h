// The witnesses of a program's last check, as calls. Each is run again, so a stale one is a miss.
#pragma once

#include <string>
#include <vector>

namespace cinch::verifier {

class WitnessCache {
 public:
  /// With no folder it keeps nothing. Throws `OutputError` if the folder cannot be made.
  WitnessCache(const std::string& folder, const std::string& program);

  std::vector<std::string> load() const;
  /// A failure to write is only a warning.
  void store(const std::vector<std::string>& calls) const;

 private:
  std::string path_;
};

}  // namespace cinch::verifier
