#include "integration/formats/text/cache_folder.h"

#include <fmt/format.h>

#include "integration/formats/text/output.h"

namespace cinch {
namespace {

/// FNV-1a. A collision costs a search and nothing else.
std::string digestOf(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  return fmt::format("{:016x}", hash);
}

}  // namespace

CacheFolder::CacheFolder(const std::string& folder) : folder_(folder) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) {
    throw OutputError(fmt::format("cannot make the folder {}: {}", folder, error.message()));
  }
}

std::filesystem::path CacheFolder::pathFor(std::string_view key, std::string_view extension) const {
  return folder_ / digestOf(key).append(extension);
}

}  // namespace cinch
