// From typed OCaml to the core. A polymorphic definition is copied for each type at which it is
// used. One of the prelude that can fail is copied for each use too, and fails at that use.
#pragma once

#include <set>

#include "integration/languages/ocaml/lowering/monotypes.h"
#include "integration/verifier/checking/warnings.h"

namespace cinch::ocaml {

class Lowering {
 public:
  /// `source` is only for the positions that some exceptions carry.
  Lowering(lambda::Program& program, const Declaration& exceptions, const Source& source,
           std::size_t maxNesting);

  /// Makes the start of the program: the definitions, and then `last`. Returns a warning for each
  /// function that nothing uses. Throws `InputError`.
  std::vector<verifier::Warning> run(const std::vector<const Definition*>& definitions,
                                     const Expr& last);

 private:
  using Core = lambda::Expression;
  using Operation = lambda::Operation;

  /// Where the user's program names something of the prelude.
  struct Site {
    std::size_t offset;
    std::string name;
    std::string owner;

    auto operator<=>(const Site& other) const = default;
  };
  struct Instance {
    Types types;
    std::optional<Site> site;
    std::map<const Binder*, std::size_t> variables;
  };
  struct Uses {
    std::deque<Instance> instances;
    std::map<std::pair<Types, std::optional<Site>>, const Instance*> known;
  };

  // definitions.cpp
  const Instance& instanceOf(const Definition& definition, const Types& types,
                             std::optional<Site> site);
  Core defined(const Definition& definition, Core rest, bool top);
  Core defined(const Definition& definition, const Instance& instance, Core rest, bool top);
  Core lowerVariable(const Expr& variable);
  lambda::Function& newFunction(Type type, const std::string& label,
                                lambda::Group* group = nullptr);
  void fill(lambda::Function& function, const Expr& code);
  std::size_t variableFor(const Binder* binder);
  const lambda::Place* placeAt(lambda::Place::Kind kind, std::size_t offset,
                               const std::string& failure);

  // expressions.cpp
  Core lower(const Expr& expression);
  std::vector<Core> lowerAll(std::span<const Expr> expressions);
  Core lowerApplication(const Expr& application);
  Core lowerMatch(const Expr& match);
  Core lowerRecord(const Expr& record);
  Core lowerLoop(const Expr& loop);
  /// Its parts go from left to right, if it is written as a tuple.
  Core lowerSubject(const Expr& subject);
  Core fieldOf(Core record, std::size_t position);

  // patterns.cpp
  lambda::Pattern lower(const Pattern& pattern, Type type);
  std::vector<lambda::Case> lower(const std::vector<Case>& cases, Type subject);
  /// With a last case that raises `Match_failure`, if it needs one.
  Core matched(Core subject, std::vector<lambda::Case> cases, std::size_t offset);

  // primitives.cpp
  Core primitive(const Expr& name, std::vector<Core> operands, Type type);
  Core compared(Operation operation, std::vector<Core> operands, const Expr& name);
  Core raised(const std::string& exception, std::vector<Core> fields, Type type,
              const lambda::Place* place);
  /// An exception that says where it was raised.
  Core raisedAt(const std::string& exception, Type type, const lambda::Place* place);
  const lambda::Place* placeOfRaise(const Core& exception, const Expr& name);

  Type typeOf(const Expr& expression) {
    return types_.of(expression.type, site_ ? site_->offset : expression.offset);
  }
  Core constant(lambda::Datum value);
  Core unit() { return {Operation::Construct, types_.tuple({})}; }
  static Core variable(std::size_t number, Type type) {
    return {Operation::Variable, type, {}, {number}};
  }
  static Core let(std::size_t number, Core value, Core body) {
    const Type type = body.type;
    return {Operation::Let, type, listOf(std::move(value), std::move(body)), {number}};
  }
  static Core closureOf(const lambda::Function& function) {
    return {.operation = Operation::Closure, .type = function.type, .function = &function};
  }

  lambda::Program& program_;
  const Source& source_;
  std::size_t maxNesting_;
  Monotypes types_;
  std::map<const Definition*, Uses> uses_;
  std::map<const Binder*, std::size_t> variables_;
  std::size_t variableCount_ = 0;
  std::map<std::pair<std::size_t, lambda::Place::Kind>, const lambda::Place*> places_;
  /// Set in the prelude's copy for one use.
  std::optional<Site> site_;
  std::string owner_;
  std::size_t size_ = 0;
  std::size_t copies_ = 0;
  std::vector<verifier::Warning> warnings_;
};

}  // namespace cinch::ocaml
