// Pure functions as terms. No path is split: a choice is an `ite`, and a match is tests and
// selectors. A recursion becomes a definition, one for each part of its result and one for whether
// it raises. A run that returns agrees with every solution of those equations.
#pragma once

#include "integration/verifier/engines/refinement/datatypes.h"
#include "integration/verifier/engines/refinement/purity.h"
#include "integration/verifier/engines/symbolic/executor.h"

namespace cinch::verifier::symbolic {

struct Denotation {
  z3::expr raises;
  /// Side by side. Nothing if it always raises.
  std::optional<Exprs> value;
};

class Denotations {
 public:
  struct Definition {
    z3::expr head;
    z3::expr body;
  };

  /// With `inlines`, only a function that closes a cycle gets a definition.
  Denotations(const Program& program, Executor& executor, Vocabulary& vocabulary,
              Datatypes& datatypes, bool inlines)
      : purity(program),
        executor_(executor),
        vocabulary_(vocabulary),
        datatypes_(datatypes),
        inlines_(inlines) {}

  Denotation ofCall(const Function& function, const Exprs& arguments);

  Purity purity;
  std::vector<Definition> definitions;

 private:
  struct Frame {
    const Group& group;
    std::vector<Exprs> slots;
  };

  Sorts sortsOf(Type type);
  /// The parts of `terms` that belong to each of `types`.
  std::vector<Exprs> split(const Exprs& terms, const Types& types);
  Denotation ofBody(const Function& function, const Exprs& arguments);
  const std::vector<z3::func_decl>& define(const Function& function);
  Denotation evaluate(const Expression& expression, Frame& frame);
  Denotation operate(const Expression& expression, const std::vector<Exprs>& operands,
                     Frame& frame);
  Denotation select(const std::vector<Case>& cases, std::size_t first, Type type,
                    const Exprs& subject, Frame& frame);
  Denotation handle(const Expression& expression, Frame& frame);
  /// Binds its variables, and returns where it matches.
  z3::expr match(const Pattern& pattern, Type type, const Exprs& subject, Frame& frame);
  Denotation returning(Exprs value) const { return {vocabulary_.truth(false), std::move(value)}; }
  Denotation raising() const { return {vocabulary_.truth(true)}; }

  Executor& executor_;
  Vocabulary& vocabulary_;
  Datatypes& datatypes_;
  bool inlines_;
  /// Those for the result, and then any for whether it raises.
  std::map<const Function*, std::vector<z3::func_decl>> symbols_;
};

}  // namespace cinch::verifier::symbolic
