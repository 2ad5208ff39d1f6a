#include "integration/solver/transcript.h"

#include <algorithm>

namespace cinch {
namespace {

bool asserts(const Command& command) {
  return command.name() == "assert" || command.name() == "assert-not" || command.name() == "prove";
}

}  // namespace

bool changesAssertions(const Command& command) {
  const std::string_view name = command.name();
  return name.starts_with("declare-") || name.starts_with("define-") || asserts(command);
}

Transcript::Entry& Transcript::add(Command command) {
  Traits& now = traits();
  now.mayRecurse = now.mayRecurse || command.name().ends_with("-rec") || command.mentions("forall");
  now.labelled = now.labelled || command.mentions(":lbl");
  now.named = now.named || command.mentions(":named");
  return entries_.emplace_back(Entry{std::move(command)});
}

void Transcript::push() {
  scopes_.push_back({traits(), entries_.size()});
}

void Transcript::pop() {
  const Scope scope = scopes_.back();
  if (scopesRead_ == scopes_.size()) {
    engine_->declarations.signature().pop();
    assertions_.resize(scope.firstAssertion);
    --scopesRead_;
  }
  for (; entries_.size() > scope.firstEntry; entries_.pop_back()) {
    Entry& last = entries_.back();
    if (!last.syntax.empty() && !asserts(last.command)) retired_.push_back(std::move(last.syntax));
  }
  entriesRead_ = std::min(entriesRead_, entries_.size());
  scopes_.pop_back();
}

void Transcript::resetAssertions() {
  while (depth() > 0) pop();
  for (Entry& entry : entries_) entry.dropped = entry.dropped || asserts(entry.command);
  assertions_.clear();
}

std::shared_ptr<Transcript> Transcript::unread() const {
  auto copy = std::make_shared<Transcript>();
  for (const Entry& entry : entries_) copy->entries_.push_back({entry.command, {}, entry.dropped});
  copy->scopes_.clear();
  for (const Scope& scope : scopes_) copy->scopes_.push_back({scope.traits, scope.firstEntry});
  return copy;
}

Transcript::Engine& Transcript::read() {
  if (!engine_) engine_ = std::make_unique<Engine>();
  for (;; ++entriesRead_) {
    for (; scopesRead_ < scopes_.size() && scopes_[scopesRead_].firstEntry <= entriesRead_;
         ++scopesRead_) {
      engine_->declarations.signature().push();
      scopes_[scopesRead_].firstAssertion = assertions_.size();
    }
    if (entriesRead_ == entries_.size()) return *engine_;
    if (!entries_[entriesRead_].dropped) read(entries_[entriesRead_]);
  }
}

void Transcript::read(Entry& entry) {
  Declarations& declarations = engine_->declarations;
  entry.firstInstance = declarations.signature().instances().size();
  // What a failed declaration has named must not stay, without its definition.
  declarations.signature().push();
  try {
    entry.syntax = parseSExprs(entry.command.text);
    const SExpr& command = entry.syntax.at(0);
    if (asserts(entry.command)) {
      assertions_.push_back(readAssertion(command, !command.startsWith("assert"), declarations));
    } else if (!declarations.execute(command)) {
      command[0].fail("unknown command '" + command[0].text + "'");
    }
    declarations.signature().merge();
  } catch (const InputError& error) {
    entry.failure = error;
    declarations.signature().pop();
  }
}

Goal Transcript::goal(const std::vector<Assertion>& extra) {
  Declarations& declarations = read().declarations;
  std::vector<Assertion> all = assertions_;
  append(all, extra);
  Goal goal = goalOf(all, nullptr, declarations);
  const auto missed = [](const Entry& entry) { return entry.failure && !entry.dropped; };
  goal.incomplete =
      goal.incomplete || traits().mayBeInconsistent || std::ranges::any_of(entries_, missed);
  return goal;
}

}  // namespace cinch
