#include "integration/hosts/dafny/program/meaning.h"

namespace cinch::dafny {
namespace {

/// The constraints of a datatype's fields are spelt out so deep. The model has laws for the rest.
constexpr int kDeepestConstraint = 3;
constexpr std::size_t kLargestInlined = 600;

Expr inhabits(Expr value, Type declared, int depth) {
  Bank& bank = value.bank();
  const TypeDeclaration* named = declared->declaration;
  Exprs facts;
  if (named != nullptr && named->basis != nullptr) {
    Replacement instance = typesOf(declared);
    facts.push_back(inhabits(value, instance(named->basis), depth));
    if (named->constraint)
      facts.push_back(Replacement({named->variable}, {value})(named->constraint));
    if (named->constraint && !declared->arguments.empty()) {
      instance.values[named->variable] = value;
      facts.back() = instance(named->constraint);
    }
  } else if (declared->is(Kind::Char)) {
    facts.push_back(atMost(bank.number(0, declared), value));
  } else if (declared->isCollection() && depth < kDeepestConstraint) {
    const bool ordered = declared->is(Kind::Seq);
    const Expr key = bank.standardVariable((ordered ? "i" : "x") + std::string(depth, '\''),
                                           ordered ? bank.integer : declared->element()->plain);
    Exprs each;
    for (std::size_t i = 0; i < declared->arguments.size(); ++i) {
      if (declared->arguments[i]->is(Kind::Char)) continue;
      each.push_back(
          inhabits(ordered || i == 1 ? at(value, key) : key, declared->arguments[i], depth + 1));
    }
    const Expr within = ordered ? between(bank.number(0), key, sizeOf(value)) : isIn(key, value);
    facts.push_back(forall({key}, implies(within, allOf(bank, each))));
  }
  return allOf(bank, facts);
}

/// True, if it says that a variable is not null whose type says so. Dafny warns of such a test.
Expr unlessDeclared(Expr formula) {
  const bool isKnown = formula->free.size() == 1 && formula->free[0].type()->isReference() &&
                       formula == inhabits(formula->free[0], formula->free[0]->declared, 0);
  return isKnown ? formula.bank().truth(true) : formula;
}

class WellFormedness {
 public:
  Expr operator()(Expr expr) {
    if (const auto found = done_.find(expr); found != done_.end()) return found->second;
    Bank& bank = expr.bank();
    Exprs conditions;
    Exprs guards;
    for (std::size_t i = 0; i < expr->operands.size(); ++i) {
      conditions.push_back(implies(guards, (*this)(expr[i])));
      if (expr.is(Op::Ite) && i == 1) guards = {negation(expr[0])};
      if (expr.is(Op::Or)) guards.push_back(negation(expr[i]));
      if (expr.is(Op::And) ||
          (i == 0 && (expr.isAny(Op::Implies, Op::Ite) || !expr->bound.empty())))
        guards.push_back(expr[i]);
    }
    conditions.push_back(own(expr));
    return done_[expr] = forall(expr->bound, allOf(bank, conditions));
  }

 private:
  static Expr own(Expr expr) {
    Bank& bank = expr.bank();
    switch (expr->op) {
      case Op::Divide:
      case Op::Modulo:
        if (expr[1].is(Op::Number) && expr[1]->number != 0) break;
        return negation(equal(expr[1], zeroLike(expr[1])));
      case Op::Index:
      case Op::Update:
        if (expr[0].has(Kind::Seq)) return between(zeroLike(expr[1]), expr[1], sizeOf(expr[0]));
        if (expr[0].has(Kind::Map) && expr.is(Op::Index)) return isIn(expr[1], expr[0]);
        break;
      case Op::Take:
      case Op::Drop:
        return both(atMost(zeroLike(expr[1]), expr[1]), atMost(expr[1], sizeOf(expr[0])));
      case Op::Create: return atMost(zeroLike(expr[0]), expr[0]);
      case Op::Convert: return inhabits(expr, expr->declared);
      case Op::Call: return preconditionOf(expr);
      case Op::Read:
      case Op::Length: return unlessDeclared(negation(isNull(expr->operands.back())));
      case Op::Field: return hasField(expr);
      default: break;
    }
    return bank.truth(true);
  }

  static Expr hasField(Expr selection) {
    if (!selection[0].has(Kind::Data)) return unlessDeclared(negation(isNull(selection[0])));
    Exprs owners;
    for (const auto& [constructor, position] : positionsOf(selection))
      owners.push_back(isBuiltBy(selection[0], constructor));
    if (owners.size() == selection[0].type()->declaration->constructors.size())
      return selection.bank().truth(true);
    return anyOf(selection.bank(), owners);
  }

  std::unordered_map<Expr, Expr> done_;
};

bool isInside(Expr part, Expr whole) {
  const bool descends = part.is(Op::Field) || (part.is(Op::Index) && part.has(Kind::Data));
  return descends && (part[0] == whole || isInside(part[0], whole));
}

Expr isBelow(Expr after, Expr before) {
  Bank& bank = after.bank();
  switch (before.type()->kind) {
    case Kind::Bool: return both(before, negation(after));
    case Kind::Int:
    case Kind::Char: return both(atMost(zeroLike(before), before), less(after, before));
    case Kind::Set:
    case Kind::Multiset: return less(after, before);
    case Kind::Seq: {
      Expr whole = after;
      while (whole != before && whole.isAny(Op::Take, Op::Drop)) whole = whole[0];
      return whole == before ? less(sizeOf(after), sizeOf(before)) : bank.truth(false);
    }
    default: return bank.truth(isInside(after, before));
  }
}

}  // namespace

Replacement instanceAt(Expr call) {
  const Callable& callee = *call->callee;
  Replacement instance(callee.parameters, call->operands);
  if (callee.isFunction()) instance.values[callee.results[0]] = call;
  for (std::size_t i = 0; i < call->typeArguments.size(); ++i) {
    if (callee.typeParameters[i] != call->typeArguments[i])
      instance.types[callee.typeParameters[i]] = call->typeArguments[i];
  }
  return instance;
}

Expr unfolded(Expr call) {
  return call->callee->value ? instanceAt(call)(call->callee->value) : Expr();
}

Expr inlined(Expr expr) {
  const Expr result = transformed(expr, [](Expr part) {
    return part.is(Op::Call) && part->callee->value && !part->callee->isRecursive
               ? inlined(unfolded(part))
               : part;
  });
  return result->size > kLargestInlined ? expr : result;
}

Expr opened(Expr formula) {
  if (!formula.is(Op::Call) || !formula.has(Kind::Bool)) return formula;
  const Callable& callee = *formula->callee;
  return callee.value && !callee.isRecursive && !callee.isOpaque ? opened(unfolded(formula))
                                                                 : formula;
}

Expr withStandardBinders(Expr expr, std::size_t depth) {
  if (expr->operands.empty()) return expr;
  Node node = *expr;
  for (Expr& variable : node.bound)
    variable = expr.bank().standardVariable("bound" + std::to_string(depth++), variable.type());
  const Replacement renaming(expr->bound, node.bound);
  for (Expr& operand : node.operands) operand = withStandardBinders(renaming(operand), depth);
  return expr.bank().make(std::move(node));
}

Expr withPredicatesOpened(Expr formula) {
  if (!formula.has(Kind::Bool) || formula->size > kLargestInlined) return formula;
  if (formula.is(Op::Call))
    return opened(formula) == formula ? formula : withPredicatesOpened(opened(formula));
  Exprs operands;
  for (const Expr operand : formula->operands) operands.push_back(withPredicatesOpened(operand));
  return formula.is(Op::And) ? allOf(formula.bank(), operands) : with(formula, operands);
}

Expr preconditionOf(Expr call) {
  const Replacement instance = instanceAt(call);
  Exprs conditions;
  for (const Expr parameter : call->callee->parameters) {
    if (!parameter.has(Kind::Char))
      conditions.push_back(
          unlessDeclared(inhabits(instance(parameter), instance(parameter->declared))));
  }
  return allOf(call.bank(), joined(conditions, instance(formulasOf(call->callee->preconditions))));
}

Expr postconditionOf(Expr call) {
  const Replacement instance = instanceAt(call);
  Exprs facts = instance(formulasOf(call->callee->postconditions));
  if (call->callee->isFunction())
    facts.push_back(inhabits(call, instance(call->callee->results[0]->declared)));
  return allOf(call.bank(), facts);
}

Expr inhabits(Expr value, Type declared) {
  return inhabits(value, declared, 0);
}

Expr wellFormed(Expr expr) {
  return WellFormedness()(expr);
}

Expr decreases(const Exprs& before, const Exprs& after, Bank& bank) {
  Exprs ways;
  Exprs same;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (before[i] != after[i])
      ways.push_back(allOf(bank, joined(same, {isBelow(after[i], before[i])})));
    same.push_back(equal(after[i], before[i]));
  }
  return anyOf(bank, ways);
}

Expr isInFrame(Expr reference, const Exprs& frame) {
  Exprs ways;
  for (const Expr entry : frame) {
    const bool many = entry.type()->isCollection();
    const Type type = many ? entry.type()->element() : entry.type();
    if (!type->isReference()) return reference.bank().truth(true);
    const bool general = type->is(Kind::Object) && type->declaration->isTrait;
    if (type == reference.type() || general ||
        (reference.has(Kind::Object) && reference.type()->declaration->isTrait))
      ways.push_back(many ? isIn(reference, entry) : equal(reference, entry));
  }
  return anyOf(reference.bank(), ways);
}

}  // namespace cinch::dafny
