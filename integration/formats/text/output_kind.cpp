#include "integration/formats/text/output_kind.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <vector>

#include "integration/formats/text/encoding.h"
#include "integration/formats/text/output.h"
#include "integration/formats/text/source.h"

namespace cinch {
namespace {

/// How a kind is known, in what this release and earlier ones write.
struct Signature {
  std::string_view noun;
  std::string_view opening;
  std::vector<std::string_view> marks;
};

Signature signatureOf(OutputKind kind) {
  switch (kind) {
    case OutputKind::Certificate: return {"a certificate", "(cinch-certificate "};
    case OutputKind::Report:
      return {"a report of Cinch", "<!DOCTYPE html>", {"<title>Cinch report</title>"}};
    case OutputKind::Sarif: return {"a SARIF log", "{", {R"("2.1.0")", R"("runs")"}};
    case OutputKind::HornClauses:
      return {"the Horn clauses of a program",
              "(set-logic HORN)\n",
              {"\n(declare-fun failure (Int) Bool)\n"}};
    case OutputKind::Query:
      return {"an exported query", "(set-info :status unsat)\n(set-logic ALL)\n"};
    case OutputKind::SuiteResults:
      return {"the results of a suite", "{", {R"("expect":)", R"("passed":)"}};
    case OutputKind::JUnit: break;
  }
  return {"a JUnit report", "<", {"<testsuite", R"( tests=")"}};
}

/// Empty if it cannot be read as text.
std::string headOf(const std::string& path) {
  constexpr std::streamsize kHeadBytes = 1 << 20;
  std::string bytes(kHeadBytes, '\0');
  std::ifstream file(path, std::ios::binary);
  bytes.resize(static_cast<std::size_t>(file.read(bytes.data(), kHeadBytes).gcount()));
  try {
    return Decoder().decode(bytes, false);
  } catch (const InputError&) {
    return {};
  }
}

/// An empty file has only its name to go by. Most are made for the output, as by `mktemp`.
bool isNamedAsSource(const std::filesystem::path& path, OutputKind kind) {
  constexpr std::array kEndings{".ml", ".mli", ".m", ".bsq", ".yaml", ".yml"};
  if (path.extension() == ".smt2") {
    return kind != OutputKind::HornClauses && kind != OutputKind::Query;
  }
  return std::ranges::count(kEndings, path.extension()) > 0;
}

}  // namespace

void requireReplaceable(const std::string& path, OutputKind kind) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored) || standardStreamAt(path) != nullptr) return;
  if (std::filesystem::is_empty(path, ignored) && !isNamedAsSource(path, kind)) return;
  const Signature signature = signatureOf(kind);
  const std::string head = headOf(path);
  const auto occurs = [&](std::string_view mark) { return head.find(mark) != std::string::npos; };
  if (head.starts_with(signature.opening) && std::ranges::all_of(signature.marks, occurs)) return;
  throw OutputError(fmt::format(
      "will not write over {}, which does not hold {}; name another file for the output", path,
      signature.noun));
}

}  // namespace cinch
