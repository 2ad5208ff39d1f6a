#include <unistd.h>

#include "integration/cli/commands.h"
#include "integration/cli/workspace.h"
#include "integration/solver/dialogue.h"
#include "integration/text/output.h"

namespace cinch {

ExitStatus runSmt(const std::string& path, std::optional<double> seconds,
                  std::optional<double> secondsInAll) {
  const auto serve = [&](CommandStream input) {
    bool failed = false;
    withDeepStack([&] {
      // The process ends next, and freeing Z3's memory would only delay that.
      static auto* const dialogue =
          new Dialogue(print, seconds, secondsInAll.value_or(Options().seconds));
      dialogue->serve(input);
      failed = dialogue->hadErrors();
    });
    return failed ? ExitStatus::BadInput : ExitStatus::Proved;
  };
  if (path == "-") return serve(CommandStream(STDIN_FILENO));
  return withSource(path,
                    [&](const Source& source) { return serve(CommandStream(source.text())); });
}

}  // namespace cinch
