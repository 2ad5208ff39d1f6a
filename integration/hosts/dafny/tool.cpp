#include "integration/hosts/dafny/tool.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <fstream>
#include <regex>

#include "integration/system/programs.h"

namespace cinch::dafny {
namespace {

namespace fs = std::filesystem;

constexpr std::array kPluginSources{
#include <dafny_plugin.inc>
};

constexpr const char* kHowToInstall =
    "install it with `dotnet tool install --global dafny --version 4.11.0`, and put it first on "
    "the path";

/// A release has its libraries beside the program, and a .NET tool has them in its store.
fs::path librariesOf(const fs::path& program) {
  const fs::path folder = fs::canonical(program).parent_path();
  fs::path found = fs::exists(folder / "DafnyCore.dll") ? folder : fs::path();
  std::error_code ignored;
  for (const fs::path& place : {folder / ".store" / "dafny", folder.parent_path() / "libexec"}) {
    for (const auto& entry : fs::recursive_directory_iterator(place, ignored)) {
      if (found.empty() && entry.path().filename() == "DafnyCore.dll")
        found = entry.path().parent_path();
    }
  }
  if (found.empty())
    throw ToolError(fmt::format("{} is not Dafny 4; {}", program.string(), kHowToInstall));
  return found;
}

/// The folders of the lines `NAME VERSION [FOLDER]` that `dotnet` prints, from .NET 8 on, the
/// oldest first.
std::vector<fs::path> installed(const std::string& dotnet, const std::string& list,
                                const std::string& name) {
  const std::string output = outputOf({dotnet, {list}}).text;
  const std::regex line("(?:^|\n)" + name + R"(((\d+)\S*) \[(.*)\])");
  constexpr int kOldest = 8;
  std::vector<fs::path> folders;
  for (std::sregex_iterator match(output.begin(), output.end(), line), end; match != end; ++match) {
    if (std::stoi((*match)[2]) >= kOldest)
      folders.push_back(fs::path((*match)[3]) / (*match)[1].str());
  }
  return folders;
}

void buildPlugin(const fs::path& libraries, const fs::path& work, const fs::path& product) {
  const std::vector<std::string> dotnets = programsNamed("dotnet");
  const std::vector<fs::path> kits =
      dotnets.empty() ? std::vector<fs::path>() : installed(dotnets[0], "--list-sdks", "");
  if (kits.empty())
    throw ToolError(
        "to read Dafny files, Cinch builds a plugin once, which needs the .NET SDK, version 8 or "
        "later, on the path");
  std::vector<std::string> arguments{kits.back() / "Roslyn" / "bincore" / "csc.dll",
                                     "-nologo",
                                     "-target:library",
                                     "-nullable:enable",
                                     "-nowarn:1701,1702",
                                     "-out:" + product.string()};
  for (const char* source : kPluginSources)
    std::ofstream(arguments.emplace_back(work / fmt::format("{}.cs", arguments.size()))) << source;
  const bool hasOwnRuntime = fs::exists(libraries / "System.Private.CoreLib.dll");
  const fs::path runtime =
      hasOwnRuntime ? libraries
                    : installed(dotnets[0], "--list-runtimes", "Microsoft.NETCore.App ").at(0);
  const auto refer = [&](const fs::path& folder, const std::regex& wanted) {
    for (const auto& entry : fs::directory_iterator(folder)) {
      if (std::regex_match(entry.path().filename().string(), wanted))
        arguments.push_back("-reference:" + entry.path().string());
    }
  };
  refer(runtime, std::regex(R"((System(?!.*Native).*|netstandard)\.dll)"));
  refer(libraries,
        std::regex(R"((Dafny(Core|Driver|LanguageServer)|Boogie\..*|OmniSharp\..*)\.dll)"));
  const Output built = outputOf({dotnets[0], arguments});
  if (!built.succeeded)
    throw ToolError(fmt::format("the plugin does not build for the Dafny in {}; {}\n{}",
                                libraries.string(), kHowToInstall,
                                built.text.substr(0, built.text.find('\n'))));
}

std::string dafnyProgram() {
  const std::vector<std::string> found = programsNamed("dafny");
  if (found.empty())
    throw ToolError(std::string("there is no `dafny` on the path; ") + kHowToInstall);
  return found[0];
}

/// The plugin's argument is split at commas and spaces.
std::string percentEncoded(const std::string& text) {
  std::string encoded;
  for (const char c : text) encoded += fmt::format("%{:02X}", static_cast<unsigned char>(c));
  return encoded;
}

std::vector<Message> messagesIn(const std::string& output) {
  static const std::regex kPlace(R"(\((\d+),-?(\d+)\): (Error|Warning|Related))");
  std::vector<Message> messages;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    std::smatch match;
    if (!std::regex_search(line, match, kPlace)) continue;
    if (match[3] != "Related")
      messages.push_back({fs::absolute(match.prefix().str().empty() ? "." : match.prefix().str())
                              .lexically_normal(),
                          std::stoul(match[1]), std::stoul(match[2]) + 1, match[3] == "Error"});
    if (!messages.empty()) messages.back().text += line + "\n";
  }
  return messages;
}

}  // namespace

fs::path pluginPath() {
  const fs::path libraries = librariesOf(dafnyProgram());
  const std::string key = fmt::format("{}{}{}", fmt::join(kPluginSources, ""), libraries.string(),
                                      fs::file_size(libraries / "DafnyCore.dll"));
  return keptProduct(key, "CinchPlugin.dll", [&](const fs::path& work, const fs::path& product) {
    buildPlugin(libraries, work, product);
  });
}

Tool::Tool(std::vector<std::string> options, double secondsForAMember, const fs::path& scratch)
    : plugin_(pluginPath()), options_(std::move(options)) {
  constexpr double kLongestLimit = 1e6;
  const std::map<std::string, std::string> usual{
      {"--allow-warnings", "true"},
      {"--show-snippets", "false"},
      {"--verification-time-limit",
       fmt::format("{}", std::ceil(std::min(secondsForAMember, kLongestLimit)))}};
  for (const auto& [name, value] : usual) {
    if (std::ranges::none_of(options_,
                             [&](const std::string& given) { return given.starts_with(name); }))
      options_.push_back(name + ":" + value);
  }
  // The plugin takes over before this is read.
  std::ofstream(scratch / "empty.dfy") << "\n";
  process_ = std::make_unique<ChildProcess>(Launch{
      dafnyProgram(), {"resolve", "--plugin", plugin_.string() + ",serve", scratch / "empty.dfy"}});
}

Answer Tool::verify(const std::vector<std::string>& paths, const fs::path& exportTo) {
  constexpr int kUnverified = 4;
  std::vector<std::string> words{"verify"};
  words.insert(words.end(), paths.begin(), paths.end());
  words.insert(words.end(), options_.begin(), options_.end());
  if (!exportTo.empty())
    words.push_back("--plugin:" + plugin_.string() + ",export " + percentEncoded(exportTo));
  process_->write(
      nlohmann::json(words).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace) + "\n");
  std::string& heard = process_->output();
  const auto replyAt = [&] { return heard.find("{\"status\":"); };
  while (heard.find('\n', replyAt()) == std::string::npos) {
    if (process_->outputEnded()) throw ToolError("Dafny has stopped:\n" + heard);
    process_->exchange(ChildProcess::Clock::time_point::max());
  }
  const nlohmann::json reply =
      nlohmann::json::parse(heard.substr(replyAt(), heard.find('\n', replyAt()) - replyAt()));
  heard.clear();
  const Answer::Kind kind = reply["status"] == 0             ? Answer::Kind::Verified
                            : reply["status"] == kUnverified ? Answer::Kind::Unverified
                                                             : Answer::Kind::Rejected;
  return {kind, reply["output"], messagesIn(reply["output"])};
}

}  // namespace cinch::dafny
