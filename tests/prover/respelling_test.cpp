// Takes whole problems that are proved, says their definitions in another way, and proves them
// again. `CINCH_RESPELL=FOLDER:FOLDER` names other problems than the worked examples.
#include <gmock/gmock.h>

#include <fstream>
#include <ranges>

#include "rewrite/print.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

namespace fs = std::filesystem;

struct Respelt {
  Definitions definitions;
  Goal goal;
};

Term flipped(Term body) {
  if (!body.is(Op::Ite)) return body;
  return body.bank().make(Op::Ite, {negation(body[0]), flipped(body[2]), flipped(body[1])});
}

void addGuardedAxioms(Term head, Term body, const Terms& guards, bool rearrange, Terms& axioms) {
  if (!body.is(Op::Ite)) {
    const bool moves = rearrange && head.sort()->isInt();
    axioms.push_back(
        implies(guards, moves ? equal(head - body, head.bank().numeral(0)) : equal(head, body)));
    return;
  }
  for (const bool taken : {true, false}) {
    Terms longer = guards;
    longer.push_back(taken ? body[0] : negation(body[0]));
    addGuardedAxioms(head, body[taken ? 1 : 2], longer, rearrange, axioms);
  }
}

/// The first branch that does not recurse becomes a function of its own.
Term withAHelper(const Definition& definition, Term body, Definitions& definitions) {
  if (body.is(Op::Ite)) return ite(body[0], withAHelper(definition, body[1], definitions), body[2]);
  if (holds(functionsOf(body), definition.function)) return body;
  const Symbol& function = *definition.function;
  const Symbol* helper =
      body.bank().newFunction(function.name + "-part", function.domain, function.range);
  definitions.add({helper, definition.parameters, body});
  return body.bank().make(helper, definition.parameters);
}

Respelt respelt(const Theory& theory, Random& random) {
  Respelt result{{}, theory.goal()};
  for (Definition definition : theory.script.definitions()) {
    const std::size_t way = random.indexBelow(5);
    if (way == 0) definition.body = flipped(definition.body);
    if (way == 1 && definition.body.is(Op::Ite))
      definition.body = withAHelper(definition, definition.body, result.definitions);
    if (way <= 1) result.definitions.add(definition);
    if (way == 2) result.goal.assumptions.push_back(definition.equation());
    if (way > 2)
      addGuardedAxioms(definition.head(), definition.body, {}, way == 4, result.goal.assumptions);
  }
  return result;
}

std::vector<fs::path> problemsIn(const std::string& folders) {
  std::vector<fs::path> paths;
  std::istringstream list(folders);
  for (std::string folder; std::getline(list, folder, ':');) {
    for (const auto& entry : fs::directory_iterator(folder)) {
      if (entry.path().extension() == ".smt2") paths.push_back(entry.path());
    }
  }
  std::ranges::sort(paths);
  return paths;
}

TEST(Respelling, LeavesAProblemProved) {
  const char* folders = std::getenv("CINCH_RESPELL");
  // Steps bound a search, but on unknown problems Z3 may take far longer than its steps say.
  const auto within = [&](std::int64_t millions) {
    return Options{.seconds = folders != nullptr ? static_cast<double>(millions) : kAmple.seconds,
                   .steps = millions * 1000000,
                   .strict = true};
  };
  int proved = 0;
  int kept = 0;
  for (const fs::path& path :
       problemsIn(folders != nullptr ? folders : CINCH_SOURCE_DIR "/proofs/lists")) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    Theory theory(text.str(), within(1));
    if (theory.script.goals().size() != 1 || theory.decide().verdict != Verdict::Proved) continue;
    // A problem is respelt in the same way whichever others are tried with it.
    Random random(text.str().size());
    const Respelt other = respelt(theory, random);
    Prover prover(theory.bank, theory.solver, other.definitions, within(5));
    const Verdict verdict = prover.decide(other.goal).verdict;
    EXPECT_NE(verdict, Verdict::Refuted) << path;
    ++proved;
    if (verdict == Verdict::Proved) {
      ++kept;
    } else {
      std::cout << "open once it is respelt: " << path.string() << "\n";
      for (const Term axiom : other.goal.assumptions) std::cout << "  " << show(axiom) << "\n";
    }
  }
  std::cout << kept << " of " << proved << " stay proved\n";
  ASSERT_GT(proved, 0);
  EXPECT_GE(100 * kept, 98 * proved);
}

}  // namespace
}  // namespace cinch
