// Which parts of the heap a function reads. It gets those as arguments, and not the heap: so a
// function on an array becomes one on a map from positions, and other fields cannot matter to it.
#pragma once

#include "integration/server/dafny/program.h"

namespace cinch::clients::dafny {

struct HeapPart {
  /// Positions among the parameters of the function. With no object, it is the field of them all.
  std::size_t heap;
  std::string field;
  std::optional<std::size_t> object;

  auto operator<=>(const HeapPart& other) const = default;
};

class Footprints {
 public:
  /// Of the functions that `formulas` reach.
  Footprints(const Program& program, const Forms& formulas);

  const std::set<HeapPart>& of(const std::string& function) const { return parts_.at(function); }
  /// The fields that the formulas read, themselves or through those functions.
  const std::set<std::string>& fields() const { return fields_; }
  /// The bodies of those functions, and of the lambdas on the way.
  const Forms& bodies() const { return bodies_; }

 private:
  void reach(const Form& formula);
  std::set<HeapPart> partsReadBy(const Function::Fact& function) const;

  const Program& program_;
  std::map<std::string, std::set<HeapPart>> parts_;
  std::set<std::string> fields_;
  std::set<std::string> reached_;
  Forms bodies_;
};

/// Whether it names a field that a user has declared, or the elements of arrays.
bool isField(const Form& form);

}  // namespace cinch::clients::dafny
