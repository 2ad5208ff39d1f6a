// `cinch schemes`.
#include "integration/formats/report/schemes.h"

#include <algorithm>
#include <set>

#include "integration/cli/commands.h"
#include "integration/cli/workspace.h"
#include "integration/formats/text/output.h"

namespace cinch {
namespace {

/// Each function of the script once: at the sorts where the goals use it, or else as written.
Symbols functionsToShow(Workspace& workspace) {
  const Symbols used =
      workspace.script.definitions().reachableFrom(functionsOf(workspace.script.formulas()));
  std::set<const FunctionTemplate*> shown;
  Symbols functions;
  for (const bool usedOnly : {true, false}) {
    for (const FunctionInstance& instance :
         workspace.script.declarations().signature().instances()) {
      if ((!usedOnly || holds(used, instance.symbol)) && shown.insert(instance.source).second) {
        functions.push_back(instance.symbol);
      }
    }
  }
  std::ranges::sort(functions, {}, &Symbol::id);
  return functions;
}

}  // namespace

ExitStatus runSchemes(const std::string& path, const Options& options) {
  return withWorkspace(path, options, [](Workspace& workspace) {
    const std::vector<Goal>& goals = workspace.script.goals();
    const Symbols functions = functionsToShow(workspace);
    const Knowledge* knowledge =
        workspace.prover.prepare(goals.empty() ? Goal() : goals.back(), functions);
    const auto outOfTime = [] {
      complain("cinch: the time ran out before termination was settled\n");
      return ExitStatus::Unknown;
    };
    if (knowledge == nullptr) return outOfTime();
    for (const Symbol* function : functions) {
      if (knowledge->admission.terminationOf(function) != nullptr) {
        print(describeFunction(function, *knowledge) + "\n");
      }
    }
    for (const Goal& goal : goals) {
      if (!goal.unsupported.empty()) {
        print(goal.name + ": " + goal.unsupported + "\n");
      } else if (Knowledge* own = workspace.prover.prepare(goal, functionsOf(goal.formula))) {
        print(describeSchemes(goal, *own));
      } else {
        return outOfTime();
      }
    }
    return ExitStatus::Proved;
  });
}

}  // namespace cinch
