// The commands that declare sorts and functions, in each of their dialects.
#pragma once

#include <set>

#include "integration/formats/smtlib/term_reader.h"
#include "rewrite/definition.h"

namespace cinch {

class Declarations {
 public:
  Declarations(TermBank& bank, Solver& solver) : signature_(bank, solver) {}

  /// Returns false if `written` is no declaration. It must outlive this object.
  bool execute(const SExpr& written);

  Signature& signature() { return signature_; }
  TermReader reader(SortArguments sorts) { return {signature_, std::move(sorts), constants_}; }
  /// Reads the bodies of the instances that have come into use. Call it after reading a term.
  void defineInstances();
  /// Makes the `:named` terms that `reader` has met available by name.
  void defineNames(const TermReader& reader);

  /// Takes `(par (a ...) X)` apart. With no `par`, the parameters are those from
  /// `declare-sort-parameter` that `expression` mentions.
  std::pair<Names, const SExpr*> splitParameters(const SExpr& expression) const;

  const Definitions& definitions() const { return definitions_; }
  /// A free constant is read as a variable, so that a goal can quantify over it. This maps each
  /// such variable to the constant.
  Substitution constants() const;
  /// From `declare-rel`.
  bool isRelation(const Symbol* function) const;
  /// From `declare-var`.
  const SortArguments& ruleVariables() const { return ruleVariables_; }
  /// The instances whose bodies cannot be stated, and why.
  const SymbolMap<std::string>& undefined() const { return undefined_; }

 private:
  /// The name, parameters and sort of a function, however they were written.
  struct Rank {
    const SExpr* name;
    Names parameters;
    /// The variables or their sorts, the result sort, and then the body if it stood with them.
    std::vector<const SExpr*> parts;
  };

  Rank readRank(std::span<const SExpr> items, const SExpr& whole) const;
  FunctionTemplate templateOf(const Rank& rank, bool defined, const SExpr& whole);
  void declareFunction(const SExpr& command);
  void declareRelation(const SExpr& command);
  void defineFunction(const SExpr& command);
  void defineFunctions(const SExpr& command);
  void definePredicates(const SExpr& command);
  void readBody(FunctionTemplate& function);
  Definition read(const FunctionInstance& instance);
  void define(const FunctionInstance& instance);
  void declareDatatypes(const SExpr& command);
  SortTemplate* declareDatatype(const SExpr& name, const SExpr& body);
  void declareSort(const SExpr& command);

  /// Those that had attributes, without them. The signature points into these.
  std::deque<SExpr> plainCommands_;
  Signature signature_;
  Definitions definitions_;
  TermReader::Constants constants_;
  std::set<const FunctionTemplate*> relations_;
  SortArguments ruleVariables_;
  bool hasSortParameters_ = false;
  SymbolMap<std::string> undefined_;
  std::size_t definedInstances_ = 0;
};

}  // namespace cinch
