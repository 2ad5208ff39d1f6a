// Certificates on disk, so that a goal is searched once. An entry is checked again at each use,
// so a damaged, stale or forged one is only a miss.
#pragma once

#include "integration/formats/certificate/certificate.h"
#include "integration/formats/text/cache_folder.h"

namespace cinch {

/// Several threads and processes may share one folder.
class Cache {
 public:
  /// Makes the folder, or throws `OutputError`. In a read-only one, a miss is only a warning.
  explicit Cache(const std::string& folder) : folder_(folder) {}

  /// Answers from an entry if one checks, and sets `hit`. Otherwise it searches, first with the
  /// lemmas of the goal's last proof, and keeps the result. `origin` names the goal's file.
  Outcome decide(const Goal& goal, const std::string& origin, const Terms& context, Prover& prover,
                 bool& hit) const;

 private:
  CacheFolder folder_;
};

}  // namespace cinch
