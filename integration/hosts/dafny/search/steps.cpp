#include "integration/hosts/dafny/search/steps.h"

#include <ranges>

#include "integration/hosts/dafny/program/simplify.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostEquations = 60;
constexpr std::size_t kMostParts = 4;
constexpr std::size_t kMostWitnesses = 6;
constexpr std::size_t kLargestStep = 150;

class Equations {
 public:
  explicit Equations(Situation& situation) : situation_(situation) {}

  void compare(const Occurrence& a, const Occurrence& b, int theirTier = 0) {
    if (a.term->op != b.term->op || a.term->callee != b.term->callee ||
        a.term->index != b.term->index || a.term->operands.size() != b.term->operands.size())
      return;
    Exprs guards = a.guards;
    for (const Expr guard : b.guards) addNew(guards, guard);
    for (std::size_t i = 0; i < a.term->operands.size(); ++i) {
      const Expr x = a.term[i];
      const Expr y = b.term[i];
      if (x == y || x.type() != y.type() || !x.type()->isCollection()) continue;
      const int tier = std::max(a.depth, b.depth) > 1 || theirTier > 0 ? 1 : 0;
      if (!add(x, y, guards, tier) && x.has(Kind::Set)) addInsertions(x, y, guards);
    }
  }

  /// How a collection is made from a smaller one.
  void split(const Occurrence& one) {
    const Expr whole = one.term->operands.empty() ? one.term : one.term[0];
    if (one.term.is(Op::Size) && whole.is(Op::SetOf)) {
      for (const Expr end : whole->free) {
        if (end.has(Kind::Int))
          append(situation_.cases, Exprs{equal(end, zeroLike(end)), less(end, zeroLike(end) + 1)});
        if (end.has(Kind::Seq))
          situation_.cases.push_back(equal(sizeOf(end), end.bank().number(0)));
      }
      add(whole, display(whole.type(), {}), one.guards, 1);
    }
    for (const Expr operand : one.term->operands) {
      if (operand.is(Op::Add) && operand.has(Kind::Seq) && operand[0].is(Op::Display) &&
          !operand[0]->operands.empty() && one.depth == 0)
        add(at(operand, operand.bank().number(0)), operand[0][0], one.guards, 1);
    }
    if (!one.term.is(Op::MultisetOf) || !whole.has(Kind::Seq)) return;
    const auto single = [&](Expr index) {
      return display(whole.type(), {simplified(at(whole, index))});
    };
    const Expr last = simplified(sizeOf(whole)) + -1;
    const Expr zero = zeroLike(last);
    add(whole, take(whole.is(Op::Take) ? whole[0] : whole, last) + single(last), one.guards, 1);
    add(whole,
        single(zero) + (whole.is(Op::Drop) ? drop(whole[0], whole[1] + 1) : drop(whole, zero + 1)),
        one.guards, 1);
    for (const Occurrence& other : situation_.occurrences) {
      for (const Expr cut : partsWhere({other.term}, [&](Expr part) {
             return part.isAny(Op::Take, Op::Drop) && part[0] == whole;
           }))
        add(whole, take(whole, cut[1]) + drop(whole, cut[1]), one.guards, 1);
    }
  }

  /// The size of a set may be the sum of two others.
  void partition(const Exprs& sets) {
    for (const Expr whole : sets) {
      for (const Expr a : sets) {
        for (const Expr b : sets) {
          if (a < b && whole != a && whole != b && a.type() == whole.type() &&
              b.type() == whole.type() && add(whole, a + b, {}, 0, false))
            add(a * b, display(a.type(), {}), {}, 0, false);
        }
      }
    }
  }

  Steps found;

 private:
  bool add(Expr x, Expr y, Exprs guards, int tier, bool anyCase = true) {
    if (found.size() >= kMostEquations) return false;
    const Expr formula = x->size < y->size && !y.is(Op::Add) ? equal(y, x) : equal(x, y);
    const Exprs domain = conjunctsOf(simplified(wellFormed(formula)));
    for (const Expr condition : domain) {
      if (condition->bound.empty()) addNew(guards, condition);
    }
    const auto covers = [&](const Hint& other) {
      return (other.formula == equal(x, y) || other.formula == equal(y, x)) &&
             situation_.isSampled() && situation_.shareOf(other.guards, guards) == 1;
    };
    if (std::ranges::any_of(found, covers)) return true;
    // It may hold wherever it is well formed.
    if (situation_.holds(formula, domain).value_or(false) &&
        wellFormed(formula)->size < kLargestStep / 3 && x.has(Kind::Seq))
      guards = domain;
    const std::optional<Exprs> more = situation_.caseFor(formula, guards);
    if (!more || (!anyCase && !more->empty())) return false;
    if (!more->empty()) {
      // An equation of one case is of use if it makes a part into the whole.
      if (!y.is(Op::Display) && !hasPart(x, [&](Expr part) { return part == y; }) &&
          !hasPart(y, [&](Expr part) { return part == x; }))
        return false;
      Exprs bare = joined(domain, *more);
      std::erase_if(bare, [](Expr guard) { return !guard->bound.empty(); });
      if (situation_.holds(formula, bare).value_or(false)) guards = bare;
      const auto repeats = [&](const Hint& other) {
        return other.formula == formula &&
               situation_.shareOf(other.guards, joined(guards, *more)) == 1;
      };
      if (std::ranges::any_of(found, repeats)) return false;
    }
    found.push_back(
        {Hint::Kind::Assertion, formula, more->empty() ? tier : 1, joined(guards, *more)});
    return more->empty();
  }

  /// Two sets may differ by one element, under a condition that their ranges show.
  void addInsertions(Expr x, Expr y, const Exprs& guards) {
    for (const auto& [larger, smaller] : {std::pair(x, y), std::pair(y, x)}) {
      if (!larger.is(Op::SetOf) || larger->bound.size() != 1) continue;
      const Expr variable = larger->bound[0];
      Exprs keys;
      for (const Expr atom : conjunctsOf(larger[0])) {
        if (const std::optional<Bound> end = boundIn(atom, variable))
          keys.push_back(end->upper ? end->end + -1 : end->end);
      }
      const auto isMember = [&](Expr atom) { return atom.is(Op::In) && atom[0] == variable; };
      if (keys.empty() || std::ranges::any_of(conjunctsOf(larger[0]), isMember))
        keys = joined(larger->free, smaller->free);
      for (const Expr key : keys) {
        if (key.type() != variable.type()) continue;
        const Expr admitted = simplified(replaced(larger[0], variable, key));
        const Expr one = display(larger.type(), {replaced(larger[1], variable, key)});
        if (!add(larger, smaller + one, joined(guards, conjunctsOf(admitted)), 0, false)) continue;
        if (!admitted.isTrue())
          add(larger, smaller, joined(guards, {negation(admitted)}), 0, false);
      }
    }
  }

  Situation& situation_;
};

void addWitnesses(Expr claim, Situation& situation, const Exprs& terms, Steps& steps) {
  const Expr variable = claim->bound[0];
  const Exprs rest(claim->bound.begin() + 1, claim->bound.end());
  Exprs candidates;
  for (const Expr term : terms) {
    if (term.type() == variable.type()) addNew(candidates, term);
    if (variable.has(Kind::Seq) && term.type() == variable.type()->element())
      addNew(candidates, display(variable.type(), {term}));
    for (const Expr other :
         variable.has(Kind::Seq) && term.type() == variable.type()->element() ? terms : Exprs()) {
      if (other.type() == term.type() && other != term)
        addNew(candidates, display(variable.type(), {term, other}));
    }
  }
  for (const Expr term : variable.has(Kind::Int) ? Exprs(candidates) : Exprs()) {
    for (const long offset : {-1, 1}) addNew(candidates, term + offset);
  }
  if (variable.has(Kind::Int) && rest.empty()) {
    // An equation may be solved for it, or one number may do in each state.
    for (const Expr atom : conjunctsOf(claim[0])) {
      const mpz_class factor =
          atom.is(Op::Equal) && atom[0].has(Kind::Int) ? Linear(atom[0]).factorOf(variable) : 0;
      if (factor > 0)
        candidates.push_back(
            claim.bank().make(Op::Divide, variable.type(), {atom[1], claim.bank().number(factor)}));
    }
    const Values found =
        situation.valuesOf(binder(Op::Choose, variable.type(), {variable}, claim[0], variable));
    for (const Value& value : Values(Value::sorted(found, false).items()))
      addNew(candidates, claim.bank().number(value.number(), variable.type()));
  }
  for (const Expr candidate : candidates) {
    const Expr instance = exists(rest, replaced(claim[0], variable, candidate));
    const std::optional<Exprs> more = steps.size() < kMostWitnesses
                                          ? situation.caseFor(instance, situation.premises)
                                          : std::nullopt;
    if (more && instance.is(Op::Exists)) addWitnesses(instance, situation, terms, steps);
    // The terms of the trigger are all that Dafny lacks.
    Exprs telling = conjunctsOf(simplified(instance));
    std::erase_if(telling, [](Expr part) {
      return !part->bound.empty() || !hasPart(part, [](Expr one) {
        return one.isAny(Op::Call, Op::Index, Op::In, Op::Multiply, Op::Modulo);
      });
    });
    if (!more && telling.size() > 1 && steps.size() < kMostWitnesses &&
        situation.shareOf({instance}, situation.premises) > 0)
      steps.push_back({Hint::Kind::Assertion, telling.back(), 2,
                       joined(situation.premises, {telling.begin(), telling.end() - 1})});
    if (more && !instance.is(Op::Exists))
      steps.push_back({Hint::Kind::Assertion, allOf(claim.bank(), telling), 1,
                       joined(situation.premises, *more)});
  }
}

}  // namespace

Steps equationsIn(Situation& situation, const Steps& instances) {
  Equations equations(situation);
  const std::vector<Occurrence>& own = situation.occurrences;
  std::vector<std::pair<Occurrence, int>> theirs;
  for (const Hint& instance : instances) {
    for (const Occurrence& call : occurrencesIn(instance)) theirs.emplace_back(call, instance.tier);
  }
  for (const int depth : {1, 2}) {
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (const Occurrence& other : std::span(own).first(i)) {
        if (std::max({own[i].depth, other.depth, 1}) == depth && (own[i].inGoal || other.inGoal))
          equations.compare(other, own[i]);
      }
      for (const auto& [other, tier] : theirs) {
        if (std::max(own[i].depth, 1) == depth) equations.compare(own[i], other, tier);
      }
    }
  }
  Exprs counted;
  for (const Occurrence& one : own) {
    equations.split(one);
    if (one.term.is(Op::Size) && one.term[0].has(Kind::Set) && counted.size() < kMostParts)
      addNew(counted, one.term[0]);
  }
  equations.partition(counted);
  // Dafny unfolds what it is asked about further than what it is told.
  for (const Occurrence& one : own) {
    const Expr value = !one.inGoal || one.depth > 0 ? computed(one.term) : one.term;
    if (one.term.is(Op::Call) && value->size < kLargestStep / 4 &&
        !hasPart(value, [&](Expr part) { return part->callee == one.term->callee; }))
      equations.found.push_back({Hint::Kind::Assertion, simplified(equal(one.term, value)), 2,
                                 conjunctsOf(simplified(wellFormed(one.term)))});
  }
  return equations.found;
}

Steps witnessesIn(Situation& situation, const Exprs& values) {
  Exprs terms = joined(values, situation.bound);
  visit({situation.claim}, [&](Expr part) {
    if (part->size <= 4 && isOver(part, situation.claim->free)) addNew(terms, part);
    return true;
  });
  for (const Expr value : values) {
    if (value.has(Kind::Seq)) addNew(terms, sizeOf(value));
  }
  addNew(terms, situation.claim.bank().number(0));
  Steps steps;
  const Expr claim = situation.claim;
  // Two claims may have the same witnesses, which neither triggers in the other.
  const auto searchesIn = [&](std::size_t side) {
    return partsWhere({opened(claim[side])},
                      [&](Expr part) { return part.is(Op::Exists) && isOver(part, claim->free); });
  };
  for (const Expr a : claim.is(Op::Equal) ? searchesIn(0) : Exprs()) {
    for (const Expr b : searchesIn(1)) {
      if (std::ranges::equal(a->bound, b->bound, {}, &Expr::type, &Expr::type))
        steps.push_back({Hint::Kind::Assertion,
                         forall(a->bound, equal(a[0], Replacement(b->bound, a->bound)(b[0]))), 1});
    }
  }
  for (const Expr operand : claim.isAny(Op::Or, Op::Equal) ? claim->operands : Exprs{claim}) {
    const Expr part = claim.is(Op::Equal) && opened(operand).is(Op::Forall)
                          ? negation(opened(operand))
                          : opened(operand);
    const bool denies = part.is(Op::Not) && part[0].is(Op::Forall);
    const Expr some =
        denies ? exists(part[0]->bound, allOf(part.bank(), conjunctsOf(negation(part[0][0]))))
               : part;
    if (!some.is(Op::Exists)) continue;
    for (const Expr other : operand == claim ? Exprs() : claim->operands) {
      if (other != operand) append(situation.cases, Exprs{other, negation(other)});
    }
    addWitnesses(some, situation, terms, steps);
  }
  return steps;
}

Steps productsIn(const Situation& situation) {
  Steps steps;
  const auto isProduct = [](Expr part) {
    return part.is(Op::Multiply) && !part[0]->free.empty() && !part[1]->free.empty();
  };
  for (const Occurrence& one : situation.occurrences) {
    if (!one.inGoal || one.depth > 0 || !one.term.is(Op::Call) || !one.term->callee->value)
      continue;
    for (const Occurrence& branch : branchesOf(simplified(unfolded(one.term)), one.guards)) {
      if (isProduct(branch.term))
        steps.push_back({Hint::Kind::Assertion, equal(one.term, branch.term), 0, branch.guards});
    }
  }
  // It also needs to be told the cases of a remainder.
  for (const Expr half : hasPart(situation.claim, isProduct)
                             ? partsWhere(situation.given,
                                          [](Expr part) {
                                            return part.is(Op::Divide) && part.has(Kind::Int) &&
                                                   part[0].is(Op::Variable) &&
                                                   part[1].is(Op::Number) && part[1]->number == 2;
                                          })
                             : Exprs()) {
    const Expr isEven =
        equal(half.bank().make(Op::Modulo, half.type(), half->operands), zeroLike(half));
    steps.push_back({Hint::Kind::Assertion, equal(half[0], half[1] * half), 0, {isEven}});
    steps.push_back(
        {Hint::Kind::Assertion, equal(half[0], half[1] * half + 1), 0, {negation(isEven)}});
  }
  return steps;
}

Steps endsIn(const Situation& situation) {
  Steps steps;
  for (const Expr all : conjunctsOf(withPredicatesOpened(
           allOf(situation.claim.bank(), joined(situation.premises, situation.given))))) {
    if (!all.is(Op::Forall) || all->bound.size() > 1 || !all[0].is(Op::Implies) ||
        !mentionsAny(all, joined(situation.claim->free, situation.bound)))
      continue;
    for (const Expr atom : conjunctsOf(all[0][0])) {
      const std::optional<Bound> end = boundIn(atom, all->bound[0]);
      if (atom.is(Op::In) && atom[0] == all->bound[0] && atom[1].has(Kind::Seq) &&
          isOver(atom[1], all->free)) {
        const Expr first = at(atom[1], all.bank().number(0));
        steps.push_back({Hint::Kind::Assertion, isIn(first, atom[1]), 1,
                         conjunctsOf(simplified(wellFormed(first)))});
      }
      if (!end || steps.size() >= kMostWitnesses) continue;
      const Expr instance = replaced(all[0], all->bound[0], end->end + (end->upper ? -1 : 0));
      steps.push_back({Hint::Kind::Assertion, simplified(instance[1]), 2,
                       conjunctsOf(simplified(instance[0]))});
    }
  }
  return steps;
}

Steps revelationsIn(const Situation& situation) {
  Steps steps;
  for (const Occurrence& one : situation.occurrences) {
    if (one.term.is(Op::Call) && one.term->callee->isOpaque && one.term->callee->value)
      steps.push_back({Hint::Kind::Reveal, isRevealed(*one.term->callee, one.term.bank())});
  }
  return steps;
}

std::optional<Hint> placed(Hint step, Situation& situation, const std::vector<Fact>& sites) {
  Bank& bank = step.formula.bank();
  if (sites.empty() || step.formula->size > kLargestStep) return std::nullopt;
  if (step.is(Hint::Kind::Reveal)) {
    step.site = sites.front().site;
    return step;
  }
  if (!mentionsAny(step.formula, situation.bound))
    std::erase_if(step.guards, [&](Expr guard) { return mentionsAny(guard, situation.bound); });
  for (const Expr variable : situation.bound) {
    if (mentions(step.formula, variable)) step.bound.push_back(variable);
  }
  Exprs guards;
  for (const Expr guard : joined(
           mentionsAny(step.formula, situation.bound) ? situation.premises : Exprs(), step.guards))
    addNew(guards, guard);
  std::erase_if(guards, [&](Expr guard) {
    return std::ranges::any_of(situation.bound, [&](Expr variable) {
      return mentions(guard, variable) && !holds(step.bound, variable);
    });
  });
  std::erase_if(guards, [&](Expr guard) {
    return guard.isAny(Op::Less, Op::AtMost) && !mentionsAny(guard, step.bound) &&
           holds(situation.given, guard);
  });
  // After a `for` loop its counter is out of scope, and has its last value.
  Replacement finished;
  for (const Expr fact : situation.given) {
    if (fact.is(Op::AtMost) && fact[0].is(Op::Variable) &&
        holds(situation.given, atMost(fact[1], fact[0])))
      finished.values.emplace(fact[0], fact[1]);
  }
  for (const bool solving : {false, true}) {
    for (const Fact& fact : sites | std::views::reverse) {
      const auto named = [&](Expr value) {
        return expressed(solving ? finished(value) : value, *fact.site, *fact.state, step.bound,
                         solving);
      };
      Hint hint = step;
      hint.site = fact.site;
      hint.guards.clear();
      hint.descent = step.descent ? named(step.descent) : bank.truth(true);
      if (!(hint.formula = named(step.formula)) || !hint.descent) continue;
      // A guard that cannot be named is most often known there anyway.
      for (const Expr guard : guards) {
        if (const Expr own = named(guard); own && !simplified(own).isTrue())
          addNew(hint.guards, simplified(own));
      }
      if (solving) hint.formula = simplified(hint.formula);
      const Expr whole = both(allOf(bank, hint.guards), hint.formula);
      std::erase_if(hint.guards, [](Expr guard) { return !hasTriggers(guard); });
      const bool triggered = hasTriggers(hint.formula) &&
                             (hint.bound.empty() || !triggersOf(hint.fact(), true).empty());
      return !whole.is(Op::Number) && triggered && isWritable(whole) ? std::optional(hint)
                                                                     : std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace cinch::dafny
