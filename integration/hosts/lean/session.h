// `cinch lean`: one call of the tactic, from its goal to a proof or a report.
#pragma once

namespace cinch::lean {

/// Talks with Lean on the standard streams. Throws `InputError` if it is not Lean that talks.
void serve();

}  // namespace cinch::lean
