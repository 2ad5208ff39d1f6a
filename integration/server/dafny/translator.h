// From erased formulas to SMT-LIB with sorts, datatypes and recursive definitions.
//
// Each term keeps the value that it has in Dafny, wherever Dafny gives it one. A formula that has
// no reading becomes `true` where it is assumed and `false` where it is claimed, so what is proved
// here holds there.
#pragma once

#include "integration/server/dafny/footprints.h"
#include "integration/server/dafny/idioms.h"
#include "integration/server/dafny/positions.h"
#include "integration/server/dafny/sorts.h"

namespace cinch::clients::dafny {

/// What earlier readings of a condition have shown.
struct Lessons {
  /// Functions and predicates of types whose bodies have no reading.
  std::set<std::string> unreadable;
  /// Functions that need their preconditions in order to terminate.
  std::set<std::string> guarded;
  /// Whether something hangs on an abstract type having values, which in Dafny it need not.
  bool emptinessMatters = false;
  /// Whether to read quantifiers over positions as recursions, and whether there is one to read so.
  bool traverses = false;
  bool mayTraverse = false;
};

/// The reading has learnt a lesson, and must start again.
struct Restart : std::exception {};

enum class Polarity : std::uint8_t { Assumed, Claimed, Both };

class Translator {
 public:
  /// `formulas` are all that it will be given.
  Translator(const Program& program, const Forms& prelude, const Forms& formulas, Lessons& lessons);

  /// Of a premise or a claim of the condition. It may throw `Restart`.
  Form read(const Form& formula, Polarity polarity);
  /// The commands that `goals` need, and then a `prove` for each.
  std::string scriptFor(const Forms& goals);

 private:
  struct Typed {
    Form term;
    Form sort;
  };
  using Scope = std::map<std::string, Typed>;
  /// It is in the scope of the body of a function that takes a heap.
  static constexpr const char* kHeapParameter = "a heap";

  /// A function at particular types, or a constant.
  struct Instance {
    /// With their sorts.
    Forms parameters;
    Form range;
    std::optional<Form> body;
  };

  // Formulas, in translator.cpp.
  Form formula(const Form& form, Polarity polarity, const Scope& scope);
  Form connective(const Form& form, Polarity polarity, const Scope& scope);
  Form quantifier(const Form& form, Polarity polarity, const Scope& scope);
  Forms bind(std::span<const Form> variables, Scope& scope);
  Form permission(const Form& canCall, Polarity polarity, const Scope& scope);

  // Terms, in terms.cpp.
  Typed term(const Form& form, const Scope& scope);
  Form termOf(const Form& sort, const Form& form, const Scope& scope);
  Typed applied(const Form& head, const Operation& operation, std::span<const Form> arguments,
                const Scope& scope);
  std::optional<Operation> theoryOperation(const Form& call);
  Typed destructed(const std::vector<FieldOf>& fields, const Form& subject, const Scope& scope);
  Typed application(const Form& call, const Scope& scope);
  Typed closure(const Form& value, const Scope& scope);
  Typed fieldOfAll(const Form& heap, const Form& field, const Scope& scope);
  Typed fieldOf(const Form& heap, const Form& object, const Form& field, const Scope& scope);
  Form sortOfField(const std::string& field);

  // Functions, in functions.cpp.
  Typed callOf(const std::string& name, std::vector<Typed> values);
  Typed defined(const Form& call, const Function::Fact& body, const Scope& scope);
  Typed declared(const Form& call, const Scope& scope);
  void define(const std::string& name, const Form& call, const Function::Fact& body);
  Form recursionFor(const Traversal& traversal, const Scope& scope);
  void assumePromises(const Form& call);
  static std::string nameOfInstance(const std::string& function, std::span<const Form> arguments);
  void readBody(const std::string& name, const std::function<Form()>& read);

  // That a value is of a type, in membership.cpp.
  /// How much of a type a sort leaves unsaid: nothing, what a predicate can say, or more.
  enum class Constraint : std::uint8_t { None, Exact, Beyond };
  Constraint constraintOf(const Form& type) const;
  Form membership(const Form& value, const Form& type, Polarity polarity, const Scope& scope);
  Form predicateOf(const Form& type, Polarity polarity);
  std::set<std::string> typesWithin(const Form& type) const;
  static bool isAbstract(const std::string& type);
  bool mayHoldObjects(const Form& type) const;

  const Program& program_;
  Lessons& lessons_;
  Sorts sorts_;
  Footprints footprints_;
  Head head_;
  std::map<std::string, Instance> instances_;
  std::map<std::string, Form> fieldSorts_;
  Forms assumptions_;
  /// The variables that are known to be functions which read no heap.
  std::set<std::string> heapless_;
  /// The one heap on which other functions may be applied.
  std::optional<std::string> heapOfApplications_;
  /// Set while the guard of a generic axiom is read. That holds of a whole sort as of any type.
  bool generic_ = false;
};

}  // namespace cinch::clients::dafny
