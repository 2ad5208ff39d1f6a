#include "integration/server/solver/second_opinion.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "integration/formats/smtlib/script.h"
#include "integration/server/solver/transcript.h"
#include "prover/smt/array_laws.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// Of an array or a lambda, with any number of indexes.
bool hasIndexOfUnknownSize(Sort sort) {
  if (sort->kind != SortKind::Array && sort->kind != SortKind::Function) return false;
  return std::any_of(sort->arguments.begin(), sort->arguments.end() - 1, hasUnknownSize) ||
         hasIndexOfUnknownSize(sort->arguments.back());
}

bool fixesADefault(Term term) {
  return (term.is(Op::ConstantArray) || term.is(Op::Closure) || isPointwise(term)) &&
         hasIndexOfUnknownSize(term.sort());
}

/// The function `name`, which is `store` on `array` with so many indexes.
std::string axiomsOfStore(const std::string& name, Sort array, std::size_t indexes) {
  std::string sorts;
  std::string written;
  std::string read;
  std::string variables;
  std::string more;
  std::string same;
  for (std::size_t k = 0; k < indexes; ++k, array = array->arguments[1]) {
    const std::string index = show(array->arguments[0]);
    sorts += " " + index;
    written += fmt::format(" i{}", k);
    read += fmt::format(" j{}", k);
    variables += fmt::format("(i{} {})", k, index);
    more += fmt::format("(j{} {})", k, index);
    same += fmt::format("(= i{0} j{0})", k);
  }
  return fmt::format(
      "(declare-fun {name} ({array}{sorts} {element}) {array})"
      "(assert (forall ((a {array}){variables}(v {element}))"
      " (! (= (select {store}{written}) v) :pattern ({store}) :weight 0)))"
      "(assert (forall ((a {array}){variables}(v {element}){more})"
      " (! (or (and {same}) (= (select {store}{read}) (select a{read})))"
      " :pattern ((select {store}{read})) :pattern ({store} (select a{read})) :weight 0)))",
      fmt::arg("name", name), fmt::arg("array", fmt::format("(Array{} {})", sorts, show(array))),
      fmt::arg("sorts", sorts), fmt::arg("element", show(array)), fmt::arg("variables", variables),
      fmt::arg("more", more), fmt::arg("same", same), fmt::arg("written", written),
      fmt::arg("read", read), fmt::arg("store", fmt::format("({} a{} v)", name, written)));
}

/// Reads commands in order, and writes them with their doubtful stores replaced.
class StoreReplacer {
 public:
  StoreReplacer() {
    transcript_.read().declarations.signature().onTerm = [this](const SExpr& text, Term term) {
      if (term.is(Op::Store)) arrays_[text.offset] = term.sort();
      defaults_ =
          defaults_ || fixesADefault(term) || std::ranges::any_of(term.arguments(), fixesADefault);
    };
  }

  /// Empty if it has to be left out, for Cinch cannot tell the sorts of its stores.
  std::string rewritten(const Command& command) {
    arrays_.clear();
    const Transcript::Entry* entry =
        changesAssertions(command) ? &transcript_.add(command) : nullptr;
    Declarations& declarations = transcript_.read().declarations;
    const bool check = command.name().starts_with("check-sat");
    // What Cinch does not read may have anything in it.
    if (entry == nullptr ? !check : entry->failure.has_value())
      defaults_ = defaults_ || mayMakeWholeArrays(command);
    if (!check && !command.mentions("store")) return command.text;
    try {
      SExpr syntax = std::move(parseSExprs(command.text).at(0));
      for (const SExpr& literal : literalsOf(syntax)) declarations.reader({}).read(literal);
      replaceIn(syntax, declarations.signature());
      return std::exchange(axioms_, {}) + syntax.str();
    } catch (const std::runtime_error&) {
      changed_ = true;
      defaults_ = defaults_ || mayMakeWholeArrays(command);
      return std::exchange(axioms_, {});
    }
  }

  /// Whether the commands so far can lead Z3 astray.
  bool isNeeded() const { return changed_ && defaults_; }

 private:
  void replaceIn(SExpr& text, const Signature& signature) {
    for (SExpr& item : text.items) replaceIn(item, signature);
    if (text.size() < 4 || text[0].text != "store") return;
    if (!arrays_.contains(text.offset)) {
      if (signature.functionsNamed("store").empty()) text.fail("the sort is not known");
      return;
    }
    const std::pair shape(arrays_.at(text.offset), text.size() - 3);
    bool doubtful = false;
    Sort rest = shape.first;
    for (std::size_t k = 0; k < shape.second; ++k, rest = rest->arguments[1])
      doubtful = doubtful || hasUnknownSize(rest->arguments[0]);
    if (!doubtful) return;
    const auto [name, added] =
        names_.try_emplace(shape, fmt::format("cinch.store.{}", names_.size()));
    if (added) axioms_ += axiomsOfStore(name->second, shape.first, shape.second);
    text.items[0] = {SExpr::Kind::Symbol, false, name->second};
    changed_ = true;
  }

  Transcript transcript_;
  /// For each store of the current command, by its offset.
  std::map<std::size_t, Sort> arrays_;
  std::map<std::pair<Sort, std::size_t>, std::string> names_;
  std::string axioms_;
  bool changed_ = false;
  bool defaults_ = false;
};

}  // namespace

bool misreadsConstants(const Relay& relay) {
  Relay other(relay.arguments());
  other.queue({"(get-info :version)"});
  const std::string reply = other.finish(true).text();
  std::istringstream text(reply.substr(reply.find('"') + 1));
  std::array<int, 3> version{};
  for (int& part : version) (text >> part).ignore();
  return version < std::array{4, 8, 13};
}

std::unique_ptr<Relay> askWithSmallSorts(Relay& relay, const Command& check) {
  StoreReplacer replacer;
  std::string script;
  // A logic may rule the axioms out.
  for (const Command& command : relay.history().commands()) {
    if (command.name() != "set-logic") script += replacer.rewritten(command) + "\n";
  }
  const std::string question = replacer.rewritten(check);
  if (!replacer.isNeeded()) return nullptr;
  auto other = std::make_unique<Relay>(relay.arguments());
  for (const std::string& text : {script, question}) {
    other->queue({text});
    other->send();
  }
  return other;
}

}  // namespace cinch
