#include "integration/suite/results.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <cstring>
#include <sstream>

#include "integration/report/goal_report.h"

namespace cinch {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kResultsVersion = 1;
constexpr std::array kVerdicts{Verdict::Proved, Verdict::Refuted, Verdict::Unknown};

SuiteResult resultOf(const Json& line) {
  if (line.at("version").get<int>() > kResultsVersion) {
    throw InputError("it is from a later release of Cinch");
  }
  SuiteResult result{.reason = line.value("reason", ""),
                     .seconds = line.at("seconds"),
                     .megabytes = line.at("megabytes")};
  for (const Verdict verdict : kVerdicts) {
    if (line.at("verdict") == nameOf(verdict)) result.verdict = verdict;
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
  for (std::string text; result.reason.empty() && std::getline(output, text);) {
    const Json line = Json::parse(text, nullptr, false);
    if (!result.verdict && !line.is_object()) result.reason = text;
    if (result.verdict == Verdict::Unknown && line.is_object() &&
        line.value("verdict", "") == "unknown") {
      result.reason = line.value("reason", line.value("level", ""));
    }
  }
  return result;
}

bool meets(Expectation expectation, const SuiteResult& result) {
  if (!result.verdict) return false;
  switch (expectation) {
    case Expectation::Proved: return result.verdict == Verdict::Proved;
    case Expectation::Refuted: return result.verdict == Verdict::Refuted;
    case Expectation::Unknown: return result.verdict == Verdict::Unknown;
    case Expectation::NotProved: return result.verdict != Verdict::Proved;
    case Expectation::NotRefuted: return result.verdict != Verdict::Refuted;
    case Expectation::Any: break;
  }
  return true;
}

const char* verdictOf(const SuiteResult& result) {
  return result.verdict ? nameOf(*result.verdict) : "error";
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

SuiteResults readResults(const Source& lines) {
  SuiteResults results;
  std::istringstream stream(lines.text());
  std::size_t offset = 0;
  for (std::string text; std::getline(stream, text); offset += text.size() + 1) {
    if (text.find_first_not_of(" \t") == std::string::npos) continue;
    try {
      const Json line = Json::parse(text);
      results[line.at("file")] = resultOf(line);
    } catch (const Json::exception&) {
      throw InputError("expected a line of results from `cinch suite`", offset);
    }
  }
  return results;
}

}  // namespace cinch
