// The line that `--json` prints for a goal. Its fields are a promise to users.
#include <nlohmann/json.hpp>

#include <cmath>

#include "integration/formats/report/goal_report.h"

namespace cinch {

namespace {

using Json = nlohmann::ordered_json;

double rounded(double seconds) {
  return std::round(seconds * 1e4) / 1e4;
}

Json jsonOf(const Statistics& statistics) {
  Json stages = Json::object();
  for (const auto& [name, stage] : statistics.stages)
    stages[name] = {{"seconds", rounded(stage.seconds)}, {"calls", stage.calls}};
  Json sources = Json::object();
  for (const auto& [name, source] : statistics.sources) {
    sources[name] = {{"proposing", rounded(source.proposing)},
                     {"proving", rounded(source.proving)},
                     {"asked", source.asked},
                     {"proposed", source.proposed},
                     {"tried", source.tried},
                     {"false", source.falsified},
                     {"proved", source.proved}};
  }
  return {{"stages", stages}, {"sources", sources}};
}

}  // namespace

std::string toJson(const GoalReport& report) {
  const auto objectOf = [](const NamedValues& values) {
    Json object = Json::object();
    for (const auto& [name, value] : values) object[name] = value;
    return object;
  };
  Json line{{"file", report.file},
            {"goal", report.goal},
            {"verdict", nameOf(report.verdict, report.horn)},
            {"seconds", rounded(report.seconds)}};
  if (report.verdict == Verdict::Proved && !report.horn) line["lemmas"] = report.lemmas;
  if (!report.auxiliary.empty()) line["auxiliary"] = report.auxiliary;
  if (!report.assumptions.empty()) line["assumptions"] = report.assumptions;
  if (!report.trusted.empty()) line["trusted"] = report.trusted;
  if ((report.verdict == Verdict::Refuted && !report.horn) || !report.counterexample.empty())
    line["counterexample"] = objectOf(report.counterexample);
  if (!report.unspecified.empty()) line["unspecified"] = objectOf(report.unspecified);
  if (report.verdict == Verdict::Unknown) line["reason"] = report.reason;
  if (!report.model.empty()) line["model"] = report.model;
  if (!report.derivation.empty()) line["derivation"] = report.derivation;
  if (!report.clause.empty()) line["clause"] = report.clause;
  if (!report.stuck.empty()) line["stuck"] = report.stuck;
  if (!report.promising.empty()) line["suggestions"] = report.promising;
  if (!report.searched.empty()) line["searched"] = report.searched;
  if (report.cached) line["cached"] = true;
  if (report.statistics) line["stats"] = jsonOf(*report.statistics);
  return line.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace cinch
