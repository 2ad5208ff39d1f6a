// Declares datatypes to Z3.
#pragma once

#include <variant>

#include "integration/verifier/engines/logic/formulas.h"

namespace cinch::verifier {

/// One constructor of a datatype, with its tester and its selectors.
struct Alternative {
  z3::func_decl make;
  z3::func_decl test;
  std::vector<z3::func_decl> fields;

  // Each looks into a value that is written with a constructor.
  z3::expr built(const z3::expr& value) const;
  z3::expr field(std::size_t index, const z3::expr& value) const;
};

struct Datatype {
  z3::sort sort;
  std::vector<Alternative> alternatives;
};

struct DatatypeSketch {
  struct Field {
    std::string name;
    /// The position of a sort that is declared along with this, or one that exists.
    std::variant<std::size_t, z3::sort> sort;
  };

  std::string name;
  std::vector<std::pair<std::string, std::vector<Field>>> constructors;
};

Datatype datatypeOf(const z3::sort& sort);

/// They may hold one another. Throws `z3::exception` if one has no finite value.
std::vector<Datatype> declareDatatypes(z3::context& context,
                                       const std::vector<DatatypeSketch>& sketches);

}  // namespace cinch::verifier
