// The user's Dafny, with the plugin built for it.
#pragma once

#include <filesystem>
#include <memory>

#include "integration/system/child_process.h"

namespace cinch::dafny {

/// Dafny or what it takes to build the plugin is missing, or has failed. It says what to do.
struct ToolError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Builds it at the first use with the `dafny` on the path, and keeps it. Throws `ToolError`.
std::filesystem::path pluginPath();

struct Message {
  std::filesystem::path file;
  std::size_t line = 0;
  std::size_t column = 0;
  bool isError = false;
  /// With the lines of related locations.
  std::string text;
};

struct Answer {
  enum class Kind : std::uint8_t { Verified, Unverified, Rejected };

  Kind kind = Kind::Rejected;
  std::string output;
  std::vector<Message> messages;
};

/// One process serves all runs. Each member throws `ToolError`.
class Tool {
 public:
  /// `scratch` is a folder of its own.
  Tool(std::vector<std::string> options, double secondsForAMember,
       const std::filesystem::path& scratch);

  /// With an `exportTo`, the plugin writes the program there.
  Answer verify(const std::vector<std::string>& paths, const std::filesystem::path& exportTo = {});

 private:
  std::filesystem::path plugin_;
  std::vector<std::string> options_;
  std::unique_ptr<ChildProcess> process_;
};

}  // namespace cinch::dafny
