// Calls that are not unfolded. A summary stands for a function as it is used in one way: what its
// recursion leaves unchanged is fixed, be it a number, an array or a closure, and the variables in
// that are the context of its predicates. The rest has a row on entry, and one on each way out.
// The cells that it can reach count among its arguments, and those that it writes among its
// results.
#pragma once

#include "integration/verifier/engines/refinement/subtyping.h"

namespace cinch::verifier::symbolic {

struct Summary {
  struct Cell {
    Symbolic location;
    /// Null if it is written.
    Symbolic content;
  };

  Lessons::Key key;
  /// The function, and then its arguments. Null where it varies.
  Symbolics fixed;
  std::vector<Cell> cells;
  Exprs context;
  Row entry;
  Row exit;
  Row raise;
  /// If set, the context also has what it started from, and the results depend on that alone. Its
  /// entry is then a loop invariant.
  bool loops = false;
};

class Summaries {
 public:
  Summaries(Executor& executor, Vocabulary& vocabulary, Templates& templates, Subtyping& subtyping,
            const Approach& approach, Lessons& lessons)
      : executor_(executor),
        vocabulary_(vocabulary),
        templates_(templates),
        subtyping_(subtyping),
        approach_(approach),
        lessons_(lessons) {}

  /// Of a closure with all its arguments, which may be data.
  Outcomes call(const Symbolic& function, const Path& path);
  const std::deque<Summary>& all() const { return all_; }

 private:
  bool varies(Lessons::Key key, std::size_t position, Type type) const;
  const Summary* sharedFor(Lessons::Key key, const Symbolics& slots) const;
  const Summary& summarise(Lessons::Key key, Symbolics slots, const Path& path);
  Symbolics findCells(Summary& summary, const Path& path) const;
  void makeRows(Summary& summary, const Symbolics& slots, const Symbolics& contents);
  /// What `path` says of the context alone.
  Trail<z3::expr> backgroundOf(const Summary& summary, const Path& path) const;
  void encodeBody(const Summary& summary, Path path);
  /// What the written cells hold. Nothing if one is lost, in an encoding that is void.
  std::optional<Symbolics> contentsOf(const Summary& summary, const Path& path);
  Symbolics assumeWithCells(const Summary& summary, const Row& row, const Exprs& context,
                            Path& path);
  Outcomes use(const Summary& summary, const Symbolics& slots, bool inner, const Path& path);

  Executor& executor_;
  Vocabulary& vocabulary_;
  Templates& templates_;
  Subtyping& subtyping_;
  const Approach& approach_;
  Lessons& lessons_;
  std::deque<Summary> all_;
  /// The closures of one use of a recursion have one index, and call one another's summaries.
  std::map<std::pair<std::size_t, Lessons::Key>, const Summary*> byFamily_;
  std::multimap<Lessons::Key, const Summary*> byKey_;
};

}  // namespace cinch::verifier::symbolic
