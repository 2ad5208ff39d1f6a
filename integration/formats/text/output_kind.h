// The kinds of file that Cinch writes. An output may replace only an earlier one of its kind, so a
// slip such as `--sarif *.ml` loses nothing.
#pragma once

#include <cstdint>
#include <string>

namespace cinch {

enum class OutputKind : std::uint8_t {
  Certificate,
  Report,
  Sarif,
  HornClauses,
  Query,
  SuiteResults,
  JUnit
};

/// Throws `OutputError` if `path` is a file that holds something else, or an empty source file.
void requireReplaceable(const std::string& path, OutputKind kind);

}  // namespace cinch
