// Builds a first-order program of the lambda core, in which all functions are one group.
#pragma once

#include "integration/verifier/ir/program.h"

namespace cinch::dminor {

using Core = verifier::Expression;
using Cores = std::vector<Core>;
using verifier::Operation;
using verifier::Type;

class Code {
 public:
  using Body = std::function<Core(const Cores& parameters)>;
  /// What it is for, and up to two things that it is about.
  using Key = std::tuple<std::string, const void*, const void*>;

  explicit Code(verifier::Program& program);

  verifier::TypeNode& newData(std::string name);
  Type listOf(Type element);

  Core number(const mpz_class& value) { return constant({integer, value}); }
  Core logical(bool value) { return constant({truth, value ? 1 : 0}); }
  Core simplest(Type type);
  static Core unknown(Type type) { return {Operation::Input, type}; }
  static Core halt(Type type) { return {Operation::Halt, type}; }
  static Core construct(Type type, std::size_t constructor, Cores fields = {});
  static Core choice(Core condition, Core positive, Core negative);
  Core both(Core a, Core b) { return choice(std::move(a), std::move(b), logical(false)); }
  Core either(Core a, Core b) { return choice(std::move(a), logical(true), std::move(b)); }
  Core equal(Core a, Core b) const {
    return operate(Operation::Equal, truth, std::move(a), std::move(b));
  }
  template <class... Operands>
  static Core operate(Operation operation, Type type, Operands... operands) {
    Core made{operation, type};
    (made.operands.push_back(std::move(operands)), ...);
    return made;
  }

  /// Evaluates `value` once, and gives `body` a variable for it.
  Core with(Core value, const std::function<Core(const Core&)>& body, const std::string& name = "");
  /// `body` of any value of `type` that meets `condition`.
  Core some(Type type, const std::function<Core(const Core&)>& condition,
            const std::function<Core(const Core&)>& body);
  /// `branch` gets a constructor and its fields.
  Core match(Core subject, const std::function<Core(std::size_t, const Cores&)>& branch);
  Core matchList(Core list, Core empty,
                 const std::function<Core(const Core& head, const Core& tail)>& longer);

  /// An error at `place`; or with none, one that `rescued` takes.
  Core error(Type type, const verifier::Place* place);
  Core rescued(Core attempt, Core otherwise);

  /// Calls the function that `key` stands for. `body` is asked only at the first call, and later
  /// on, so it must own what it uses.
  Core call(const Key& key, Cores arguments, Type result, Body body,
            const std::vector<std::string>& names = {});
  verifier::Function& functionFor(const Key& key) { return *functions_.at(key); }
  /// Makes all the bodies, and the program that runs `main` on any inputs.
  void finish(const std::vector<verifier::Parameter>& inputs, const Body& main);

  Type integer;
  Type truth;

 private:
  Core constant(verifier::Datum value);
  Core fresh(Type type) { return {Operation::Variable, type, {}, {++variables_}}; }
  Core expressionOf(const verifier::Datum& value);
  verifier::Function& declare(const std::string& label, std::vector<verifier::Parameter> parameters,
                              Type result, Body body);

  verifier::Program& program_;
  verifier::Group& group_;
  /// Where an error that is always rescued is said to be.
  verifier::Place& nowhere_;
  std::size_t variables_ = 0;
  std::map<Type, Type> lists_;
  std::map<Key, verifier::Function*> functions_;
  std::deque<std::pair<verifier::Function*, Body>> unmade_;
};

}  // namespace cinch::dminor
