#include "integration/server/z3/replies.h"

#include <fmt/format.h>

#include <charconv>

namespace cinch {
namespace {

constexpr std::string_view kError = "(error \"";

/// Takes `word` and a number off the front of `text`.
bool takeNumber(std::string_view& text, std::string_view word, std::size_t& number) {
  if (!text.starts_with(word)) return false;
  const auto [end, error] = std::from_chars(text.begin() + word.size(), text.end(), number);
  text = {end, text.end()};
  return error == std::errc();
}

std::optional<Spot> spotOf(std::string_view error) {
  Spot spot;
  error.remove_prefix(kError.size());
  if (!takeNumber(error, "line ", spot.line) || !takeNumber(error, " column ", spot.column))
    return std::nullopt;
  return spot;
}

}  // namespace

void Remark::move(Spot from, Spot to) {
  if (!spot) return;
  if (spot->line == from.line)
    spot->column = spot->column + to.column - std::min(from.column, spot->column);
  spot->line = spot->line + to.line - from.line;
  text.replace(0, text.find(':'),
               fmt::format("{}line {} column {}", kError, spot->line, spot->column));
}

std::vector<Remark> remarksIn(std::string_view output) {
  std::vector<Remark> remarks;
  while (!output.empty()) {
    const bool error = output.starts_with(kError);
    const std::string_view end = error ? "\")\n" : "\n(error \"";
    const std::size_t found = output.find(end);
    const std::string_view text = output.substr(
        0, found == std::string_view::npos ? found : found + (error ? end.size() : 1));
    remarks.push_back({std::string(text), error, error ? spotOf(text) : std::nullopt});
    output.remove_prefix(text.size());
  }
  return remarks;
}

bool says(std::string_view output, std::string_view word) {
  for (std::size_t at = 0; (at = output.find(word, at)) != std::string_view::npos; ++at) {
    if ((at == 0 || output[at - 1] == '\n') && output.substr(at + word.size()).starts_with('\n'))
      return true;
  }
  return false;
}

std::string errorAt(Spot spot, std::string_view message) {
  std::string text;
  for (const char character : message) text.append(character == '"' ? 2 : 1, character);
  return fmt::format("{}line {} column {}: {}\")\n", kError, spot.line, spot.column, text);
}

}  // namespace cinch
