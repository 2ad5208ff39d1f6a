// Symbolic values against templates. To *assume* a row is to take fresh values of which its
// predicate holds. To *assure* it is to add clauses by which it holds of given values, and by which
// what lies inside them flows into the templates of its parts:
//
// - Data flows constructor by constructor.
// - A function is applied to whatever the template may be given, and its results flow on.
// - An array or a cell flows both ways, for either side may write to it.
#pragma once

#include "integration/verifier/engines/refinement/cones.h"
#include "integration/verifier/engines/refinement/templates.h"
#include "integration/verifier/engines/symbolic/executor.h"

namespace cinch::verifier::symbolic {

class Subtyping {
 public:
  Subtyping(Executor& executor, Vocabulary& vocabulary, Templates& templates,
            const Approach& approach, Lessons& lessons)
      : executor_(executor),
        vocabulary_(vocabulary),
        templates_(templates),
        approach_(approach),
        lessons_(lessons),
        forget_(vocabulary) {}

  Symbolics assume(const Row& row, const Exprs& context, Path& path);
  void assure(const Row& row, const Exprs& context, const Symbolics& values, const Path& path);
  /// The outside gets `value`.
  void expose(const Symbolic& value, const Path& path);
  void addQuery(const Place& place, const Path& path);

  Exprs measuresOf(const Symbolics& values, const Path& path);
  /// The reverse, in an exact encoding.
  Symbolic valueOf(Type type, const Exprs& measures, Path& path);
  /// The forms that hidden data may have, or a closure that is data.
  Outcomes unfold(const Node& hidden, const Path& path);

  std::vector<Clause> clauses;

 private:
  struct Flow {
    const Template* source;
    const Template* target;
    Exprs contexts;
  };

  Symbolic valueFor(const Template& shape, const Exprs& context, Exprs::const_iterator& measure,
                    Path& path);
  void addLabels(Type type, const std::string& label, std::vector<std::string>& labels);
  void addMeasures(const Symbolic& value, const Path& path, Exprs& measures);
  z3::expr sizeOf(const Node& data, const Path& path);
  z3::expr termOfClosure(const Node& closure, const Path& path);
  /// That hidden data has this constructor, as far as its measures tell.
  z3::expr hasConstructor(const Node& hidden, std::size_t constructor) const;
  Outcomes unfoldExactly(const Node& hidden, const Path& path);

  void addClause(const Fact& head, const Place* place, const Path& path);
  void flow(const Symbolic& value, const Template& target, Exprs context, const Path& path);
  void flowData(const Node& hidden, const Template& target, const Exprs& context, const Path& path);
  void flowFunction(const Symbolic& function, const Template& target, const Exprs& context,
                    Path path);

  Executor& executor_;
  Vocabulary& vocabulary_;
  Templates& templates_;
  const Approach& approach_;
  Lessons& lessons_;
  Forgetting forget_;
  /// Those of data that are under way.
  std::vector<Flow> flows_;
};

}  // namespace cinch::verifier::symbolic
