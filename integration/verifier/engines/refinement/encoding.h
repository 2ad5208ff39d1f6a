// A program as Horn clauses. They may fail to have a model though the program is safe, unless the
// approach is exact and the program has no arrays.
#pragma once

#include "integration/verifier/engines/refinement/denotations.h"
#include "integration/verifier/engines/refinement/summaries.h"

namespace cinch::verifier::symbolic {

class Encoding : private Executor {
 public:
  /// Throws `Overwhelmed`. The vocabulary and the program must outlive the result.
  static std::unique_ptr<Encoding> of(const Program& program, Vocabulary& vocabulary,
                                      const Approach& approach, const Effort& effort);

  const std::vector<Clause>& clauses() const { return subtyping_.clauses; }
  /// Of the functions that the clauses call.
  std::vector<Denotations::Definition> definitions() const {
    return denotations_ ? denotations_->definitions : std::vector<Denotations::Definition>();
  }
  /// For each entry point, a predicate that holds of any arguments that are numbers. So a
  /// derivation of false shows those that it takes.
  const std::map<std::size_t, z3::func_decl>& inputs() const { return inputs_; }
  /// It holds of any number, and each failure asks it of the position of its place in the program.
  const z3::func_decl& failures() const { return failures_.predicate.value(); }
  /// Whether predicates for elements would make it any different.
  bool isCoarse() const { return templates_.isCoarse(); }

  const std::deque<Summary>& summaries() const { return summaries_.all(); }
  Subtyping& subtyping() { return subtyping_; }

 private:
  Encoding(const Program& program, Vocabulary& vocabulary, const Approach& approach,
           const Effort& effort, Lessons lessons);

  void run();
  bool isProbed(const Expression& site, Type type) const;
  Outcome newProbed(const Expression& site, Type type, const z3::expr& length, Symbolic content,
                    Path path);
  Outcomes callPure(const Node& closure, const Path& path);
  Outcomes callByTemplate(const Node& function, const Path& path);

  Outcomes call(const Symbolic& function, const Path& path) override;
  std::size_t arityOf(const Node& hidden) override;
  Outcomes unfold(const Symbolic& hidden, const Path& path) override;
  Symbolic unknown(Type type, const std::string& label, Path& path) override;
  void noteCall(Path& path) override;
  void noteInput(const Symbolic& /*value*/, Path& /*path*/) override {}
  void expose(const Symbolic& value, Path& path) override;
  void bound(const z3::expr& term, const z3::expr& fact, Path& path) override;
  Stance stanceOn(const Place& limit) const override;
  bool implies(const Path& path, const z3::expr& formula) override;
  std::optional<Order> relate(const Symbolic& a, const Symbolic& b, Operation operation,
                              Path& path) override;
  Outcome allocate(const Expression& site, const Symbolics& operands, Path path) override;
  Outcomes read(const Symbolic& holder, const Symbolic& position, const Path& path) override;
  void write(const Symbolic& holder, const Symbolic& position, const Symbolic& value,
             Path& path) override;
  z3::expr characterOf(const Node& string, const z3::expr& position) override;
  void fail(const Place& place, const Path& path) override;
  Outcomes gather(Outcomes outcomes, const Path& start, std::size_t age) override;

  Approach approach_;
  Lessons lessons_;
  Templates templates_;
  Subtyping subtyping_;
  Summaries summaries_;
  std::optional<Denotations> denotations_;
  /// The one position at which arrays are followed.
  z3::expr probe_;
  std::map<std::size_t, z3::func_decl> inputs_;
  Row failures_;
  std::vector<std::pair<Exprs, z3::expr>> characters_;
  /// For `implies`.
  std::optional<z3::solver> solver_;
};

}  // namespace cinch::verifier::symbolic
