// From typed OCaml to the core. A polymorphic definition is copied for each type at which it is
// used. One of the prelude that can fail is copied for each use too, and fails at that use.
#pragma once

#include <set>

#include "integration/languages/ocaml/lowering/monotypes.h"
#include "integration/languages/ocaml/notation.h"
#include "integration/languages/ocaml/typing/entry_points.h"
#include "integration/verifier/driver/subject.h"

namespace cinch::ocaml {

class Lowering {
 public:
  /// `source` is only for the positions that some exceptions carry.
  Lowering(verifier::Program& program, const Declaration& exceptions, const Source& source,
           const verifier::ReadOptions& options);

  // Each makes the start of the program, and throws `InputError`.
  /// The definitions, and then `last`.
  void run(const std::vector<const Definition*>& definitions, const Expr& last);
  /// The definitions, and then whatever the outside may do with them.
  Harness run(const std::vector<const Definition*>& definitions, const std::vector<Expr>& exported,
              const EntryPoints& entries);

 private:
  using Core = verifier::Expression;
  using Operation = verifier::Operation;

  /// Where the user's program names something of the prelude.
  struct Site {
    std::size_t offset;
    std::string name;
    std::string owner;
    /// Whether it is a `failwith` or the like, in code that a library's client has called.
    bool deliberate = false;
    /// Whether its first argument is plainly a total order.
    bool ordered = false;

    auto operator<=>(const Site& other) const = default;
  };
  struct Instance {
    Types types;
    std::optional<Site> site;
    bool served = false;
    std::map<const Binder*, std::size_t> variables;
  };
  struct Uses {
    std::deque<Instance> instances;
    std::map<std::tuple<Types, std::optional<Site>, bool>, const Instance*> known;
  };
  /// An entry point, at one of its types.
  struct Callee {
    const Expr* name;
    Core value;
  };
  /// A value of the top level that may hold cells or arrays.
  struct Global {
    std::string name;
    Core value;
  };

  // outside.cpp
  std::vector<Callee> calleesOf(const Expr& entry);
  /// Sets what the program says of the inputs. Returns whether one call can tell on the next.
  bool surveyState(const std::vector<const Definition*>& definitions,
                   const std::vector<Callee>& callees);
  /// Adds an entry to the program.
  Core serveOne(const Callee& callee, Harness& harness);
  /// `call`, again and again.
  Core repeated(Core call);
  Core serveAny(const std::vector<Callee>& callees, const std::vector<Global>& globals,
                Harness& harness);
  Core argumentOf(Type type, const std::vector<Global>& globals, Harness& harness);
  Core called(const Callee& callee, std::vector<Core> arguments, const Harness& harness);
  /// Asks the outside for one of `names`, and goes on with the branch that has it.
  Core chosen(const std::vector<std::string>& names, std::vector<Core> branches, Type& type);
  /// `rest`, once the outside has got `value`.
  Core exposing(Core value, Core rest);

  // definitions.cpp
  void start(const std::vector<const Definition*>& definitions, Core last);
  const Instance& instanceOf(const Definition& definition, const Types& types,
                             std::optional<Site> site);
  Core defined(const Definition& definition, Core rest, bool top);
  Core defined(const Definition& definition, const Instance& instance, Core rest, bool top);
  Core lowerVariable(const Expr& variable, const Expr* firstArgument = nullptr);
  verifier::Function& newFunction(Type type, const std::string& label,
                                  verifier::Group* group = nullptr);
  void fill(verifier::Function& function, const Expr& code);
  std::size_t variableFor(const Binder* binder);
  const verifier::Place* limitAt(std::size_t offset);
  verifier::Place* placeAt(verifier::Place::Kind kind, std::size_t offset,
                           const std::string& failure);

  // expressions.cpp
  Core lower(const Expr& expression);
  Core lowerForm(const Expr& expression);
  std::vector<Core> lowerAll(std::span<const Expr> expressions);
  Core lowerApplication(const Expr& application);
  Core lowerMatch(const Expr& match);
  Core lowerRecord(const Expr& record);
  Core lowerLoop(const Expr& loop);
  /// Its parts go from left to right, if it is written as a tuple.
  Core lowerSubject(const Expr& subject);
  Core fieldOf(Core record, std::size_t position);

  // patterns.cpp
  verifier::Pattern lower(const Pattern& pattern, Type type);
  std::vector<verifier::Case> lower(const std::vector<Case>& cases, Type subject);
  /// With a last case that raises `Match_failure`, if it needs one.
  Core matched(Core subject, std::vector<verifier::Case> cases, std::size_t offset);

  // primitives.cpp
  Core primitive(const Expr& name, std::vector<Core> operands, Type type);
  /// Nothing unless `which` asks about the program itself, or leaves what it can be trusted with.
  std::optional<Core> special(std::string_view which, const Expr& name, std::vector<Core>& operands,
                              Type type);
  /// A call of the outside. If `opaque`, a run cannot guess what it gives.
  Core external(std::vector<Core> operands, Type type, bool opaque);
  Core cast(Core value, Type type);
  Core lowerRaise(Core exception, const Expr& name, Type type);
  Core compared(Operation operation, std::vector<Core> operands, const Expr& name);
  Core raised(const std::string& exception, std::vector<Core> fields, Type type,
              const verifier::Place* place);
  /// An exception that says where it was raised.
  Core raisedAt(const std::string& exception, Type type, const verifier::Place* place);
  const verifier::Place* placeOfRaise(const Core& exception, const Expr& name);

  Type typeOf(const Expr& expression) {
    return types_.of(expression.type, site_ ? site_->offset : expression.offset);
  }
  Core constant(verifier::Datum value);
  Core truth(bool value) { return constant({types_.plain(Kind::Bool), value ? 1 : 0}); }
  /// Of the prelude's own exception with that name.
  std::size_t exceptionNamed(std::string_view name) const;
  Core unit() { return {Operation::Construct, types_.tuple({})}; }
  bool isUnbounded() const { return options_.integers == verifier::Integers::Unbounded; }

  verifier::Program& program_;
  const Source& source_;
  verifier::ReadOptions options_;
  Monotypes types_;
  std::map<const Definition*, Uses> uses_;
  std::map<const Binder*, std::size_t> variables_;
  std::size_t variableCount_ = 0;
  std::map<std::pair<std::size_t, verifier::Place::Kind>, verifier::Place*> places_;
  std::map<std::size_t, const verifier::Place*> limits_;
  std::set<const Expr*> unordered_;
  /// Set in the prelude's copy for one use.
  std::optional<Site> site_;
  std::string owner_;
  /// Whether this is code that a library's client has called.
  bool served_ = false;
  std::size_t size_ = 0;
  std::size_t copies_ = 0;
};

}  // namespace cinch::ocaml
