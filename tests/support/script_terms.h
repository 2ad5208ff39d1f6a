// The terms of a random script, in which each name is already resolved, and their two spellings.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace cinch::scripts {

/// `a` is the one sort parameter.
struct Type {
  std::string name;
  std::vector<Type> parts;

  bool operator==(const Type& other) const = default;
  bool isGeneric() const;
  Type at(const Type& parameter) const;
  /// Whether this becomes `other` for some value of the parameter, which it then sets.
  bool matches(const Type& other, std::optional<Type>& parameter) const;
  std::string text() const;
};

struct Function;

struct Node {
  /// In both, `$N` is an operand and `%N` one of `types`. In `plain`, `@` is the instance of
  /// `callee` at the first of `types`.
  std::string written;
  std::string plain;
  std::vector<Node> operands;
  std::vector<Type> types;
  const Function* callee = nullptr;

  std::string text() const;
};

struct Function {
  enum class Kind { Declared, Defined, Recursive, Axiomatised, Bounded };

  Kind kind;
  std::string name;
  std::string unique;
  std::vector<Type> domain;
  Type range;
  bool generic;
  /// As they are written. In the plain copy they are `p0`, `p1` and so on.
  std::vector<std::string> parameters;
  /// Of a bounded function, an integer that it is at least.
  Node body;
  /// Whether it depends on something that is only declared.
  bool open = false;

  std::string text() const;
};

/// Writes the plain copy, with each instance before its first use.
class PlainWriter {
 public:
  std::string write(const Node& node, const Type& parameter);
  std::string sortOf(const Type& type);

  std::string preamble;

 private:
  std::string instanceOf(const Function& function, const Type& parameter);

  std::set<std::string> written_;
};

}  // namespace cinch::scripts
