#include "integration/certificate/cache.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/text/output.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// FNV-1a. A collision costs a search and nothing else.
std::string digestOf(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  return fmt::format("{:016x}", hash);
}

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
    if (std::ranges::any_of(functionsOf(assumption),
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

Cache::Cache(const std::string& folder) : folder_(folder) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) {
    throw OutputError(fmt::format("cannot make the folder {}: {}", folder, error.message()));
  }
  const AtomicFile probe(folder_ / "probe");
}

std::filesystem::path Cache::pathFor(std::string_view key, std::string_view extension) const {
  return folder_ / digestOf(key).append(extension);
}

Outcome Cache::decide(const Goal& goal, const std::string& origin, const Terms& context,
                      Prover& prover, bool& hit) const {
  if (!goal.unsupported.empty()) return prover.decide(goal);
  const std::string statement = textOf(goal.formula);
  // The first is the entry proper. The others find the last proof again after an edit to the
  // definitions, or to the goal.
  const std::array files{
      pathFor(statement + "\n" + dependenciesOf(goal, prover.definitions()), ".cert"),
      pathFor(statement, ".last"), pathFor(origin + "\n" + goal.name, ".last")};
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
