// Reads terms, and checks and infers their sorts.
#pragma once

#include "integration/formats/smtlib/signature.h"
#include "rewrite/substitution.h"

namespace cinch {

/// Throws `InputError` and `PolymorphicRecursion`.
class TermReader {
 public:
  /// What a free constant stands for while a term is read; see `Script`.
  using Constants = SymbolMap<Term>;

  TermReader(Signature& signature, SortArguments sorts, Constants& constants)
      : signature_(signature),
        bank_(signature.bank()),
        sorts_(std::move(sorts)),
        constants_(constants) {}

  /// If `sort` is given, the term must have it.
  Term read(const SExpr& term, Sort sort = nullptr);
  /// Reads `((x Int) ...)` and brings the variables into scope, until `forget`.
  Terms declare(const SExpr& declarations);
  void bind(const std::string& name, Term value) { locals_[name].push_back(value); }
  void forget(const Terms& variables);

  /// The names given with `:named`, in the order in which they were read.
  const std::vector<std::pair<const SExpr*, Term>>& named() const { return named_; }

 private:
  /// How a function is written at the head of a call.
  struct Head {
    const SExpr* where;
    std::string name;
    Sort range = nullptr;
    std::optional<std::vector<Sort>> sorts;
    /// Written as `(_ is C)` or as an indexed operator, which no declaration can stand for.
    bool tester = false;
    bool indexed = false;
  };

  /// How one of the functions of a name takes the arguments of a call.
  struct Fit {
    /// Null if it needs a hint.
    Term call;
    /// How many integers it takes as reals.
    std::size_t conversions;
    const FunctionTemplate* function;
  };

  /// Null if the term needs a hint to have a sort, as a bare `nil` does.
  Term tryRead(const SExpr& term, Sort hint);
  Term readAtom(const SExpr& atom, Sort hint);
  Term readList(const SExpr& list, Sort hint);
  Term readLet(const SExpr& let, Sort hint);
  Term readBinder(const SExpr& binder, Sort hint);
  Term readAnnotated(const SExpr& annotated, Sort hint);
  Term readMatch(const SExpr& match, Sort hint);
  void readPatterns(const SExpr& patterns);
  const Symbol* bindPattern(const SExpr& pattern, Term subject, Names& bound);
  Head readHead(const SExpr& head);
  Term readCall(const Head& head, std::span<const SExpr> arguments, Sort hint);
  static Term bestOf(std::vector<Fit> fits, const Head& head, bool nullary, Sort hint);
  Term applyTemplate(FunctionTemplate& function, const Head& head, std::span<const SExpr> written,
                     Terms& arguments, Sort hint, std::string& problem);
  Term applyInstance(FunctionTemplate& function, const SortArguments& sorts,
                     std::span<const SExpr> written, Terms& arguments);
  Term asClosure(FunctionTemplate& function, Sort hint);
  Term applyValue(const SExpr& where, Term function, std::span<const SExpr> arguments);
  Term coerce(Term term, Sort sort, const SExpr& where);
  /// `term` is what `written` gave with no hint. If that is null, it is read again.
  Term atSort(Term term, Sort sort, const SExpr& written) {
    return term ? coerce(term, sort, written) : read(written, sort);
  }

  // The operators that SMT-LIB defines, in operators.cpp.
  Term readOperator(const Head& head, std::span<const SExpr> written, Terms& arguments, Sort hint);
  /// Null unless `name` is an operator on that many integers, and the arguments are integers.
  static Term integerOperator(const std::string& name, const Terms& arguments);
  bool agree(std::span<const SExpr> written, std::span<Term> arguments, Sort hint);
  Term logical(const Head& head, std::span<const SExpr> written, Terms& arguments);
  Term onArray(const Head& head, std::span<const SExpr> written, Terms& arguments);
  Term theory(const SExpr& where, const std::string& name, const Terms& arguments);

  /// In derived_operators.cpp. Null if the name is none of those.
  Term readDerivedOperator(const Head& head, const Terms& arguments);

  // Z3's own, in z3_operators.cpp. Each gives null if the name is none of its operators.
  Term readZ3Operator(const Head& head, const Terms& arguments);
  Term onSets(const std::string& name, const Terms& arguments);
  Term onSequence(const std::string& name, const Terms& arguments);
  Term readMap(const SExpr& function, const Terms& arrays);

  Signature& signature_;
  TermBank& bank_;
  SortArguments sorts_;
  Constants& constants_;
  std::unordered_map<std::string, Terms> locals_;
  std::vector<std::pair<const SExpr*, Term>> named_;
};

}  // namespace cinch
