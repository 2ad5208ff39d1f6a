#include "prover/invariants/shapes.h"

#include <algorithm>

#include "prover/invariants/call_view.h"
#include "prover/invariants/inputs.h"
#include "prover/invariants/positions.h"
#include "prover/invariants/shape_collector.h"
#include "rewrite/arrays.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr std::size_t kDeepestBranch = 6;
constexpr std::size_t kMostRoundsForShapes = 6;
/// An end that moves drifts by a step each time that it passes round a nest of loops.
constexpr std::size_t kRoundsForMovingEnds = 2;

/// A store in a clause, and the conditions under which it is made.
struct Write {
  Term store;
  Terms conditions;
};

void addWrites(Term array, const Terms& conditions, std::vector<Write>& writes) {
  if (std::ranges::count(writes, array, &Write::store) > 0 || writes.size() > kMostShapes) return;
  if (array.is(Op::Store)) {
    writes.push_back({array, conditions});
    addWrites(array[0], conditions, writes);
  } else if (array.is(Op::Ite) && isArray(array) && conditions.size() < kDeepestBranch) {
    for (const std::size_t side : {1U, 2U}) {
      Terms longer = conditions;
      longer.push_back(side == 1 ? array[0] : negation(array[0]));
      addWrites(array[side], longer, writes);
    }
  }
}

std::vector<Write> writesIn(const HornClause& clause) {
  std::vector<Write> writes;
  for (const Term array : subtermsWhere(clause.formula(), isArray)) addWrites(array, {}, writes);
  return writes;
}

/// Simplifying a clause hides the test `a[k] = key` in a call, as `P(a, a[k])`. This undoes that.
HornClause withTestsShown(HornClause clause) {
  TermMap<Term> names;
  Terms tests;
  for (const Term call : clause.calls) {
    for (const Term argument : call.arguments()) {
      if (!isAboutContents(argument) || names.contains(argument)) continue;
      names[argument] = call.bank().newVariable("x", argument.sort());
      tests.push_back(equal(argument, names.at(argument)));
    }
  }
  if (tests.empty()) return clause;
  clause = clause.mapped([&](Term term) { return replace(term, names); });
  append(clause.constraints, tests);
  return clause;
}

/// A call or the head of a clause, with no stores in its arguments.
struct Passage {
  const HornClause* clause;
  Term call;
  bool isHead;
  std::size_t predicate;
  CallView view;
};

class ShapeFinder {
 public:
  ShapeFinder(const HornSystem& system, const Invariants& known, CellNames& names, Session& session)
      : system_(system), session_(session) {
    std::vector<Terms> fixed = fixedParametersOf(system);
    for (std::size_t i = 0; i < fixed.size(); ++i) {
      collectors_.emplace_back(system.predicates[i], fixed[i], known[i], names, session);
    }
    for (const HornClause& simplified : system.clauses) {
      const HornClause& clause = clauses_.emplace_back(withTestsShown(simplified));
      std::vector<Passage>& passages = passages_.emplace_back();
      const auto add = [&](Term call, bool isHead) {
        const std::size_t index = system.indexOf(call);
        call = withoutStores(call);
        passages.push_back(
            {&clause, call, isHead, index, {clause, call, system.predicates[index], fixed[index]}});
      };
      for (const Term call : clause.calls) add(call, false);
      if (!clause.isQuery()) add(clause.head, true);
    }
  }

  std::vector<Shapes> run() {
    forEachPassage(&ShapeFinder::readPositions);
    for (std::size_t i = 0; i < collectors_.size(); ++i) {
      for (const Term hint : system_.predicates[i].hints) {
        if (hint.sort()->isBool()) collectors_[i].readDenial({negation(hint)});
      }
    }
    forEachPassage(&ShapeFinder::readStatements);
    forEachPassage(&ShapeFinder::readEnds);
    passAround(true);
    forEachPassage(&ShapeFinder::readCode);
    passAround(false);
    std::vector<Shapes> shapes;
    for (ShapeCollector& collector : collectors_) {
      collector.addProgress();
      collector.specialise();
      shapes.push_back(std::move(collector.found));
    }
    return shapes;
  }

 private:
  void forEachPassage(void (ShapeFinder::*read)(const Passage&, ShapeCollector&)) {
    for (const std::vector<Passage>& passages : passages_) {
      session_.deadline.check();
      for (const Passage& passage : passages)
        (this->*read)(passage, collectors_[passage.predicate]);
    }
  }

  /// The head of a loop sees its clause just as its call does, one step later.
  static bool isEcho(const Passage& passage) {
    return passage.isHead && !passage.clause->calls.empty();
  }

  void readPositions(const Passage& passage, ShapeCollector& collector) {
    if (isEcho(passage)) return;
    for (const Term term : subtermsOf(passage.clause->formula())) {
      if (!isCellRead(term) && !term.is(Op::Store)) continue;
      collector.addPosition(passage.view(withoutStores(term[1])));
      collector.addEndsAround(passage.view(withoutStores(term[1])));
    }
  }

  void readStatements(const Passage& passage, ShapeCollector& collector) {
    const HornClause& clause = *passage.clause;
    if (clause.isQuery()) {
      Terms facts;
      for (const Term constraint : clause.constraints) facts.push_back(passage.view(constraint));
      collector.readDenial(facts);
    }
    for (const Term quantifier : subtermsWith(clause.formula(), Op::Forall)) {
      if (!passage.view.knows(quantifier)) continue;
      const Term denial = negation(passage.view(quantifier));
      collector.readDenial({denial});
      collector.add({{}, denial, {}, {}});
    }
  }

  void readEnds(const Passage& passage, ShapeCollector& collector) {
    const HornClause& clause = *passage.clause;
    for (const Term atom : isEcho(passage) ? Terms() : subtermsOf(clause.constraints)) {
      if (atom.isAny(Op::AtMost, Op::Equal) && atom[0].sort()->isInt() && !isAboutContents(atom) &&
          passage.view.knows(atom)) {
        collector.readBound(passage.view(atom));
      }
    }
    if (!passage.isHead ||
        std::ranges::count(clause.calls, clause.head.symbol(), &Term::symbol) > 0) {
      return;
    }
    // Where each position is when the loop starts.
    Terms starts;
    for (const Term argument : passage.call.arguments()) starts.push_back(passage.view(argument));
    const Predicate& predicate = system_.predicates[passage.predicate];
    Substitution start;
    for (std::size_t i = 0; i < starts.size(); ++i) {
      if (collector.moves(predicate.parameters[i])) start.bind(predicate.parameters[i], starts[i]);
    }
    for (const Term position : collector.found.positions) collector.addEndsAround(start(position));
  }

  void readCode(const Passage& passage, ShapeCollector& collector) {
    const HornClause& clause = *passage.clause;
    if (isEcho(passage)) return;
    const std::vector<Write> writes = writesIn(clause);
    // A value that is picked at will is known by the cell that gets it.
    Substitution picked;
    for (const Write& write : writes) {
      const Term value = write.store[2];
      if (value.is(Op::Variable) && !passage.view.knows(value) && !picked.find(value)) {
        picked.bind(value, select(write.store[0], write.store[1]));
      }
    }
    const auto seen = [&](Term term) { return passage.view(withoutStores(picked(term))); };
    for (const auto& [store, conditions] : writes) {
      const Term written = seen(equal(select(store[0], store[1]), store[2]));
      collector.addAt(seen(store[1]), written);
      Terms branch = conditions;
      for (const Term constraint : clause.constraints) {
        if (isBranch(constraint, store[1])) branch.push_back(constraint);
      }
      if (branch.empty()) continue;
      collector.addAt(seen(store[1]), implies(seen(conjunction(session_.bank, branch)), written));
    }
    for (const Term test : testsIn(clause)) collector.readTest(seen(test), !clause.isQuery());
  }

  /// Whether `constraint` tells one turn at `position` from another, and does not just end the
  /// loop.
  static bool isBranch(Term constraint, Term position) {
    const auto isShared = [&](Term variable) { return occursIn(variable, position); };
    return (!atomOf(constraint).is(Op::AtMost) || isAboutContents(constraint)) &&
           std::ranges::any_of(variablesOf(constraint), isShared);
  }

  static Terms testsIn(const HornClause& clause) {
    Terms tests = clause.constraints;
    for (const Term term : subtermsOf(clause.formula())) {
      if (term.is(Op::Ite)) addNew(tests, term[0]);
      if (term.isAny(Op::AtMost, Op::Equal, Op::Select) && term.sort()->isBool())
        addNew(tests, term);
    }
    return tests;
  }

  void passAround(bool claims) {
    const std::size_t rounds = std::min(collectors_.size(), kMostRoundsForShapes);
    // For each predicate, how many of its shapes have been passed on.
    std::vector<std::size_t> passed(collectors_.size());
    for (std::size_t round = 0; round < rounds; ++round) {
      std::vector<Shapes> before;
      for (std::size_t i = 0; i < passed.size(); ++i) {
        std::vector<Shape>& shapes = before.emplace_back(collectors_[i].found).shapes;
        const std::size_t old = std::exchange(passed[i], shapes.size());
        shapes.erase(shapes.begin(), shapes.begin() + static_cast<std::ptrdiff_t>(old));
        if (!claims || round >= kRoundsForMovingEnds) {
          std::erase_if(before[i].ends, [&](Term end) { return collectors_[i].moves(end); });
        }
      }
      for (const std::vector<Passage>& passages : passages_) {
        session_.deadline.check();
        for (const Passage& from : passages) {
          for (const Passage& to : passages) {
            if (from.predicate != to.predicate) pass(before[from.predicate], from, to);
            if (claims && from.isHead && !to.isHead) undoWrites(before[from.predicate], from, to);
          }
        }
      }
    }
  }

  Term carried(Term term, const Passage& from, const Passage& to) const {
    return to.view(system_.predicates[from.predicate].at(from.call)(term));
  }

  void pass(const Shapes& shapes, const Passage& from, const Passage& to) {
    ShapeCollector& collector = collectors_[to.predicate];
    for (Shape shape : shapes.shapes) {
      shape.body = carried(shape.body, from, to);
      shape.link = carried(shape.link, from, to);
      for (Term& end : shape.range) end = end ? collected(carried(end, from, to)) : end;
      collector.add(shape);
    }
    for (const Term end : shapes.ends) {
      const Term there = carried(end, from, to);
      if (!collector.moves(there) || abs(Polynomial(there).constant()) <= 1)
        collector.addEnd(there);
    }
    for (const Term atom : shapes.conditions) collector.addCondition(carried(atom, from, to));
    // The counter of an outer loop is a position for the inner one, which may read nothing there.
    for (const Term position : from.isHead ? Terms() : shapes.positions) {
      const Term same = collected(carried(position, from, to));
      if (same.is(Op::Variable)) collector.addPosition(same);
    }
  }

  /// What must hold before a store if a claim about its cell is to hold after it.
  void undoWrites(const Shapes& shapes, const Passage& head, const Passage& call) {
    const Substitution arguments = system_.predicates[head.predicate].at(head.call);
    for (const Write& write : writesIn(*head.clause)) {
      const Term position = withoutStores(write.store[1]);
      for (const Shape& shape : shapes.shapes) {
        if (shape.cells.size() == 2) undoWriteOfAPair(shape, write.store, head, call);
        if (shape.cells.size() != 1 || shape.cells[0].sort() != position.sort()) continue;
        const Term body = arguments(shape.body);
        const Term read = select(withoutStores(write.store[0]), shape.cells[0]);
        if (!occursIn(read, body)) continue;
        const Term earlier = Substitution{{shape.cells[0], position}}(
            replace(body, read, withoutStores(write.store[2])));
        collectors_[call.predicate].addAt(call.view(position), call.view(earlier));
      }
    }
  }

  /// A claim about two cells in order also holds between those that are written and those from
  /// which the rest will come.
  ///   `c[k] <= c[l]` and `c[j] := a[i]` give `c[k] <= a[l]`, for `k < j` and `i <= l`
  void undoWriteOfAPair(const Shape& shape, Term store, const Passage& head, const Passage& call) {
    store = mapArguments(store, withoutStores);
    const Term value = store[2];
    if (shape.range[1] || shape.range[2] || shape.link.is(Op::True) || !store[1].sort()->isInt())
      return;
    const Substitution arguments = system_.predicates[head.predicate].at(head.call);
    const Term body = arguments(shape.body);
    if (!isCellRead(value) || value[0] == store[0] || !value[1].sort()->isInt()) return;
    ShapeCollector& collector = collectors_[call.predicate];
    const Terms outer{shape.range[0] ? arguments(shape.range[0]) : Term(),
                      shape.range[3] ? arguments(shape.range[3]) : Term()};
    for (const Term cell : shape.cells) {
      if (!cell.sort()->isInt() || !occursIn(select(store[0], cell), body)) continue;
      const Term earlier = replace(body, select(store[0], cell), replace(value, value[1], cell));
      Terms range = cell == shape.cells[1] ? Terms{outer[0], store[1], value[1], {}}
                                           : Terms{{}, value[1] + 1, store[1] + 1, outer[1]};
      for (Term& end : range) end = end ? collected(call.view(end)) : end;
      collector.add({shape.cells, call.view(earlier), {}, range});
    }
  }

  const HornSystem& system_;
  Session& session_;
  std::deque<ShapeCollector> collectors_;
  std::deque<HornClause> clauses_;
  /// For each clause.
  std::vector<std::vector<Passage>> passages_;
};

}  // namespace

Term CellNames::at(Sort sort, std::size_t index) {
  constexpr std::array<const char*, kMostCells> kNames{"k", "l", "m"};
  Term& cell = cells_[{sort, index}];
  if (!cell) cell = sort->bank->newVariable(kNames.at(index), sort);
  return cell;
}

bool hasCells(const HornSystem& system) {
  const auto quantifies = [](const Predicate& predicate) {
    return !subtermsWith(predicate.hints, Op::Forall).empty();
  };
  return std::ranges::any_of(system.predicates, quantifies) ||
         std::ranges::any_of(system.clauses, [](const HornClause& clause) {
           const Terms state = variablesOf(clause.calls);
           return anySubterm(clause.formula(), [&](Term term) {
             return isCellRead(term) || term.isAny(Op::Forall, Op::Store) ||
                    (clause.isQuery() && (isProduct(term) || term.is(Op::Function)) &&
                     std::ranges::any_of(term.arguments(), [&](Term part) {
                       return part.is(Op::Variable) && part.sort()->isInt() && !holds(state, part);
                     }));
           });
         });
}

std::vector<Shapes> shapesOf(const HornSystem& system, const Invariants& known, CellNames& names,
                             Session& session) {
  return ShapeFinder(system, known, names, session).run();
}

Terms comparisonsOf(Term a, Term b) {
  if (!a.sort()->isInt()) return {equal(a, b)};
  return {equal(a, b), atMost(a, b), atMost(b, a), lessThan(a, b), lessThan(b, a)};
}

}  // namespace cinch
