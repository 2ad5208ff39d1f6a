// A polymorphic definition or assertion is read once, where it stands, with its sort parameters as
// they are. Each instance is a copy of that term at other sorts, so no name is resolved again.
#pragma once

#include "integration/formats/smtlib/signature.h"

namespace cinch {

/// Throws `PolymorphicRecursion`.
class Specialiser {
 public:
  Specialiser(Signature& signature, SortArguments sorts)
      : signature_(signature), sorts_(std::move(sorts)) {}

  /// Each variable becomes a new one, the same at each call.
  Term operator()(Term term);
  Terms operator()(std::span<const Term> terms);
  Sort operator()(Sort sort);

 private:
  Term copy(Term term);
  const Symbol* functionFor(const Symbol* function);
  const Symbol* constructorFor(const Symbol* constructor);

  Signature& signature_;
  SortArguments sorts_;
  TermMap<Term> done_;
};

}  // namespace cinch
