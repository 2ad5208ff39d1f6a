// Terms and sorts as SMT-LIB text.
#pragma once

#include <set>
#include <string>

#include "rewrite/term.h"

namespace cinch {

/// `name`, between bars if SMT-LIB needs them.
std::string quoted(const std::string& name);

/// Prints terms that belong together: distinct variables get distinct names, and keep them.
class Printer {
 public:
  struct Options {
    /// Show a sort parameter as `Int`, and its elements as numerals.
    bool parametersAsInt = false;
    /// Leave out the `as` that fixes the sort of a term such as `nil`.
    bool brief = false;
    /// Write each operator as it is, and not in the form that reads best.
    bool exact = false;
  };

  Printer() = default;
  explicit Printer(Options options) : options_(options) {}

  /// Gives the variables of `term` first choice of names.
  void reserve(Term term);
  /// Not between bars.
  std::string nameOf(Term variable);
  /// Lets other variables have the names of these, which have gone out of scope.
  void release(const Terms& variables);
  /// `((x Int) ...)`
  std::string declarations(const Terms& variables);
  std::string operator()(Term term);
  std::string operator()(Sort sort) const;
  /// `formula` under a `forall` for its variables, and a `par` for its sort parameters.
  std::string closed(Term formula);

 private:
  std::string head(Term term) const;
  std::string list(const std::string& head, std::span<const Term> arguments);
  std::string shared(Term term);
  std::string text(Term term);
  std::string negated(Term atom);
  std::string implication(Term disjunction);
  std::string comparison(const std::string& relation, Term left, Term right);
  std::string addition(Term sum);
  std::string binder(const std::string& keyword, Term term, bool negate);

  Options options_;
  TermMap<std::string> names_;
  TermMap<std::string> abbreviations_;
  std::set<std::string> taken_;
};

/// The term whose negative `summand` is, if it has a minus sign. Otherwise null.
Term subtracted(Term summand);
/// The rewriter keeps `x <= y` as `x - y <= 0`. This moves terms across to spare the minus signs.
std::pair<Term, Term> balanced(Term left, Term right);

/// For messages about a single term or sort.
std::string show(Term term);
std::string show(Sort sort);

}  // namespace cinch
