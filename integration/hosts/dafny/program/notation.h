// Types and expressions as Dafny's text.
#pragma once

#include <set>

#include "integration/hosts/dafny/program/build.h"

namespace cinch::dafny {

/// Writes for one place of a program, with the names that can be seen from there.
class Notation {
 public:
  /// A bound variable takes none of the names in `scope`.
  Notation(const Program& program, Name place, const Exprs& scope);

  std::string operator()(Expr expr) { return write(expr, kLoosest); }
  std::string operator()(Type type) const;
  std::string operator()(const Exprs& exprs);
  /// `x: int, s: seq<T>`. If `briefly`, an `int` goes without saying. They are then in scope.
  std::string declare(const Exprs& variables, bool briefly);

 private:
  enum Strength : std::uint8_t {
    kLoosest,
    kEquivalence,
    kImplication,
    kConnective,
    kComparison,
    kShift,
    kSum,
    kProduct,
    kBitwise,
    kConversion,
    kPrefix,
    kAtom,
  };
  struct Text {
    std::string text;
    Strength strength = kAtom;
  };

  std::string write(Expr expr, int least);
  Text textOf(Expr expr);
  Text infix(Expr expr, const std::string& sign, Strength strength, bool groupsLeft = true);
  Text conjunction(Expr expr);
  Text comparison(Expr expr, bool negated);
  Text bound(Expr expr);
  Text selection(Expr expr);
  Text built(Expr expr);
  Text called(Expr expr);
  Text field(Expr expr);
  Text number(Expr expr) const;
  std::string qualified(const Name& name) const;

  std::reference_wrapper<const Program> program_;
  Name place_;
  std::map<Expr, std::string> names_;
  std::set<std::string> taken_;
  bool inOld_ = false;
};

}  // namespace cinch::dafny
