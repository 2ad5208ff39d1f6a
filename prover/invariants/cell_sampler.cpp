#include "prover/invariants/cell_sampler.h"

#include <algorithm>

#include "prover/invariants/positions.h"

namespace cinch {
namespace {

constexpr int kMostBatches = 40;
constexpr int kWalksInABatch = 150;
constexpr int kLengthOfAWalk = 23;
constexpr std::int64_t kStepsOnCellSamples = 120000;
constexpr std::size_t kStatesWanted = 600;
constexpr std::size_t kStatesForCells = 240;
/// How many choices of cells each state gets, for each cell.
constexpr std::size_t kDrawsOfACell = 8;
constexpr std::int64_t kWidestNarrowRange = 2;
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

HornSystem outlinesOf(HornSystem rules) {
  for (HornClause& clause : rules.clauses) {
    std::erase_if(clause.constraints, [](Term constraint) {
      const bool builds = constraint.is(Op::Equal) && constraint[0].is(Op::Constructor);
      return !builds && isAboutContents(constraint);
    });
    TermMap<Term> choices;
    for (const Term choice : subtermsWith(clause.formula(), Op::Ite)) {
      if (isArray(choice) || !isAboutContents(choice[0])) continue;
      choices.try_emplace(choice[0], choice.bank().newVariable("b", choice[0].sort()));
    }
    clause = clause.mapped([&](Term term) { return replace(term, choices); });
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
      runs_(session, rules_),
      outlines_(outlinesOf(rules_)) {
  walk(runs_);
  if (!std::ranges::equal(rules_.clauses, outlines_.clauses, {}, &HornClause::formula,
                          &HornClause::formula)) {
    walk(outlineRuns_.emplace(session, outlines_));
  }
  for (std::size_t i = 0; i < shapes_.size(); ++i) narrow_.push_back(narrowRangesOf(i));
}

NarrowRanges CellSampler::narrowRangesOf(std::size_t predicate) {
  const Terms& ends = shapes_[predicate].ends;
  Terms columns;
  for (const Term end : ends) columns.push_back(replace(end, smaller_));
  std::vector<Values> table = runs_.table(predicate, columns, kStatesWanted);
  if (outlineRuns_) append(table, outlineRuns_->table(predicate, columns, kStatesWanted));
  // Runs seldom find two facts that one rule joins, so they tell little of how wide its ranges get.
  const bool joins = std::ranges::any_of(
      rules_.clauses, [](const HornClause& rule) { return rule.calls.size() > 1; });
  NarrowRanges narrow;
  for (std::size_t lower = 0; lower < ends.size() && !table.empty(); ++lower) {
    for (std::size_t upper = 0; upper < ends.size(); ++upper) {
      const auto isWide = [&](const Values& row) {
        return !row[lower].isSmall() || !row[upper].isSmall() ||
               row[upper].number() - row[lower].number() > kWidestNarrowRange;
      };
      // A loop may have only two turns.
      const bool prefix = lower == 0 && ends[upper].is(Op::Variable);
      const bool grows = joins && !collected(ends[upper] - ends[lower]).isGround();
      if (!prefix && !grows && std::ranges::none_of(table, isWide))
        narrow.emplace(ends[lower], ends[upper]);
    }
  }
  return narrow;
}

void CellSampler::walk(Runs& runs) {
  runs.fillArrays();
  const std::int64_t until = session_.spent() + kStepsOnCellSamples;
  const auto fewest = [&] {
    std::size_t count = kStatesWanted;
    for (std::size_t i = 0; i < shapes_.size(); ++i) count = std::min(count, runs.countOf(i));
    return count;
  };
  for (int batch = 0; batch < kMostBatches && fewest() < kStatesWanted; ++batch) {
    runs.walk(kWalksInABatch, kLengthOfAWalk, until);
  }
  runs.spread();
}

std::vector<std::vector<CellFacts>> CellSampler::factsOf(CellRichness richness) {
  const Journal::Stage stage(session_.journal, "sampling cells");
  std::vector<std::vector<CellFacts>> facts;
  for (auto& families : cellFamiliesOf(system_, shapes_, narrow_, richness, names_, session_)) {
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
  std::vector<Values> table = runs_.table(predicate, columns, kStatesForCells, draws);
  const std::size_t reached = table.size();
  if (outlineRuns_ && !family.cells.empty()) {
    append(table, outlineRuns_->table(predicate, columns, kStatesForCells / 2, draws));
  }
  session_.steps += std::ssize(table) * std::ssize(columns) / 16;

  const bool premised = std::ranges::any_of(rules_.clauses, [&](const HornClause& clause) {
    return quantifies(clause.formula(), session_.definitions);
  });
  const auto rowsWhere = [&](std::size_t column, bool truth) {
    CellSamples::Rows rows(table.size());
    for (std::size_t row = 0; row < table.size(); ++row) {
      rows[row] = table[row][column] == Value::truth(truth);
    }
    return rows;
  };
  const CellSamples::Rows small = rowsWhere(atoms.size(), true);
  CellSamples samples{CellSamples::Rows(reached).set(), {}};
  samples.reached.resize(table.size());
  if (premised) samples.reached &= small;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    const bool doubtful = quantifies(atoms[i], session_.definitions);
    for (const bool truth : {true, false}) {
      samples.holding[truth ? atoms[i] : negation(atoms[i])] =
          doubtful ? rowsWhere(i, truth) & small : rowsWhere(i, truth);
    }
  }
  return samples;
}

}  // namespace cinch
