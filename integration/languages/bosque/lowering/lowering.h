// From a typed program to the core. All functions are one group, and only those that a run may come
// to are made. The members are defined in one file for each group.
#pragma once

#include "integration/languages/bosque/lowering/representation.h"

namespace cinch::bosque {

class Lowering {
 public:
  /// Where the results of a `Choose` come from.
  struct Source {
    /// Of a `havoc`, or of a function that an entry point is given.
    Type type;
    /// Of a function: which parameter it is.
    std::size_t parameter = 0;

    bool operator==(const Source& other) const = default;
  };

  /// It has an entry for each of the program's, whose inputs are the parameters that are no
  /// functions.
  explicit Lowering(const Program& program);
  /// Its first entry evaluates the arguments, prints, and makes the call. Then come two for each
  /// havoc, which give its token and its value.
  Lowering(const Program& program, const Invocation& invocation);
  Lowering(const Lowering&) = delete;
  Lowering& operator=(const Lowering&) = delete;

  /// Null if no run comes to it.
  const verifier::Function* find(const Function* function) const;
  /// Its position in `sources`.
  std::size_t numberOf(const Source& source);

  const Program& typed;
  verifier::Program core;
  Representation representation;
  std::vector<Source> sources;

 private:
  using Core = verifier::Expression;
  using Cores = std::vector<Core>;
  using Op = verifier::Operation;

  // lowering.cpp
  Lowering(const Program& program, std::nullptr_t /*noEntries*/);
  void finish(Cores entries);
  Core entered(const Function& function, Cores arguments);
  verifier::Function& declare(const std::string& label, std::vector<verifier::Parameter> parameters,
                              verifier::Type result);
  /// `padded` gives it a last parameter that it ignores, for a closure that takes no arguments.
  verifier::Function& functionOf(const Function& function, bool padded = false);
  Core givenFunction(Type type, std::size_t parameter);
  static Core call(const verifier::Function& function, Cores arguments);
  Core lower(const Expression& expression);
  Core constant(const Value& value);
  Core truth(bool value);
  Core none();
  verifier::Type typeOf(Type type) { return representation.typeOf(type); }
  Core fresh(Type type) { return verifier::variableOf(++variables_, typeOf(type)); }

  // unions.cpp
  /// For the values of `type` that are of `member`, and match `inner` without their tag.
  verifier::Pattern patternFor(Type type, Type member, verifier::Pattern inner) const;
  verifier::Pattern patternOf(Type member, std::vector<verifier::Pattern> fields = {}) const;
  Core injected(Core value, Type member, Type type);
  Core converted(Core value, Type from, Type to);
  Core convertedMember(Core value, Type from, Type to);
  Core isType(Core value, Type type, Type tested);
  Core field(Core owner, Type type, const std::string& label, Type result);
  Core never(Core value, Type type);

  verifier::Group& group_;
  /// Slots take the numbers below.
  std::size_t variables_ = std::size_t{1} << 32;
  std::map<const Function*, verifier::Function*> functions_;
  std::deque<const Function*> unmade_;
  std::map<std::size_t, const verifier::Function*> given_;
  std::map<std::pair<Type, Type>, const verifier::Function*> conversions_;
};

}  // namespace cinch::bosque
