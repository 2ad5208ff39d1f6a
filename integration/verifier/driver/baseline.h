// What an earlier check has left unproved, so that only what is new need fail this one. A place is
// known by its file, its function and what would go wrong, for an edit moves lines.
#pragma once

#include <map>

#include "integration/formats/text/sources.h"
#include "integration/verifier/driver/finding.h"

namespace cinch::verifier {

class Baseline {
 public:
  /// From the output of `--json`. Throws `InputError`.
  explicit Baseline(const Source& lines);

  /// Of the findings that are alike, marks as many as it has. A witness is new for a place that
  /// had none.
  void mark(std::vector<Finding>& findings, const Sources& sources) const;

 private:
  using Key = std::tuple<std::string, std::string, std::string>;
  struct Entry {
    std::size_t line;
    bool isWitnessed;
  };

  std::multimap<Key, Entry> entries_;
};

}  // namespace cinch::verifier
