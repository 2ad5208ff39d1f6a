// Expressions in Z3, as Dafny's verifier has them: quantifiers with triggers, and recursive
// functions that unfold once where they are given and twice where they are to be shown. So Z3
// proves about what Dafny will, in a hundredth of the time. Nothing here is trusted.
#pragma once

#include <z3++.h>

#include <set>

#include "integration/hosts/dafny/running/evaluator.h"

namespace cinch::dafny {

class Encoding {
 public:
  /// The postcondition of `member`, if it is a function, is known only of its other calls.
  Encoding(z3::context& context, const Callable& member) : context_(context), member_(member) {}

  z3::expr given(Expr formula) { return encode(formula, fuel(1)); }
  z3::expr claimed(Expr formula) { return encode(formula, fuel(2)); }

  /// The laws of all that has been encoded so far. It only grows.
  const std::vector<z3::expr>& laws() const { return laws_; }

 private:
  using Terms = std::vector<z3::expr>;

  z3::expr fuel(int amount);
  z3::expr encode(Expr expr, const z3::expr& fuel);
  Expr withTriggersMended(Expr quantifier);
  z3::expr translate(Expr expr, const z3::expr& fuel);
  z3::expr quantifier(bool universal, const Exprs& bound, const std::vector<Terms>& triggers,
                      const z3::expr& body, const Terms& more = {});
  z3::expr onNumbers(Expr expr, const Terms& operands);
  z3::expr onCollections(Expr expr, const Terms& operands);
  z3::expr conversion(Expr expr, const z3::expr& value);
  z3::expr apply(const std::string& name, const Terms& operands, const z3::sort& range);
  z3::expr primitive(const char* name, Type collection, const Terms& operands,
                     const z3::sort& range);
  z3::sort sortOf(Type type);
  std::string symbolOf(Expr expr) const;

  // laws.cpp
  static std::string numberOf(Type type);
  void addSection(const std::string& title, Type type, Type other = nullptr);
  void addLaw(const Exprs& bound, const std::vector<Exprs>& triggers, Expr body);
  void addLawsOf(Expr expr);
  void addLawsOfDatatype(Type type);
  void addLawsOfFunction(Expr call);
  void addFrameLaw(Expr call);
  void addLawsOfHeap(Expr read);
  void addLawsOfBinder(Expr binder, Expr named);
  z3::expr lifted(Expr binder, const z3::expr& fuel);

  z3::context& context_;
  const Callable& member_;
  Terms laws_;
  std::map<std::pair<Expr, unsigned>, z3::expr> encoded_;
  std::map<Type, z3::sort> sorts_;
  std::set<std::string> explained_;
  z3::func_decl_vector primitives_{context_};
  Evaluator evaluator_;
};

}  // namespace cinch::dafny
