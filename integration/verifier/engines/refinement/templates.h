// Refinement types whose refinements are unknown predicates (Jhala, Majumdar and Rybalchenko).
//
// A value is seen through its *measures*: a number is its own, an array has its length, and a
// variant its constructor and its size. A predicate relates the measures of some values to a
// *context*, which is the terms that are in scope. What lies inside a value has predicates of its
// own, with those measures added to their context.
#pragma once

#include "integration/verifier/engines/refinement/datatypes.h"
#include "integration/verifier/engines/symbolic/executor.h"

namespace cinch::verifier::symbolic {

/// Values side by side.
struct Row {
  /// Of the context, and then of the measures. With none, anything goes.
  std::optional<z3::func_decl> predicate;
  std::vector<const Template*> parts;
  std::vector<std::string> labels;
  Fact::Role role = Fact::Role::Call;
  /// In an array or in recursive data: which parts are elements.
  std::vector<bool> elements;
};

struct Template {
  /// The rows of a function. The last two have the measures of the arguments in their context.
  static constexpr std::size_t kArguments = 0;
  static constexpr std::size_t kResult = 1;
  static constexpr std::size_t kRaise = 2;

  Type type = nullptr;
  /// How many terms it takes from the start of the context that it is given.
  std::size_t context = 0;
  /// One for each constructor, with no predicate for a product; or one for the content, which in an
  /// array comes after its position. Recursive data has the same rows at each depth.
  std::vector<Row> rows;

  /// Whether it is that of any function, which the outside may have made or may get.
  bool isOutside() const { return !rows[kResult].predicate; }
};

/// Whether a field of `constructor` is of the type itself. The size of data counts those nodes.
bool isInner(Type type, std::size_t constructor);
bool hasSize(Type type);
/// A list has none, for its size tells.
bool hasTag(Type type);

class Templates {
 public:
  Templates(Executor& executor, const Program& program, Vocabulary& vocabulary,
            const Approach& approach, const Lessons& lessons)
      : datatypes(vocabulary, lessons),
        executor_(executor),
        program_(program),
        vocabulary_(vocabulary),
        approach_(approach),
        lessons_(lessons) {}

  Sorts measuresOf(const Types& types);
  Row newRow(const std::string& name, const Sorts& context, const Types& types);
  const Template* newTemplate(const std::string& name, const Sorts& context, Type type);
  /// That of a value of which nothing is known.
  const Template* anything(Type type);
  /// The types of where an exception came from, and of the exception.
  Types typesOfRaise() const { return {program_.integer, program_.exception}; }
  bool hasHandlers() const { return program_.hasHandlers(); }
  /// Whether it has left out a predicate for elements.
  bool isCoarse() const { return coarse_; }

  Datatypes datatypes;

 private:
  using RowMaker = std::function<Row(const std::string& suffix, const Sorts& more, const Types&)>;

  Row rowOf(const std::string& name, const Sorts& context, const Types& types, bool refined);
  void addRows(Template& made, const RowMaker& rowFor);

  Executor& executor_;
  const Program& program_;
  Vocabulary& vocabulary_;
  const Approach& approach_;
  const Lessons& lessons_;
  std::deque<Template> all_;
  std::map<Type, const Template*> anything_;
  /// The recursive data whose templates are being made, from the outermost.
  std::vector<const Template*> around_;
  /// Whether that of exceptions is.
  bool inException_ = false;
  bool coarse_ = false;
};

}  // namespace cinch::verifier::symbolic
