#include "integration/cli/z3_command_line.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "integration/cli/commands.h"
#include "integration/formats/text/output.h"
#include "integration/server/z3/library_shell.h"
#include "integration/server/z3/programs.h"
#include "prover/limits/heap.h"
#include "prover/limits/watchdog.h"

namespace cinch {
namespace {

constexpr std::string_view kHelp =
    R"({} Usage: {} [options] [name=value ...] [FILE]
  -in          read commands from standard input
  -smt2        accepted; the input is always SMT-LIB 2
  -T:SECONDS   time limit for the whole run
  -t:MS        time limit for each check-sat
  -memory:MB   memory limit for Z3
  name=value   a parameter of Z3, or cinch.patience=MS
  -version     print the versions of Z3 and Cinch

Any other option goes to Z3: the program that CINCH_Z3 names, or else the z3 on the path.
)";

struct Arguments {
  std::string path;
  SolverSettings settings{.posesAsZ3 = true};
  std::optional<double> secondsInAll;
  bool help = false;
  bool version = false;
  /// Whether it asks for something other than SMT-LIB, in which Cinch has no part.
  bool foreign = false;
};

std::uint64_t numberIn(std::string_view option, std::string_view value) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(value.begin(), value.end(), number);
  if (error != std::errc() || end != value.end()) {
    throw std::invalid_argument(fmt::format("-{} needs a whole number", option));
  }
  return number;
}

void readOption(std::string_view word, Arguments& arguments) {
  constexpr std::array<std::string_view, 6> kHarmless{"memory", "nw", "st", "v", "t", "model"};
  word.remove_prefix(word.starts_with("--") ? 2 : 1);
  const std::string_view name = word.substr(0, word.find(':'));
  const std::string value(word.substr(std::min(name.size() + 1, word.size())));
  if (name == "t") arguments.settings.set("timeout", std::to_string(numberIn(name, value)));
  if (name == "model") arguments.settings.modelsAfterSat = true;
  if (name == "version") {
    arguments.version = true;
  } else if (name == "h" || name == "help" || name == "?") {
    arguments.help = true;
  } else if (name == "in" || name == "file") {
    arguments.path = name == "in" ? "-" : value;
  } else if (name == "T") {
    if (const std::uint64_t seconds = numberIn(name, value)) arguments.secondsInAll = seconds;
  } else if (holds(kHarmless, name)) {
    arguments.settings.z3Arguments.push_back("-" + std::string(word));
  } else if (name != "smt2") {
    arguments.foreign = true;
  }
}

Arguments readArguments(const std::vector<std::string>& words) {
  constexpr std::array kOtherEndings{".cnf",  ".dimacs", ".datalog", ".dl",
                                     ".wcnf", ".opb",    ".lp",      ".log"};
  Arguments arguments;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::size_t equals = word->find('=');
    if (*word == "--") {
      arguments.path = fmt::format("{}", fmt::join(word + 1, words.end(), " "));
      break;
    }
    if (word->size() > 1 && word->front() == '-') {
      readOption(*word, arguments);
    } else if (equals == std::string::npos || word->find('/') < equals) {
      arguments.path = *word;
    } else if (!arguments.settings.set(word->substr(0, equals), word->substr(equals + 1))) {
      arguments.settings.z3Arguments.push_back(*word);
    }
  }
  if (arguments.help || arguments.version || arguments.foreign) return arguments;
  if (arguments.path.empty()) throw std::invalid_argument("give a file, or -in");
  const bool otherFormat =
      holds(kOtherEndings, std::filesystem::path(arguments.path).extension().string()) &&
      !holds(words, "-smt2");
  arguments.foreign =
      otherFormat || (arguments.path != "-" && access(arguments.path.c_str(), R_OK) != 0);
  return arguments;
}

int run(const StandIn& program, const std::vector<std::string>& words) {
  Arguments arguments = readArguments(words);
  if (arguments.help) {
    print(fmt::format(kHelp, program.purpose, program.name));
    return 0;
  }
  if (arguments.version) {
    std::string version;
    const int status = runZ3({"-version"}, &version);
    print(version.substr(0, version.find('\n')) + fmt::format(" (cinch {})\n", program.version));
    return status;
  }
  if (arguments.foreign) return runZ3(words, nullptr);
  std::optional<Watchdog> watchdog;
  if (arguments.secondsInAll) {
    watchdog.emplace(*arguments.secondsInAll, [] {
      std::ignore = std::fputs("timeout\n", stdout);
      std::ignore = std::fflush(stdout);
      std::quick_exit(0);
    });
  }
  if (arguments.secondsInAll) arguments.settings.secondsForInduction = *arguments.secondsInAll;
  return runSmt(arguments.path, std::move(arguments.settings));
}

}  // namespace

void standInForZ3(const StandIn& program, std::span<char*> words) {
  std::ignore = std::signal(SIGPIPE, SIG_IGN);
  prepareHeap();
  int status = 1;
  try {
    const std::span arguments = words.subspan(1);
    const std::optional<int> asChild = actAsChild(arguments);
    status = asChild ? *asChild : run(program, {arguments.begin(), arguments.end()});
  } catch (const std::exception& error) {
    complain(fmt::format("{}: error: {}\n", program.name, error.what()));
    if (dynamic_cast<const std::invalid_argument*>(&error) != nullptr) status = kZ3UsageError;
  }
  std::quick_exit(status);
}

}  // namespace cinch
