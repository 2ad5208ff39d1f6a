// Deals the places of a program to threads, and sees that each ends in time.
#pragma once

#include "integration/verifier/driver/subject.h"

namespace cinch {

using SharedProgram = std::shared_ptr<verifier::Subject>;

/// Checks all places on `jobs` threads, each of which calls `observer`. Which thread gets a place
/// does not depend on how fast they run.
std::vector<verifier::Finding> checkInShares(const SharedProgram& program,
                                             const verifier::CheckOptions& options,
                                             std::size_t jobs, const verifier::Observer& observer);

}  // namespace cinch
