#include "integration/server/solver/transcript.h"

#include <algorithm>
#include <array>
#include <ranges>

#include "integration/formats/smtlib/rules.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

bool asserts(const Command& command) {
  return command.name() == "assert" || command.name() == "assert-not";
}

/// Empty unless it declares or defines one function that has arguments.
std::string_view functionOf(const Command& command) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const std::string_view kind = command.name();
  if (kind != "declare-fun" && kind != "define-fun" && kind != "define-fun-rec") return {};
  const std::string_view text = command.text;
  const std::size_t start = text.find_first_not_of(kBlanks, text.find(kind) + kind.size());
  const std::size_t list = text.find('(', start);
  const std::size_t first =
      list == std::string_view::npos ? list : text.find_first_not_of(kBlanks, list + 1);
  if (first == std::string_view::npos || text[first] == ')') return {};
  return text.substr(start, std::min(list, text.find_first_of(kBlanks, start)) - start);
}

/// Boogie joins many axioms into one assertion. Taken whole, it would be a premise of the goal.
std::vector<Assertion> axiomsIn(const Assertion& assertion) {
  const bool plain = assertion.body && assertion.universal && assertion.variables.empty() &&
                     assertion.parameters.empty();
  const Terms parts = plain ? conjunctsOf(assertion.body) : Terms();
  if (parts.size() < 2 ||
      std::ranges::none_of(parts, [](Term part) { return part.is(Op::Forall); }))
    return {assertion};
  std::vector<Assertion> axioms;
  for (const Term part : parts) {
    axioms.push_back({part.is(Op::Forall) ? statementOf(part) : Statement{true, {}, part}});
    axioms.back().name = assertion.name;
  }
  return axioms;
}

}  // namespace

bool changesAssertions(const Command& command) {
  const std::string_view name = command.name();
  return name.starts_with("declare-") || name.starts_with("define-") || name == "rule" ||
         asserts(command);
}

bool mayMakeWholeArrays(const Command& command) {
  constexpr std::array<std::string_view, 10> kOperators{
      "const", "map",          "lambda",   "as-array",   "default",
      "union", "intersection", "setminus", "complement", "subset"};
  constexpr std::string_view kBetween = " \t\r\n\f\v();|\"";
  const std::string_view text = command.text;
  for (std::size_t at = 0; (at = text.find_first_not_of(kBetween, at)) != std::string_view::npos;) {
    const std::string_view word = text.substr(at, text.find_first_of(kBetween, at) - at);
    if (holds(kOperators, word)) return true;
    at += word.size();
  }
  return false;
}

Transcript::Entry& Transcript::add(Command command) {
  Traits& now = traits();
  const std::string_view name = command.name();
  now.recursiveFunctions = now.recursiveFunctions || name.ends_with("-rec");
  now.mayRecurse = now.mayRecurse || now.recursiveFunctions || command.mentions("forall") ||
                   command.mentions("exists");
  now.datatypes = now.datatypes || name.starts_with("declare-datatype");
  now.declaredSorts = now.declaredSorts || name == "declare-sort";
  now.stores = now.stores || command.mentions("store");
  now.wholeArrays = now.wholeArrays || (now.declaredSorts && mayMakeWholeArrays(command));
  now.labelled = now.labelled || command.mentions(":lbl");
  now.named = now.named || command.mentions(":named");
  now.overloads = mayMisleadZ3(command) || now.overloads;
  return entries_.emplace_back(Entry{std::move(command)});
}

/// Z3 converts between Int and Real to fit a `define-fun`, or a namesake of one of its operators,
/// though another function of that name takes the arguments as they are. It may also take a user's
/// `is-C` for the tester. `command` is about to be added.
bool Transcript::mayMisleadZ3(const Command& command) {
  const std::string_view name = functionOf(command);
  if (name.empty()) return false;
  std::vector<std::size_t>& namesakes = functions_[std::string(name)];
  std::erase_if(namesakes, [&](std::size_t position) {
    return position >= entries_.size() || functionOf(entries_[position].command) != name;
  });
  const bool clash = std::ranges::any_of(namesakes, [&](std::size_t position) {
    const Command& other = entries_[position].command;
    return (command.name() == "define-fun" || other.name() == "define-fun") &&
           (command.mentions("Real") || other.mentions("Real"));
  });
  namesakes.push_back(entries_.size());
  constexpr std::array<std::string_view, 4> kOperators{"abs", "div", "mod", "rem"};
  return clash || name.starts_with("is-") || name.starts_with("|is-") ||
         (std::ranges::count(kOperators, name) > 0 && command.mentions("Real"));
}

void Transcript::push() {
  scopes_.push_back({traits(), entries_.size()});
}

void Transcript::pop(bool keepDeclarations) {
  const Scope scope = scopes_.back();
  std::vector<Command> kept;
  if (scopesRead_ == scopes_.size()) {
    engine_->declarations.signature().pop();
    assertions_.resize(scope.firstAssertion);
    --scopesRead_;
  }
  for (; entries_.size() > scope.firstEntry; entries_.pop_back()) {
    Entry& last = entries_.back();
    if (keepDeclarations && !last.dropped && !asserts(last.command)) kept.push_back(last.command);
    if (!last.syntax.empty() && !asserts(last.command)) retired_.push_back(std::move(last.syntax));
  }
  entriesRead_ = std::min(entriesRead_, entries_.size());
  std::erase_if(unreadable_, [&](std::size_t position) { return position >= entriesRead_; });
  scopes_.pop_back();
  for (Command& command : kept | std::views::reverse) add(std::move(command));
  if (!kept.empty()) traits().beyondZ3 = scope.traits.beyondZ3;
}

void Transcript::resetAssertions() {
  for (Scope& scope : scopes_) scope.firstAssertion = 0;
  for (Entry& entry : entries_) entry.dropped = entry.dropped || asserts(entry.command);
  assertions_.clear();
}

std::shared_ptr<Transcript> Transcript::unread() const {
  auto copy = std::make_shared<Transcript>();
  for (const Entry& entry : entries_) copy->entries_.push_back({entry.command, {}, entry.dropped});
  copy->functions_ = functions_;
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
  const std::size_t firstInstance = declarations.signature().instances().size();
  // What a failed declaration has named must not stay, without its definition.
  declarations.signature().push();
  try {
    entry.syntax = parseSExprs(entry.command.text);
    const SExpr& command = entry.syntax.at(0);
    if (!unreadable_.empty()) refuseUnreadNames(command);
    if (asserts(entry.command)) {
      assertions_.push_back(readAssertion(command, !command.startsWith("assert"), declarations));
    } else if (command.startsWith("rule")) {
      entry.rule = readRule(command, declarations);
    } else if (!declarations.execute(command)) {
      command[0].fail("unknown command '" + command[0].text + "'");
    }
    declarations.signature().merge();
  } catch (const std::runtime_error& error) {
    const auto* placed = dynamic_cast<const InputError*>(&error);
    entry.failure = placed != nullptr ? *placed : InputError(error.what());
    declarations.signature().pop();
    if (!asserts(entry.command) && !entry.syntax.empty() && entry.syntax[0].size() > 1)
      unreadable_.push_back(entriesRead_);
    return;
  }
  for (const FunctionInstance& instance :
       declarations.signature().instances() | std::views::drop(firstInstance)) {
    if (instance.source->recursive && entry.command.name().ends_with("-rec"))
      entry.recursive.push_back(instance.symbol);
  }
}

/// Z3 may have taken such a declaration, and Cinch would then read the name as another one.
void Transcript::refuseUnreadNames(const SExpr& text) const {
  for (const SExpr& item : text.items) refuseUnreadNames(item);
  for (const std::size_t position : unreadable_) {
    const Entry& entry = entries_[position];
    if (text.isSymbol() && !entry.dropped && entry.syntax[0][1].text == text.text) {
      text.fail("the declaration of '" + text.text + "' could not be read");
    }
  }
}

Symbols Transcript::recursiveFunctions() {
  read();
  Symbols functions;
  for (const Entry& entry : entries_) append(functions, entry.recursive);
  return functions;
}

Symbols Transcript::doubtfulFunctions() {
  constexpr double kSeconds = 1;
  Prover& prover = read().prover;
  Symbols doubtful;
  for (Entry& entry : entries_) {
    if (entry.recursive.empty() || entry.terminates == true) continue;
    prover.options().seconds = kSeconds;
    if (const Knowledge* knowledge =
            entry.terminates ? nullptr : prover.prepare({}, entry.recursive)) {
      entry.terminates = std::ranges::none_of(entry.recursive, [&](const Symbol* function) {
        const TerminationStatus* termination = knowledge->admission.terminationOf(function);
        // Some function satisfies any tail recursion.
        return termination != nullptr && termination->doubtfulCall &&
               termination->kind != TerminationStatus::Kind::TailRecursive;
      });
    }
    if (entry.terminates != true) append(doubtful, entry.recursive);
  }
  // A polymorphic function gets further instances where it is used.
  const Signature& signature = engine_->declarations.signature();
  std::set<const FunctionTemplate*> sources;
  for (const Symbol* function : doubtful) sources.insert(signature.instanceOf(function)->source);
  for (const FunctionInstance& instance : signature.instances()) {
    if (sources.contains(instance.source)) addNew(doubtful, instance.symbol);
  }
  std::erase_if(doubtful, [&](const Symbol* function) {
    return prover.definitions().find(function) == nullptr;
  });
  return doubtful;
}

Goal Transcript::goal(const std::vector<Assertion>& extra) {
  Declarations& declarations = read().declarations;
  std::vector<Assertion> all;
  for (const Assertion& assertion : assertions_) append(all, axiomsIn(assertion));
  append(all, extra);
  Goal goal = goalOf(all, nullptr, declarations);
  goal.incomplete = goal.incomplete || traits().optimises || missesSomething();
  goal.horn = traits().horn;
  return goal;
}

Goal Transcript::goalOfQuery(const SExpr& subject) {
  Declarations& declarations = read().declarations;
  // Z3 takes assertions as a background for the rules.
  if (!assertions_.empty()) return {.unsupported = "incomplete"};
  std::vector<Assertion> rules;
  for (const Entry& entry : entries_) {
    if (entry.rule && !entry.dropped) rules.push_back(*entry.rule);
  }
  Goal goal = cinch::goalOfQuery(subject, std::move(rules), declarations);
  goal.incomplete = goal.incomplete || missesSomething();
  return goal;
}

bool Transcript::missesSomething() const {
  return std::ranges::any_of(entries_,
                             [](const Entry& entry) { return entry.failure && !entry.dropped; });
}

}  // namespace cinch
