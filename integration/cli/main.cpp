// The program `cinch`: it parses the command line, and calls one command.
#include <CLI/CLI.hpp>

#include <charconv>
#include <csignal>
#include <cstdlib>

#include "integration/cli/commands.h"
#include "integration/cli/program_commands.h"
#include "integration/formats/text/output.h"
#include "integration/formats/text/output_kind.h"
#include "integration/formats/text/source.h"
#include "integration/hosts/dafny/tool.h"
#include "integration/hosts/lean/session.h"
#include "integration/server/z3/programs.h"
#include "prover/limits/heap.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxJobs = 256;

void addJobs(CLI::App& command, std::size_t& jobs, const std::string& description) {
  command.add_option("--jobs", jobs, description)
      ->type_name("N")
      ->capture_default_str()
      ->check(CLI::Range(std::size_t{1}, kMaxJobs).description(""));
}

void addMemory(CLI::App& command, std::uint32_t& megabytes) {
  command.add_option("--memory", megabytes, "Memory limit for each job")
      ->type_name("MB")
      ->capture_default_str()
      ->check(
          CLI::Range(std::uint32_t{1}, std::numeric_limits<std::uint32_t>::max()).description(""));
}

std::string requirePositive(const std::string& text) {
  double value = 0;
  return CLI::detail::lexical_cast(text, value) && value > 0
             ? ""
             : "expected a positive number of seconds";
}

void addTimeout(CLI::App& command, double& seconds, const std::string& scope) {
  command.add_option("--timeout", seconds, "Time limit " + scope)
      ->type_name("SECONDS")
      ->capture_default_str()
      ->check(requirePositive);
}

/// It is checked with the option, since one that took a source file makes the rest look wrong too.
CLI::Validator replaces(OutputKind kind) {
  const auto complaint = [kind](const std::string& path) -> std::string {
    try {
      if (kind != OutputKind::Sarif || path != "-") requireReplaceable(path, kind);
      return "";
    } catch (const OutputError& error) {
      return error.what();
    }
  };
  return {complaint, ""};
}

CLI::App* addProve(CLI::App& app, ProveArguments& arguments) {
  CLI::App* command = app.add_subcommand(
      "prove", "Decide the conjectures of SMT-LIB or TIP files, or add proofs to Dafny's");
  command->add_option("FILE", arguments.paths, "Files, folders, or - for standard input")
      ->required()
      ->type_name("");
  addTimeout(*command, arguments.options.seconds, "for each goal");
  addJobs(*command, arguments.jobs, "Threads to use");
  command->add_flag("--json", arguments.json, "Print one JSON object on a line for each goal");
  const auto only = [&](const std::string& part) {
    arguments.options.only = part == "prove" ? Options::Only::Prove : Options::Only::Refute;
  };
  command
      ->add_option_function<std::string>("--only", only,
                                         "Search only for a proof, or only for a counterexample")
      ->type_name("prove|refute")
      ->check(CLI::IsMember({"prove", "refute"}).description(""));
  command
      ->add_option("--certificate", arguments.certificate,
                   "Write the proofs and witnesses, for `cinch check`")
      ->type_name("FILE")
      ->check(replaces(OutputKind::Certificate));
  command->add_option("--report", arguments.report, "Write a page that shows the results")
      ->type_name("FILE.html")
      ->check(replaces(OutputKind::Report));
  command
      ->add_option("--cache", arguments.cache,
                   "Keep certificates here, and search only what has changed")
      ->type_name("DIR");
  command->add_flag("--verbose", arguments.verbose, "Trace each conjecture to standard error");
  command->add_flag("--stats", arguments.statistics,
                    "Give time and counts by stage and by lemma source");
  command->add_flag("--trust-definitions", arguments.options.trustDefinitions,
                    "Use the equations of functions that were not shown to terminate");
  command->add_option("--seed", arguments.options.seed, "Seed for random tests")
      ->type_name("N")
      ->capture_default_str();
  CLI::Option* write =
      command->add_flag("--write", arguments.write, "Add the proofs to the Dafny files");
  CLI::Option* output = command
                            ->add_option("--output", arguments.output,
                                         "Write a copy of the Dafny file, with the proofs")
                            ->type_name("FILE")
                            ->excludes(write);
  command->add_flag("--force", arguments.force, "Let --output replace a file")->needs(output);
  // For developers, so the help leaves it out.
  const auto tune = [&](const std::string& assignment) {
    try {
      arguments.options.parameters.set(assignment);
    } catch (const std::invalid_argument& error) {
      throw CLI::ValidationError("--tune", error.what());
    }
  };
  command->add_option_function<std::string>("--tune", tune)->trigger_on_parse()->group("");
  return command;
}

/// Throws at an option that is only for the other kind of file.
void refuseOptions(const CLI::App& prove, bool forDafny) {
  const std::vector<std::string> others =
      forDafny ? std::vector<std::string>{"--only",  "--certificate",       "--report", "--cache",
                                          "--stats", "--trust-definitions", "--memory"}
               : std::vector<std::string>{"--write", "--output"};
  for (const std::string& name : others) {
    if (prove.count(name) > 0)
      throw CLI::ValidationError(
          name, forDafny ? "it is not for Dafny's files" : "it is only for Dafny's files");
  }
}

CLI::App* addCheck(CLI::App& app, CheckArguments& arguments) {
  constexpr double kSeconds = 60;
  CLI::App* command =
      app.add_subcommand("check", "Replay a certificate against a problem, with no search");
  command->add_option("FILE", arguments.problem, "The problem")->required()->type_name("");
  command->add_option("CERTIFICATE", arguments.certificate, "From `cinch prove --certificate`")
      ->required()
      ->type_name("");
  command
      ->add_option("--export", arguments.exportFolder,
                   "Write each leaf as an SMT-LIB query, for another solver")
      ->type_name("DIR");
  command->add_flag("--trust-definitions", arguments.options.trustDefinitions,
                    "Accept definitions that the proof took on trust");
  arguments.options.seconds = kSeconds;
  addTimeout(*command, arguments.options.seconds, "for each goal");
  command->footer(
      "Exit status: 0 every verdict is established, 1 the certificate is rejected, 3 bad input or "
      "usage.");
  return command;
}

CLI::App* addSchemes(CLI::App& app, std::string& path, Options& options) {
  CLI::App* command =
      app.add_subcommand("schemes", "Show termination arguments, cover sets and induction schemes");
  command->add_option("FILE", path, "An SMT-LIB or TIP file")->required()->type_name("");
  addTimeout(*command, options.seconds, "for showing termination");
  return command;
}

CLI::App* addSmt(CLI::App& app, std::string& script, double& seconds, double& patience) {
  CLI::App* command = app.add_subcommand("smt", "Speak the SMT-LIB solver protocol");
  command->add_option("FILE", script, "A script; standard input if there is none")->type_name("");
  addTimeout(*command, seconds, "for each check-sat; unless it is given, Z3 has none");
  command
      ->add_option("--patience", patience,
                   "Time for a goal that tests cannot run, once Z3 has given up")
      ->type_name("SECONDS")
      ->capture_default_str()
      ->check(CLI::NonNegativeNumber.description(""));
  command->footer("Exit status: 0, or 3 if some command got an error.");
  return command;
}

void addIntegers(CLI::App& command, verifier::Integers& integers) {
  using enum verifier::Integers;
  CLI::Option* overflow = command.add_flag_callback(
      "--overflow", [&] { integers = Checked; }, "In OCaml, make it a failure to leave 63 bits");
  command
      .add_option_function<std::string>(
          "--integers",
          [&](const std::string& name) { integers = name == "wrap" ? Wrap : Unbounded; },
          "In OCaml, whether integers wrap as they really do; if not, proofs are approximate")
      ->type_name("wrap|unbounded")
      ->check(CLI::IsMember({"wrap", "unbounded"}).description(""))
      ->excludes(overflow);
}

CLI::App* addVerify(CLI::App& app, VerifyArguments& arguments) {
  using verifier::Fractions;
  CLI::App* command = app.add_subcommand("verify", "Check each place where a program can fail");
  command
      ->add_option("FILE", arguments.paths,
                   "A .bsq or .m file, .ml files, a dune project's folder, or - for BosqueIR on "
                   "standard input")
      ->required()
      ->type_name("");
  addTimeout(*command, arguments.options.seconds, "for each place, in processor time");
  addJobs(*command, arguments.jobs, "Threads to use");
  command->add_flag("--json", arguments.json, "Print one JSON object on a line for each place");
  command
      ->add_option_function<std::string>(
          "--sarif", [&](const std::string& path) { arguments.sarif = path.empty() ? "-" : path; },
          "Write a SARIF log; with no file, print it in place of the usual output")
      ->type_name("[FILE]")
      ->expected(0, 1)
      ->check(replaces(OutputKind::Sarif));
  command->add_option("--report", arguments.report, "Write a page that shows the results")
      ->type_name("FILE.html")
      ->check(replaces(OutputKind::Report));
  command
      ->add_option("--baseline", arguments.baseline,
                   "Fail only on what is new since the run with --json that wrote this")
      ->type_name("FILE");
  command
      ->add_option("--cache", arguments.options.cache,
                   "Keep certificates and witnesses here, and search only what has changed")
      ->type_name("DIR");
  const std::map<std::string, Fractions> encodings{{"approximate", Fractions::Approximate},
                                                   {"conservative", Fractions::Conservative},
                                                   {"exact", Fractions::Exact}};
  command
      ->add_option_function<std::string>(
          "--floats",
          [&, encodings](const std::string& name) {
            arguments.options.fractions = encodings.at(name);
          },
          "Encode Float and Decimal in this way alone; the first ignores rounding")
      ->type_name("approximate|conservative|exact")
      ->check(CLI::IsMember(encodings).description(""));
  addIntegers(*command, arguments.integers);
  command->add_flag("--types", arguments.types,
                    "Print the inferred types of OCaml, or invariants of Dminor");
  command
      ->add_option("--emit-horn", arguments.horn,
                   "Write the program's Horn clauses, for any solver")
      ->type_name("FILE")
      ->check(replaces(OutputKind::HornClauses));
  command->add_option("--seed", arguments.options.seed, "Seed for random tests")
      ->type_name("N")
      ->capture_default_str();
  command->footer(
      "Exit status: 0 all proved (1a), 1 some witness (1b), 2 otherwise, 3 bad input or usage.");
  arguments.version = CINCH_VERSION;
  return command;
}

CLI::App* addRun(CLI::App& app, RunArguments& arguments) {
  CLI::App* command = app.add_subcommand("run", "Run one call in a program");
  command->add_option("FILE", arguments.path, "A .bsq, .m or .ml file, or a dune project's folder")
      ->required()
      ->type_name("");
  command
      ->add_option("CALL", arguments.call,
                   "Such as 'main(1, 2)' or 'main 1 2', or - for standard input")
      ->required()
      ->type_name("");
  addTimeout(*command, arguments.seconds, "for the call, in processor time");
  addIntegers(*command, arguments.integers);
  command->footer(
      "Exit status: 0 it returns, 1 it fails, 2 it goes past a limit, 3 bad input or usage.");
  return command;
}

CLI::App* addSuite(CLI::App& app, SuiteArguments& arguments) {
  CLI::App* command = app.add_subcommand("suite", "Run problems against their expected verdicts");
  command->add_option("FILE", arguments.path, "A suite, in YAML")->required()->type_name("");
  addJobs(*command, arguments.jobs, "Problems to run at a time");
  command
      ->add_option("--timeout", arguments.seconds,
                   "Time limit for each goal, in place of those in the suite")
      ->type_name("SECONDS")
      ->check(requirePositive);
  command->add_flag("--json", arguments.json,
                    "Print a JSON line for each problem as it ends, and no table");
  command->add_option("--output", arguments.output, "Write those lines to a file")
      ->type_name("FILE.jsonl")
      ->check(replaces(OutputKind::SuiteResults));
  command->add_option("--junit", arguments.junit, "Write JUnit XML")
      ->type_name("FILE.xml")
      ->check(replaces(OutputKind::JUnit));
  const auto shard = [&](const std::string& text) {
    const std::size_t slash = std::min(text.find('/'), text.size());
    const auto read = [](std::string_view digits, std::size_t& number) {
      const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
      return error == std::errc() && end == digits.end();
    };
    if (slash == text.size() || !read(text.substr(0, slash), arguments.shard) ||
        !read(text.substr(slash + 1), arguments.shards) || arguments.shard < 1 ||
        arguments.shard > arguments.shards) {
      throw CLI::ValidationError("--shard", "expected I/N, with I from 1 to N");
    }
  };
  command->add_option_function<std::string>("--shard", shard, "Run only the Ith of N parts")
      ->type_name("I/N");
  command
      ->add_option("--merge", arguments.merge, "Run nothing, and take the results from these files")
      ->type_name("FILE.jsonl");
  command->footer(
      "Exit status: 0 each expectation is met, 1 one is not, 3 bad input or usage, 130 "
      "interrupted.");
  return command;
}

void limitEachCheck(SolverSettings& settings, double seconds) {
  constexpr double kGrace = 0.1;
  constexpr double kMostMilliseconds = 4e9;
  settings.seconds = seconds;
  settings.grace = kGrace;
  settings.z3Arguments = {
      "-t:" + std::to_string(std::llround(std::clamp(seconds * 1000, 1.0, kMostMilliseconds)))};
}

ExitStatus speak(const std::string& script, const SolverSettings& settings) {
  try {
    return runSmt(script, settings) == 0 ? ExitStatus::Proved : ExitStatus::BadInput;
  } catch (const InputError& error) {
    complain(script + ": error: " + error.what() + "\n");
    return ExitStatus::BadInput;
  }
}

/// After a failure, since a file may have any name.
void nameTheRightCommand(const std::string& command, const std::vector<std::string>& paths) {
  static const std::map<std::string, std::string> kCommands{{".smt2", "prove"}, {".dfy", "prove"},
                                                            {".ml", "verify"},  {".m", "verify"},
                                                            {".bsq", "verify"}, {".yaml", "suite"}};
  for (const std::string& path : paths) {
    const auto right = kCommands.find(std::filesystem::path(path).extension());
    if (right != kCommands.end() && right->second != command)
      return complain("a " + right->first + " file is for `cinch " + right->second + "`\n");
  }
}

ExitStatus run(int count, char** words) {
  CLI::App app("Cinch proves and refutes conjectures about recursive functions, by induction.",
               "cinch");
  app.set_version_flag("--version", "cinch " CINCH_VERSION);
  app.footer(
      "Exit status: 0 all proved or safe, 1 something refuted or unsafe, 2 something unknown, "
      "3 bad input or usage.");
  app.require_subcommand(0, 1);
  ExitStatus status = ExitStatus::BadInput;

  ProveArguments prove;
  std::uint32_t megabytes = kUsualMegabytes;
  CLI::App* proving = addProve(app, prove);
  addMemory(*proving, megabytes);
  proving->callback([&] {
    const bool forDafny = std::ranges::any_of(prove.paths, isForDafny);
    refuseOptions(*proving, forDafny);
    // Dafny would inherit the limit, and its runtime reserves far more than it uses.
    if (!forDafny) limitMemory(megabytes * prove.jobs);
    status = forDafny ? runProveDafny(prove) : runProve(prove);
  });
  app.add_subcommand("dafny-plugin", "Print the path of the plugin for Dafny's language server")
      ->callback([&] {
        print(dafny::pluginPath().string() + "\n");
        status = ExitStatus::Proved;
      });
  app.add_subcommand("lean", "Serve the tactic in Lean, which runs this by itself")->callback([&] {
    limitMemory(megabytes);
    lean::serve();
    status = ExitStatus::Proved;
  });

  CheckArguments check;
  addCheck(app, check)->callback([&] { status = runCheck(check); });

  std::string path;
  Options options;
  addSchemes(app, path, options)->callback([&] { status = runSchemes(path, options); });

  std::string script = "-";
  double seconds = Options().seconds;
  SolverSettings solver;
  CLI::App* smt = addSmt(app, script, seconds, solver.patience);
  smt->callback([&] {
    if (smt->count("--timeout") > 0) limitEachCheck(solver, seconds);
    status = speak(script, solver);
  });
  VerifyArguments verify;
  CLI::App* verifying = addVerify(app, verify);
  addMemory(*verifying, megabytes);
  verifying->callback([&] {
    // A search that needs more seldom succeeds, and another stage most often does.
    constexpr std::size_t kModestBytes = std::size_t{240} << 20;
    if (verifying->count("--memory") == 0)
      verify.options.residentBytes = kModestBytes * verify.jobs;
    limitMemory(megabytes * verify.jobs);
    status = runVerify(verify);
  });

  RunArguments run;
  addMemory(*addRun(app, run)->callback([&] {
    limitMemory(megabytes);
    status = runCall(run);
  }),
            megabytes);

  SuiteArguments suite;
  addSuite(app, suite)->callback([&] { status = runSuite(suite); });

  // After a file for Dafny, what follows `--` is for Dafny too.
  char** const rest = std::find(words, words + count, std::string_view("--"));
  if (rest != words + count && std::any_of(words, rest, isForDafny)) {
    prove.forDafny.assign(rest + 1, words + count);
    count = static_cast<int>(rest - words);
  }
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? ExitStatus::Proved : ExitStatus::BadInput;
  }
  if (app.get_subcommands().empty()) complain(app.help());
  if (status == ExitStatus::BadInput && app.got_subcommand("prove"))
    nameTheRightCommand("prove", prove.paths);
  if (status == ExitStatus::BadInput && app.got_subcommand("verify"))
    nameTheRightCommand("verify", verify.paths);
  return status;
}

}  // namespace
}  // namespace cinch

int main(int count, char** words) {
  // A closed pipe or a file that is too large is then an error like any other.
  std::ignore = std::signal(SIGPIPE, SIG_IGN);
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  cinch::prepareHeap();
  cinch::ExitStatus status = cinch::ExitStatus::BadInput;
  try {
    if (const auto own =
            cinch::actAsChild(std::span(words, static_cast<std::size_t>(count)).subspan(1)))
      std::quick_exit(*own);
    status = cinch::run(count, words);
    cinch::print("");
  } catch (const std::bad_alloc&) {
    cinch::complain("cinch: error: out of memory\n");
  } catch (const std::exception& error) {
    cinch::complain(std::string("cinch: error: ") + error.what() + "\n");
    status = cinch::ExitStatus::BadInput;
  }
  std::quick_exit(static_cast<int>(status));
}
