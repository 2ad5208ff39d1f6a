#include "integration/cli/suite/results.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <set>
#include <sstream>

#include "integration/formats/report/goal_report.h"

namespace cinch {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kResultsVersion = 2;
constexpr std::array kVerdicts{Verdict::Proved, Verdict::Refuted, Verdict::Unknown};

std::optional<Verdict> verdictNamed(const std::string& word, bool horn) {
  for (const Verdict verdict : kVerdicts) {
    if (word == nameOf(verdict, horn)) return verdict;
  }
  return std::nullopt;
}

/// Nothing unless some of the lines that `prove` has printed say "safe" or "unsafe".
std::optional<Verdict> asConjectures(const std::vector<Json>& lines) {
  const auto any = [&](const char* word) {
    return std::ranges::any_of(lines, [&](const Json& line) {
      return line.is_object() && line.value("verdict", "") == word;
    });
  };
  if (!any("safe") && !any("unsafe")) return std::nullopt;
  if (any("safe") || any("refuted")) return Verdict::Refuted;
  return any("unknown") ? Verdict::Unknown : Verdict::Proved;
}

/// `horn` says that the suite takes the file for Horn clauses.
SuiteResult resultOf(const Json& line, bool horn) {
  const int version = line.at("version");
  if (version > kResultsVersion) throw InputError("it is from a later release of Cinch");
  SuiteResult result{.asConjectures = verdictNamed(line.value("as-conjectures", ""), false),
                     .reason = line.value("reason", ""),
                     .seconds = line.at("seconds"),
                     .megabytes = line.at("megabytes")};
  result.verdict = verdictNamed(line.at("verdict"), result.asConjectures.has_value());
  // Version 1 has the words of conjectures alone.
  if (version == 1 && horn && result.verdict) {
    result.asConjectures = result.verdict;
    result.verdict = opposite(*result.verdict);
  }
  return result;
}

}  // namespace

SuiteResult resultOf(const JobEnd& end) {
  SuiteResult result{.seconds = end.seconds, .megabytes = end.peakMegabytes};
  if (!end.status) {
    result.reason = end.hung ? "it did not answer, and was stopped"
                             : std::string("it crashed: ") + strsignal(end.signal);
    return result;
  }
  if (*end.status < std::ssize(kVerdicts)) {
    result.verdict = kVerdicts.at(static_cast<std::size_t>(*end.status));
  }
  std::istringstream output(end.output);
  std::vector<Json> lines;
  for (std::string text; std::getline(output, text);) {
    const Json& line = lines.emplace_back(Json::parse(text, nullptr, false));
    if (!result.reason.empty()) continue;
    if (!result.verdict && !line.is_object()) result.reason = text;
    if (result.verdict == Verdict::Unknown && line.is_object() &&
        line.value("verdict", "") == "unknown") {
      result.reason = line.value("reason", line.value("level", ""));
    }
  }
  if (result.verdict) result.asConjectures = asConjectures(lines);
  return result;
}

bool meets(Expectation expectation, const SuiteResult& result) {
  if (!result.verdict) return false;
  const Verdict verdict = result.asConjectures.value_or(*result.verdict);
  switch (expectation) {
    case Expectation::Proved: return verdict == Verdict::Proved;
    case Expectation::Refuted: return verdict == Verdict::Refuted;
    case Expectation::Unknown: return verdict == Verdict::Unknown;
    case Expectation::NotProved: return verdict != Verdict::Proved;
    case Expectation::NotRefuted: return verdict != Verdict::Refuted;
    case Expectation::Safe: return result.asConjectures && result.verdict == Verdict::Proved;
    case Expectation::Unsafe: return result.asConjectures && result.verdict == Verdict::Refuted;
    case Expectation::Any: break;
  }
  return true;
}

const char* verdictOf(const SuiteResult& result) {
  return result.verdict ? nameOf(*result.verdict, result.asConjectures.has_value()) : "error";
}

std::string toJson(const SuiteProblem& problem, const SuiteResult& result) {
  Json line{{"version", kResultsVersion},
            {"file", problem.name},
            {"group", problem.group},
            {"expect", nameOf(problem.expectation)},
            {"verdict", verdictOf(result)},
            {"passed", meets(problem.expectation, result)},
            {"seconds", std::round(result.seconds * 1e4) / 1e4},
            {"megabytes", std::lround(result.megabytes)}};
  if (result.asConjectures) line["as-conjectures"] = nameOf(*result.asConjectures);
  if (!result.reason.empty()) line["reason"] = result.reason;
  return line.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string toJson(const std::vector<SuiteProblem>& problems, const SuiteResults& results) {
  std::string lines;
  for (const SuiteProblem& problem : problems) {
    if (results.contains(problem.name)) lines += toJson(problem, results.at(problem.name));
  }
  return lines;
}

SuiteResults readResults(const Source& lines, const std::vector<SuiteProblem>& problems) {
  std::set<std::string> horn;
  for (const SuiteProblem& problem : problems) {
    if (problem.expectation == Expectation::Safe || problem.expectation == Expectation::Unsafe)
      horn.insert(problem.name);
  }
  SuiteResults results;
  std::istringstream stream(lines.text());
  std::size_t offset = 0;
  for (std::string text; std::getline(stream, text); offset += text.size() + 1) {
    if (text.find_first_not_of(" \t") == std::string::npos) continue;
    try {
      const Json line = Json::parse(text);
      const std::string file = line.at("file");
      results[file] = resultOf(line, horn.contains(file));
    } catch (const Json::exception&) {
      throw InputError("expected a line of results from `cinch suite`", offset);
    }
  }
  return results;
}

}  // namespace cinch
