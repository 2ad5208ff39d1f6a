#include "integration/solver/second_opinion.h"

#include <fmt/format.h>

#include <sstream>

#include "prover/smt/array_laws.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

std::string replyOfAnotherZ3(const Relay& relay, const std::string& script,
                             Relay::Clock::time_point until) {
  const std::unique_ptr<ChildProcess> z3 = relay.startAnother();
  z3->write(script);
  z3->closeInput();
  while (!z3->outputEnded() && Relay::Clock::now() < until) z3->exchange(until);
  return z3->output();
}

/// Replaces the constant arrays of one command.
class ArrayNamer {
 public:
  explicit ArrayNamer(Signature& signature) : signature_(signature) {}

  std::string rewritten(const Command& command) {
    if (!command.mentions("const")) return command.text;
    try {
      std::vector<SExpr> syntax = parseSExprs(command.text);
      replaceIn(syntax.at(0));
      return std::exchange(axioms_, {}) + syntax[0].str();
    } catch (const InputError&) {
      return command.text;
    }
  }

  bool anyNamed() const { return !names_.empty(); }

 private:
  void replaceIn(SExpr& text) {
    for (SExpr& item : text.items) replaceIn(item);
    if (!text.startsWith("as") || text.size() != 3 || !text[1].is("const")) return;
    const Sort sort = signature_.readSort(text[2], {});
    const bool manyIndexes = text[2].startsWith("Array") && text[2].size() > 3;
    if (sort->kind != SortKind::Array || manyIndexes || !hasUnknownSize(sort->arguments[0])) return;
    const auto [known, added] =
        names_.try_emplace(sort, fmt::format("cinch.const.{}", names_.size()));
    const std::string& name = known->second;
    if (added)
      axioms_ += fmt::format(
          "(declare-fun {0} ({2}) {3})(assert (forall ((v {2}) (i {1})) (! (= (select ({0} v) i) "
          "v) :pattern ((select ({0} v) i)))))",
          name, show(sort->arguments[0]), show(sort->arguments[1]), text[2].str());
    text = {SExpr::Kind::Symbol, false, name};
  }

  Signature& signature_;
  std::string axioms_;
  std::map<Sort, std::string> names_;
};

}  // namespace

bool misreadsConstants(const Relay& relay) {
  const std::string reply = replyOfAnotherZ3(relay, "(get-info :version)\n", Relay::kNever);
  std::istringstream text(reply.substr(reply.find('"') + 1));
  std::array<int, 3> version{};
  for (int& part : version) (text >> part).ignore();
  return version < std::array{4, 8, 13};
}

bool holdsForSmallSorts(Relay& relay, Transcript& transcript, const Command& check,
                        Relay::Clock::time_point until) {
  ArrayNamer namer(transcript.read().declarations.signature());
  std::string script;
  // A logic may rule the axioms out.
  for (const Command& command : relay.history().commands()) {
    if (command.name() != "set-logic") script += namer.rewritten(command) + "\n";
  }
  script += namer.rewritten(check) + "\n";
  return !namer.anyNamed() || says(replyOfAnotherZ3(relay, script, until), "unsat");
}

}  // namespace cinch
