#include "integration/verifier/driver/reports.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <array>
#include <cmath>

namespace cinch::verifier {
namespace {

using Json = nlohmann::ordered_json;

struct Check {
  const char* name;
  const char* noun;
};

/// By `Place::Kind`.
constexpr std::array<Check, 20> kChecks{{
    {"error", "An error expression is reached"},
    {"requires", "A call breaks a precondition"},
    {"ensures", "A result breaks a postcondition"},
    {"invariant", "A value breaks the invariant of its entity"},
    {"overflow", "A number leaves the range of its type"},
    {"division", "Division by zero"},
    {"index", "A position is out of range"},
    {"switch", "No case of a switch matches"},
    {"cast", "A value is not of the type that it is taken for"},
    {"assertion", "An assertion fails"},
    {"match", "No pattern matches"},
    {"exception", "An exception is not caught"},
    {"operand", "An operand is of the wrong sort"},
    {"field", "A value lacks the field that is selected"},
    {"test", "A type test itself goes wrong"},
    {"argument", "An argument is not of its parameter's type"},
    {"result", "A result is not of its declared type"},
    {"ascription", "A value is not of the type that is ascribed to it"},
    {"order", "A refinement depends on the order of a collection"},
    {"property", "A property is false"},
}};

/// The rule of a warning in SARIF.
constexpr const char* kEmptyProof = "vacuous";

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string searchedFor(const Finding& finding) {
  std::vector<std::string> parts = finding.tried;
  if (finding.tests) parts.insert(parts.begin(), fmt::format("{} random inputs", *finding.tests));
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string coveredBy(const Finding& finding) {
  if (finding.holdsOf.empty()) return finding.covered;
  return finding.holdsOf + (finding.covered.empty() ? "" : "; and for " + finding.covered);
}

std::string linesOf(const StuckAt& stuck) {
  constexpr std::size_t kMostGivens = 6;
  std::string text = "  stuck at\n";
  for (std::size_t i = 0; i < std::min(stuck.given.size(), kMostGivens); ++i)
    text += "    given " + stuck.given[i] + "\n";
  if (stuck.given.size() > kMostGivens)
    text += fmt::format("    and {} more\n", stuck.given.size() - kMostGivens);
  return text + "    to show " + stuck.goal + "\n";
}

std::string uriOf(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char c : path) {
    const bool plain = std::isalnum(static_cast<unsigned char>(c)) != 0 ||
                       std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

Json locationsOf(std::size_t offset, const Sources& sources) {
  const Sources::Location position = sources.locate(offset);
  const Json location{{"artifactLocation", {{"uri", uriOf(position.file)}}},
                      {"region", {{"startLine", position.line}, {"startColumn", position.column}}}};
  return Json::array({{{"physicalLocation", location}}});
}

/// In SARIF a single brace starts a placeholder, and brackets make a link.
Json messageOf(const std::string& text) {
  std::string literal;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '{' || text[i] == '}') literal += text[i];
    if (text.compare(i, 2, "](") == 0) literal += '\\';
    literal += text[i];
  }
  return {{"text", literal}};
}

}  // namespace

const char* nameOf(Level level) {
  return std::array{"1a", "1b", "2a", "2b"}.at(static_cast<std::size_t>(level));
}

const char* nameOf(Place::Kind kind) {
  return kChecks.at(static_cast<std::size_t>(kind)).name;
}

std::string summaryOf(const Finding& finding) {
  const Place& place = *finding.place;
  const std::string level =
      fmt::format("[{}{}{}]", nameOf(finding.level), finding.approximate ? ", approximate" : "",
                  finding.cached ? ", cached" : "");
  if (finding.level == Level::Proved) {
    return fmt::format("{} in {}, by {} {}", nameOf(place.kind), place.owner, finding.method,
                       level);
  }
  return fmt::format("{}{}, in {} {}",
                     finding.level == Level::Witnessed ? "" : "not ruled out: ", place.failure,
                     place.owner, level);
}

std::string detailsOf(const Finding& finding) {
  if (finding.witness) {
    return "  witness: " + *finding.witness + "\n" +
           (finding.wraps ? "  an integer wraps around on the way\n" : "");
  }
  std::string details;
  if (finding.level == Level::Bounded) details += "  proved for " + coveredBy(finding) + "\n";
  if (const std::string searched = searchedFor(finding); !searched.empty()) {
    details += "  searched: " + searched + "\n";
  }
  if (!finding.unmodelled.empty())
    details +=
        fmt::format("  may depend on what has no model: {}\n", fmt::join(finding.unmodelled, ", "));
  return details + (finding.stuck ? linesOf(*finding.stuck) : finding.explanation);
}

std::string toText(const Finding& finding, const Sources& sources, bool colour) {
  const auto label = [&](const char* word, int code) {
    return colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", code, word) : word;
  };
  const std::size_t offset = finding.place->offset;
  if (finding.level == Level::Proved) {
    const Sources::Location position = sources.locate(offset);
    return fmt::format("{}:{}:{}: {}: {}\n", position.file, position.line, position.column,
                       label("proved", 32), summaryOf(finding));
  }
  return sources.diagnostic(offset, finding.witness ? label("error", 31) : label("warning", 33),
                            summaryOf(finding)) +
         detailsOf(finding);
}

std::string toJson(const Finding& finding, const Sources& sources) {
  const Place& place = *finding.place;
  const Sources::Location position = sources.locate(place.offset);
  const bool proved = finding.level == Level::Proved;
  Json line{{"file", position.file},
            {"line", position.line},
            {"column", position.column},
            {"function", place.owner},
            {"check", nameOf(place.kind)},
            {"failure", place.failure},
            {"level", nameOf(finding.level)},
            {"verdict", proved            ? "proved"
                        : finding.witness ? "refuted"
                                          : "unknown"},
            {"seconds", std::round(finding.seconds * 1e4) / 1e4}};
  if (proved || finding.witness) line["method"] = finding.method;
  if (finding.witness) line["witness"] = *finding.witness;
  if (finding.level == Level::Bounded) line["covered"] = coveredBy(finding);
  if (!proved && !finding.witness) line["searched"] = searchedFor(finding);
  if (!proved && !finding.witness && !finding.unmodelled.empty())
    line["unmodelled"] = finding.unmodelled;
  if (finding.stuck)
    line["stuck"] = {{"given", finding.stuck->given}, {"goal", finding.stuck->goal}};
  if (finding.known) line["known"] = true;
  if (finding.approximate) line["approximate"] = true;
  if (finding.wraps) line["wraps"] = true;
  if (!finding.warnings.empty()) line["warnings"] = finding.warnings;
  if (finding.cached) line["cached"] = true;
  return dump(line, -1);
}

std::string toJson(const Warning& warning, const Sources& sources) {
  const Sources::Location position = sources.locate(warning.offset);
  return dump({{"file", position.file},
               {"line", position.line},
               {"column", position.column},
               {"warnings", {warning.message}}},
              -1);
}

std::string toSarif(std::span<const Finding> findings, std::span<const Warning> warnings,
                    const Sources& sources, std::string_view version) {
  Json rules = Json::array();
  for (const auto& [name, noun] : kChecks) {
    rules.push_back({{"id", name}, {"shortDescription", {{"text", noun}}}});
  }
  Json results = Json::array();
  for (const Finding& finding : findings) {
    if (finding.level == Level::Proved) continue;
    Finding brief = finding;
    brief.stuck.reset();
    results.push_back({{"ruleId", nameOf(finding.place->kind)},
                       {"level", finding.witness ? "error" : "warning"},
                       {"message", messageOf(summaryOf(finding) + "\n" + detailsOf(brief))},
                       {"locations", locationsOf(finding.place->offset, sources)},
                       {"properties", {{"level", nameOf(finding.level)}}}});
    if (finding.known) results.back()["baselineState"] = "unchanged";
  }
  rules.push_back({{"id", kEmptyProof}, {"shortDescription", {{"text", "A proof covers no run"}}}});
  for (const Warning& warning : warnings) {
    results.push_back({{"ruleId", kEmptyProof},
                       {"level", "warning"},
                       {"message", messageOf(warning.message)},
                       {"locations", locationsOf(warning.offset, sources)}});
  }
  const Json run{
      {"tool", {{"driver", {{"name", "Cinch"}, {"version", version}, {"rules", rules}}}}},
      {"columnKind", "unicodeCodePoints"},
      {"results", results}};
  return dump({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
               {"version", "2.1.0"},
               {"runs", Json::array({run})}},
              2);
}

}  // namespace cinch::verifier
