#include "integration/solver/dialogue.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "integration/smtlib/script.h"
#include "integration/solver/model.h"
#include "integration/solver/recursive_definitions.h"

namespace cinch {
namespace {

constexpr double kMillisecond = 1e-3;

/// Z3 reads `par` in datatypes alone, and none of TIP's commands.
bool isForCinchAlone(const Command& command) {
  const std::string_view name = command.name();
  if (name == "prove" || name == "assert-not" || name == "declare-sort-parameter") return true;
  return !name.starts_with("declare-datatype") &&
         (command.mentions("(par ") || command.mentions("(par\n") || command.mentions("(par("));
}

}  // namespace

Dialogue::Dialogue(std::function<void(std::string_view)> reply, std::optional<double> seconds,
                   double patience)
    : reply_(std::move(reply)), seconds_(seconds), patience_(patience) {
  if (seconds) {
    Z3Shell::setParameter("timeout",
                          fmt::format("{:.0f}", std::clamp(*seconds / kMillisecond, 1.0, 4e9)));
  }
}

void Dialogue::say(const std::string& text) {
  hadErrors_ = hadErrors_ || text.find("(error \"") != std::string::npos;
  if (!text.empty()) reply_(text);
}

void Dialogue::serve(CommandStream& input) {
  do {
    while (std::optional<Command> command = input.next()) {
      const bool last = command->name() == "exit";
      const bool echo = command->name() == "echo";
      std::string reply = last ? "" : execute(std::move(*command));
      if (printSuccess_ || last) reply += relay_.flush(*transcript_);
      say(reply.empty() && printSuccess_ && !echo ? "success\n" : reply);
      if (last) return;
    }
    say(relay_.flush(*transcript_));
  } while (input.receive());
}

std::string Dialogue::execute(Command command) {
  if (changesAssertions(command)) return declare(std::move(command));
  const bool scoping = command.name() == "push" || command.name() == "pop";
  if (!scoping || relay_.hasEntries()) say(relay_.flush(*transcript_));
  try {
    const std::vector<SExpr> parsed = parseSExprs(command.text);
    if (parsed.size() != 1 || parsed[0].size() == 0) {
      throw InputError("expected a command, such as (assert ...)", 0);
    }
    const SExpr& syntax = parsed[0];
    const std::string& name = syntax[0].text;
    if (name == "push" || name == "pop" || name.starts_with("reset")) {
      return changeScope(syntax, command);
    }
    if (name == "set-option") return setOption(syntax, command);
    if (name.starts_with("check-sat")) return checkSat(syntax, command);
    if (name == "get-info" && syntax[1].text == ":name") return "(:name \"Cinch\")\n";
    if (const auto reply = finding_ ? describeFinding(syntax, *finding_) : std::nullopt) {
      return *reply;
    }
    // Z3 takes assertions in other ways too, of which a witness would know nothing.
    if (name == "include" || name == "assert-soft" || name == "minimize" || name == "maximize") {
      transcript_->traits().mayBeInconsistent = true;
    }
    return askZ3(command);
  } catch (const InputError& error) {
    return relay_.flush(*transcript_) + errorReply(error, command);
  } catch (const std::exception& error) {
    return errorReply(InputError(error.what()), command);
  }
}

std::string Dialogue::askZ3(const Command& command) {
  relay_.send(command.text, command.line);
  return relay_.flush(*transcript_);
}

std::string Dialogue::declare(Command command) {
  finding_.reset();
  const bool alone = transcript_->traits().beyondZ3 || isForCinchAlone(command);
  const bool recursive = command.name().ends_with("-rec");
  if (alone || recursive) say(relay_.flush(*transcript_));
  Transcript::Entry& entry = transcript_->add(std::move(command));
  if (!alone) {
    relay_.send(recursive ? definitionForZ3(entry, *transcript_) : entry.command.text,
                entry.command.line, &entry);
    return "";
  }
  transcript_->read();
  entry.dropped = entry.failure.has_value();
  if (entry.failure) return errorReply(*entry.failure, entry.command);
  transcript_->traits().beyondZ3 = true;
  if (recursive) checkTermination(entry, *transcript_);
  return "";
}

std::string Dialogue::changeScope(const SExpr& syntax, const Command& command) {
  finding_.reset();
  const std::size_t size = syntax[0].text.starts_with("reset") ? 1 : 2;
  if (syntax.size() > size) syntax[size].fail("expected ')'");
  const std::size_t levels = levelsOf(syntax);
  if (syntax.startsWith("pop") && levels > transcript_->depth()) {
    syntax.fail("there are not that many levels to pop");
  }
  // Z3 would keep its scopes.
  if (syntax.startsWith("reset-assertions")) {
    relay_.send(fmt::format("(pop {})", transcript_->depth()), command.line);
  }
  relay_.send(command.text, command.line);
  for (std::size_t i = 0; i < levels && syntax.startsWith("push"); ++i) transcript_->push();
  for (std::size_t i = 0; i < levels && syntax.startsWith("pop"); ++i) transcript_->pop();
  if (syntax.startsWith("reset")) transcript_ = std::make_shared<Transcript>();
  if (syntax.startsWith("reset-assertions")) {
    transcript_->resetAssertions();
    // Z3 has just lost the equations that stood for definitions.
    transcript_->traits().beyondZ3 |= transcript_->traits().toldAsEquations;
  }
  return "";
}

std::string Dialogue::setOption(const SExpr& syntax, const Command& command) {
  syntax.expectSize(3, "(set-option :KEYWORD VALUE)");
  std::string option = syntax[1].text;
  std::ranges::transform(option, option.begin(),
                         [](unsigned char letter) { return std::tolower(letter); });
  if (option == ":print-success") {
    printSuccess_ = syntax[2].is("true");
    return "";
  }
  // Boogie still sets this, which Z3 has dropped.
  if (option == ":model_compress") return "";
  // Inside a process, Z3 takes these by their other names only.
  if (option == ":produce-unsat-cores" || option == ":produce-unsat-assumptions") {
    return syntax[2].is("false")
               ? ""
               : askZ3({"(set-option :unsat_core " + syntax[2].str() + ")", command.line});
  }
  if (option == ":produce-proofs" && (syntax[2].is("false") || z3_.keepProofs())) return "";
  if (option == ":produce-assertions" || option == ":interactive-mode" ||
      option.starts_with(":global-decl")) {
    return syntax[2].is("false") ? "" : "unsupported\n";
  }
  std::string reply = askZ3(command);
  if (option == ":timeout" && reply.empty() && syntax[2].kind == SExpr::Kind::Numeral) {
    const double seconds = std::stod(syntax[2].text) * kMillisecond;
    seconds_ = seconds > 0 ? std::optional(seconds) : std::nullopt;
  }
  return reply;
}

std::string Dialogue::checkSat(const SExpr& syntax, const Command& command) {
  finding_.reset();
  const Traits traits = transcript_->traits();
  if (!traits.mayRecurse && !traits.beyondZ3) return askZ3(command);
  const std::span<const SExpr> literals = literalsOf(syntax);
  LeashedCheck induction(transcript_, literals, seconds_.value_or(patience_));
  auto result = traits.beyondZ3 ? induction.run() : race_.run(command.text, induction);
  if (const auto* reply = std::get_if<std::string>(&result)) return *reply;
  const Verdict verdict = finding_.emplace(std::get<Finding>(std::move(result))).verdict;
  if (verdict == Verdict::Unknown) return "unknown\n";
  return verdict == Verdict::Proved ? "unsat\n" : "sat\n";
}

/// Nothing if the command is no question about the last answer.
std::optional<std::string> Dialogue::describeFinding(const SExpr& syntax, const Finding& finding) {
  const std::string& name = syntax[0].text;
  if (name == "get-info" && syntax[1].text == ":reason-unknown") {
    return fmt::format("(:reason-unknown \"{}\")\n",
                       finding.verdict == Verdict::Unknown ? finding.reason : "");
  }
  if (name == "get-unsat-core" || name == "get-unsat-assumptions") {
    if (finding.verdict != Verdict::Proved) syntax.fail("unsat core is not available");
    return fmt::format("({})\n", fmt::join(finding.core, " "));
  }
  if (name == "get-proof" || name == "get-assignment") {
    syntax.fail("this is not available after an answer by induction");
  }
  if (name != "get-model" && name != "get-value" && name != "eval") return std::nullopt;
  if (!finding.counterexample) syntax.fail("model is not available");
  Transcript::Engine& engine = transcript_->read();
  if (name == "get-model") return modelOf(*finding.counterexample, engine);
  if (name == "eval") return valueOf(syntax[1], *finding.counterexample, engine) + "\n";
  std::vector<std::string> pairs;
  for (const SExpr& term : syntax[1].list()) {
    pairs.push_back(
        fmt::format("({} {})", term.str(), valueOf(term, *finding.counterexample, engine)));
  }
  return fmt::format("({})\n", fmt::join(pairs, "\n "));
}

}  // namespace cinch
