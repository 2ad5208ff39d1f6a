// A claim as an SMT-LIB script, and the way back from each of its names.
#pragma once

#include "integration/hosts/dafny/program/meaning.h"

namespace cinch::dafny {

/// The prover has no counterpart of something, or Dafny has none.
struct Untranslatable {};

/// With each sequence reversed. A recursion from the back then becomes one from the front, which
/// suits a list. Doing it twice changes nothing.
Expr mirrored(Expr expr);

class ScriptWriter {
 public:
  /// Throws `Untranslatable`.
  explicit ScriptWriter(Expr claim);

  std::string text;
  /// Whether the script has the claim and its functions mirrored.
  bool isMirrored = false;
  std::map<std::string, Type> types;
  /// For each function of the script, an expression that applies it to variables, and those.
  std::map<std::string, std::pair<Expr, Exprs>> meanings;

 private:
  std::string sortOf(Type type);
  void declareList(Type type, const std::string& name);
  void declareDatatype(Type type, const std::string& name);
  std::string functionFor(Expr call);
  std::string applierFor(Expr application);
  std::string write(Expr expr);
  std::string onSequences(Expr expr);
  std::string apply(const std::string& head, const Exprs& operands);
  std::string binders(const Exprs& variables);

  std::string sorts_;
  std::string datatypeNames_;
  std::string datatypes_;
  std::string library_;
  std::string constants_;
  std::string signatures_;
  std::string bodies_;
  std::map<std::pair<const Callable*, Types>, std::string> functions_;
};

}  // namespace cinch::dafny
