#include "integration/cli/workspace.h"

#include "integration/formats/text/output.h"
#include "prover/limits/hard_deadline.h"

namespace cinch {

ExitStatus withSource(const std::string& path,
                      const std::function<ExitStatus(const Source&)>& use) {
  std::optional<Source> source;
  try {
    source = Source::load(path);
    return use(*source);
  } catch (const InputError& error) {
    complain(source ? source->diagnostic(error) : path + ": error: " + error.what() + "\n");
    return ExitStatus::BadInput;
  }
}

ExitStatus withWorkspace(const std::string& path, const Options& options,
                         const std::function<ExitStatus(Workspace&)>& use) {
  ExitStatus status = ExitStatus::BadInput;
  const HardDeadline hardDeadline;
  const bool finished = hardDeadline.run([&] {
    status = withSource(path, [&](const Source& source) {
      Workspace workspace(source, options);
      return use(workspace);
    });
  });
  if (finished) return status;
  complain(path + ": unknown: " + hardDeadline.whyItStopped() + "\n");
  return ExitStatus::Unknown;
}

}  // namespace cinch
