// The functions of the logic that have a definition.
#pragma once

#include <map>
#include <string>

#include "integration/verifier/engines/logic/formulas.h"

namespace cinch::verifier::conditions {

struct Definition {
  /// The function, applied to its parameters.
  z3::expr head;
  z3::expr body;
  bool recursive;

  /// The body at the arguments of `term`.
  z3::expr at(const z3::expr& term) const {
    return substituted(body, argumentsOf(head), argumentsOf(term));
  }
};

class Definitions {
 public:
  /// A function that no other shares a name with, applied to `parameters`.
  z3::expr declare(std::string name, const Exprs& parameters, const z3::sort& range) {
    // A constant of the program must not be taken for a parameter of the same name.
    if (parameters.empty()) name += "()";
    if (const std::size_t count = ++names_[name]; count > 1) name += "." + std::to_string(count);
    return call(verifier::declare(name, parameters, range), parameters);
  }

  void add(const Definition& definition) {
    definitions_.emplace(definition.head.decl().id(), definition);
  }

  /// That of the function at the top of `term`, or null.
  const Definition* find(const z3::expr& term) const {
    const auto found = term.is_app() ? definitions_.find(term.decl().id()) : definitions_.end();
    return found == definitions_.end() ? nullptr : &found->second;
  }

 private:
  std::map<std::string, std::size_t> names_;
  std::map<unsigned, Definition> definitions_;
};

}  // namespace cinch::verifier::conditions
