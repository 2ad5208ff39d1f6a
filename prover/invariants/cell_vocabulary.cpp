#include "prover/invariants/cell_vocabulary.h"

#include <algorithm>

#include "prover/invariants/positions.h"
#include "rewrite/arrays.h"

namespace cinch {
namespace {

constexpr std::size_t kMostBodies = 260;
constexpr std::size_t kMostConditionAtoms = 14;
constexpr std::size_t kMostEndsOfSeveralCells = 14;
constexpr std::size_t kMostComparedPositions = 4;

/// `ends` has the lower and the upper end of each cell, or null.
Terms literalsOf(const Terms& cells, const Terms& ends, Term link) {
  Terms literals;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const Term cell = cells[i / 2];
    if (ends[i]) literals.push_back(i % 2 == 0 ? atMost(ends[i], cell) : lessThan(cell, ends[i]));
    if (i == 1) append(literals, conjunctsOf(link));
  }
  return literals;
}

/// Whether it is a guess about each second or third cell. Its instances need quotients, which are
/// slow, and a loop that stores to such cells most often fills the gaps as well.
bool isStrided(const Shape& shape) {
  const auto strides = [&](Term read) {
    const Term cell = solvedFor(shape.cells[0], read[1], shape.cells[0]);
    return cell && cell.is(Op::Divide);
  };
  return shape.cells.size() == 1 && shape.range.empty() &&
         std::ranges::any_of(subtermsWhere(shape.body, isCellRead), strides);
}

/// Whether the problem says it of each key, in no range.
bool isAboutKeys(const Shape& shape) {
  return shape.range == Terms(2) || (shape.cells.size() == 1 && !shape.cells[0].sort()->isInt());
}

class FamilyBuilder {
 public:
  FamilyBuilder(const Predicate& predicate, const Shapes& shapes, const NarrowRanges& narrow,
                const Terms& atoms, CellRichness richness, CellNames& names, Session& session)
      : shapes_(shapes),
        narrow_(narrow),
        atoms_(atoms),
        richness_(richness),
        names_(names),
        session_(session) {
    for (const Term parameter : predicate.parameters) {
      if (holds(predicate.idle, parameter)) continue;
      for (const Term field : fieldsOf(parameter))
        (isArray(field) ? arrays_ : scalars_).push_back(field);
    }
  }

  std::vector<CellFamily> build() {
    for (const Shape& shape : shapes_.shapes) {
      if (richness_ >= CellRichness::Compared || !isStrided(shape))
        add(shape, !shape.range.empty());
    }
    for (const Term array : arrays_) addCopiesOf(array);
    if (richness_ >= CellRichness::Compared) {
      for (const Shape& shape : shapes_.shapes) {
        if (shape.cells.size() == 1 && !shape.range.empty()) addWithOtherValues(shape);
      }
      for (const Term array : arrays_) addComparisonsWith(array);
      if (std::ranges::all_of(kinds_, [](const Shape& kind) { return kind.cells.size() < 2; })) {
        for (const Term array : arrays_) addOrdersOf(array);
      }
    }
    for (std::size_t i = 0; i < families_.size(); ++i) {
      addRanges(families_[i], kinds_[i]);
      addConditions(families_[i], kinds_[i]);
    }
    std::ranges::stable_sort(families_, {}, [](const CellFamily& one) { return one.cells.size(); });
    return std::move(families_);
  }

 private:
  /// The shapes of one position share a family, since its ranges have any two ends.
  void add(const Shape& shape, bool stated) {
    const auto isLike = [&](const Shape& kind) {
      return kind.cells == shape.cells && isAboutKeys(kind) == isAboutKeys(shape) &&
             (shape.cells.size() < 2 || (kind.link == shape.link && kind.range == shape.range));
    };
    const auto index =
        static_cast<std::size_t>(std::ranges::find_if(kinds_, isLike) - kinds_.begin());
    if (index == kinds_.size()) {
      kinds_.push_back(shape);
      families_.push_back({shape.cells, {}, {}, {}, {}, {}});
    }
    Terms& range = kinds_[index].range;
    if (range.empty()) range = shape.range;
    // A side that one shape leaves open may be open for all, so long as the other is not.
    for (std::size_t i = 0; i < shape.range.size() && shape.cells.size() == 1; ++i) {
      if (!shape.range[i] && range[1 - i]) range[i] = {};
    }
    if (stated) addNew(families_[index].stated, shape.body);
    if (families_[index].bodies.size() < kMostBodies) addNew(families_[index].bodies, shape.body);
  }

  void addBody(const Terms& cells, Term body, Term link = {}, const Terms& range = {}) {
    session_.steps += body.size();
    body = session_.library.normalForm(body);
    if (body.isGround()) return;
    Shape shape{cells, body, link ? link : session_.bank.truth(true), range};
    add(shape, false);
    shape.range = Terms(2);
    const auto isOfKeys = [&](const Shape& kind) {
      return kind.cells == cells && isAboutKeys(kind);
    };
    if (std::ranges::any_of(kinds_, isOfKeys)) add(shape, false);
  }

  Term cellOf(Term array, std::size_t index = 0) {
    return names_.at(array.sort()->arguments[0], index);
  }

  /// That it is a copy of another array, and for a set, what is in it.
  void addCopiesOf(Term array) {
    const Term cell = cellOf(array);
    if (const Term member = select(array, cell); member.sort()->isBool()) {
      for (const Term body : {member, negation(member)}) addBody({cell}, body);
    }
    for (const Term other : arrays_) {
      if (other.sort() == array.sort() && other < array) {
        addBody({cell}, equal(select(array, cell), select(other, cell)));
      }
    }
  }

  /// Compares each cell, and those that the clauses read, with the other values of the state.
  void addComparisonsWith(Term array) {
    const Term cell = cellOf(array);
    const Term content = select(array, cell);
    Terms values = scalars_;
    values.push_back(session_.bank.numeral(0));
    Terms reads;
    for (const Term position : shapes_.positions) {
      if (position.sort() == cell.sort() && reads.size() < kMostComparedPositions) {
        reads.push_back(select(array, position));
      }
    }
    const auto compare = [&](const Terms& cells, Term a, const Terms& others) {
      for (const Term b : others) {
        if (a.sort() != b.sort()) continue;
        for (const Term body : comparisonsOf(a, b)) addBody(cells, body);
      }
    };
    for (const Term read : reads) compare({}, read, values);
    values.push_back(cell);
    for (const Term other : arrays_) {
      if (other.sort() == array.sort() && other < array) values.push_back(select(other, cell));
    }
    compare({cell}, content, values);
    compare({cell}, content, reads);
  }

  /// Within the range that the problem states for one cell.
  void addOrdersOf(Term array) {
    const Terms cells{cellOf(array), cellOf(array, 1)};
    const auto single = std::ranges::find_if(kinds_, [&](const Shape& kind) {
      return kind.cells == Terms{cells[0]} && !isAboutKeys(kind);
    });
    if (!cells[0].sort()->isInt() || single == kinds_.end() || single->range.empty()) return;
    // A claim about neighbours leaves out the first cell.
    const Term start = single->range[0];
    const Terms range{start && start.is(Op::Numeral) ? session_.bank.numeral(0) : start,
                      {},
                      {},
                      single->range[1]};
    const Term first = select(array, cells[0]);
    const Term second = select(array, cells[1]);
    for (const Term body : comparisonsOf(first, second)) {
      addBody(cells, body.is(Op::Equal) ? negation(body) : body, lessThan(cells[0], cells[1]),
              range);
    }
  }

  bool isNarrow(const Terms& ends, const Shape& kind) const {
    if (ends == kind.range) return false;
    const auto areClose = [&](Term lower, Term upper) {
      return lower && upper && narrow_.contains({lower, upper});
    };
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      if (areClose(ends[i], ends[i + 1])) return true;
    }
    // Cells that come in order share their outer ends.
    return kind.cells.size() > 1 && !kind.range[1] && areClose(ends.front(), ends.back());
  }

  /// That a set of the state has one of the `cells`.
  Terms membershipsOf(const Terms& cells) const {
    Terms atoms;
    for (const Term set : arrays_) {
      for (const Term cell : cells) {
        if (set.sort()->arguments == std::vector{cell.sort(), session_.bank.boolSort()}) {
          atoms.push_back(select(set, cell));
        }
      }
    }
    return atoms;
  }

  /// What a claim says of one result may hold of a value that is kept on the way to it.
  ///   `a[k] <= best` gives `a[k] <= current`
  void addWithOtherValues(const Shape& shape) {
    const auto isValue = [&](Term term) {
      return holds(scalars_, term) && !holds(shapes_.ends, term);
    };
    for (const Term value : subtermsWhere(shape.body, isValue)) {
      for (const Term other : scalars_) {
        if (other.sort() != value.sort() || !isValue(other) || occursIn(other, shape.body))
          continue;
        addBody(shape.cells, replace(shape.body, value, other));
      }
    }
  }

  /// The stated range, with at most two of its ends replaced.
  void addRanges(CellFamily& family, const Shape& kind) const {
    const std::size_t slots = 2 * family.cells.size();
    family.ends = shapes_.ends;
    if (slots > 2) family.ends.resize(std::min(family.ends.size(), kMostEndsOfSeveralCells));
    std::ranges::stable_sort(family.ends, {}, &Term::size);
    const auto choicesFor = [&](std::size_t slot) {
      const bool ranged = family.cells[slot / 2].sort()->isInt() &&
                          (!isAboutKeys(kind) || richness_ >= CellRichness::Compared);
      Terms choices = ranged ? family.ends : Terms();
      if (!kind.range.empty()) {
        std::erase(choices, kind.range[slot]);
        choices.insert(choices.begin(), kind.range[slot]);
      }
      if (choices.empty() || richness_ == CellRichness::ByCases) addNew(choices, Term());
      return choices;
    };
    TermSet seen;
    const auto addRange = [&](const Terms& ends) {
      const Terms literals = literalsOf(family.cells, ends, kind.link);
      if (!isNarrow(ends, kind) && seen.insert(conjunction(session_.bank, literals)).second) {
        family.ranges.push_back(literals);
      }
    };
    if (slots == 0) addRange({});
    for (std::size_t second = 1; second < slots; ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        Terms ends = kind.range;
        ends.resize(slots);
        for (const Term one : choicesFor(first)) {
          ends[first] = one;
          for (const Term other : choicesFor(second)) {
            ends[second] = other;
            addRange(ends);
          }
        }
      }
    }
    // The range of a key is a set, or all that is outside one.
    for (const Term member : isAboutKeys(kind) ? membershipsOf(family.cells) : Terms()) {
      append(family.ranges, std::vector<Terms>{{member}, {negation(member)}});
    }
    session_.steps += 3 * std::ssize(seen);
  }

  void addConditions(CellFamily& family, const Shape& kind) const {
    Terms atoms;
    for (const Term scalar : scalars_) {
      if (scalar.sort()->isBool()) atoms.push_back(scalar);
    }
    if (richness_ >= CellRichness::Compared && !isAboutKeys(kind))
      append(atoms, membershipsOf(family.cells));
    // Most inequalities in a claim only say that the loop has ended, but for those on a sign.
    for (const Term atom : shapes_.conditions) {
      const CellRichness from = !atom.is(Op::AtMost) || family.cells.empty()
                                    ? CellRichness::Suggested
                                : atom[0].is(Op::Variable) ? CellRichness::Compared
                                                           : CellRichness::ByCases;
      if (richness_ >= from) addNew(atoms, atom);
    }
    if (richness_ == CellRichness::ByCases && family.cells.size() < 2) {
      for (const Term test : family.cells.empty() ? Terms() : shapes_.tests) {
        if (occursIn(family.cells[0], test)) addNew(atoms, test);
      }
      for (const Term atom : atoms_) {
        if (!atom.is(Op::Forall)) addNew(atoms, atomOf(session_.library.normalForm(atom)));
      }
    }
    atoms.resize(std::min(atoms.size(), kMostConditionAtoms));
    family.conditions = {session_.bank.truth(true)};
    for (const Term atom : atoms) {
      if (!atom.isGround()) append(family.conditions, Terms{atom, negation(atom)});
    }
  }

  const Shapes& shapes_;
  const NarrowRanges& narrow_;
  const Terms& atoms_;
  CellRichness richness_;
  CellNames& names_;
  Session& session_;
  Terms arrays_;
  Terms scalars_;
  std::vector<CellFamily> families_;
  /// For each family, the cells, the link and the range that its shapes share.
  std::vector<Shape> kinds_;
};

}  // namespace

std::vector<std::vector<CellFamily>> cellFamiliesOf(const HornSystem& system,
                                                    const std::vector<Shapes>& shapes,
                                                    const std::vector<NarrowRanges>& narrow,
                                                    CellRichness richness, CellNames& names,
                                                    Session& session) {
  const std::vector<Terms> atoms = atomsOf(system);
  std::vector<std::vector<CellFamily>> families;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    session.deadline.check();
    families.push_back(FamilyBuilder(system.predicates[i], shapes[i], narrow[i], atoms[i], richness,
                                     names, session)
                           .build());
  }
  return families;
}

}  // namespace cinch
