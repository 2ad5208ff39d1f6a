// Has Dafny say what it cannot verify, searches for the proof of each such member, and has Dafny
// judge the result. Dafny's word is the only ground for `proved`.
#pragma once

#include "integration/hosts/dafny/search/search.h"
#include "integration/hosts/dafny/tool.h"
#include "integration/hosts/dafny/writing/edited_text.h"
#include "prover/prover.h"

namespace cinch::dafny {

struct Request {
  std::vector<std::string> paths;
  /// For `dafny verify`.
  std::vector<std::string> options;
  double seconds = 10;
  std::uint64_t seed = 0;
};

struct MemberReport {
  std::filesystem::path file;
  Position position{};
  /// Such as "lemma".
  std::string kind;
  std::string name;
  Verdict verdict = Verdict::Proved;
  double seconds = 0;
  /// Zero if it is proved as it stands.
  std::size_t linesAdded = 0;
  /// If refuted: a call, and what fails in it. If unknown: why, and the goal that is left.
  std::string call;
  std::string reason;
  std::string clause;
  std::size_t line = 0;
  /// Methods whose contracts say too little, each with a clause that would do.
  std::vector<std::pair<std::string, std::string>> missing;
  /// What has no model.
  std::vector<std::string> unread;
};

struct ChangedFile {
  std::filesystem::path path;
  std::string before;
  std::string after;
};

struct SessionReport {
  /// Dafny's own message, if it does not accept the program at all.
  std::string rejection;
  std::vector<MemberReport> members;
  /// Dafny's errors that belong to no member.
  std::string otherErrors;
  std::vector<ChangedFile> changes;
  /// Whether Dafny has verified all of the program with those changes.
  bool verified = false;
};

/// Throws `ToolError` and `InputError`. `progress` gets a line on what is being done.
SessionReport prove(const Request& request,
                    const std::function<void(const std::string&)>& progress);

}  // namespace cinch::dafny
