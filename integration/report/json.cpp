#include <nlohmann/json.hpp>

#include <cmath>

#include "integration/report/goal_report.h"

namespace cinch {

std::string toJson(const GoalReport& report) {
  using Json = nlohmann::ordered_json;
  const auto objectOf = [](const NamedValues& values) {
    Json object = Json::object();
    for (const auto& [name, value] : values) object[name] = value;
    return object;
  };
  Json line{{"file", report.file},
            {"goal", report.goal},
            {"verdict", nameOf(report.verdict)},
            {"seconds", std::round(report.seconds * 1e4) / 1e4}};
  if (report.verdict == Verdict::Proved) line["lemmas"] = report.lemmas;
  if (!report.auxiliary.empty()) line["auxiliary"] = report.auxiliary;
  if (!report.trusted.empty()) line["trusted"] = report.trusted;
  if (report.verdict == Verdict::Refuted) line["counterexample"] = objectOf(report.counterexample);
  if (!report.unspecified.empty()) line["unspecified"] = objectOf(report.unspecified);
  if (report.verdict == Verdict::Unknown) line["reason"] = report.reason;
  if (!report.stuck.empty()) line["stuck"] = report.stuck;
  if (!report.promising.empty()) line["suggestions"] = report.promising;
  if (!report.searched.empty()) line["searched"] = report.searched;
  if (report.cached) line["cached"] = true;
  return line.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace cinch
