#include "integration/server/solver/dialogue.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "integration/formats/smtlib/script.h"
#include "integration/formats/text/output.h"
#include "integration/server/solver/model.h"
#include "integration/server/solver/second_opinion.h"

namespace cinch {
namespace {

bool hasParameters(const SExpr& text) {
  return (text.startsWith("par") && text.size() > 2 && text[1].isList() &&
          std::ranges::all_of(text[1].items, [](const SExpr& item) { return item.isSymbol(); })) ||
         std::ranges::any_of(text.items, hasParameters);
}

/// Z3 reads `par` in datatypes alone, and none of TIP's commands.
bool isForCinchAlone(const Command& command) {
  const std::string_view name = command.name();
  if (name == "assert-not" || name == "declare-sort-parameter") return true;
  if (name.starts_with("declare-datatype") || !command.mentions("par")) return false;
  try {
    return hasParameters(parseSExprs(command.text).at(0));
  } catch (const InputError&) {
    return false;
  }
}

/// An empty list if only Z3 can say what to make of it.
SExpr syntaxOf(const Command& command) {
  try {
    std::vector<SExpr> parsed = parseSExprs(command.text);
    return parsed.size() == 1 ? std::move(parsed[0]) : SExpr();
  } catch (const InputError&) {
    return {};
  }
}

std::string errorIn(const Command& command, const InputError& error) {
  Spot spot = command.spot;
  spot.pass(std::string_view(command.text)
                .substr(0, error.offset == InputError::kNowhere ? 0 : error.offset));
  ++spot.column;
  return errorAt(spot, error.what());
}

bool asksForDetails(const Command* command) {
  if (command == nullptr) return false;
  const std::string_view name = command->name();
  return name == "eval" || (name.starts_with("get-") && name != "get-info" && name != "get-option");
}

}  // namespace

Dialogue::Dialogue(SolverSettings settings)
    : settings_(std::move(settings)), relay_(settings_.z3Arguments) {}

int Dialogue::serve(CommandStream& input) {
  for (bool open = true; open && !status_;) {
    std::optional<Command> command = input.next();
    if (command && command->whole && command->name() != "exit") {
      execute(std::move(*command), input);
      continue;
    }
    flush();
    open = !command && input.receive();
    if (command) relay_.queue(std::move(*command));
  }
  if (!status_) passOn(relay_.finish(settings_.printSuccess));
  const bool mirrored = status_ && (*status_ > 1 || (faithful_ && relay_.undisturbed()));
  return mirrored ? *status_ : hadErrors_ ? 1 : 0;
}

void Dialogue::execute(Command command, CommandStream& input) {
  const std::string name(command.name());
  if (changesAssertions(command)) return declare(std::move(command));
  if (name == "push" || name == "pop" || name == "reset" || name == "reset-assertions")
    return changeScope(std::move(command));
  const SExpr syntax = syntaxOf(command);
  try {
    if (name.starts_with("check-sat") && syntax.size() > 0) return checkSat(syntax, command, input);
    flush();
    if (name == "set-option" && syntax.size() == 3) return setOption(syntax, command);
    if (name == "query") return query(syntax, command);
    if (name == "prove")
      throw InputError(
          "'prove' is for `cinch prove`; a solver takes (assert (not ...)) (check-sat)", 0);
    if (name == "define-inductive")
      throw InputError("'define-inductive' is for `cinch prove`; Z3 has no such command", 0);
    if (deputy_ && askDeputy(syntax, command)) return;
    if (name == "get-info" && syntax.size() == 2 && syntax[1].text == ":name" &&
        !settings_.posesAsZ3)
      return say("(:name \"Cinch\")\n");
    if (const auto reply =
            finding_ && syntax.size() > 0 ? describeFinding(syntax, *finding_) : std::nullopt)
      return say(*reply);
  } catch (const OutputError&) {
    throw;
  } catch (const std::exception& error) {
    const auto* placed = dynamic_cast<const InputError*>(&error);
    faithful_ = false;
    return say(errorIn(command, placed != nullptr ? *placed : InputError(error.what())));
  }
  if (name == "set-logic" && syntax.size() == 2 && logic_.empty()) logic_ = syntax[1].text;
  Traits& traits = transcript_->traits();
  traits.horn = logic_ == "HORN";
  // Z3 takes assertions in other ways too.
  traits.optimises = traits.optimises || name == "assert-soft" || name == "minimize" ||
                     name == "maximize" || name.starts_with("assert-");
  traits.beyondCinch = traits.beyondCinch || name == "include";
  passOn(ask(command));
}

void Dialogue::declare(Command command) {
  forgetAnswer();
  const bool alone = transcript_->traits().beyondZ3 || isForCinchAlone(command);
  if (alone) flush();
  Transcript::Entry& entry = transcript_->add(command);
  if (!alone) {
    entriesQueued_ = true;
    return relay_.queue(std::move(command), &entry);
  }
  transcript_->read();
  faithful_ = false;
  entry.dropped = entry.failure.has_value();
  if (entry.failure) return say(errorIn(entry.command, *entry.failure));
  transcript_->traits().beyondZ3 = true;
  succeed();
}

void Dialogue::changeScope(Command command) {
  forgetAnswer();
  // An error in an entry has to be seen while that entry is in force.
  const std::string name(command.name());
  if (entriesQueued_ || name == "reset") flush();
  const std::optional<std::size_t> levels = levelsIn(command);
  if (!levels || (name.starts_with("reset") && syntaxOf(command).size() != 1)) {
    flush();
    Reply reply = ask(command);
    if (std::ranges::none_of(reply.remarks, &Remark::error))
      transcript_->traits().beyondCinch = true;
    return passOn(std::move(reply));
  }
  relay_.queue(std::move(command));
  if (name == "reset") {
    transcript_ = std::make_shared<Transcript>();
    logic_.clear();
  } else if (name == "reset-assertions") {
    transcript_->resetAssertions();
  } else if (name == "push") {
    for (std::size_t i = 0; i < *levels; ++i) transcript_->push();
  } else if (*levels <= transcript_->depth()) {
    for (std::size_t i = 0; i < *levels; ++i) transcript_->pop(settings_.globalDeclarations);
  }
}

void Dialogue::setOption(const SExpr& syntax, const Command& command) {
  const std::string& option = syntax[1].text;
  const std::string& value = syntax[2].text;
  // Z3's own replies have to keep coming here.
  if (option == ":regular-output-channel" && syntax[2].kind == SExpr::Kind::String) {
    channel_ = value.substr(1, value.size() - 2);
    return succeed();
  }
  SolverSettings changed = settings_;
  if (changed.set(option, value)) {
    settings_ = changed;
    return succeed();
  }
  Reply reply = ask(command);
  const bool refused =
      std::ranges::any_of(reply.remarks, &Remark::error) || says(reply.text(), "unsupported");
  // Boogie still sets this, which Z3 has dropped.
  if (refused && option == ":model_compress") {
    faithful_ = false;
    return succeed();
  }
  if (!refused) settings_ = changed;
  relay_.history().keepDeclarations(settings_.globalDeclarations);
  passOn(std::move(reply));
}

void Dialogue::checkSat(const SExpr& syntax, const Command& command, CommandStream& input) {
  forgetAnswer();
  const bool horn = transcript_->traits().horn;
  if (horn) demandValidation();
  if (std::exchange(inductionLeads_, false) && (provesFirst(syntax, input) || status_)) return;
  // Z3 goes on to the check while its replies to the declarations are looked at.
  const bool declaring = relay_.hasQueued();
  if (declaring) relay_.send();
  const bool wellFormed =
      !syntax.startsWith("check-sat-assuming") || (syntax.size() == 2 && syntax[1].isList());
  const bool sent = !transcript_->traits().beyondZ3 || !wellFormed;
  if (sent) {
    relay_.queue(command);
    relay_.send();
  }
  if (sent && !horn && !relay_.isAhead()) lookAhead(input);
  if (declaring) passOn(relay_.await(Relay::kNever).value());
  entriesQueued_ = false;
  if (status_) return;
  if (!wellFormed) return passOn(relay_.await(Relay::kNever).value());
  if (transcript_->traits().overloads &&
      transcript_->read().declarations.signature().passedOverARival)
    transcript_->traits().beyondZ3 = true;
  if (transcript_->traits().beyondZ3) {
    // Its answer is of no use, but waiting for that is often cheaper than starting it again.
    constexpr std::chrono::milliseconds kMoment{10};
    if (sent && !relay_.await(Relay::Clock::now() + kMoment)) relay_.stop();
    if (transcript_->traits().beyondCinch) return announce({});
    return announce(GuardedCheck(transcript_, &InductiveCheck::run, literalsOf(syntax),
                                 settings_.seconds.value_or(settings_.secondsForInduction),
                                 settings_)
                        .take());
  }
  const bool details = settings_.modelsAfterSat || asksForDetails(input.peek());
  const auto start = Relay::Clock::now();
  Race race(relay_, transcript_, settings_, {command, literalsOf(syntax), false, details});
  Race::Result result = race.run();
  deputy_ = race.takeDeputy();
  if (auto* reply = std::get_if<Reply>(&result)) return passOn(std::move(*reply));
  announce(std::get<Finding>(std::move(result)));
  inductionLeads_ =
      finding_->verdict == Verdict::Proved && Relay::Clock::now() - start < 4 * kHeadStart;
}

/// The checks of one client tend to be alike. So here induction has the head start, and a Z3 that
/// never gets the check need not be killed and started again.
bool Dialogue::provesFirst(const SExpr& syntax, CommandStream& input) {
  flush();
  const Traits traits = transcript_->traits();
  const bool isPlain = traits.mayRecurse && !traits.horn && !traits.overloads && !traits.named &&
                       !traits.labelled && !traits.beyondZ3 && !traits.beyondCinch;
  if (status_ || !isPlain || syntax.size() > 1 || relay_.isAhead() || asksForDetails(input.peek()))
    return false;
  const double seconds = std::chrono::duration<double>(kHeadStart).count();
  Finding finding = GuardedCheck(transcript_, &InductiveCheck::run, {},
                                 std::min(seconds, settings_.seconds.value_or(seconds)), settings_)
                        .take();
  inductionLeads_ = finding.verdict == Verdict::Proved;
  if (inductionLeads_) announce(std::move(finding));
  return inductionLeads_;
}

/// Tells the relay of the batches that the plain commands which have arrived will make.
void Dialogue::lookAhead(CommandStream& input) {
  constexpr std::size_t kFarthest = 2000;
  std::vector<Command> batch;
  bool entries = false;
  for (std::size_t i = 0; i < kFarthest; ++i) {
    const Command* command = input.peek(i);
    if (command == nullptr || !command->whole) return;
    const std::string_view name = command->name();

    if (name.starts_with("check-sat") || name == "echo" || asksForDetails(command)) {
      if (!batch.empty()) relay_.foresee(std::exchange(batch, {}));
      relay_.foresee({*command});
      entries = false;
    } else if (changesAssertions(*command)
                   ? !isForCinchAlone(*command)
                   : (name == "push" || name == "pop") && !entries && levelsIn(*command)) {
      entries = entries || changesAssertions(*command);
      batch.push_back(*command);
    } else {
      return;
    }
  }
}

/// Over datatypes, Z3's engine for Horn clauses can answer wrongly. So there it has to check its
/// model, or build its derivation, before it answers.
void Dialogue::demandValidation() {
  if (!transcript_->traits().datatypes) return;
  flush();
  ask({"(set-option :fp.validate true)"});
}

void Dialogue::query(const SExpr& syntax, const Command& command) {
  forgetAnswer();
  // Its options ask for Z3's own account.
  const auto subject = syntax.size() == 2 ? syntax.from(1) : std::span<const SExpr>();
  const Traits traits = transcript_->traits();
  if (!traits.beyondZ3) {
    demandValidation();
    if (status_) return;
    relay_.queue(command);
    relay_.send();
    Race::Result result =
        Race(relay_, transcript_, settings_, {command, subject, true, false}).run();
    if (auto* reply = std::get_if<Reply>(&result)) return passOn(std::move(*reply));
    finding_ = std::get<Finding>(std::move(result));
  } else if (traits.beyondCinch || subject.empty()) {
    finding_.emplace();
  } else {
    finding_ = GuardedCheck(transcript_, &InductiveCheck::answerQuery, subject,
                            settings_.seconds.value_or(settings_.secondsForInduction), settings_)
                   .take();
  }
  say(std::string(wordFor(finding_->verdict, true)) + "\n");
}

void Dialogue::forgetAnswer() {
  finding_.reset();
  deputy_.reset();
}

void Dialogue::announce(Finding finding) {
  if (finding.blamesDefinitions) complain("cinch: warning: " + finding.reason + "\n");
  const Verdict verdict = finding_.emplace(std::move(finding)).verdict;
  say(std::string(wordFor(verdict, false)) + "\n");
  if (verdict == Verdict::Refuted && settings_.modelsAfterSat)
    say(modelOf(*finding_, transcript_->read(), settings_));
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
  if (name == "labels") return "(labels)\n";
  if (name == "get-proof" || name == "get-assignment") {
    syntax.fail("this is not available after an answer by induction");
  }
  if (name != "get-model" && name != "get-value" && name != "eval") return std::nullopt;
  if (!finding.counterexample && !(finding.model && name == "get-model")) {
    syntax.fail(finding.model ? "only get-model shows a model of Horn clauses"
                              : "model is not available");
  }
  Transcript::Engine& engine = transcript_->read();
  if (name == "get-model") return modelOf(finding, engine, settings_);
  if (name == "eval") return valueOf(syntax[1], *finding.counterexample, engine) + "\n";
  std::vector<std::string> pairs;
  for (const SExpr& term : syntax[1].list()) {
    pairs.push_back(
        fmt::format("({} {})", term.str(), valueOf(term, *finding.counterexample, engine)));
  }
  return fmt::format("({})\n", fmt::join(pairs, "\n "));
}

/// Returns false if the command is no question about the last answer.
bool Dialogue::askDeputy(const SExpr& syntax, const Command& command) {
  if (syntax.startsWith("get-info") && syntax[1].text == ":reason-unknown") {
    say("(:reason-unknown \"(incomplete quantifiers)\")\n");
    return true;
  }
  if (command.name() != "labels" &&
      (!asksForDetails(&command) || command.name() == "get-assertions"))
    return false;
  deputy_->queue(command);
  deputy_->send();
  say(deputy_->await(Relay::kNever).value().text());
  return true;
}

void Dialogue::flush() {
  if (!relay_.hasQueued() || status_) return;
  relay_.send();
  passOn(relay_.await(Relay::kNever).value());
  entriesQueued_ = false;
}

Reply Dialogue::ask(const Command& command) {
  if (status_) return {};
  relay_.queue(command);
  relay_.send();
  return relay_.await(Relay::kNever).value();
}

void Dialogue::passOn(Reply reply) {
  if (entriesQueued_) sortOutErrors(reply);
  say(reply.text());
  if (!reply.death.empty()) say("(error \"" + reply.death + "\")\n");
  if (reply.status) status_ = reply.status;
}

/// Whether Z3 refuses a command for a mistake, which Cinch would overlook, and not for its dialect.
bool Dialogue::isClientsFault(const Remark& error) const {
  if (!settings_.posesAsZ3 || transcript_->traits().beyondZ3) return false;
  const auto mentions = [&](std::string_view word) {
    return error.text.find(word) != std::string::npos;
  };
  constexpr std::array kMistakes{"pattern", "named expression", "attribute", "logic does not",
                                 "ambiguous"};
  return std::ranges::any_of(kMistakes, mentions) || logic_.starts_with("QF_");
}

/// A command that Z3 refuses and Cinch can read is no error, and from there on Cinch is alone.
void Dialogue::sortOutErrors(Reply& reply) {
  const auto entryOf = [](const Remark& remark) {
    return static_cast<Transcript::Entry*>(remark.tag);
  };
  for (Remark& remark : reply.remarks) {
    // Z3 has left something out, and does not say what.
    if (remark.error && !remark.spot) transcript_->traits().beyondCinch = true;
    if (entryOf(remark) == nullptr || !isClientsFault(remark)) continue;
    entryOf(remark)->dropped = true;
    remark.tag = nullptr;
  }
  for (Remark& remark : reply.remarks) {
    Transcript::Entry* entry = entryOf(remark);
    if (entry == nullptr) continue;
    transcript_->read();
    Traits& traits = transcript_->traits();
    if (!entry->failure && !entry->dropped) {
      traits.beyondZ3 = true;
      faithful_ = false;
      remark.text = settings_.printSuccess ? "success\n" : "";
    } else if (entry->failure && traits.beyondZ3) {
      // Z3's complaint may be only that it lacks what came before.
      remark.text = entry->dropped ? "" : errorIn(entry->command, *entry->failure);
    }
    entry->dropped = entry->dropped || entry->failure;
  }
}

void Dialogue::succeed() {
  if (settings_.printSuccess) say("success\n");
}

void Dialogue::say(const std::string& text) {
  if (text.empty()) return;
  hadErrors_ = hadErrors_ || text.find("(error \"") != std::string::npos;
  if (channel_ == "stdout") return print(text);
  if (channel_ == "stderr") return complain(text);
  if (!(std::ofstream(channel_, std::ios::app) << text << std::flush))
    throw OutputError("cannot write " + channel_);
}

}  // namespace cinch
