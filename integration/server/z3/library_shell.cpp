#include "integration/server/z3/library_shell.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "integration/formats/smtlib/sexpr.h"
#include "integration/formats/text/output.h"
#include "integration/server/z3/command_stream.h"
#include "integration/server/z3/replies.h"
#include "prover/limits/deep_stack.h"
#include "prover/smt/context.h"

namespace cinch {
namespace {

class LibraryShell {
 public:
  /// Returns whether any command got an error.
  bool serve() {
    CommandStream input(STDIN_FILENO);
    std::string replies;
    do {
      while (const std::optional<Command> command = input.next()) {
        if (command->name().starts_with("check-sat")) print(std::exchange(replies, {}));
        replies += execute(*command);
        if (command->name() != "exit") continue;
        print(replies);
        return failed_;
      }
      print(std::exchange(replies, {}));
    } while (input.receive());
    return failed_;
  }

 private:
  /// Inside a process, Z3 takes some options by other names only, or before it has a context.
  std::optional<std::string> setOption(const Command& command) {
    const std::vector<SExpr> syntax = parseSExprs(command.text);
    const std::string& option = syntax[0][1].text;
    const bool on = syntax[0][2].is("true");
    if (option == ":print-success") printSuccess_ = on;
    if (option == ":produce-unsat-cores" || option == ":produce-unsat-assumptions") {
      Z3_global_param_set("unsat_core", on ? "true" : "false");
    } else if (option == ":produce-proofs" && (!on || !declared_)) {
      Z3_global_param_set("proof", on ? "true" : "false");
      if (on) context_.reset();
    } else if (option == ":produce-assertions" || option == ":interactive-mode" ||
               option.starts_with(":global-decl")) {
      if (on) return "unsupported\n";
    } else if (option != ":print-success") {
      return std::nullopt;
    }
    return "";
  }

  std::string execute(const Command& command) {
    const std::string_view name = command.name();
    std::optional<std::string> reply;
    try {
      if (name == "set-option") reply = setOption(command);
    } catch (const InputError&) {
      // Z3 will say what is wrong with it.
    }
    declared_ = name != "reset" && (declared_ || !(name.starts_with("set-") || name == "echo"));
    if (name == "reset") context_.reset();
    if (name == "reset" || name == "exit") reply = "";
    if (!reply) reply = evaluate(command);
    return reply->empty() && printSuccess_ && name != "echo" ? "success\n" : *reply;
  }

  std::string evaluate(const Command& command) {
    if (!context_) context_ = newZ3Context();
    std::string text;
    for (Remark& remark : remarksIn(Z3_eval_smtlib2_string(*context_, command.text.c_str()))) {
      failed_ = failed_ || remark.error;
      remark.move({}, command.spot);
      text += remark.text;
    }
    return text;
  }

  std::unique_ptr<z3::context> context_;
  bool declared_ = false;
  bool printSuccess_ = false;
  bool failed_ = false;
};

std::string libraryVersion() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned build = 0;
  unsigned revision = 0;
  Z3_get_version(&major, &minor, &build, &revision);
  return fmt::format("Z3 version {}.{}.{} - {} bit\n", major, minor, build, 8 * sizeof(void*));
}

/// Returns false if only the executable takes it.
bool takeArgument(const std::string& word) {
  const auto set = [&](const std::string& name, std::size_t value) {
    Z3_global_param_set(name.c_str(), word.substr(value).c_str());
  };
  if (const std::size_t equals = word.find('='); equals != std::string::npos) {
    set(word.substr(0, equals), equals + 1);
  } else if (word.starts_with("-t:") || word.starts_with("-memory:")) {
    set(word[1] == 't' ? "timeout" : "memory_max_size", word.find(':') + 1);
  } else if (word == "-nw") {
    Z3_global_param_set("warning", "false");
  } else if (word == "-model") {
    Z3_global_param_set("dump_models", "true");
  } else {
    return word == "-in" || word == "-smt2" || word == "-st" || word.starts_with("-v:");
  }
  return true;
}

}  // namespace

int serveLibrary(const std::vector<std::string>& arguments) {
  if (std::ranges::count(arguments, "-version") > 0) {
    print(libraryVersion());
    return 0;
  }
  for (const std::string& word : arguments) {
    if (takeArgument(word)) continue;
    complain("cinch: error: '" + word +
             "' is no file that can be read, and no option that works without a z3 executable\n");
    return kZ3UsageError;
  }
  bool failed = false;
  withDeepStack([&] { failed = LibraryShell().serve(); });
  return failed ? 1 : 0;
}

}  // namespace cinch
