// What a loop cannot keep often needs an induction of its own.
//   `t == Sum(s[..i])` and the goal `t + s[i] == Sum(s[..i + 1])`
//   give the claim `Sum(s[..i + 1]) == Sum(s[..i]) + s[i]`
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/search/conjectures.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostPremises = 12;

bool needsInduction(Expr expr) {
  return hasPart(inlined(expr), [](Expr part) {
    return (part.is(Op::Call) && part->callee->isRecursive) ||
           (part.is(Op::Size) && part[0].has(Kind::Set));
  });
}

/// `claim`, with what `fact` says of a variable in its place. Null if that does nothing.
Expr rewritten(Expr claim, Expr fact) {
  if (!fact.is(Op::Equal) || !needsInduction(fact)) return {};
  for (const std::size_t side : {0U, 1U}) {
    const Expr named = fact[side].is(Op::Size) ? fact[side][0] : fact[side];
    const bool isName = named.is(Op::Variable) && !mentions(fact[1 - side], named);
    if (isName && replaced(claim, fact[side], fact[1 - side]) != claim)
      return simplified(replaced(claim, fact[side], fact[1 - side]));
  }
  if (!fact[0].has(Kind::Int) || !claim.is(Op::Equal) || claim[0].type() != fact[0].type())
    return {};
  for (const int sign : {-1, 1}) {
    Linear gap(claim[0] - claim[1]);
    gap.add(fact[0] - fact[1], sign);
    if (gap.expr()->free.size() >= claim->free.size()) continue;
    Linear left(zeroLike(fact[0]));
    Linear right = left;
    right.constant = -gap.constant;
    for (const auto& [atom, factor] : gap.terms) (factor > 0 ? left : right).add(atom, abs(factor));
    return equal(left.expr(), right.expr());
  }
  return {};
}

/// With a variable for the contents of each array, where nothing else reads the heap.
Replacement forArrays(Expr claim) {
  Replacement plain;
  for (const Expr read : partsWhere({claim}, [](Expr part) { return part.is(Op::Read); })) {
    const Expr variable = plain.values[read] =
        claim.bank().variable(read->name.empty() ? "s" : read->name, read.type());
    if (read->name.empty()) plain.values[lengthOf(read[1])] = sizeOf(variable);
  }
  const auto isHeap = [](Expr variable) { return variable.has(Kind::Heap); };
  if (std::ranges::none_of(plain(claim)->free, isHeap)) return plain;
  Replacement current;
  if (std::ranges::count_if(claim->free, isHeap) == 1)
    current.values[*std::ranges::find_if(claim->free, isHeap)] = claim.bank().heap;
  return current;
}

/// With the body in the place of each call of a function that only starts a recursion.
Expr unwrapped(Expr expr) {
  if (!expr->bound.empty() && !expr.isAny(Op::Forall, Op::Exists)) return expr;
  Exprs operands;
  for (const Expr operand : expr->operands) operands.push_back(unwrapped(operand));
  const Expr own = with(expr, operands);
  const bool wraps = own.is(Op::Call) && own->callee->value && !own->callee->isRecursive &&
                     !own->callee->isOpaque && needsInduction(own->callee->value);
  return wraps ? unwrapped(unfolded(own)) : own;
}

/// With the ends of its range moved, if it is about the cells of a sequence.
Expr withCursors(Expr formula, const Replacement& cursors) {
  if (formula.is(Op::In) && formula[1].has(Kind::Seq) && formula[1].is(Op::Variable)) {
    const Expr k = formula.bank().variable("k", formula.bank().integer);
    return exists({k}, both(between(cursors(zeroLike(k)), k, cursors(sizeOf(formula[1]))),
                            equal(at(formula[1], k), formula[0])));
  }
  Replacement ends;
  for (const Expr atom :
       formula.isAny(Op::Forall, Op::Exists)
           ? partsWhere({formula[0]}, [](Expr part) { return part.isAny(Op::Less, Op::AtMost); })
           : Exprs()) {
    if (holds(formula->bound, atom[0]) || holds(formula->bound, atom[1]))
      ends.values[atom] = with(atom, cursors(atom->operands));
  }
  return ends.values.empty() ? formula : with(formula, {ends(formula[0])});
}

/// A claim about the start of a recursion, such as `f(s, 0)`, made about each of its steps.
Expr fromAnyStep(Exprs premises, Expr claim, Situation& situation) {
  std::map<std::pair<std::string, Expr>, Expr> variables;
  Exprs invariants;
  const auto widened = [&](Expr call) {
    if (!call.is(Op::Call) || !call->callee->isRecursive || call->operands.empty() ||
        call[0].is(Op::Display))
      return call;
    const Expr general = dafny::call(*call->callee, call->callee->typeParameters,
                                     call->callee->parameters, call.bank());
    const std::vector<Occurrence> steps = recursionsOf(general);
    Exprs operands = call->operands;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const bool moves = std::ranges::any_of(
          steps, [&](const Occurrence& step) { return step.term[i] != general[i]; });
      const bool isFixed = operands[i]->free.empty() ||
                           (operands[i].has(Kind::Int) && !operands[i].is(Op::Variable)) ||
                           std::ranges::count(call->operands, operands[i]) > 1;
      if (!moves || !isFixed) continue;
      Expr& variable = variables[{operands[i].is(Op::Number) ? general[i]->name : "", operands[i]}];
      if (!variable) variable = call.bank().variable(general[i]->name, operands[i].type());
      operands[i] = variable;
    }
    if (operands == call->operands) return call;
    for (const Expr invariant :
         Replacement(general->operands, operands)(invariantsOf(general, situation)))
      addNew(invariants, simplified(invariant));
    return with(call, operands);
  };
  const Expr general = transformed(claim, widened);
  if (general == claim) return {};
  for (Expr& premise : premises) premise = transformed(premise, widened);
  if (const Expr lemma = underFewest(joined(premises, invariants), general, situation.seed))
    return lemma;
  // What it says of all cells may hold only of those that are left.
  Replacement cursors;
  for (const auto& [start, variable] : variables) cursors.values.emplace(start.second, variable);
  const Expr narrower = transformed(general, [&](Expr part) { return withCursors(part, cursors); });
  return narrower == general ? Expr()
                             : underFewest(joined(premises, invariants), narrower, situation.seed);
}

}  // namespace

Expr withoutEquations(Expr lemma) {
  if (!lemma.is(Op::Implies)) return lemma;
  const Exprs premises = conjunctsOf(lemma[0]);
  for (std::size_t i = 0; i < premises.size(); ++i) {
    if (!premises[i].is(Op::Equal)) continue;
    Exprs rest = premises;
    eraseAt(rest, i);
    const Expr gap = premises[i][0].has(Kind::Int) ? premises[i][0] - premises[i][1] : Expr();
    std::vector<std::pair<Expr, Expr>> solutions;
    for (const auto& [atom, factor] : gap ? Linear(gap).terms : decltype(Linear::terms)())
      solutions.emplace_back(atom, Linear(gap).solvedFor(atom, zeroLike(gap)));
    if (!gap) solutions = {{premises[i][0], premises[i][1]}, {premises[i][1], premises[i][0]}};
    std::ranges::stable_partition(
        solutions, [](const auto& solution) { return !solution.first.is(Op::Variable); });
    for (const auto& [atom, value] : solutions) {
      const Expr shorter =
          value ? simplified(replaced(implies(rest, lemma[1]), atom, value)) : lemma;
      if (shorter->free.size() < lemma->free.size() && !atom.is(Op::Number) &&
          replaced(lemma[1], atom, value) != lemma[1])
        return withoutEquations(shorter);
    }
  }
  return lemma;
}

Expr underFewest(Exprs premises, Expr claim, std::uint64_t seed) {
  const Exprs domain = conjunctsOf(simplified(wellFormed(claim)));
  const auto passes = [&](const Exprs& given) {
    return Situation(domain, implies(given, same(claim, claim)), seed)
        .holds(claim, given)
        .value_or(false);
  };
  if (passes({})) return claim;
  if (premises.empty() || !passes(premises)) return {};
  for (std::size_t i = premises.size(); i-- > 0;) {
    Exprs fewer = premises;
    eraseAt(fewer, i);
    if (!fewer.empty() && passes(fewer)) premises = fewer;
  }
  return implies(premises, claim);
}

Exprs claimsOf(const Stuck& stuck, Situation& opened) {
  Bank& bank = stuck.goal.bank();
  Exprs facts;
  for (const Expr fact : joined(stuck.facts, opened.premises)) {
    for (const Expr part : conjunctsOf(withPredicatesOpened(fact))) addNew(facts, simplified(part));
  }
  for (Expr& fact : facts) fact = simplified(unwrapped(fact));
  Expr claim = simplified(unwrapped(opened.claim));
  for (const Expr fact : facts) {
    if (const Expr other = rewritten(claim, fact); other && !other.is(Op::Number)) claim = other;
  }
  for (const Expr premise : opened.premises) {
    if (needsInduction(claim) || !needsInduction(premise)) continue;
    claim = anyOf(bank, {negation(simplified(unwrapped(premise))), claim});
    std::erase(facts, simplified(unwrapped(premise)));
  }
  // Only the branch that recurses needs a lemma.
  for (const Expr choice : partsWhere(
           {claim}, [&](Expr part) { return part.is(Op::Ite) && isOver(part, claim->free); })) {
    if (needsInduction(choice[1]) == needsInduction(choice[2])) continue;
    const bool first = needsInduction(choice[1]);
    claim = replaced(claim, choice, choice[first ? 1 : 2]);
    append(facts, conjunctsOf(first ? choice[0] : negation(choice[0])));
  }
  // Facts about neighbours may add up to one about all cells.
  const auto isChain = [](Expr fact) {
    return fact.is(Op::Forall) && fact->bound.size() == 1 && hasPart(fact, [&](Expr part) {
             return part.is(Op::Index) && part[1]->free == fact->bound && !part[1].is(Op::Variable);
           });
  };
  const bool isOfCells = !opened.bound.empty() && claim.isAny(Op::Less, Op::AtMost, Op::Equal) &&
                         claim[0].is(Op::Index) && claim[1].is(Op::Index) &&
                         claim[0][0] == claim[1][0];
  if (!needsInduction(claim) && !(isOfCells && std::ranges::any_of(facts, isChain))) return {};
  // What a function reads has changed, so its cells must tell its value.
  const auto readsAnew = [&](Expr part) {
    return part.is(Op::Call) && part->callee->readsHeap && part[0] != bank.oldHeap;
  };
  const Exprs hopes = hasPart(claim, readsAnew) ? stuck.hopes : Exprs();
  for (const Expr hope : hopes) facts.push_back(simplified(hope));
  const Replacement plain = forArrays(claim);
  claim = plain(claim);
  if (std::ranges::any_of(claim->free, [&](Expr variable) {
        return variable.has(Kind::Heap) && variable != bank.heap;
      }))
    return {};
  Exprs premises = plain(facts);
  Exprs variables = claim->free;
  for (const Expr premise : stuck.sites.size() == 1 ? premises : Exprs()) {
    if (mentionsAny(premise, claim->free)) append(variables, premise->free);
  }
  std::erase_if(premises, [&](Expr premise) {
    const bool isIdle = premise.is(Op::Implies) && holds(plain(facts), premise[1]);
    return premise->free.empty() || isIdle || !isOver(premise, variables) ||
           hasPart(premise, [](Expr part) {
             return part.isAny(Op::Same, Op::Later, Op::Allocated, Op::Unknown);
           });
  });
  std::ranges::stable_sort(premises, {}, [&](Expr premise) {
    return premise.is(Op::Forall) && !hopes.empty() ? 0 : premise->size;
  });
  premises.resize(std::min(premises.size(), kMostPremises));
  Expr lemma = underFewest(premises, claim, opened.seed);
  if (!lemma) return {implies(premises, claim)};
  if (lemma.isTrue()) return {};
  premises = lemma == claim ? Exprs() : conjunctsOf(lemma[0]);
  // What some function has made may as well be any value.
  for (const Expr made : partsWhere({claim}, [&](Expr part) {
         return (part.has(Kind::Seq) || part.has(Kind::Data)) &&
                part.isAny(Op::Call, Op::Create, Op::Index, Op::Field) && isOver(part, claim->free);
       })) {
    const Replacement any({made}, {bank.variable(made.has(Kind::Seq) ? "s" : "t", made.type())});
    Exprs general = any(premises);
    std::erase_if(general, [&](Expr premise) { return !isOver(premise, any(claim)->free); });
    const Expr wider = any(claim) != claim && needsInduction(any(claim))
                           ? underFewest(general, any(claim), opened.seed)
                           : Expr();
    if (!wider) continue;
    claim = any(claim);
    premises = general;
    lemma = wider;
  }
  const Expr underWay = fromAnyStep(premises, claim, opened);
  return underWay ? Exprs{lemma, underWay} : Exprs{lemma};
}

}  // namespace cinch::dafny
