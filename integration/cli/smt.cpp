// `cinch smt`.
#include <fmt/format.h>
#include <unistd.h>

#include "integration/cli/commands.h"
#include "integration/formats/text/output.h"
#include "integration/server/solver/dialogue.h"
#include "integration/server/solver/why3_check.h"
#include "integration/server/why3/task.h"

namespace cinch {
namespace {

int serveWhy3(const std::string& task, const SolverSettings& settings) {
  const double seconds = settings.seconds.value_or(settings.secondsForInduction);
  const auto answer = std::make_shared<std::string_view>();
  const HardDeadline hardDeadline;
  hardDeadline.setDue(HardDeadline::after(seconds));
  try {
    const bool finished = hardDeadline.run(
        [task, seconds, settings, answer] { *answer = answerToWhy3(task, seconds, settings); });
    const char* failure = hardDeadline.crashed() ? "unknown" : "timeout";
    print(std::string(finished ? *answer : failure) + "\n");
    return 0;
  } catch (const InputError& error) {
    print(fmt::format("(error \"the task cannot be read: {}\")\n", error.what()));
    return 1;
  }
}

}  // namespace

int runSmt(const std::string& path, SolverSettings settings) {
  const std::string script = path == "-" ? "" : Source::load(path).text();
  if (clients::why3::isTask(script)) return serveWhy3(script, settings);
  int status = 0;
  withDeepStack([&] {
    // The process ends next, and freeing the prover's memory would only delay that.
    static auto* const dialogue = new Dialogue(std::move(settings));
    CommandStream input = path == "-" ? CommandStream(STDIN_FILENO) : CommandStream(script);
    status = dialogue->serve(input);
  });
  return status;
}

}  // namespace cinch
