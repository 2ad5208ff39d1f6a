// `cinch smt` under the command line of Z3.
#include <fmt/format.h>

#include <charconv>
#include <csignal>
#include <cstdlib>

#include "integration/cli/commands.h"
#include "integration/solver/z3_shell.h"
#include "integration/text/output.h"
#include "prover/limits/heap.h"
#include "prover/limits/watchdog.h"

namespace cinch {
namespace {

constexpr int kUsageError = 109;  // As Z3 has it.
constexpr std::string_view kHelp =
    R"(Z3 with induction. Usage: cinch-z3 [options] [name=value ...] [FILE]
  -in          read commands from standard input
  -smt2        accepted; the input is always SMT-LIB 2
  -T:SECONDS   time limit for the whole run
  -t:MS        time limit for each check-sat
  -memory:MB   memory limit for Z3
  name=value   a parameter of Z3
  -version     print the versions of Z3 and Cinch
)";

struct Arguments {
  std::string path;
  std::optional<double> secondsEach;
  std::optional<double> secondsInAll;
  /// If not empty, all that there is to do is to print it.
  std::string reply;
};

/// Zero is no limit.
std::optional<double> limitOf(std::string_view option, std::string_view value, double unit) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(value.begin(), value.end(), number);
  if (error != std::errc() || end != value.end()) {
    throw std::invalid_argument(fmt::format("-{} needs a whole number", option));
  }
  return number == 0 ? std::nullopt : std::optional(static_cast<double>(number) * unit);
}

void readOption(std::string_view word, Arguments& arguments) {
  word.remove_prefix(word.starts_with("--") ? 2 : 1);
  const std::string_view name = word.substr(0, word.find(':'));
  const std::string value(word.substr(std::min(name.size() + 1, word.size())));
  if (name == "version") {
    arguments.reply = Z3Shell::version() + " (cinch " CINCH_VERSION ")\n";
  } else if (name == "h" || name == "help" || name == "?") {
    arguments.reply = kHelp;
  } else if (name == "in" || name == "file") {
    arguments.path = name == "in" ? "-" : value;
  } else if (name == "T") {
    arguments.secondsInAll = limitOf(name, value, 1);
  } else if (name == "t") {
    arguments.secondsEach = limitOf(name, value, 1e-3);
  } else if (name == "memory") {
    Z3Shell::setParameter("memory_max_size", value);
  } else if (name == "nw") {
    Z3Shell::setParameter("warning", "false");
  } else if (name != "smt2" && name != "st" && name != "v") {
    throw std::invalid_argument(fmt::format("unknown option -{}", name));
  }
}

Arguments readArguments(std::span<char*> words) {
  Arguments arguments;
  for (const std::string word : words) {
    const std::size_t equals = word.find('=');
    if (word.size() > 1 && word[0] == '-') {
      readOption(word, arguments);
    } else if (word.starts_with("timeout=")) {
      arguments.secondsEach = limitOf("t", word.substr(equals + 1), 1e-3);
    } else if (equals != std::string::npos && word.find('/') > equals) {
      Z3Shell::setParameter(word.substr(0, equals), word.substr(equals + 1));
    } else {
      arguments.path = word;
    }
  }
  if (arguments.path.empty() && arguments.reply.empty()) {
    throw std::invalid_argument("give a file, or -in");
  }
  return arguments;
}

int run(const Arguments& arguments) {
  if (!arguments.reply.empty()) {
    print(arguments.reply);
    return 0;
  }
  std::optional<Watchdog> watchdog;
  if (arguments.secondsInAll) {
    watchdog.emplace(*arguments.secondsInAll, [] {
      std::ignore = std::fputs("timeout\n", stdout);
      std::ignore = std::fflush(stdout);
      std::quick_exit(0);
    });
  }
  return runSmt(arguments.path, arguments.secondsEach, arguments.secondsInAll) ==
                 ExitStatus::BadInput
             ? 1
             : 0;
}

}  // namespace
}  // namespace cinch

int main(int count, char** words) {
  std::ignore = std::signal(SIGPIPE, SIG_IGN);
  cinch::prepareHeap();
  int status = 1;
  try {
    status = cinch::run(
        cinch::readArguments(std::span(words, static_cast<std::size_t>(count)).subspan(1)));
  } catch (const std::invalid_argument& error) {
    cinch::complain(std::string("cinch-z3: error: ") + error.what() + "\n");
    status = cinch::kUsageError;
  } catch (const std::exception& error) {
    cinch::complain(std::string("cinch-z3: error: ") + error.what() + "\n");
  }
  std::quick_exit(status);
}
