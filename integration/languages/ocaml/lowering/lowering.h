// From typed OCaml to the core. A polymorphic definition is copied for each type at which it is
// used. One of the library that can fail is copied for each use too, and fails at that use.
//
// Some programs have no such copies: those with polymorphic recursion, fields or subtyping, and
// those with GADTs. So a value is converted wherever its type is not the one that is wanted. That
// keeps what the two types have in common, and leaves the rest to the outside.
#pragma once

#include <set>

#include "integration/formats/text/sources.h"
#include "integration/languages/ocaml/lowering/monotypes.h"
#include "integration/languages/ocaml/tree/tree.h"
#include "integration/verifier/driver/subject.h"

namespace cinch::ocaml {

/// Its members throw `InputError` if the program is too large.
class Lowering {
 public:
  using Core = verifier::Expression;
  using Operation = verifier::Operation;
  /// Functions that take values to other types. They may call one another.
  struct Conversions {
    /// For some types: what a value of it stands for.
    std::map<Type, std::function<Core(const Core&)>> makers;
    verifier::Group* group = nullptr;
    std::map<std::pair<Type, Type>, verifier::Function*> functions;
  };

  /// `sources` is only for the positions that some exceptions carry.
  Lowering(verifier::Program& program, const Declaration& exceptions, const Sources& sources,
           const verifier::ReadOptions& options);

  // What follows the definitions comes first, for it says which copies of them are needed.
  /// Null stands for the expression's own type.
  Core lower(const Expr& expression, Type wanted = nullptr);
  /// As a client gets it: no run breaks its precondition. If `served`, the code raises to it.
  Core exported(const Expr& variable, Type type, bool served);
  /// Makes the start of the program. `definitions` has no nested ones.
  void start(const Block& definitions, Core last);

  verifier::Program& program() { return program_; }
  Monotypes& types() { return types_; }
  std::size_t newVariable() { return ++variableCount_; }
  verifier::Function& newFunction(Type type, const std::string& label,
                                  verifier::Group* group = nullptr);
  Core unit() { return {Operation::Construct, types_.tuple({})}; }
  /// `rest`, once the outside has got `value`.
  Core exposing(Core value, Core rest);
  /// Any value, for lack of what `name` describes.
  Core unspecified(Type type, const std::string& name = "");
  /// Fails at a place of its own unless `test` holds.
  Core required(Core test, const Binder& property);
  Core converted(Core value, Type type, Conversions& conversions);
  /// `code`, once the functions that it needs are there.
  static Core with(const Conversions& conversions, Core code);

 private:
  static constexpr std::size_t kManyExpressions = 100000;

  /// Where the user's program names something of the library.
  struct Site {
    std::size_t offset;
    std::string name;
    std::string owner;
    /// Whether it is a `failwith` or the like, in code that a library's client has called.
    bool deliberate = false;
    /// Whether its first argument is plainly a total order; and whether that has no effect.
    bool ordered = false;
    bool pure = false;

    auto operator<=>(const Site& other) const = default;
  };
  struct Variable {
    std::size_t number;
    Type type;
    /// If it is the `as` of a pattern that allows only some: their positions.
    std::set<std::size_t> constructors;
  };
  using Variables = std::map<const Binder*, Variable>;
  struct Instance {
    Types types;
    std::optional<Site> site;
    bool served = false;
    Variables variables;
  };
  struct Uses {
    std::deque<Instance> instances;
    std::map<std::tuple<Types, std::optional<Site>, bool>, const Instance*> known;
  };
  /// The state of lowering one pattern.
  struct Matching {
    Variables variables;
    /// Whether some part may or may not match, and the variables that may then get any values.
    bool unsure = false;
    std::vector<const Binder*> loose;
  };
  using BodyMaker = std::function<Core(const Case&, Type wanted)>;

  // definitions.cpp
  const Instance& instanceOf(const Definition& definition, Types types, std::optional<Site> site);
  Core defined(const Block& definitions, Core rest, bool top);
  Core defined(const Definition& definition, const Instance& instance, Core rest, bool top);
  Core definedRecursively(const Definition& definition, const Instance& instance, Core rest,
                          bool top);
  verifier::Function& functionFor(const Case& binding, const Instance& instance,
                                  verifier::Group* group, bool top);
  Core lowerVariable(const Expr& name, Type type, const Expr* firstArgument = nullptr);
  Core copyOf(const Binder& binder, const Expr& name, Type type, const Expr* firstArgument);
  std::optional<Site> siteFor(const Expr& name, const Binder& binder, const Types& types,
                              const Expr* firstArgument);
  /// `function`, but for the arguments that break its precondition. With those it is `otherwise`.
  Core guarded(Core function, const Binder& precondition, Core otherwise);
  /// For an external, the one of its meanings that has this type.
  const Binder& meaningOf(const Binder& binder, Type type);
  void fill(verifier::Function& function, const Expr& code, Type type);
  const verifier::Place* limitAt(std::size_t offset);
  verifier::Place* placeAt(verifier::Place::Kind kind, std::size_t offset,
                           const std::string& failure);

  // expressions.cpp
  Core lowerForm(const Expr& expression, Type own, Type wanted);
  /// `types` may be too short.
  std::vector<Core> lowerAll(std::span<const Expr> expressions, const Types& types = {});
  Type typeOfName(const Expr& name);
  Core lowerApplication(const Expr& application);
  Core lowerChoice(const Expr& choice, Type wanted);
  Core lowerAssertion(const Expr& assertion, Type wanted);
  Core lowerMatch(const Expr& match, Type wanted);
  Core lowerLoop(const Expr& loop);
  /// Its parts go from left to right, if it is written as a tuple.
  Core lowerSubject(const Expr& subject);

  // data.cpp
  Core lowerConstant(const Expr& literal, Type own);
  Core lowerConstruction(const Expr& construction, Type type);
  Core lowerRecord(const Expr& record, Type type);
  Core lowerField(const Expr& access, Type own);
  Core fieldOf(Core record, std::size_t position);

  // conversions.cpp
  Core converted(Core value, Type type);
  /// Of data that has one of the `constructors`, or any if there are none.
  Core convertedByParts(const Core& value, Type type, const std::set<std::size_t>& constructors,
                        Conversions& conversions);
  Core cast(Core value, Type type);
  /// Any value, once the outside has got the `parts`.
  Core opaque(std::vector<Core> parts, Type type);

  // patterns.cpp
  /// Nothing if no value of the type can match.
  std::optional<verifier::Pattern> lower(const Pattern& pattern, Type type, Matching& matching);
  std::optional<verifier::Pattern> lowerAlternatives(const Pattern& pattern, Type type,
                                                     Matching& matching);
  /// Sets `type` if it is null, and `unsure` if some pattern is.
  std::vector<verifier::Case> lower(std::span<const Case> cases, Type subject, Type& type,
                                    bool& unsure, const BodyMaker& bodyOf = nullptr);
  /// With a last case that raises `Match_failure`, if it needs one.
  Core matched(Core subject, std::span<const Case> cases, Type type, bool isTotal,
               std::size_t offset, const BodyMaker& bodyOf = nullptr);

  // primitives.cpp
  Core primitive(const Binder& binder, const Expr& name, std::vector<Core> operands, Type type);
  /// Nothing unless `which` asks about the program itself, or leaves what it can be trusted with.
  std::optional<Core> special(std::string_view which, const Expr& name, std::vector<Core>& operands,
                              Type type);
  /// A call of the outside, whose result is an input of the run.
  Core guessed(std::vector<Core> operands, Type type);
  /// One whose result a run does not guess. With a place, its exceptions fail.
  Core unknown(std::vector<Core> operands, Type type, const std::string& name,
               const verifier::Place* place = nullptr);
  const verifier::Place* placeOfUnknown(const std::string& name, std::size_t offset);
  Core lowerRaise(Core exception, const Expr& name, Type type);
  Core compared(Operation operation, std::vector<Core> operands, const Expr& name);
  Core raised(const std::string& exception, std::vector<Core> fields, Type type,
              const verifier::Place* place);
  /// An exception that says where it was raised.
  Core raisedAt(const std::string& exception, Type type, const verifier::Place* place);
  const verifier::Place* placeOfRaise(const Core& exception, const Expr& name);

  Type typeOf(Ty* type, std::size_t offset) {
    return types_.of(type, site_ ? site_->offset : offset);
  }
  bool mayHoldFunction(Type type) {
    return types_.traitsOf(type).functions || types_.traitsOf(type).abstracts;
  }
  Core constant(verifier::Datum value);
  Core truth(bool value) { return constant({types_.plain(Kind::Bool), value ? 1 : 0}); }
  /// Of the prelude's own exception with that name.
  std::size_t exceptionNamed(std::string_view name) const;
  /// From then on, each new copy has abstract types, and no value is converted by its parts.
  bool isLarge() const { return size_ > kManyExpressions; }
  bool isUnbounded() const { return options_.integers == verifier::Integers::Unbounded; }

  verifier::Program& program_;
  const Declaration& exceptions_;
  const Sources& sources_;
  verifier::ReadOptions options_;
  Monotypes types_;
  std::map<const Definition*, Uses> uses_;
  /// For a `let rec` that is being lowered: the copies that call one another.
  std::map<const Definition*, std::deque<Instance>> recursions_;
  std::unordered_map<const Binder*, Variable> variables_;
  std::size_t variableCount_ = 0;
  std::map<std::pair<std::size_t, verifier::Place::Kind>, verifier::Place*> places_;
  std::map<std::size_t, const verifier::Place*> limits_;
  std::set<const Expr*> unordered_;
  /// Set in the library's copy for one use.
  std::optional<Site> site_;
  std::string owner_;
  /// Whether this is code that a library's client has called.
  bool served_ = false;
  std::size_t size_ = 0;
  std::size_t copies_ = 0;
};

/// Of the constructor that a node names, if the type has it with so many fields.
std::optional<std::size_t> constructorIn(Type type, const std::string& name,
                                         std::optional<std::size_t> extension, std::size_t fields);
/// Of the field, if the type is a record that has it.
std::optional<std::size_t> fieldIn(Type type, const std::string& label);

}  // namespace cinch::ocaml
