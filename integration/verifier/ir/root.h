// The root of a program as a tree of statements, each with what it may reach. See `slices.h`.
#pragma once

#include <boost/dynamic_bitset.hpp>

#include <map>

#include "integration/verifier/ir/program.h"

namespace cinch::verifier {

/// A set of small numbers.
class Bits {
 public:
  void add(std::size_t number) {
    if (number >= bits_.size()) bits_.resize(number + 1);
    bits_.set(number);
  }
  void add(Bits other) {
    fit(other);
    bits_ |= other.bits_;
  }
  bool has(std::size_t number) const { return number < bits_.size() && bits_[number]; }
  Bits sharedWith(Bits other) const {
    other.bits_.resize(bits_.size());
    other.bits_ &= bits_;
    return other;
  }
  bool meets(const Bits& other) const { return sharedWith(other).bits_.any(); }
  std::vector<std::size_t> numbers() const;

 private:
  void fit(Bits& other) {
    const std::size_t size = std::max(bits_.size(), other.bits_.size());
    bits_.resize(size);
    other.bits_.resize(size);
  }

  boost::dynamic_bitset<> bits_;
};

/// What evaluating some code may come to, also by calling the functions that it names.
struct Reach {
  /// By their positions in the program.
  Bits places;
  /// Of the root, by their numbers, with those that their values were made from.
  Bits variables;
  /// About how many expressions that is.
  std::size_t weight = 0;

  void add(const Reach& other);
};

struct Statement {
  enum class Form : std::uint8_t {
    Whole,   ///< It is kept or left out as one.
    Let,     ///< A part for the value, and one for the rest.
    Branch,  ///< A part for the test, and one for each branch.
    Call,    ///< A part for the arguments, and one for the body of `callee`.
  };

  const Expression* code = nullptr;
  Form form = Form::Whole;
  Reach reach;
  std::vector<Statement> parts;
  /// Of a `Let`.
  std::size_t variable = 0;
  const Function* callee = nullptr;
  /// The variables whose slots it reads itself. Of a `Call`, that of the callee.
  Bits loads;
};

struct Root {
  explicit Root(const Program& program);

  Statement start;
  /// The variables that stand for functions as they are written; and those that stand for data.
  Bits functions;
  Bits data;
  /// For each variable that may hold something mutable, the first that may share any of it.
  std::map<std::size_t, std::size_t> regions;
};

}  // namespace cinch::verifier
