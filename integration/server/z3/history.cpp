#include "integration/server/z3/history.h"

#include <algorithm>
#include <array>

#include "integration/formats/smtlib/script.h"

namespace cinch {
namespace {

bool onlyAsks(std::string_view name) {
  constexpr std::array<std::string_view, 10> kQuestions{
      "", "echo", "eval", "simplify", "apply", "query", "labels", "help", "display", "exit"};
  return name.starts_with("get-") || name.starts_with("check-sat") || holds(kQuestions, name);
}

}  // namespace

std::optional<std::size_t> levelsIn(const Command& command) {
  try {
    const std::vector<SExpr> syntax = parseSExprs(command.text);
    return syntax.at(0).size() <= 2 ? std::optional(levelsOf(syntax[0])) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void History::record(Command command) {
  const std::string_view name = command.name();
  if (onlyAsks(name)) return;
  if (name == "reset") {
    scopes_.clear();
    return dropFrom(0, false);
  }
  if (name != "push" && name != "pop") return commands_.push_back(std::move(command));
  const std::size_t levels = levelsIn(command).value_or(0);
  for (std::size_t i = 0; name == "push" && i < levels; ++i) {
    scopes_.push_back(commands_.size());
    commands_.push_back({"(push 1)"});
  }
  if (name == "push" || levels == 0 || levels > scopes_.size()) return;
  dropFrom(scopes_[scopes_.size() - levels], global_);
  scopes_.resize(scopes_.size() - levels);
}

/// Options outlast a `pop` and a `reset`, and so does what `reset-assertions` did to outer scopes.
void History::dropFrom(std::size_t first, bool keepDeclarations) {
  const auto ends = [&](const Command& command) {
    const std::string_view name = command.name();
    return name != "set-option" && (name != "reset-assertions" || scopes_.empty()) &&
           !(keepDeclarations && (name.starts_with("declare-") || name.starts_with("define-")));
  };
  commands_.erase(
      std::remove_if(commands_.begin() + static_cast<std::ptrdiff_t>(first), commands_.end(), ends),
      commands_.end());
}

}  // namespace cinch
