#include "integration/cli/suite/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "integration/formats/report/graph.h"

namespace cinch {
namespace {

struct Tally {
  std::string name;
  std::size_t problems = 0;
  /// By verdict.
  std::array<std::size_t, 3> verdicts{};
  std::size_t errors = 0;
  /// Errors among them.
  std::size_t failed = 0;
  std::size_t notRun = 0;
  double seconds = 0;

  void add(const SuiteProblem& problem, const SuiteResults& results) {
    ++problems;
    const auto found = results.find(problem.name);
    if (found == results.end()) {
      ++notRun;
      return;
    }
    const SuiteResult& result = found->second;
    ++(result.verdict ? verdicts.at(static_cast<std::size_t>(*result.verdict)) : errors);
    if (!meets(problem.expectation, result)) ++failed;
    seconds += result.seconds;
  }
};

std::string complaintAbout(const SuiteProblem& problem, const SuiteResult& result) {
  return fmt::format("expected {}, got {}{}", nameOf(problem.expectation), verdictOf(result),
                     result.reason.empty() ? "" : " (" + result.reason + ")");
}

/// A parser reads a plain tab or line break in an attribute as a space.
std::string attribute(std::string_view text) {
  std::string result;
  for (const char c : escaped(text)) {
    result += c == '\t' || c == '\n' ? fmt::format("&#{};", static_cast<int>(c)) : std::string{c};
  }
  return result;
}

}  // namespace

std::string tableOf(const std::vector<SuiteProblem>& problems, const SuiteResults& results) {
  std::string text;
  std::vector<Tally> rows;
  Tally all{"all"};
  for (const SuiteProblem& problem : problems) {
    const auto row = std::ranges::find(rows, problem.group, &Tally::name);
    (row == rows.end() ? rows.emplace_back(Tally{problem.group}) : *row).add(problem, results);
    all.add(problem, results);
    const auto found = results.find(problem.name);
    if (found != results.end() && !meets(problem.expectation, found->second)) {
      text += fmt::format("FAILED {}: {}\n", problem.name, complaintAbout(problem, found->second));
    }
  }
  rows.push_back(all);
  std::size_t width = 0;
  for (const Tally& row : rows) width = std::max(width, row.name.size());
  text += fmt::format("{}{:{}}  problems  proved  refuted  unknown  errors  failed  seconds\n",
                      text.empty() ? "" : "\n", "", width);
  for (const Tally& row : rows) {
    text += fmt::format("{:{}}  {:8}  {:6}  {:7}  {:7}  {:6}  {:6}  {:7.1f}\n", row.name, width,
                        row.problems, row.verdicts[0], row.verdicts[1], row.verdicts[2], row.errors,
                        row.failed, row.seconds);
  }
  return all.notRun == 0
             ? text
             : text + fmt::format("\n{} of {} were not run\n", all.notRun, all.problems);
}

std::string toJUnit(const std::string& name, const std::vector<SuiteProblem>& problems,
                    const SuiteResults& results) {
  std::string cases;
  Tally all;
  for (const SuiteProblem& problem : problems) {
    all.add(problem, results);
    const auto found = results.find(problem.name);
    std::string inside = R"(<skipped message="not run"/>)";
    if (found != results.end()) {
      const SuiteResult& result = found->second;
      inside = meets(problem.expectation, result)
                   ? ""
                   : fmt::format(R"(<{} message="{}"/>)", result.verdict ? "failure" : "error",
                                 attribute(complaintAbout(problem, result)));
    }
    cases += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}">{}</testcase>)"
                         "\n",
                         attribute(problem.group), attribute(problem.name),
                         found == results.end() ? 0 : found->second.seconds, inside);
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{}" tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3f}">
{}  </testsuite>
</testsuites>
)",
                     attribute(name), all.problems, all.failed - all.errors, all.errors, all.notRun,
                     all.seconds, cases);
}

}  // namespace cinch
