// Laws that relate a function at two values, or two functions: what becomes of a concatenation,
// what an update does to a measure, and whether it is monotone.
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/search/conjectures.h"

namespace cinch::dafny {
namespace {

class Algebra {
 public:
  Algebra(Expr call, std::uint64_t seed) : call_(call), bank_(call.bank()), seed_(seed) {}

  void addConcatenation(Expr whole) {
    const Expr more = bank_.variable(whole->name, whole->declared);
    const Expr second = replaced(call_, whole, more);
    Exprs ways;
    if (call_.has(Kind::Bool)) ways = {both(call_, second), anyOf(bank_, {call_, second})};
    if (call_.type()->isNumber()) ways = {call_ + second, call_ * second};
    if (call_.type()->isCollection()) ways = {call_ + second, second + call_};
    const std::size_t before = found.size();
    addFirstOf(replaced(call_, whole, whole + more), ways);
    if (found.size() == before || !call_.type()->isNumber()) return;
    const Expr i = bank_.variable("i", bank_.integer);
    const Expr x = bank_.variable("x", whole.type()->element());
    const auto of = [&](Expr element) {
      return computed(replaced(call_, whole, display(whole.type(), {element})));
    };
    addFirstOf(replaced(call_, whole, updated(whole, i, x)),
               {simplified(call_ + of(x) - of(at(whole, i)))});
  }

  void addMonotony(Expr operand) {
    const Expr larger = bank_.variable("m", operand->declared);
    add({atMost(operand, larger)}, atMost(call_, replaced(call_, operand, larger)));
  }

  /// A constructor around an operand may come out.
  void addSuccessors(Expr operand) {
    const Type type = operand.type();
    for (std::size_t i = 0; i < type->declaration->constructors.size(); ++i) {
      if (type->declaration->constructors[i].fields.size() == 1 &&
          fieldOf(operand, i, 0).type() == type)
        addFirstOf(replaced(call_, operand, construct(type, i, {operand})),
                   {construct(type, i, {call_})});
    }
  }

  /// `measured` is a set or a multiset of the call's result. It may be made of those of the
  /// operands.
  void addContents(Expr measured) {
    Exprs ways;
    for (const Expr operand : call_->operands) {
      if (operand.type() != call_.type()) continue;
      const Expr before = replaced(measured, call_, operand);
      ways.push_back(before);
      for (const Expr other : call_->operands) {
        if (other.type() == call_.type() && operand < other)
          ways.push_back(before + replaced(measured, call_, other));
        if (other.type() != measured.type()->element()) continue;
        const Expr one = display(measured.type(), {other});
        append(ways, Exprs{before + one, before - one});
      }
    }
    addFirstOf(measured, ways);
  }

  Exprs found;

 private:
  bool add(const Exprs& premises, Expr claim) {
    const Expr lemma = underFewest(premises, claim, seed_);
    if (lemma) found.push_back(lemma);
    return static_cast<bool>(lemma);
  }

  void addFirstOf(Expr term, const Exprs& values) {
    for (const Expr value : values) {
      if (add({}, equal(term, value))) return;
    }
  }

  Expr call_;
  Bank& bank_;
  std::uint64_t seed_;
};

}  // namespace

Exprs lawsOf(Expr call, const Exprs& others, std::uint64_t seed) {
  Algebra algebra(call, seed);
  for (const Expr operand : call->operands) {
    if (operand.has(Kind::Seq)) algebra.addConcatenation(operand);
    if (operand.has(Kind::Int) && call.has(Kind::Int) && call->operands.size() <= 2)
      algebra.addMonotony(operand);
    if (operand.has(Kind::Data) && operand.type() == call.type() && operand != call[0])
      algebra.addSuccessors(operand);
  }
  if (call.has(Kind::Seq)) algebra.addContents(multisetOf(call));
  for (const Expr other : others) {
    const bool collects = other.has(Kind::Set) || other.has(Kind::Multiset);
    if (collects && other->operands.size() == 1 && other[0].type() == call.type())
      algebra.addContents(with(other, {call}));
  }
  return algebra.found;
}

}  // namespace cinch::dafny
