#include "prover/invariants/shape_collector.h"

#include <algorithm>

#include "prover/invariants/positions.h"
#include "rewrite/arrays.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr std::uint32_t kLargestShape = 60;
constexpr std::size_t kMostRangeEnds = 32;
constexpr std::uint32_t kLargestRangeEnd = 12;
constexpr std::size_t kMostCasesOfAClaim = 24;

/// The cases of `fact`, in which a quantifier that is denied is opened. Empty if it has none.
Terms casesToRead(Term fact) {
  const Term atom = atomOf(fact);
  if (atom.is(Op::Forall) && atom != fact)
    return {negation(bodyAt(atom, freshBoundVariables(atom)))};
  if (!atom.is(Op::Equal) || !atom[0].sort()->isBool() || subtermsWith(atom, Op::Forall).empty()) {
    return casesOfFormula(fact);
  }
  const Term other = atom == fact ? atom[1] : negation(atom[1]);
  return {both(atom[0], other), both(negation(atom[0]), negation(other))};
}

/// Puts a variable before those that `facts` say are above it.
void putInOrder(Terms& variables, const Terms& facts) {
  for (std::size_t pass = 1; pass < variables.size(); ++pass) {
    for (std::size_t j = 1; j < variables.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        const auto isAgainst = [&](Term fact) {
          const std::optional<RangeEnd> end = endIn(fact, variables[j]);
          return end && end->upper && occursIn(variables[i], end->term);
        };
        if (std::ranges::any_of(facts, isAgainst)) std::swap(variables[i], variables[j]);
      }
    }
  }
}

}  // namespace

ShapeCollector::ShapeCollector(const Predicate& predicate, Terms fixed, const Terms& known,
                               CellNames& names, Session& session)
    : predicate_(predicate), fixed_(std::move(fixed)), names_(names), session_(session) {
  for (const Term formula : known) {
    if (formula.is(Op::Equal) && formula[0].sort()->isInt() && !isAboutContents(formula)) {
      equations_.push_back(formula);
    }
  }
  addEnd(session.bank.numeral(0));
}

bool ShapeCollector::moves(Term term) const {
  return std::ranges::any_of(variablesOf(term), [&](Term one) { return !holds(fixed_, one); });
}

Terms ShapeCollector::strangersIn(const Terms& terms, const Terms& cells) const {
  Terms strangers = variablesOf(terms);
  std::erase_if(strangers, [&](Term variable) {
    return holds(predicate_.parameters, variable) || holds(cells, variable);
  });
  return strangers;
}

void ShapeCollector::add(Shape shape) {
  if (shape.body.size() > 2 * kLargestShape || found.shapes.size() >= kMostShapes) return;
  shape.body = normal(shape.body);
  if (!shape.link) shape.link = session_.bank.truth(true);
  if (shape.cells.size() == 1 && !occursIn(shape.cells[0], shape.body)) {
    shape = {{}, shape.body, shape.link, {}};
  }
  if (shape.body.isGround() || shape.body.size() > kLargestShape ||
      !strangersIn({shape.body, shape.link}, shape.cells).empty() ||
      (!shape.cells.empty() && !isAboutContents(shape.body))) {
    return;
  }
  const auto isLost = [&](Term end) { return end && !strangersIn({end}).empty(); };
  if (std::ranges::any_of(shape.range, isLost)) {
    if (shape.cells.size() > 1) return;
    shape.range.clear();
  }
  addNew(found.shapes, shape);
}

void ShapeCollector::addEnd(Term end) {
  end = collected(end);
  if (end.sort()->isInt() && end.size() <= kLargestRangeEnd && strangersIn({end}).empty() &&
      found.ends.size() < kMostRangeEnds) {
    addNew(found.ends, end);
  }
}

void ShapeCollector::addEndsAround(Term position) {
  if (!position.sort()->isInt() || isAboutContents(position)) return;
  addEnd(position);
  addEnd(position + 1);
}

void ShapeCollector::addCondition(Term formula) {
  const Term atom = atomOf(normal(formula));
  if (!atom.isGround() && !atom.is(Op::Forall) && atom.size() <= kLargestShape &&
      strangersIn({atom}).empty()) {
    addNew(found.conditions, atom);
  }
}

void ShapeCollector::addPosition(Term position) {
  position = collected(position);
  if (strangersIn({position}).empty()) addNew(found.positions, position);
}

void ShapeCollector::readDenial(const Terms& facts, bool stated) {
  std::size_t cases = 0;
  readCases(conjunctsOf(conjunction(session_.bank, facts)), stated, cases);
}

std::vector<std::pair<Term, Terms>> ShapeCollector::generalised(const Terms& formulas,
                                                                Term position) {
  std::vector<std::pair<Term, Terms>> results;
  for (const Term variable : variablesOf(position)) {
    if (holds(fixed_, variable) && moves(position)) continue;
    const Term cell = names_.at(variable.sort(), 0);
    Term value = position.sort() == cell.sort() ? solvedFor(variable, position, cell) : Term();
    if (!value || value.is(Op::Divide)) value = cell;
    const Substitution change{{variable, value}};
    results.emplace_back(cell, change(formulas));
    const Terms tied = tiesTo(variable)(formulas);
    if (tied != formulas) results.emplace_back(cell, change(tied));
  }
  return results;
}

void ShapeCollector::addAt(Term position, Term formula, bool inARule) {
  const Terms range(inARule && !strangersIn({position}).empty() ? 2 : 0);
  for (const auto& [cell, bodies] : generalised({formula}, position)) {
    add({{cell}, bodies[0], {}, range});
  }
}

void ShapeCollector::readTest(Term test, bool inARule) {
  Terms variants{test, negation(test)};
  if (const Term atom = atomOf(test); atom.isAny(Op::AtMost, Op::Equal)) {
    append(variants, comparisonsOf(atom[0], atom[1]));
  }
  for (const Term read : subtermsWhere(test, isCellRead)) {
    for (const Term variant : variants) addAt(read[1], variant, inARule);
    for (const auto& [cell, tests] : generalised({atomOf(test)}, read[1])) {
      if (strangersIn(tests, {cell}).empty()) addNew(found.tests, atomOf(normal(tests[0])));
    }
  }
}

void ShapeCollector::readBound(Term comparison) {
  for (const Term variable : variablesOf(comparison)) {
    const auto end = endIn(atMost(comparison[0], comparison[1]), variable);
    if (!end || !moves(variable)) continue;
    addEndsAround(variable);
    addEndsAround(end->upper ? end->term + -1 : end->term);
  }
}

void ShapeCollector::addProgress() {
  const auto isOpaque = [](Term term) { return term.isAny(Op::Function, Op::Forall); };
  for (const Shape& shape : std::vector(found.shapes)) {
    if (shape.range.empty() && !shape.cells.empty()) continue;
    for (const Term limit : variablesOf(subtermsWhere(shape.body, isOpaque))) {
      if (!holds(fixed_, limit) || !holds(found.ends, limit)) continue;
      for (const Term counter : found.ends) {
        if (!counter.is(Op::Variable) || !moves(counter)) continue;
        add({shape.cells, Substitution{{limit, counter}}(shape.body), shape.link, shape.range});
      }
    }
  }
}

void ShapeCollector::specialise() {
  for (std::size_t i = 0; i < found.shapes.size(); ++i) {
    const Shape shape = found.shapes[i];
    if (shape.range.empty()) continue;
    Terms facts{shape.link, negation(shape.body)};
    for (std::size_t j = 0; j < shape.range.size(); ++j) {
      const Term end = shape.range[j];
      const Term cell = shape.cells[j / 2];
      if (end) facts.push_back(j % 2 == 0 ? atMost(end, cell) : lessThan(cell, end));
    }
    for (const Term position : found.positions) {
      for (std::size_t j = 0; j < shape.cells.size(); ++j) {
        const Term cell = shape.cells[j];
        const bool isKey =
            !shape.range[2 * j] && !shape.range[2 * j + 1] && shape.link.is(Op::True);
        if (position.sort() != cell.sort() || !moves(position) ||
            (isAboutContents(position) && !isKey))
          continue;
        const Substitution change{{cell, position}};
        if (shape.cells.size() > 1) {
          readDenial(change(facts), false);
        } else {
          add({{}, change(shape.body), {}, {}});
        }
      }
    }
    if (shape.cells.size() == 1) addEndsFor(shape);
  }
}

Term ShapeCollector::normal(Term term) {
  session_.steps += term.size();
  return session_.library.normalForm(withoutStores(term));
}

Substitution ShapeCollector::tiesTo(Term counter) const {
  Substitution ties;
  for (const Term equation : equations_) {
    for (const Term other : occursIn(counter, equation) ? variablesOf(equation) : Terms()) {
      if (other == counter || !moves(other) || ties.find(other)) continue;
      const auto value = Polynomial::difference(equation[0], equation[1]).solveFor(other);
      if (value) ties.bind(other, *value);
    }
  }
  return ties;
}

void ShapeCollector::addEndsFor(const Shape& shape) {
  for (const Term read : subtermsWhere(shape.body, isCellRead)) {
    for (const Term position : found.positions) {
      if (position.sort() != read[1].sort() || !moves(position)) continue;
      const Term cell = solvedFor(shape.cells[0], read[1], position);
      if (cell && !cell.is(Op::Divide)) addEndsAround(cell);
    }
  }
}

void ShapeCollector::readCases(const Terms& facts, bool stated, std::size_t& count) {
  for (std::size_t i = 0; i < facts.size(); ++i) {
    const Terms cases = casesToRead(facts[i]);
    if (cases.empty() || count + cases.size() > kMostCasesOfAClaim) continue;
    count += cases.size() - 1;
    for (const Term one : cases) {
      Terms others = facts;
      eraseAt(others, i);
      append(others, conjunctsOf(one));
      readCases(others, stated, count);
    }
    return;
  }
  readCase(facts, stated);
}

void ShapeCollector::readCase(const Terms& facts, bool stated) {
  Terms strangers = strangersIn(facts);
  // A value that only names the content of a cell needs no quantifier.
  for (const Term fact : facts) {
    for (std::size_t side = 0; fact.is(Op::Equal) && side < 2; ++side) {
      if (holds(strangers, fact[side]) && isCellRead(fact[1 - side]) &&
          !occursIn(fact[side], fact[1 - side])) {
        Terms others = facts;
        std::erase(others, fact);
        return readCase(Substitution{{fact[side], fact[1 - side]}}(others), stated);
      }
    }
  }
  if (strangers.size() > kMostCells) return;
  putInOrder(strangers, facts);
  Shape shape{{}, {}, {}, Terms(2 * strangers.size())};
  for (const Term stranger : strangers) {
    shape.cells.push_back(names_.at(stranger.sort(), shape.cells.size()));
  }
  Terms links;
  Terms contents;
  for (const Term fact : Substitution(strangers, shape.cells)(facts)) {
    const Terms cells = strangersIn({fact});
    if (cells.empty()) {
      if (stated) addCondition(fact);
      if (stated && (strangers.empty() || isAboutContents(fact))) add({{}, negation(fact), {}, {}});
    } else if (cells.size() > 1 && !isAboutContents(fact)) {
      links.push_back(fact);
    } else if (cells.size() > 1 || !takeBound(shape, cells[0], fact)) {
      contents.push_back(fact);
    }
  }
  if (contents.empty()) return;
  shape.link = conjunction(session_.bank, links);
  const Term last = negation(contents.back());
  contents.pop_back();
  shape.body = implies(contents, last);
  add(shape);
}

bool ShapeCollector::takeBound(Shape& shape, Term cell, Term fact) {
  const auto end = endIn(fact, cell);
  if (!end) return false;
  const auto index =
      static_cast<std::size_t>(std::ranges::find(shape.cells, cell) - shape.cells.begin());
  Term& slot = shape.range[2 * index + (end->upper ? 1 : 0)];
  addEnd(end->term);
  if (slot) return slot == end->term;
  slot = end->term;
  return true;
}

}  // namespace cinch
