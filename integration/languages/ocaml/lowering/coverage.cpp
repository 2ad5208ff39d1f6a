#include "integration/languages/ocaml/lowering/coverage.h"

#include <algorithm>
#include <ranges>

namespace cinch::ocaml {
namespace {

using Shape = verifier::Pattern::Form;
/// The next column is at the back. Null matches anything.
using Line = std::vector<const verifier::Pattern*>;

constexpr int kMostCoverageSteps = 200000;

/// Adds `line`, once for each alternative of its next pattern.
void addAlternatives(Line line, std::vector<Line>& lines) {
  const verifier::Pattern* next = line.back();
  if (next == nullptr || (next->form != Shape::Bind && next->form != Shape::Either)) {
    if (next != nullptr && next->form == Shape::Any) line.back() = nullptr;
    lines.push_back(std::move(line));
    return;
  }
  for (const verifier::Pattern& part : next->parts) {
    line.back() = &part;
    addAlternatives(line, lines);
  }
}

/// The fields of each constructor, where a truth value or a character counts as one.
std::vector<verifier::Types> signatureOf(verifier::Type type) {
  std::vector<verifier::Types> all;
  for (const verifier::Constructor& constructor : type->constructors)
    all.push_back(constructor.fields);
  if (type->is(verifier::Kind::Cell)) all.push_back(type->parts);
  if (type->is(verifier::Kind::Bool) || type->is(verifier::Kind::Char))
    all.resize(type->is(verifier::Kind::Bool) ? 2 : 256);
  return all;
}

bool takes(const verifier::Pattern& pattern, std::size_t constructor) {
  if (pattern.form != Shape::Range) return pattern.constructor == constructor;
  return pattern.bounds.front().number <= constructor &&
         constructor <= pattern.bounds.back().number;
}

bool covers(const std::vector<Line>& given, verifier::Types types, int& steps) {
  steps -= 1 + static_cast<int>(given.size());
  if (given.empty() || types.empty() || steps < 0) return !given.empty() && types.empty();
  std::vector<Line> lines;
  for (const Line& line : given) addAlternatives(line, lines);
  const std::vector<verifier::Types> signature = signatureOf(types.back());
  types.pop_back();
  const auto within = [&](std::optional<std::size_t> constructor) {
    const verifier::Types fields = constructor ? signature[*constructor] : verifier::Types();
    std::vector<Line> inner;
    for (Line line : lines) {
      const verifier::Pattern* head = line.back();
      if (head != nullptr && (!constructor || !takes(*head, *constructor))) continue;
      line.pop_back();
      for (std::size_t i = 0; i < fields.size(); ++i)
        line.push_back(head == nullptr ? nullptr : &head->parts[i]);
      inner.push_back(std::move(line));
    }
    verifier::Types all = types;
    all.insert(all.end(), fields.begin(), fields.end());
    return covers(inner, std::move(all), steps);
  };
  const auto all = std::views::iota(std::size_t{0}, signature.size());
  const auto isNamed = [&](std::size_t constructor) {
    return std::ranges::any_of(lines, [&](const Line& line) {
      return line.back() != nullptr && takes(*line.back(), constructor);
    });
  };
  return !signature.empty() && std::ranges::all_of(all, isNamed) ? std::ranges::all_of(all, within)
                                                                 : within(std::nullopt);
}

}  // namespace

bool isExhaustive(const std::vector<verifier::Case>& cases, verifier::Type type) {
  std::vector<Line> lines;
  for (const verifier::Case& branch : cases) {
    if (!branch.guard) lines.push_back({&branch.pattern});
  }
  int steps = kMostCoverageSteps;
  return covers(lines, {type}, steps);
}

}  // namespace cinch::ocaml
