#include "prover/invariants/cell_sampler.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr int kWalksInABatch = 150;
constexpr int kLengthOfAWalk = 23;
constexpr std::int64_t kStepsOnCellSamples = 120000;
constexpr std::size_t kStatesWanted = 600;
constexpr std::size_t kStatesForCells = 240;
/// How many choices of cells each state gets, for each cell.
constexpr std::size_t kDrawsOfACell = 8;
constexpr long kLargestKeptEnd = 16;
/// The evaluator looks no further than this for a value at which a quantifier fails.
constexpr long kLargestTrustedEnd = 11;

/// Keeps their order, and which of them are neighbours.
TermMap<Term> smallerEndsIn(const std::vector<Shapes>& shapes, const HornSystem& system) {
  constexpr long kFirstSmallEnd = 5;
  constexpr long kWidestGap = 2;
  Terms large;
  const auto add = [&](Term end) {
    if (end.is(Op::Numeral) && end.number() > kLargestKeptEnd) addNew(large, end);
  };
  for (const Shapes& some : shapes) std::ranges::for_each(some.ends, add);
  for (const HornClause& clause : system.clauses) {
    for (std::size_t i = 0; i < clause.head.arity(); ++i) {
      const std::size_t index = system.indexOf(clause.head);
      if (holds(shapes[index].ends, system.predicates[index].parameters[i])) add(clause.head[i]);
    }
  }
  std::ranges::sort(large, {}, &Term::number);
  TermMap<Term> smaller;
  mpz_class next = kFirstSmallEnd;
  for (std::size_t i = 0; i < large.size(); ++i) {
    if (i > 0) next += std::min<mpz_class>(large[i].number() - large[i - 1].number(), kWidestGap);
    smaller[large[i]] = large[i].bank().numeral(next);
    // The rewriter may have moved it to the other side of a comparison.
    smaller[large[i].bank().numeral(-large[i].number())] = large[i].bank().numeral(-next);
  }
  return smaller;
}

HornSystem rulesOf(const HornSystem& system, const TermMap<Term>& smaller) {
  HornSystem rules{system.predicates, {}, {}};
  for (const HornClause& clause : system.clauses) {
    if (clause.isQuery()) continue;
    rules.clauses.push_back(clause.mapped([&](Term term) { return replace(term, smaller); }));
  }
  return rules;
}

bool quantifies(Term term, const Definitions& definitions) {
  return !subtermsWith(definitions.withEquations({term}), Op::Forall).empty();
}

}  // namespace

CellSampler::CellSampler(Session& session, const HornSystem& system, const Invariants& known)
    : session_(session),
      system_(system),
      shapes_(shapesOf(system, known, names_, session)),
      smaller_(smallerEndsIn(shapes_, system)),
      rules_(rulesOf(system, smaller_)),
      runs_(session, rules_) {
  const std::int64_t until = session.spent() + kStepsOnCellSamples;
  const auto fewest = [&] {
    std::size_t count = kStatesWanted;
    for (std::size_t i = 0; i < shapes_.size(); ++i) count = std::min(count, runs_.countOf(i));
    return count;
  };
  for (int batch = 0; batch < kWalksInABatch && fewest() < kStatesWanted; ++batch) {
    runs_.walk(kWalksInABatch, kLengthOfAWalk, until);
  }
  runs_.spread();
}

std::vector<std::vector<CellFacts>> CellSampler::factsOf(CellRichness richness) {
  const Journal::Stage stage(session_.journal, "sampling cells");
  std::vector<std::vector<CellFacts>> facts;
  for (auto& families : cellFamiliesOf(system_, shapes_, richness, names_, session_)) {
    facts.emplace_back();
    for (CellFamily& family : families) {
      const CellSamples samples = samplesFor(facts.size() - 1, family);
      facts.back().emplace_back(std::move(family), samples, session_);
    }
  }
  return facts;
}

CellSamples CellSampler::samplesFor(std::size_t predicate, const CellFamily& family) {
  TermSet seen;
  Terms atoms;
  const auto addAtoms = [&](const Terms& literals) {
    for (const Term literal : literals) {
      if (seen.insert(atomOf(literal)).second) atoms.push_back(atomOf(literal));
    }
  };
  addAtoms(family.conditions);
  addAtoms(family.bodies);
  std::ranges::for_each(family.ranges, addAtoms);
  CellDraws draws{
      family.cells, {}, {}, std::max<std::size_t>(kDrawsOfACell * family.cells.size(), 1)};
  Terms bounds;
  for (const Term end : family.ends) {
    draws.ends.push_back(replace(end, smaller_));
    if (!end.isGround()) bounds.push_back(atMost(end, session_.bank.numeral(kLargestTrustedEnd)));
  }
  if (family.cells.size() > 1 && !family.ranges.empty()) {
    draws.wanted = replace(conjunction(session_.bank, family.ranges.front()), smaller_);
  }
  Terms columns;
  for (const Term atom : atoms) columns.push_back(replace(atom, smaller_));
  columns.push_back(replace(conjunction(session_.bank, bounds), smaller_));
  const std::vector<Values> table = runs_.table(predicate, columns, kStatesForCells, draws);
  session_.steps += std::ssize(table) * std::ssize(columns) / 16;

  const bool premised = std::ranges::any_of(rules_.clauses, [&](const HornClause& clause) {
    return quantifies(clause.formula(), session_.definitions);
  });
  CellSamples samples{table.size(), {}};
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    const bool doubtful = premised || quantifies(atoms[i], session_.definitions);
    for (const bool truth : {true, false}) {
      CellSamples::Rows rows(table.size());
      for (std::size_t row = 0; row < table.size(); ++row) {
        rows[row] =
            table[row][i] == Value::truth(truth) && (!doubtful || table[row].back().isTrue());
      }
      samples.holding[truth ? atoms[i] : negation(atoms[i])] = std::move(rows);
    }
  }
  return samples;
}

}  // namespace cinch
