#include "integration/verifier/driver/witness_cache.h"

#include <sstream>

#include "integration/formats/text/cache_folder.h"
#include "integration/formats/text/output.h"
#include "integration/formats/text/source.h"

namespace cinch::verifier {
namespace {

constexpr std::string_view kHeader = "// cinch-witnesses 1";

}  // namespace

WitnessCache::WitnessCache(const std::string& folder, const std::string& program) {
  if (!folder.empty()) path_ = CacheFolder(folder).pathFor(program, ".calls");
}

std::vector<std::string> WitnessCache::load() const {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path_, ignored)) return {};
  std::vector<std::string> calls;
  try {
    std::istringstream text(Source::load(path_).text());
    std::string line;
    if (!std::getline(text, line) || line != kHeader) return {};
    while (std::getline(text, line)) calls.push_back(line);
  } catch (const InputError&) {
    return {};
  }
  return calls;
}

void WitnessCache::store(const std::vector<std::string>& calls) const {
  if (path_.empty() || calls == load()) return;
  std::string text = std::string(kHeader) + "\n";
  for (const std::string& call : calls) text += call + "\n";
  try {
    AtomicFile(path_).commit(text);
  } catch (const OutputError& error) {
    complain(std::string("cinch: warning: ") + error.what() + "\n");
  }
}

}  // namespace cinch::verifier
