// The sorts and functions that a script has declared. Polymorphic ones are templates, and each
// use at new sorts makes an instance.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <unordered_map>

#include "integration/formats/smtlib/sexpr.h"
#include "prover/limits/deep_stack.h"
#include "prover/smt/solver.h"

namespace cinch {

/// Valid input that has no finite set of monomorphic instances.
struct PolymorphicRecursion : std::runtime_error {
  PolymorphicRecursion()
      : std::runtime_error("polymorphic recursion is followed only a few levels deep") {}
};

/// TIP lets a polymorphic function do arithmetic, and then uses it at numeric sorts alone.
struct ArithmeticOnParameter : InputError {
  using InputError::InputError;
};

using Names = std::vector<std::string>;
using SortArguments = std::map<std::string, Sort>;

struct SortTemplate;
struct FunctionTemplate;

/// A sort as it is written, with each name resolved. It has one of the first three, or else `kind`.
struct SortPattern {
  Sort fixed = nullptr;
  std::optional<std::string> parameter;
  SortTemplate* source = nullptr;
  /// Of an array, a function or a sequence.
  SortKind kind = SortKind::Array;
  std::vector<SortPattern> parts;
};

struct SortTemplate {
  enum class Kind : std::uint8_t { Declared, Alias, Datatype, Parameter };

  Kind kind = Kind::Declared;
  std::string name;
  Names parameters;
  SortPattern alias;
  /// Of a datatype: its text, and the sorts of the fields of each constructor.
  std::span<const SExpr> constructors;
  std::vector<std::vector<SortPattern>> fields;
  std::map<std::vector<Sort>, Sort> instances;
  /// Its instances have ever larger ones in their fields.
  bool irregular = false;
};

/// What the names in a piece of text meant where it stood.
struct NameView {
  std::unordered_map<std::string, SortTemplate*> sorts;
  std::unordered_map<std::string, std::vector<FunctionTemplate*>> functions;
};

struct FunctionTemplate {
  enum class Kind : std::uint8_t { Declared, Defined, Constructor, Selector, Tester };

  Kind kind = Kind::Declared;
  std::string name;
  Names parameters;
  /// Its sorts, with an `SortKind::Parameter` for each of `parameters`.
  std::vector<Sort> domain;
  Sort range = nullptr;

  /// Of a definition.
  const SExpr* variables = nullptr;
  const SExpr* body = nullptr;
  bool recursive = false;
  /// The definition at its own sort parameters, of which each instance is a copy.
  Terms formals;
  Term meaning;
  Terms decreases;
  /// A body that does arithmetic on a parameter has no such reading. It is read for each instance,
  /// with these names.
  std::optional<NameView> names;
  /// Of an inductive predicate: its rules at its own sort parameters.
  std::optional<std::vector<InductiveRule>> rules;
  /// Of a name from `:named`.
  Term alias;
  /// Of a part of a datatype.
  SortTemplate* datatype = nullptr;
  std::size_t constructor = 0;
  std::size_t field = 0;

  std::map<std::vector<Sort>, const Symbol*> instances;
};

/// A function at particular sorts.
struct FunctionInstance {
  FunctionTemplate* source;
  std::vector<Sort> arguments;
  const Symbol* symbol;
};

class Signature {
 public:
  Signature(TermBank& bank, Solver& solver) : bank_(bank), solver_(solver) {}

  TermBank& bank() const { return bank_; }
  Solver& solver() const { return solver_; }

  /// Set once a call has passed over a tester, or a function that fits with an Int made Real.
  bool passedOverARival = false;

  /// If set, it is told each list that is read as a term, also in a pattern.
  std::function<void(const SExpr&, Term)> onTerm;

  std::size_t nestingLimit() const { return nestingLimit_; }

  SortTemplate& declareSort(const SExpr& name, SortTemplate sort);
  /// Checks datatypes that have just been declared together, and declares their functions.
  void completeDatatypes(const std::vector<SortTemplate*>& datatypes);
  /// Keeps `function`, which no name stands for until `nameFunction`.
  FunctionTemplate& addFunction(FunctionTemplate function);
  void nameFunction(const SExpr& name, FunctionTemplate& function);
  FunctionTemplate& declareFunction(const SExpr& name, FunctionTemplate function);

  Sort readSort(const SExpr& sort, const SortArguments& arguments) {
    return build(resolve(sort, arguments, nullptr), arguments);
  }
  /// `owner` is the datatype of which `sort` is a field, if it is one.
  SortPattern resolve(const SExpr& sort, const SortArguments& parameters,
                      const SortTemplate* owner);
  /// Declares the list that Z3 has built in, unless the script has a sort of that name.
  void declareZ3List();
  /// Where to keep the definition of one of Z3's operators at these sorts; at first null.
  const Symbol*& builtIn(const std::string& name, const std::vector<Sort>& domain) {
    return builtIn_[{name, domain}];
  }
  /// From `declare-sort-parameter`.
  bool isSortParameter(const std::string& name) const;
  NameView viewOf(const SExpr& text) const;
  /// Names are looked up in `view` alone, until this is called with null.
  void lookThrough(const NameView* view) { view_ = view; }
  /// Each name stands for itself, as a sort parameter.
  SortArguments rigid(const Names& parameters);
  std::span<FunctionTemplate* const> functionsNamed(const std::string& name) const;

  /// Extends `arguments` so that `pattern`, a sort of a template, becomes `sort`.
  static bool unify(Sort pattern, Sort sort, SortArguments& arguments);
  /// Null if `arguments` leaves a parameter of `pattern` open.
  Sort instantiate(Sort pattern, const SortArguments& arguments);
  const Symbol* instantiate(FunctionTemplate& function, const std::vector<Sort>& arguments);
  /// The sort of the same name as `sort`, on other arguments.
  Sort withArguments(Sort sort, const std::vector<Sort>& arguments);
  /// Null if `function` is not one of a template.
  const FunctionInstance* instanceOf(const Symbol* function) const;
  /// Every instance of a declared or defined function, the oldest first.
  const std::deque<FunctionInstance>& instances() const { return instances_; }

  /// Instances of irregular datatypes that are nested so deeply that they are left as declared
  /// sorts.
  const std::vector<Sort>& cutSorts() const { return cutSorts_; }

  void push() { scopes_.push_back(declared_.size()); }
  void pop();
  /// Ends a scope, and keeps what was declared in it.
  void merge() { scopes_.pop_back(); }

 private:
  // Those on sorts are in sorts.cpp.
  SortTemplate* sortNamed(const std::string& name) const;
  SortPattern resolveName(const SExpr& sort, const std::string& name,
                          std::vector<SortPattern> parts, const SortTemplate* owner);
  Sort build(const SortPattern& pattern, const SortArguments& arguments);
  void addNames(const SExpr& text, NameView& view) const;
  Sort instantiate(SortTemplate& sort, const std::vector<Sort>& arguments);
  void addConstructors(const SortTemplate& source, SortNode* datatype);
  void declareParts(SortTemplate& datatype);

  TermBank& bank_;
  Solver& solver_;
  std::size_t nestingLimit_ = cinch::nestingLimit();
  std::deque<SortTemplate> sortTemplates_;
  std::deque<FunctionTemplate> functionTemplates_;
  std::unordered_map<std::string, SortTemplate*> sorts_;
  std::unordered_map<std::string, std::vector<FunctionTemplate*>> functions_;
  std::map<Sort, SortTemplate*> sources_;
  std::deque<FunctionInstance> instances_;
  SymbolMap<std::size_t> positions_;
  std::map<std::pair<std::string, std::vector<Sort>>, const Symbol*> builtIn_;
  const NameView* view_ = nullptr;
  std::vector<Sort> cutSorts_;
  /// Datatypes that still wait for others of their group.
  std::vector<SortNode*> unsealed_;
  /// Each name in order of declaration, and whether it is a sort's.
  std::vector<std::pair<std::string, bool>> declared_;
  std::vector<std::size_t> scopes_;
};

/// Whether the arguments of `sort` nest more than `depth` deep. A sort with none has depth 1.
bool deeperThan(Sort sort, std::size_t depth);

SortArguments bindSorts(const Names& parameters, const std::vector<Sort>& arguments);

}  // namespace cinch
