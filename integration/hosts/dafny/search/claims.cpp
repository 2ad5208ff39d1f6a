// What a loop cannot keep often needs an induction of its own.
//   `t == Sum(s[..i])` and the goal `t + s[i] == Sum(s[..i + 1])`
//   give the claim `Sum(s[..i + 1]) == Sum(s[..i]) + s[i]`
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/search/library.h"
#include "integration/hosts/dafny/search/situation.h"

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
    for (const auto& [atom, factor] : gap ? Linear(gap).terms : decltype(Linear::terms)()) solutions.emplace_back(atom, Linear(gap).solvedFor(atom, zeroLike(gap)));
    if (!gap) solutions = {{premises[i][0], premises[i][1]}, {premises[i][1], premises[i][0]}};
    std::ranges::stable_partition(solutions, [](const auto& solution) { return !solution.first.is(Op::Variable); });
    for (const auto& [atom, value] : solutions) {
      const Expr shorter = value ? simplified(replaced(implies(rest, lemma[1]), atom, value)) : lemma;
      if (shorter->free.size() < lemma->free.size() && !atom.is(Op::Number) && replaced(lemma[1], atom, value) != lemma[1]) return withoutEquations(shorter);
    }
  }
  return lemma;
}

Exprs claimsOf(const Stuck& stuck, std::uint64_t seed) {
  Bank& bank = stuck.goal.bank();
  const Situation opened({}, stuck.goal, seed);
  Exprs facts;
  for (const Expr fact : joined(stuck.facts, opened.premises)) {
    for (const Expr part : conjunctsOf(withPredicatesOpened(fact))) addNew(facts, simplified(part));
  }
  const std::function<Expr(Expr)> bare = [&](Expr part) {
    const bool wraps = part.is(Op::Call) && part->callee->value && !part->callee->isRecursive && !part->callee->isOpaque && needsInduction(part->callee->value);
    return wraps ? transformed(unfolded(part), bare) : part;
  };
  for (Expr& fact : facts) fact = simplified(transformed(fact, bare));
  Expr claim = simplified(transformed(opened.claim, bare));
  for (const Expr fact : facts) {
    if (const Expr other = rewritten(claim, fact); other && !other.is(Op::Number)) claim = other;
  }
  if (!needsInduction(claim)) return {};
  const Replacement plain = forArrays(claim);
  claim = plain(claim);
  if (std::ranges::any_of(claim->free, [&](Expr variable) {
        return variable.has(Kind::Heap) && variable != bank.heap;
      }))
    return {};
  Exprs premises = plain(facts);
  std::erase_if(premises, [&](Expr premise) {
    return premise->free.empty() || !isOver(premise, claim->free) ||
           hasPart(premise, [](Expr part) {
             return part.isAny(Op::Same, Op::Later, Op::Allocated, Op::Unknown);
           });
  });
  std::ranges::stable_sort(premises, {}, [](Expr premise) { return premise->size; });
  premises.resize(std::min(premises.size(), kMostPremises));
  const auto passes = [&](const Exprs& given, Expr formula) {
    return Situation(joined(given, conjunctsOf(simplified(wellFormed(formula)))), formula, seed)
        .holds(formula, {})
        .value_or(false);
  };
  const Expr whole = implies(premises, claim);
  if (passes({}, claim)) premises.clear();
  if (!premises.empty() && !passes(premises, claim)) return {whole};
  for (std::size_t i = premises.size(); i-- > 0;) {
    Exprs fewer = premises;
    eraseAt(fewer, i);
    if (passes(fewer, claim)) premises = fewer;
  }
  // A sequence that some function has made may as well be any.
  for (const Expr made : partsWhere({claim}, [&](Expr part) {
         return part.has(Kind::Seq) && part.isAny(Op::Call, Op::Create, Op::Index, Op::Field) &&
                isOver(part, claim->free);
       })) {
    const Replacement any({made}, {bank.variable("s", made.type())});
    Exprs general = any(premises);
    std::erase_if(general, [&](Expr premise) { return !isOver(premise, any(claim)->free); });
    if (!needsInduction(any(claim)) || !passes(general, any(claim))) continue;
    claim = any(claim);
    premises = general;
  }
  return {implies(premises, claim)};
}

}  // namespace cinch::dafny
