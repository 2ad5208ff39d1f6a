// Facts about each cell of a range, or each pair of cells. A *shape* says what holds of a cell,
// and comes from a goal, a store, an append or a test. The samples then give its widest ranges.
//   `r := r + [f(s[i])]`   gives   `forall k :: 0 <= k < i ==> r[k] == f(s[k])`
#include "integration/hosts/dafny/guessing/sources.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostEnds = 16;
constexpr std::size_t kMostEndsOfPairs = 9;
constexpr std::size_t kMostShapes = 90;
constexpr std::size_t kMostPairShapes = 14;
constexpr std::size_t kMostRanges = 3;
/// Cells from -1 up to this are looked at.
constexpr std::int64_t kWindow = 24;
constexpr std::int64_t kWindowOfPairs = 9;

using Mask = std::uint32_t;

Mask maskOf(std::int64_t low, std::int64_t high, std::int64_t window) {
  const auto below = [&](std::int64_t end) {
    return (Mask{1} << (std::clamp<std::int64_t>(end, -1, window) + 1)) - 1;
  };
  return below(high) & ~below(low);
}

struct Shape {
  Expr body;
  /// If there are two cells: how they lie to one another, or `true`.
  Expr link;
  int tier = 0;
};

struct Range {
  Expr low;
  Expr high;
  /// For each sample.
  std::vector<Mask> cells;

  bool isWithin(const Range& other) const {
    return std::ranges::equal(cells, other.cells,
                              [](Mask few, Mask many) { return (few & ~many) == 0; });
  }
};

class CellGuesser {
 public:
  explicit CellGuesser(LoopView& view)
      : view_(view),
        bank_(view.bank),
        k_(bank_.standardVariable("k", bank_.integer)),
        l_(bank_.standardVariable("l", bank_.integer)) {
    ends_ = {bank_.number(0)};
    for (const Expr counter : view.counters) addEndsAround(counter);
    for (const Expr limit : view.limits) addEnd(limit);
    for (const auto& [target, start] : view.starts) {
      if (holds(view.counters, target)) addEnd(start);
    }
    for (const Turn& turn : view.turns) {
      for (const auto& [target, next] : turn.changes) readChange(turn, target, next);
    }
    for (const Expr goal : view.goals) readClaim(goal);
    for (const Turn& turn : view.turns) {
      if (!turn.conditions.empty()) addForEachTurn(allOf(bank_, turn.conditions), 1);
    }
    for (const Expr test : view.tests) readTest(test);
  }

  void offerAll() {
    std::ranges::stable_sort(shapes_, {}, &Shape::tier);
    std::size_t pairs = 0;
    for (const Shape& shape : std::span(shapes_).first(std::min(shapes_.size(), kMostShapes))) {
      if (!shape.link) offerCells(shape);
      if (shape.link && ++pairs <= kMostPairShapes) offerPairs(shape);
    }
  }

 private:
  void addEnd(Expr end) {
    if (end.type() == bank_.integer && view_.isInScope(end)) addNew(ends_, end);
  }

  void addEndsAround(Expr position) {
    addEnd(position);
    addEnd(position + 1);
  }

  void add(Expr body, int tier, Expr link = {}) {
    const Shape shape{simplified(body), link, tier};
    const auto same = [&](const Shape& other) {
      return other.body == shape.body && other.link == link;
    };
    if (mentions(shape.body, k_) && mentions(shape.body, l_) == bool(link) &&
        isOver(shape.body, joined(view_.loop.state, {k_, l_})) &&
        std::ranges::none_of(shapes_, same))
      shapes_.push_back(shape);
  }

  /// What holds at a turn, said of the turn at which the counter was `k`.
  void addForEachTurn(Expr formula, int tier) {
    for (const Expr counter : std::span(view_.counters).first(view_.steady)) {
      if (counter.type() == k_.type()) add(replaced(formula, counter, k_), tier);
    }
  }

  /// The same, said of the cell at `position`.
  void addAt(Expr position, Expr formula, int tier) {
    for (const Expr counter : position.type() == k_.type() ? view_.counters : Exprs()) {
      if (const Expr turn = Linear(position).solvedFor(counter, k_))
        add(replaced(formula, counter, turn), tier);
    }
  }

  Expr asItWas(Expr expr) const {
    return transformed(expr, [&](Expr part) {
      return part.is(Op::Read) && holds(view_.parameters, part[1])
                 ? with(part, {bank_.oldHeap, part[1]})
                 : part;
    });
  }

  void readChange(const Turn& turn, Expr target, Expr next) {
    if (next.is(Op::Update) && target.has(Kind::Seq)) {
      for (; next.is(Op::Update); next = next[0]) readStore(turn, target, next[1], next[2]);
      return;
    }
    const bool grows = next.is(Op::Add) && target.type()->isCollection() && !target.has(Kind::Map);
    for (std::size_t side = 0; grows && side < 2; ++side) {
      if (next[side].is(Op::Display) && next[side]->operands.size() == 1 &&
          next[1 - side] == target)
        readAppend(turn, target, next[side][0]);
    }
  }

  void readStore(const Turn& turn, Expr whole, Expr position, Expr value) {
    addEndsAround(position);
    Replacement atStart;
    atStart.values = view_.starts;
    addEnd(simplified(atStart(position)));
    if (value.is(Op::Update) && value[0] == at(whole, position))
      return readStore(turn, value[0], value[1], value[2]);
    for (const bool then : {false, true}) {
      const auto when = [&](Expr expr) { return then ? asItWas(expr) : expr; };
      const Expr stored =
          implies(when(allOf(bank_, turn.conditions)), equal(at(whole, position), when(value)));
      addAt(position, stored, 0);
      addForEachTurn(stored, 1);
      addAt(position, equal(at(whole, position), when(value)), 1);
    }
    add(equal(at(whole, k_), asItWas(at(whole, k_))), 0);
    if (view_.starts.contains(whole)) add(equal(at(whole, k_), at(view_.starts.at(whole), k_)), 1);
    if (value.is(Op::Index) && value[0] != whole) readElements(whole, value);
    if (value.is(Op::Index) && value[0] == whole) readOrder(whole, 1);
  }

  void readAppend(const Turn& turn, Expr whole, Expr element) {
    addForEachTurn(implies(turn.conditions, isIn(element, whole)), 1);
    if (!whole.has(Kind::Seq)) {
      const Expr x = bank_.standardVariable("x", element.type());
      for (const Expr fact : factsOf(element, x, turn))
        view_.offer(forall({x}, implies(isIn(x, whole), fact)), 1);
      return;
    }
    addEnd(sizeOf(whole));
    const LoopView::Column& sizes = view_.column(sizeOf(whole));
    for (const Expr counter : std::span(view_.counters).first(view_.steady)) {
      const LoopView::Column& counts = view_.column(counter);
      const bool known = !sizes.empty() && sizes[0] && counts[0] && counts[0]->isSmall();
      Exprs positions{counter + (known ? sizes[0]->small() - counts[0]->small() : 0)};
      if (view_.starts.contains(counter))
        append(positions, Exprs{simplified(counter - view_.starts.at(counter)),
                                simplified(view_.starts.at(counter) - counter)});
      for (const Expr position : counter.type() == k_.type() ? positions : Exprs())
        addAt(position, implies(turn.conditions, equal(at(whole, position), element)), 0);
    }
    for (const Expr fact : factsOf(element, at(whole, k_), turn)) add(fact, 1);
    readElements(whole, element);
  }

  /// What may hold of each element that a turn has added, said of `each`.
  Exprs factsOf(Expr element, Expr each, const Turn& turn) const {
    Exprs facts;
    for (const Expr condition : turn.conditions)
      facts.push_back(replaced(condition, element, each));
    if (element.is(Op::Index)) facts.push_back(isIn(each, element[0]));
    for (const Expr counter : view_.counters) {
      if (mentions(element, counter) && element.type() == counter.type() && !element.is(Op::Index))
        facts.push_back(less(each, counter));
    }
    for (const Expr bound : element.has(Kind::Int) ? Exprs{zeroLike(element)} : Exprs())
      facts.push_back(atMost(bound, each));
    if (view_.starts.contains(element)) facts.push_back(atMost(view_.starts.at(element), each));
    return facts;
  }

  /// Of a sequence that is filled from another, in which order may matter.
  void readElements(Expr whole, Expr element) {
    const auto isOfOrder = [&](Expr goal) {
      return goal.is(Op::Forall) && goal->bound.size() == 2;
    };
    if (!element.type()->isOrdered() || std::ranges::none_of(view_.goals, isOfOrder)) return;
    readOrder(whole, 2);
    if (!element.is(Op::Index)) return;
    add(atMost(at(whole, k_), at(element[0], l_)), 1, bank_.truth(true));
    add(less(at(whole, k_), at(element[0], l_)), 2, bank_.truth(true));
  }

  void readOrder(Expr whole, int tier) {
    if (!whole.type()->element()->isOrdered()) return;
    const Expr ordered = atMost(at(whole, k_), at(whole, l_));
    add(ordered, tier, less(k_, l_));
    add(ordered, tier, bank_.truth(true));
    add(less(at(whole, k_), at(whole, l_)), 2, less(k_, l_));
    for (const Expr counter : view_.counters) {
      if (counter.type() != k_.type() || !view_.isInner) continue;
      add(implies(negation(equal(l_, counter)), ordered), tier, less(k_, l_));
      add(implies(negation(equal(l_, counter + 1)), ordered), 2, less(k_, l_));
    }
  }

  void readTest(Expr test) {
    Exprs forms{test, negation(test)};
    if (test.isAny(Op::Less, Op::AtMost) && test[0].type()->isOrdered())
      forms = {atMost(test[0], test[1]), atMost(test[1], test[0]), less(test[0], test[1]),
               less(test[1], test[0])};
    for (const Expr form : forms) {
      addForEachTurn(form, 1);
      for (const Expr cell : partsWhere({form}, [&](Expr part) {
             return part.is(Op::Index) && part[0].has(Kind::Seq) && part[1].type() == k_.type();
           })) {
        if (!view_.isInScope(cell)) continue;
        add(replaced(form, cell, at(cell[0], k_)), 1);
        if (cell[1].is(Op::Variable)) addEndsAround(cell[1]);
      }
    }
  }

  void readClaim(Expr claim) {
    if (!claim.is(Op::Forall)) return;
    Exprs bound = claim->bound;
    Exprs premises;
    Expr body = claim[0];
    for (; body.isAny(Op::Implies, Op::Forall); body = body->operands.back()) {
      if (body.is(Op::Forall) && bound.size() > 1) break;
      if (body.is(Op::Forall) && !premises.empty()) readCells(bound, premises, body);
      append(body.is(Op::Forall) ? bound : premises,
             body.is(Op::Forall) ? body->bound : conjunctsOf(body[0]));
    }
    for (const Expr part : body.is(Op::And) ? body->operands : Exprs{body})
      readCells(bound, premises, part);
  }

  void readCells(const Exprs& bound, const Exprs& premises, Expr conclusion) {
    if (bound.size() > 2 ||
        std::ranges::any_of(bound, [&](Expr cell) { return cell.type() != k_.type(); }))
      return;
    const Replacement standard(bound, {k_, l_});
    Exprs links;
    Exprs rest;
    for (const Expr premise : standard(premises)) {
      const Expr cell = mentions(premise, k_) ? k_ : l_;
      const std::optional<Bound> end = boundIn(premise, cell);
      const bool linking =
          mentions(premise, k_) && mentions(premise, l_) &&
          !hasPart(premise, [](Expr part) { return part.isAny(Op::Index, Op::Call); });
      if (end && view_.isInScope(end->end)) {
        addEnd(end->end);
      } else {
        (linking ? links : rest).push_back(premise);
      }
    }
    const Expr claim = standard(conclusion);
    if (claim.isFalse() && !rest.empty()) {
      const Expr last = negation(rest.back());
      rest.pop_back();
      return readCells(bound.size() == 1 ? Exprs{k_} : Exprs{k_, l_}, joined(links, rest), last);
    }
    add(implies(rest, claim), 0, bound.size() == 2 ? allOf(bank_, links) : Expr());
    // Of two cursors that close in, either may end as the one that the goal speaks of.
    const Exprs cursors(view_.counters.begin(),
                        view_.counters.begin() + static_cast<std::ptrdiff_t>(view_.steady));
    if (cursors.size() == 2 && bound.size() == 1 && mentionsAny(claim, cursors) &&
        cursors[0].type() == cursors[1].type())
      add(implies(rest,
                  anyOf(bank_, {claim, Replacement(cursors, {cursors[1], cursors[0]})(claim)})),
          1);
    // An inner loop works on one row.
    for (const Expr index : bound.size() == 2 ? joined(view_.fixed, view_.counters) : Exprs()) {
      if (index.type() != k_.type() || holds(view_.parameters, index)) continue;
      readCells({l_}, Replacement({k_}, {index})(joined(links, rest)), replaced(claim, k_, index));
      readCells({k_}, Replacement({l_}, {index})(joined(links, rest)), replaced(claim, l_, index));
      addEndsAround(index);
    }
  }

  std::vector<Range> rangesFor(Expr body, std::size_t most, std::int64_t window) {
    Exprs own;
    for (const Expr cell : partsWhere({body}, [&](Expr part) {
           return part.is(Op::Index) && part[0].has(Kind::Seq) && view_.isInScope(part[0]);
         }))
      addNew(own, simplified(sizeOf(cell[0])));
    Exprs ends;
    for (const Expr end : joined(
             joined({ends_.begin(), ends_.begin() + std::min<std::ptrdiff_t>(std::ssize(ends_), 3)},
                    own),
             ends_)) {
      const auto same = [&](Expr other) {
        return other == end ||
               (view_.sampleCount() > 0 && view_.column(other) == view_.column(end));
      };
      if (ends.size() < most && std::ranges::none_of(ends, same)) ends.push_back(end);
    }
    std::vector<Range> ranges;
    for (const Expr low : ends) {
      for (const Expr high : ends) {
        Range range{low, high};
        for (std::size_t i = 0; i < view_.sampleCount(); ++i) {
          const std::optional<Value>& from = view_.column(low)[i];
          const std::optional<Value>& to = view_.column(high)[i];
          range.cells.push_back(from && to && from->isSmall() && to->isSmall()
                                    ? maskOf(from->small(), to->small(), window)
                                    : ~Mask{0});
        }
        if (std::ranges::any_of(range.cells, [](Mask cells) { return (cells & (cells - 1)) != 0; }))
          ranges.push_back(std::move(range));
      }
    }
    return ranges;
  }

  /// The cells among `wanted` at which `body` fails, in the sample that is loaded.
  Mask failures(Expr body, Expr cell, Mask wanted) {
    Mask failing = Mask{1} << 31;
    for (std::int64_t bit = 0; bit <= kWindow; ++bit) {
      if ((wanted >> bit & 1) == 0) continue;
      view_.evaluator[cell] = bit - 1;
      if (!view_.evaluator.holds(body).value_or(true)) failing |= Mask{1} << bit;
    }
    return failing;
  }

  static Mask reachOf(const std::vector<Range>& ranges, std::size_t sample) {
    Mask all = 0;
    for (const Range& range : ranges)
      all |= range.cells[sample] == ~Mask{0} ? 0 : range.cells[sample];
    return all;
  }

  static Expr within(const Exprs& range, Expr body) {
    return body.is(Op::Implies) ? implies(joined(range, {body[0]}), body[1]) : implies(range, body);
  }

  void offerCells(const Shape& shape) {
    const auto formulaFor = [&](Expr low, Expr high) {
      return forall({k_}, simplified(within({atMost(low, k_), less(k_, high)}, shape.body)));
    };
    for (const Expr counter :
         view_.sampleCount() == 0 && shape.tier == 0 ? view_.counters : Exprs()) {
      if (counter.type() == k_.type())
        view_.offer(formulaFor(view_.starts.contains(counter) ? view_.starts.at(counter) : ends_[0],
                               counter),
                    0);
    }
    const std::vector<Range> ranges = rangesFor(shape.body, kMostEnds, kWindow);
    std::vector<Mask> failing;
    for (std::size_t i = 0; i < view_.sampleCount(); ++i) {
      view_.load(shape.body, i);
      failing.push_back(failures(shape.body, k_, reachOf(ranges, i)));
    }
    std::vector<const Range*> plain;
    for (const LoopView::Condition& condition : view_.conditions) {
      std::vector<const Range*> kept;
      for (const Range& range : ranges) {
        std::size_t telling = 0;
        bool holds = true;
        for (std::size_t i = 0; holds && i < failing.size(); ++i) {
          holds = !condition.rows[i] || (range.cells[i] & failing[i]) == 0;
          telling += condition.rows[i] && range.cells[i] != 0 ? 1 : 0;
        }
        const auto covers = [&](const Range* other) { return range.isWithin(*other); };
        if (!holds || telling < 3 || std::ranges::any_of(plain, covers) ||
            std::ranges::any_of(kept, covers))
          continue;
        std::erase_if(kept, [&](const Range* other) { return other->isWithin(range); });
        kept.push_back(&range);
      }
      const bool conditional = !condition.formula.isTrue();
      kept.resize(std::min(kept.size(), conditional ? 1 : kMostRanges));
      for (const Range* range : kept)
        view_.offer(implies(condition.formula, formulaFor(range->low, range->high)),
                    std::min(shape.tier + (conditional ? 1 : 0), 2));
      if (!conditional) plain = kept;
    }
  }

  void offerPairs(const Shape& shape) {
    constexpr std::size_t kEvery = 2;
    const std::vector<Range> ranges = rangesFor(shape.body, kMostEndsOfPairs, kWindowOfPairs);
    const Expr whole = implies(shape.link, shape.body);
    // For each sample and first cell: the second cells that fail, and those that the link admits.
    std::vector<std::tuple<std::size_t, Mask, Mask, Mask>> rows;
    for (std::size_t i = 0; i < view_.sampleCount(); i += kEvery) {
      view_.load(whole, i);
      const Mask reach = reachOf(ranges, i);
      for (std::int64_t bit = 0; bit <= kWindowOfPairs; ++bit) {
        view_.evaluator[k_] = bit - 1;
        if ((reach >> bit & 1) != 0)
          rows.emplace_back(i, Mask{1} << bit, failures(whole, l_, reach),
                            reach & ~failures(shape.link, l_, reach));
      }
    }
    struct Block {
      const Range* first;
      const Range* second;
      std::vector<Mask> pairs;
    };
    std::vector<Block> kept;
    const auto isWithin = [](const Block& few, const Block& many) {
      return std::ranges::equal(few.pairs, many.pairs,
                                [](Mask a, Mask b) { return (a & ~b) == 0; });
    };
    for (const Range& first : ranges) {
      for (const Range& second : ranges) {
        Block block{&first, &second};
        for (const auto& [sample, cell, failing, linked] : rows) {
          const Mask seconds = (first.cells[sample] & cell) != 0 ? second.cells[sample] : 0;
          if ((seconds & failing) != 0) break;
          block.pairs.push_back(seconds & linked);
        }
        const bool telling = std::ranges::count(block.pairs, 0U) + 3 <= std::ssize(block.pairs);
        if (block.pairs.size() < rows.size() || !telling ||
            std::ranges::any_of(kept, [&](const Block& other) { return isWithin(block, other); }))
          continue;
        std::erase_if(kept, [&](const Block& other) { return isWithin(other, block); });
        kept.push_back(std::move(block));
      }
    }
    for (const Block& block : std::span(kept).first(std::min(kept.size(), kMostRanges + 1))) {
      const Range& first = *block.first;
      const Range& second = *block.second;
      const bool ascending =
          shape.link.isAny(Op::Less, Op::AtMost) && shape.link->operands == Exprs{k_, l_};
      const bool capped = ascending && (first.high == second.high ||
                                        (shape.link.is(Op::Less) && first.high + 1 == second.high));
      const bool floored = ascending && (first.low == second.low ||
                                         (shape.link.is(Op::Less) && first.low + 1 == second.low));
      Exprs range{atMost(first.low, k_)};
      if (!capped) range.push_back(less(k_, first.high));
      append(range, floored ? Exprs{shape.link} : Exprs{shape.link, atMost(second.low, l_)});
      range.push_back(less(l_, second.high));
      view_.offer(forall({k_, l_}, simplified(within(range, shape.body))), shape.tier);
    }
  }

  LoopView& view_;
  Bank& bank_;
  Expr k_;
  Expr l_;
  Exprs ends_;
  std::vector<Shape> shapes_;
};

}  // namespace

void guessCells(LoopView& view) {
  CellGuesser(view).offerAll();
}

}  // namespace cinch::dafny
