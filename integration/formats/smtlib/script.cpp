#include "integration/formats/smtlib/script.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/smtlib/rules.h"
#include "integration/formats/text/encoding.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxLevelsAtOnce = 100000;

bool statesGoal(const SExpr& command) {
  return command.startsWith("prove") || command.startsWith("assert-not") ||
         command.startsWith("lemma");
}

/// Commands that only ask a solver for something, or tune it.
bool isIgnored(const std::string& name) {
  return name.starts_with("get-") || name.starts_with("set-") || name == "echo" || name == "eval" ||
         name == "simplify" || name == "labels";
}

/// Comments lie between the atoms, and may hold any bytes.
void requireUtf8Atoms(const SExpr& syntax) {
  requireUtf8(syntax.text, syntax.offset + (syntax.barred ? 1 : 0));
  std::ranges::for_each(syntax.items, requireUtf8Atoms);
}

}  // namespace

std::size_t levelsOf(const SExpr& command) {
  const std::size_t levels = command.size() > 1 ? command[1].number() : 1;
  if (levels > kMaxLevelsAtOnce) command[1].fail("this number is too large");
  return levels;
}

std::span<const SExpr> literalsOf(const SExpr& command) {
  if (command.startsWith("check-sat")) return command.from(1);
  return command.startsWith("check-sat-assuming") ? command[1].list() : std::span<const SExpr>();
}

Script::Script(std::string_view text, TermBank& bank, Solver& solver)
    : commands_(parseSExprs(text)),
      declarations_(bank, solver),
      tip_(std::ranges::any_of(commands_, statesGoal)) {
  declarations_.signature().push();
  for (const SExpr& command : commands_) {
    if (command.startsWith("exit")) break;
    if (!command.startsWith("set-info")) requireUtf8Atoms(command);
    execute(command);
  }
  closeClaims(0);
  if (goals_.empty() && !assertions_.empty()) {
    goals_.emplace_back(goalOf(assertions_, nullptr, declarations_)).horn = horn_;
  }
  for (std::size_t i = 0; i < goals_.size(); ++i) {
    if (goals_[i].name.empty()) goals_[i].name = fmt::format("goal {}", i + 1);
    if (goals_[i].formula) formulas_.push_back(goals_[i].formula);
  }
}

void Script::execute(const SExpr& command) {
  if (!command.isList() || command.size() == 0) {
    command.fail("expected a command, such as (assert ...)");
  }
  if (declarations_.execute(command)) return;
  const std::string& name = command[0].text;
  if (name == "assert") {
    assertions_.push_back(readAssertion(command, false, declarations_));
  } else if (statesGoal(command)) {
    claims_.push_back({readAssertion(command, true, declarations_), scopes_.size(), goals_.size()});
    goals_.emplace_back();
  } else if (name == "check-sat" || name == "check-sat-assuming" || name == "check-sat-using") {
    if (!tip_) checkSat(command);
  } else if (name == "rule") {
    rules_.emplace_back(scopes_.size(), readRule(command, declarations_));
  } else if (name == "query") {
    query(command);
  } else if (name == "set-logic") {
    horn_ = command.size() == 2 && command[1].is("HORN");
  } else if (name == "push") {
    for (std::size_t levels = levelsOf(command); levels > 0; --levels) {
      scopes_.push_back(assertions_.size());
      declarations_.signature().push();
    }
  } else if (name == "pop") {
    pop(levelsOf(command), command);
  } else if (name == "reset" || name == "reset-assertions") {
    pop(scopes_.size(), command);
    closeClaims(0);
    assertions_.clear();
    if (name == "reset") {
      rules_.clear();
      horn_ = false;
      declarations_.signature().pop();
      declarations_.signature().push();
    }
  } else if (!isIgnored(name)) {
    command[0].fail(fmt::format("unknown command '{}'", name));
  }
}

void Script::checkSat(const SExpr& command) {
  const std::size_t before = assertions_.size();
  for (const SExpr& literal : literalsOf(command)) {
    assertions_.push_back(readFormula(literal, false, declarations_));
  }
  goals_.emplace_back(goalOf(assertions_, nullptr, declarations_)).horn = horn_;
  assertions_.resize(before);
}

void Script::query(const SExpr& command) {
  if (!assertions_.empty())
    command.fail("a query cannot be mixed with assertions: state them as rules");
  std::vector<Assertion> rules;
  for (const auto& entry : rules_) rules.push_back(entry.second);
  goals_.push_back(goalOfQuery(command[1], std::move(rules), declarations_));
}

void Script::pop(std::size_t levels, const SExpr& command) {
  if (levels > scopes_.size()) command.fail("there are not that many levels to pop");
  for (; levels > 0; --levels) {
    closeClaims(scopes_.size());
    assertions_.resize(scopes_.back());
    scopes_.pop_back();
    std::erase_if(rules_, [&](const auto& rule) { return rule.first > scopes_.size(); });
    declarations_.signature().pop();
  }
}

void Script::closeClaims(std::size_t level) {
  std::vector<const Assertion*> earlier;
  for (const Claim& claim : claims_) {
    if (claim.level >= level) {
      const std::size_t count =
          claim.level < scopes_.size() ? scopes_[claim.level] : assertions_.size();
      goals_[claim.number] =
          goalOf(std::span(assertions_).first(count), &claim.conjecture, declarations_, earlier);
    }
    if (!claim.conjecture.parameters.empty()) earlier.push_back(&claim.conjecture);
  }
  std::erase_if(claims_, [&](const Claim& claim) { return claim.level >= level; });
}

}  // namespace cinch
