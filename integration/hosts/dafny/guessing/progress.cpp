// An invariant is mostly what is asked of the loop, as far as the loop has come (Gries, The Science
// of Programming, chapter 16). So each goal, and each term in one, is cut at a counter.
//   `t == Sum(s)`   gives   `t == Sum(s[..i])`,   and   `t + Sum(s[i..]) == Sum(s)`
#include "integration/hosts/dafny/guessing/sources.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostCounters = 3;
constexpr std::size_t kMostTerms = 14;
constexpr std::size_t kMostFeatures = 16;

class Cutter {
 public:
  explicit Cutter(LoopView& view) : view_(view) {}

  /// `expr` itself comes first. Each has a tier.
  std::vector<Guess> variantsOf(Expr expr, const std::vector<long>& offsets) {
    variants_ = {{expr, 0}};
    for (std::size_t i = 0; i < std::min(view_.counters.size(), kMostCounters); ++i) {
      for (const long offset : offsets)
        cutAt(expr, view_.counters[i] + offset,
              offset == 0 && i < std::max<std::size_t>(view_.steady, 1) ? 0 : 1);
    }
    exchangeVariables(expr);
    return variants_;
  }

 private:
  void add(Expr variant, int tier) {
    const Expr plain = simplified(variant);
    if (std::ranges::count(variants_, plain, &Guess::formula) == 0)
      variants_.push_back({plain, tier});
  }

  Exprs stopsIn(Expr expr, Type type) const {
    return partsWhere({expr}, [&](Expr part) {
      const bool simple =
          part.isAny(Op::Variable, Op::Size, Op::Length, Op::Read) || holds(view_.limits, part);
      return simple && part.type() == type && view_.isInScope(part) &&
             !mentionsAny(part, view_.counters) && !part->free.empty();
    });
  }

  /// With `change` applied to the collections that it takes as a whole: all of them, or `only` one.
  Expr withWholes(Expr expr, Kind kind, Expr only, const std::function<Expr(Expr)>& change) const {
    Exprs operands = expr->operands;
    for (Expr& operand : operands) {
      const bool whole = operand.has(kind) && view_.isInScope(operand) &&
                         !operand.is(Op::Display) &&
                         !expr.isAny(Op::Index, Op::Take, Op::Drop, Op::Update);
      const bool chosen =
          whole &&
          (only ? operand == only : !mentionsAny(operand, view_.targets) && !operand.is(Op::Call));
      operand = chosen ? change(operand) : withWholes(operand, kind, only, change);
    }
    return with(expr, operands);
  }

  Exprs wholesIn(Expr expr, Kind kind) const {
    return joined({Expr()}, partsWhere({expr}, [&](Expr part) {
                    return part.has(kind) && view_.isInScope(part);
                  }));
  }

  void cutAt(Expr expr, Expr position, int tier) {
    cutRanges(expr, position, tier);
    const Exprs stops = stopsIn(expr, position.type());
    for (const Expr stop : stops) add(replaced(expr, stop, position), tier);
    if (stops.size() > 1) add(Replacement(stops, Exprs(stops.size(), position))(expr), tier + 1);
    if (position.type() != view_.bank.integer) return;
    for (const Expr whole : wholesIn(expr, Kind::Seq)) {
      add(withWholes(expr, Kind::Seq, whole, [&](Expr one) { return take(one, position); }), tier);
      add(withWholes(expr, Kind::Seq, whole, [&](Expr one) { return drop(one, position); }),
          tier + 1);
    }
    for (const Expr call :
         partsWhere({expr}, [](Expr part) { return part.isAny(Op::Call, Op::Create); })) {
      for (std::size_t i = 0; i < call->operands.size(); ++i) {
        Exprs operands = call->operands;
        if (operands[i].type() == position.type() &&
            view_.isInScope(std::exchange(operands[i], position)))
          add(replaced(expr, call, with(call, operands)), tier + 1);
      }
    }
  }

  /// Moves one end of the range of one bound variable.
  void cutRanges(Expr expr, Expr position, int tier) {
    for (const Expr binder : partsWhere(
             {expr}, [](Expr part) { return part.isAny(Op::Forall, Op::Exists, Op::SetOf); })) {
      for (const Expr atom :
           partsWhere({binder[0]}, [](Expr part) { return part.isAny(Op::Less, Op::AtMost); })) {
        for (const Expr variable : binder->bound) {
          const std::optional<Bound> bound = boundIn(atom, variable);
          if (!bound || variable.type() != position.type() ||
              !(atom[0] == variable || atom[1] == variable) || bound->end.is(Op::Index))
            continue;
          const Expr cut = bound->upper ? less(variable, position) : atMost(position, variable);
          const Expr range = mentionsAny(bound->end, binder->bound) ? both(atom, cut) : cut;
          add(replaced(expr, binder, with(binder, Replacement({atom}, {range})(binder->operands))),
              tier + (bound->upper ? 0 : 1));
        }
      }
    }
  }

  void exchangeVariables(Expr expr) {
    Replacement current;
    for (const auto& [target, start] : view_.starts) {
      if (!start->free.empty()) current.values.emplace(start, target);
    }
    add(current(expr), 0);
    for (const Expr target : view_.targets) {
      for (const Expr variable : expr->free) {
        if (variable.type() != target.type() || holds(view_.counters, variable)) continue;
        add(replaced(expr, variable, target), 1);
        add(current(replaced(expr, variable, target)), 1);
        if (target.has(Kind::Set) || target.has(Kind::Multiset))
          add(replaced(expr, variable, variable - target), 1);
      }
      // An accumulator of a function that recurses at its end.
      for (std::size_t i = 0; expr.is(Op::Call) && i < expr->operands.size(); ++i) {
        for (const Guess& earlier : std::vector(variants_)) {
          Exprs operands = earlier.formula->operands;
          if (!earlier.formula.is(Op::Call) || operands.size() <= i || !expr[i]->free.empty() ||
              expr[i] != operands[i] || expr[i].type() != target.type())
            continue;
          operands[i] = target;
          add(with(earlier.formula, operands), 1);
        }
      }
    }
  }

  LoopView& view_;
  std::vector<Guess> variants_;
};

/// The terms of the goals that a variable might keep up with, and the calls that those make.
Exprs termsOf(const LoopView& view) {
  Exprs terms;
  const auto addFrom = [&](const Exprs& sources) {
    visit(sources, [&](Expr part) {
      const bool counts =
          (part.isAny(Op::Size, Op::Index) && part[0].isAny(Op::SetOf, Op::MultisetOf, Op::Call)) ||
          (part.is(Op::In) && part[1].is(Op::Call));
      const bool rich = part.isAny(Op::Call, Op::SetOf, Op::MapOf, Op::MultisetOf, Op::Create,
                                   Op::Forall, Op::Exists) ||
                        counts ||
                        (part.isAny(Op::Multiply, Op::Divide, Op::Modulo) && part->size > 3);
      if (rich && view.isInScope(part) && !part->free.empty() && terms.size() < kMostTerms)
        addNew(terms, part);
      return true;
    });
  };
  addFrom(view.goals);
  // A variable may hold what the next cell is to get.
  for (const Expr goal : view.steady > 0 ? view.goals : Exprs()) {
    if (goal.is(Op::Forall) && goal->bound.size() == 1 &&
        goal->bound[0].type() == view.counters[0].type())
      addFrom(partsWhere({replaced(goal[0], goal->bound[0], view.counters[0])},
                         [](Expr part) { return part.is(Op::Call) && !part.has(Kind::Bool); }));
  }
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (!terms[i].is(Op::Call) || !terms[i]->callee->value) continue;
    Exprs inner = partsWhere({simplified(unfolded(terms[i]))}, [&](Expr part) {
      const auto isKnown = [&](Expr term) { return term->callee == part->callee; };
      return part.isAny(Op::SetOf, Op::Create) ||
             (part.is(Op::Call) && std::ranges::none_of(terms, isKnown));
    });
    addFrom(inner);
  }
  return terms;
}

/// A variable that each turn sets afresh has what the last turn gave it.
void guessLastTurn(LoopView& view) {
  for (const Turn& turn : view.steady > 0 ? view.turns : std::vector<Turn>()) {
    const Expr counter = view.counters[0];
    const auto own = std::ranges::find(turn.changes, counter, &std::pair<Expr, Expr>::first);
    const long step =
        own == turn.changes.end() ? 0 : offsetBetween(own->second, counter).value_or(0);
    for (const auto& [target, next] : turn.changes) {
      if (step != 0 && target.is(Op::Variable) && mentions(next, counter) &&
          !mentions(next, target))
        view.offer(simplified(equal(target, replaced(next, counter, counter + -step))), 1, true);
    }
  }
}

/// The collections that the variables hold, also as multisets, and their parts so far.
void guessCollections(LoopView& view) {
  Exprs all;
  for (const Expr variable : joined(view.targets, view.fixed)) {
    const bool flat = variable.has(Kind::Array) && variable.type()->width == 1;
    if (variable.type()->isCollection() || flat)
      all.push_back(flat ? contentsOf(view.bank.heap, variable) : variable);
    if (flat && view.moves(all.back()) && holds(view.parameters, variable))
      all.push_back(contentsOf(view.bank.oldHeap, variable));
  }
  for (const Expr whole : Exprs(all)) {
    if (whole.has(Kind::Seq) || whole.has(Kind::Set)) all.push_back(multisetOf(whole));
    for (const Expr counter :
         std::span(view.counters).first(std::min<std::size_t>(view.steady, 2))) {
      if (whole.has(Kind::Seq) && counter.type() == view.bank.integer &&
          !holds(view.targets, whole))
        append(all,
               Exprs{take(whole, counter), drop(whole, counter), multisetOf(take(whole, counter))});
    }
  }
  for (const Expr seen : view.targets) {
    for (const Expr part : seen.has(Kind::Set) || seen.has(Kind::Map) ? all : Exprs()) {
      const Expr x = view.bank.standardVariable("x", seen.type()->element());
      if (part.isAny(Op::Take, Op::Drop) && part.type()->element() == x.type())
        view.offer(forall({x}, equal(isIn(x, seen), isIn(x, part))), 1);
    }
  }
  for (const Expr a : all) {
    for (const Expr b : view.moves(a) ? all : Exprs()) {
      if (a.type() != b.type() || a == b || (view.moves(b) && b < a && a.has(Kind::Seq))) continue;
      if (view.offer(equal(a, b), 1)) continue;
      if (a.is(Op::Variable) && !a.has(Kind::Seq) && !a.has(Kind::Map)) view.offer(atMost(a, b), 2);
      if (a.has(Kind::Set)) view.offer(view.bank.make(Op::Disjoint, view.bank.boolean, {a, b}), 2);
      for (const Expr c : mentionsAny(a, view.counters) || !view.moves(b) ? Exprs() : all) {
        if (c.type() == a.type() && !view.moves(c)) view.offer(equal(a + b, c), 1);
      }
    }
  }
  for (const Expr target : view.targets) {
    for (const Expr whole : all) {
      if (!whole.type()->isCollection() || whole.is(Op::MultisetOf) ||
          whole.type()->element() != target.type() ||
          (view.steady > 0 && target == view.counters[0]))
        continue;
      view.offer(isIn(target, whole), 1, true);
      for (const Expr index :
           whole.has(Kind::Seq) && !whole.isAny(Op::Take, Op::Drop) ? view.counters : Exprs()) {
        if (index != target && index.type() == view.bank.integer)
          view.offer(equal(target, at(whole, index)), 1, true);
        if (index != target && index.type() == view.bank.integer)
          view.offer(equal(target, at(whole, index + -1)), 1, true);
      }
    }
  }
}

}  // namespace

Exprs guessProgress(LoopView& view) {
  Cutter cutter(view);
  for (const Expr goal : view.goals) {
    if (view.offer(goal, 0, true) ||
        (!view.moves(goal) && view.sampleCount() > 0 && !holds(view.column(goal), Value(0))))
      continue;
    // Facts about cells get their ranges from the samples.
    const bool onCells =
        goal.is(Op::Forall) && goal->bound[0].has(Kind::Int) && goal[0].is(Op::Implies);
    for (const auto& [variant, tier] :
         cutter.variantsOf(goal, onCells ? std::vector<long>{0} : std::vector<long>{0, 1, -1})) {
      if (!onCells || tier == 0 || variant->size == goal->size)
        view.offer(variant, std::min(tier + (onCells ? 1 : 0), 2), tier < 2 && !onCells);
    }
  }
  for (const Expr goal : view.inheritedGoals) view.offer(goal, 1);
  Exprs keepers = view.targets;
  for (const Expr goal : view.goals) {
    for (const Expr side : goal.is(Op::Equal) ? goal->operands : Exprs()) {
      if (side.is(Op::Add) && view.moves(side)) addNew(keepers, side);
    }
  }
  guessLastTurn(view);
  Exprs features;
  for (const Expr term : termsOf(view)) {
    const bool numeric = term.type() == view.bank.integer;
    if (numeric && !view.moves(term)) features.push_back(term);
    for (const auto& [variant, tier] :
         cutter.variantsOf(term, term.is(Op::Call) ? std::vector<long>{0, 1, -1, -2, -3, -4}
                                                   : std::vector<long>{0, 1, -1})) {
      if (variant.type() != term.type()) continue;
      const int rank = std::min(tier, 1);
      if (numeric && tier == 0 && view.moves(variant) && features.size() < kMostFeatures)
        features.push_back(variant);
      if (!view.moves(term) && term.is(Op::Call) && !term.has(Kind::Bool))
        view.offer(equal(variant, term), rank);
      if (!view.moves(term) && term.isAny(Op::Call, Op::In) && term.has(Kind::Bool))
        view.offer(equal(variant, term), 1);
      for (const Expr target : keepers) {
        if (target.type() != term.type() || mentions(variant, target)) continue;
        if (view.offer(equal(target, variant), rank, tier == 0)) continue;
        if (target.has(Kind::Bool)) view.offer(equal(target, negation(variant)), rank);
        if (view.moves(term) || !(term.type()->isNumber() || term.type()->isCollection())) continue;
        view.offer(equal(target + variant, term), 1);
        if (term.has(Kind::Seq)) view.offer(equal(variant + target, term), 1);
        if (term.type()->isNumber()) view.offer(equal(target * variant, term), 1);
      }
    }
  }
  guessCollections(view);
  return features;
}

}  // namespace cinch::dafny
