#include "integration/solver/recursive_definitions.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

namespace cinch {
namespace {

struct Written {
  const SExpr* name;
  const SExpr* variables;
  const SExpr* sort;
  const SExpr* body;
};

std::vector<Written> definitionsIn(const SExpr& command) {
  if (command.startsWith("define-fun-rec")) {
    return {{&command[1], &command[2], &command[3], &command[4]}};
  }
  std::vector<Written> definitions;
  for (std::size_t i = 0; i < command[1].size(); ++i) {
    const SExpr& rank = command[1][i];
    definitions.push_back({&rank[0], &rank[1], &rank[2], &command[2][i]});
  }
  return definitions;
}

std::string asEquations(const std::vector<Written>& definitions) {
  std::string declarations;
  std::string equations;
  for (const auto& [name, variables, sort, body] : definitions) {
    std::string domain;
    std::string call = name->str();
    for (const SExpr& variable : variables->list()) {
      call += " " + variable[0].str();
      domain += " " + variable[1].str();
    }
    declarations += fmt::format("(declare-fun {} ({}) {})", name->str(), domain, sort->str());
    equations += domain.empty()
                     ? fmt::format("(assert (= {} {}))", call, body->str())
                     : fmt::format("(assert (forall {0} (! (= ({1}) {2}) :pattern (({1})))))",
                                   variables->str(), call, body->str());
  }
  return declarations + equations;
}

/// Whether each recursive call stands under an `ite` or a `match` of the text.
bool isGuarded(const SExpr& term, const std::vector<Written>& definitions) {
  if (term.isSymbol()) {
    return std::ranges::none_of(
        definitions, [&](const Written& other) { return other.name->text == term.text; });
  }
  if ((term.startsWith("ite") || term.startsWith("match")) && term.size() > 1) {
    return isGuarded(term[1], definitions);
  }
  return std::ranges::all_of(term.items,
                             [&](const SExpr& item) { return isGuarded(item, definitions); });
}

/// The functions that `entry` defines, and all that they call.
Symbols functionsIn(const Transcript::Entry& entry, Declarations& declarations) {
  const Signature& signature = declarations.signature();
  Symbols functions;
  for (const FunctionInstance& instance :
       signature.instances() | std::views::drop(entry.firstInstance)) {
    functions.push_back(instance.symbol);
  }
  return declarations.definitions().reachableFrom(functions);
}

}  // namespace

bool checkTermination(const Transcript::Entry& entry, Transcript& transcript) {
  constexpr double kSeconds = 1;
  Transcript::Engine& engine = transcript.read();
  const Symbols functions = functionsIn(entry, engine.declarations);
  engine.prover.resume();
  engine.prover.options().seconds = kSeconds;
  const Knowledge* knowledge = entry.failure ? nullptr : engine.prover.prepare({}, functions);
  const bool terminates =
      knowledge != nullptr && std::ranges::none_of(functions, [&](const Symbol* function) {
        const Standing* standing = knowledge->admission.standingOf(function);
        return standing != nullptr && standing->doubtfulCall;
      });
  if (!terminates && !entry.failure) transcript.traits().mayBeInconsistent = true;
  return terminates;
}

std::string definitionForZ3(const Transcript::Entry& entry, Transcript& transcript) {
  const bool terminates = checkTermination(entry, transcript);
  Declarations& declarations = transcript.read().declarations;
  const auto defined = [&](const Symbol* function) {
    return declarations.definitions().find(function) != nullptr;
  };
  if (entry.syntax.empty()) return entry.command.text;
  try {
    const std::vector<Written> definitions = definitionsIn(entry.syntax[0]);
    const auto guarded = [&](const Written& definition) {
      return isGuarded(*definition.body, definitions);
    };
    if (terminates && std::ranges::all_of(functionsIn(entry, declarations), defined) &&
        std::ranges::all_of(definitions, guarded)) {
      return entry.command.text;
    }
    transcript.traits().toldAsEquations = true;
    return asEquations(definitions);
  } catch (const InputError&) {
    // Z3 will say what is wrong with it.
    return entry.command.text;
  }
}

}  // namespace cinch
