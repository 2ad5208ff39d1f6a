// The types and terms of one declaration of a task, as SMT-LIB. A function is an array, as in
// Why3's driver for Z3.
#pragma once

#include <set>

#include "integration/server/why3/markup.h"

namespace cinch::clients::why3 {

/// The name of a type or function, where it cannot be taken for one of SMT-LIB.
Form nameOf(const Form& element);

/// Each method throws `InputError`.
class TermWriter {
 public:
  /// It adds the size of each tuple that it meets to `tuples`. The functions that are `declared`
  /// here are written as variables.
  TermWriter(std::set<std::size_t>& tuples, std::set<std::string> declared)
      : tuples_(tuples), declared_(std::move(declared)) {}

  /// Of a type too.
  Form write(const Form& element);
  Forms write(std::span<const Form> elements);

  /// The free variables that it has written, with their sorts, in order.
  const Forms& freeVariables() const { return free_; }
  Forms typeVariables() const;

 private:
  Form tuple(const char* kind, std::span<const Form> parts);
  Form variable(const Form& element);
  Form function(const Form& element);
  Form number(const Form& element);
  Form application(const Form& element);
  /// The declaration of the variable of an `<abs>`, and its body.
  std::pair<Form, Form> abstraction(const Form& element);
  Form match(const Form& element);
  Form pattern(const Form& element);

  std::set<std::size_t>& tuples_;
  std::set<std::string> declared_;
  std::vector<std::string> bound_;
  Forms free_;
  std::set<std::string> typeVariables_;
};

}  // namespace cinch::clients::why3
