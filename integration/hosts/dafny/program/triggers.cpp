// The rules by which Dafny 4 chooses triggers.
#include "integration/hosts/dafny/program/meaning.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostTriggers = 12;

bool canTrigger(Expr term) {
  switch (term->op) {
    case Op::In:
      return !term[1].isAny(Op::SetOf) && !(term[1].is(Op::Display) && term[1].has(Kind::Set));
    case Op::Add:
    case Op::Subtract: return term.type()->isCollection();
    case Op::Multiply: return term.has(Kind::Int) || term.type()->isCollection();
    case Op::Divide:
    case Op::Modulo: return term.has(Kind::Int);
    default:
      return term.isAny(Op::Size, Op::Index, Op::Take, Op::Drop, Op::Display, Op::Keys, Op::Values,
                        Op::Construct, Op::Is, Op::Field, Op::Call, Op::Apply, Op::Read, Op::Length,
                        Op::Requires);
  }
}

bool isFitForATrigger(Expr term, const Exprs& bound, bool asWritten) {
  if (term.isAny(Op::Variable, Op::Number) || (!asWritten && !mentionsAny(term, bound)))
    return true;
  return (canTrigger(term) || term.is(Op::MultisetOf)) &&
         std::ranges::all_of(term->operands,
                             [&](Expr part) { return isFitForATrigger(part, bound, asWritten); });
}

/// Whether `term` is `pattern` with other values for the variables, of which some is no variable.
bool setsOff(Expr term, Expr pattern, const Exprs& bound) {
  if (term == pattern || term->operands.size() != pattern->operands.size() ||
      term.type() != pattern.type() || term->op != pattern->op || term->callee != pattern->callee ||
      term->name != pattern->name)
    return false;
  bool grows = false;
  for (std::size_t i = 0; i < term->operands.size(); ++i) {
    if (holds(bound, pattern[i]) && term[i].type() == pattern[i].type()) {
      grows = grows || (!term[i].is(Op::Variable) && mentionsAny(term[i], bound));
    } else if (term[i] != pattern[i]) {
      return false;
    }
  }
  return grows;
}

bool loops(Expr pattern, Expr quantifier) {
  return hasPart(quantifier[0],
                 [&](Expr term) { return setsOff(term, pattern, quantifier->bound); });
}

Exprs candidatesIn(Expr quantifier, bool asWritten) {
  const Exprs& bound = quantifier->bound;
  const Exprs visible = joined(quantifier->free, bound);
  Exprs found = partsWhere({quantifier[0]}, [&](Expr term) {
    return canTrigger(term) && mentionsAny(term, bound) && isOver(term, visible) &&
           isFitForATrigger(term, bound, asWritten);
  });
  // The weakest will do: `a[k]`, and not also `f(a[k])`.
  const Exprs all = found;
  std::erase_if(found, [&](Expr term) {
    return std::ranges::any_of(all, [&](Expr part) {
      const auto shared = [&](Expr variable) {
        return mentions(term, variable) == mentions(part, variable);
      };
      return part != term && std::ranges::all_of(bound, shared) &&
             hasPart(term, [&](Expr one) { return one == part; });
    });
  });
  return found;
}

/// Adds each way to cover the `open` variables too.
void complete(const Exprs& chosen, const Exprs& open, const Exprs& candidates,
              std::vector<Exprs>& triggers) {
  if (open.empty()) {
    Exprs sorted = chosen;
    std::sort(sorted.begin(), sorted.end());
    addNew(triggers, sorted);
    return;
  }
  for (const Expr term : candidates) {
    if (!mentions(term, open[0]) || triggers.size() >= kMostTriggers) continue;
    Exprs rest = open;
    std::erase_if(rest, [&](Expr variable) { return mentions(term, variable); });
    complete(joined(chosen, {term}), rest, candidates, triggers);
  }
}

std::vector<Exprs> triggersFrom(const Exprs& candidates, const Exprs& bound) {
  std::vector<Exprs> triggers;
  complete({}, bound, candidates, triggers);
  if (std::ranges::count(triggers, 1U, &Exprs::size) > 0)
    std::erase_if(triggers, [](const Exprs& terms) { return terms.size() > 1; });
  return triggers;
}

}  // namespace

std::vector<Exprs> triggersOf(Expr quantifier, bool asWritten) {
  // What a heap keeps is asked of the later one.
  if (quantifier[0].is(Op::Implies) && quantifier[0][1].is(Op::Same) &&
      quantifier[0][1][0].is(Op::Read))
    return {{quantifier[0][1][0]}};
  const Exprs candidates = candidatesIn(quantifier, asWritten);
  Exprs safe = candidates;
  std::erase_if(safe, [&](Expr term) { return loops(term, quantifier); });
  const std::vector<Exprs> triggers = triggersFrom(safe, quantifier->bound);
  return triggers.empty() ? triggersFrom(candidates, quantifier->bound) : triggers;
}

bool hasTriggers(Expr expr) {
  return !hasPart(expr, [](Expr part) {
    return part.isAny(Op::Forall, Op::Exists) && triggersOf(part, true).empty();
  });
}

Expr withoutMatchingLoops(Expr quantifier) {
  Exprs bound = quantifier->bound;
  Exprs ties;
  Replacement renaming;
  for (const Exprs& trigger : triggersOf(quantifier, false)) {
    for (const Expr term : partsWhere({quantifier[0]}, [&](Expr part) {
           return isOver(part, joined(quantifier->free, quantifier->bound)) &&
                  std::ranges::any_of(trigger, [&](Expr pattern) {
                    return setsOff(part, pattern, quantifier->bound);
                  });
         })) {
      Exprs operands = term->operands;
      for (Expr& operand : operands) {
        if (renaming.values.contains(term) || operand.is(Op::Variable) ||
            !mentionsAny(operand, quantifier->bound))
          continue;
        bound.push_back(term.bank().variable("next", operand.type()));
        ties.push_back(equal(bound.back(), operand));
        operand = bound.back();
      }
      renaming.values.emplace(term, with(term, operands));
    }
  }
  const Expr body = renaming(quantifier[0]);
  if (quantifier.is(Op::Forall)) return forall(bound, implies(ties, body));
  return exists(bound, allOf(body.bank(), joined(ties, {body})));
}

}  // namespace cinch::dafny
