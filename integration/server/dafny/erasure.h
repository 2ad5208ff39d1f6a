// Takes out of a formula what only serves Boogie's types or Z3's triggers: type guards and type
// arguments, casts, boxes, `Lit` and fuel. Dafny 2 and Dafny 4 then look alike.
//
//   (U_2_int ($Unbox intType (MapType1Select $Heap a f)))   becomes   (Heap#Read $Heap a f)
//   (Mul (tri ($LS $LZ) (LitInt 3)) n)                      becomes   (* (tri 3) n)
#pragma once

#include <unordered_map>

#include "integration/server/forms/forms.h"

namespace cinch::clients::dafny {

/// The sorts that a script declares a function with.
struct Rank {
  Forms domain;
  Form range;
};

using Ranks = std::unordered_map<std::string, Rank>;

/// The sort of each value that Boogie has no sort of its own for.
inline constexpr std::string_view kUniversalSort = "T@U";

class Eraser {
 public:
  /// Variables that are bound in what it erases get `mark` in their names. So formulas of erasers
  /// with different marks can be put into one another.
  Eraser(const Ranks& ranks, std::size_t mark) : ranks_(ranks), mark_(mark) {}

  /// The result has no `let` and no annotation. Throws `InputError`.
  Form erase(const Form& form);

 private:
  Form eraseLet(const Form& let);
  Form eraseQuantifier(const Form& quantifier);
  Form eraseConjunction(const Form& conjunction);
  Form eraseCall(const Form& call);
  Form eraseUnder(const Renaming& bound, const Form& body);

  const Ranks& ranks_;
  std::size_t mark_;
  std::size_t depth_ = 0;
  /// How many more parts it may put in for names. A `let` can double a formula at each level.
  std::size_t room_ = 2000000;
  Renaming locals_;
};

/// `formula` with `fields` in place of the variables that Dafny keeps them in for an assignment.
Form withFields(Form formula, const Renaming& fields);

// What the names of an erased formula stand for.
bool isBound(const Form& name);
bool isHeap(const Form& form);
bool isType(const Form& form);

}  // namespace cinch::clients::dafny
