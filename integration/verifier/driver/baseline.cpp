#include "integration/verifier/driver/baseline.h"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <sstream>

namespace cinch::verifier {
namespace {

std::string normalised(const std::string& path) {
  return std::filesystem::path(path).lexically_normal();
}

}  // namespace

Baseline::Baseline(const Source& lines) {
  std::istringstream stream(lines.text());
  std::size_t offset = 0;
  for (std::string line; std::getline(stream, line); offset += line.size() + 1) {
    if (line.find_first_not_of(" \t") == std::string::npos) continue;
    try {
      const auto place = nlohmann::json::parse(line);
      const std::string file = normalised(place.at("file"));
      const bool isWarning = place.contains("warnings") && !place.contains("level");
      if (isWarning || place.at("level") == "1a") continue;
      entries_.emplace(Key(file, place.at("function"), place.at("failure")),
                       Entry{place.at("line"), place.at("level") == "1b"});
    } catch (const nlohmann::json::exception&) {
      throw InputError("this is not a line that `cinch verify --json` has written", offset);
    }
  }
}

void Baseline::mark(std::vector<Finding>& findings, const Sources& sources) const {
  std::multimap<Key, Entry> left = entries_;
  // Those that have not moved go first, and then those with witnesses, which fit fewer entries.
  enum class Pass : std::uint8_t { SameLine, Witnessed, Rest };
  for (const Pass pass : {Pass::SameLine, Pass::Witnessed, Pass::Rest}) {
    for (Finding& finding : findings) {
      const bool isWitnessed = finding.level == Level::Witnessed;
      if (finding.known || finding.level == Level::Proved ||
          (pass == Pass::Witnessed && !isWitnessed))
        continue;
      const Sources::Location location = sources.locate(finding.place->offset);
      const auto [first, last] = left.equal_range(
          {normalised(location.file), finding.place->owner, finding.place->failure});
      const auto found = std::find_if(first, last, [&](const auto& entry) {
        return (entry.second.isWitnessed || !isWitnessed) &&
               (pass != Pass::SameLine || entry.second.line == location.line);
      });
      finding.known = found != last;
      if (finding.known) left.erase(found);
    }
  }
}

}  // namespace cinch::verifier
