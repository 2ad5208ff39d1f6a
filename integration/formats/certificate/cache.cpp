#include "integration/formats/certificate/cache.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/text/output.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

std::string textOf(Term formula) {
  return Printer({.exact = true}).closed(standardRenaming(formula)(formula));
}

/// The definitions that the goal reaches, and the assumptions about them, in a fixed order.
std::string dependenciesOf(const Goal& goal, const Definitions& definitions) {
  const Symbols reached = definitions.reachableFrom(functionsOf(goal.formula));
  std::vector<std::string> parts;
  for (const Symbol* function : reached) {
    if (const Definition* definition = definitions.find(function)) {
      parts.push_back(textOf(definition->equation()));
    }
  }
  const SymbolSet known(reached.begin(), reached.end());
  for (const Term assumption : goal.assumptions) {
    if (goal.horn || std::ranges::any_of(functionsOf(assumption),
                                         [&](const Symbol* f) { return known.contains(f); })) {
      parts.push_back(textOf(assumption));
    }
  }
  std::ranges::sort(parts);
  return fmt::format("{}", fmt::join(parts, "\n"));
}

std::vector<SExpr> entriesIn(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return {};
  try {
    return parseCertificate(Source::load(file).text());
  } catch (const InputError&) {
    return {};
  }
}

bool allows(Options::Only only, const SExpr& entry) {
  return only == Options::Only::Both || (only == Options::Only::Prove) == entry.startsWith("proof");
}

}  // namespace

Outcome Cache::decide(const Goal& goal, const std::string& origin, const Terms& context,
                      Prover& prover, bool& hit) const {
  if (!goal.unsupported.empty()) return prover.decide(goal);
  const std::string statement = textOf(goal.formula);
  // The first is the entry proper. The others find the last proof again after an edit to the
  // definitions, or to the goal.
  const std::array files{
      folder_.pathFor(statement + "\n" + dependenciesOf(goal, prover.definitions()), ".cert"),
      folder_.pathFor(statement, ".last"), folder_.pathFor(origin + "\n" + goal.name, ".last")};
  Goal hinted = goal;
  std::optional<Outcome> outcome;
  for (const auto& file : files) {
    for (const SExpr& entry : outcome ? std::vector<SExpr>() : entriesIn(file)) {
      try {
        if (allows(prover.options().only, entry) && &file != &files.back()) {
          outcome = checkEntry(entry, goal, context, prover);
        }
      } catch (const InputError&) {
        outcome.reset();
      }
      hit = outcome.has_value();
      if (hit && &file == files.data()) return std::move(*outcome);
      for (const Term lemma :
           hit ? Terms() : lemmasOfEntry(entry, goal, context, prover.definitions())) {
        hinted.hints.push_back(lemma);
      }
    }
  }
  if (!outcome) outcome = prover.decide(hinted);
  if (outcome->verdict == Verdict::Unknown) return std::move(*outcome);
  const std::string text = certificateHeader() + certificateEntry(goal, *outcome);
  try {
    for (const auto& file : files) AtomicFile(file).commit(text);
  } catch (const OutputError& error) {
    outcome->warning = error.what();
  }
  return std::move(*outcome);
}

}  // namespace cinch
