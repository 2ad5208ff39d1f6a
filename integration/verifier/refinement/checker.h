// Checks a higher-order program. Tests, unrolling and several encodings as Horn clauses take turns,
// in rounds that grow. All open places go to the solver together, for they share their invariants.
#pragma once

#include "integration/verifier/refinement/witnesses.h"

namespace cinch::lambda {

struct Strategy {
  /// The first encoding alone.
  bool brief = false;
  /// For a program that is mostly pure functions: induction on those comes first.
  bool firstOrder = false;
  /// The earlier ones are taken as done.
  int firstRound = 0;
};

/// Works on those of `findings` that are not final.
void check(const Program& program, const Notation& notation, const verifier::CheckOptions& options,
           std::vector<Finding> findings, const verifier::Observer& observer,
           const Strategy& strategy = {});

/// A script that is satisfiable only if the program is safe. Throws `Overwhelmed`.
std::string hornScriptOf(const Program& program, const verifier::CheckOptions& options,
                         const std::function<std::size_t(const Place&)>& lineOf);

/// The refinement types by which the `proved` places are safe, if any are found in the time.
std::optional<std::string> refinementTypesOf(const Program& program,
                                             const verifier::CheckOptions& options,
                                             const std::vector<const Place*>& proved);
/// The same for just the results of the recursions that have names, each by its offset.
std::optional<std::map<std::size_t, std::string>> resultsOf(
    const Program& program, const verifier::CheckOptions& options,
    const std::vector<const Place*>& proved);

}  // namespace cinch::lambda
