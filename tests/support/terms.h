// Terms over a fixed set of variables, for tests of code that needs no goal.
#pragma once

#include <gmock/gmock.h>

#include "rewrite/formula.h"
#include "rewrite/print.h"
#include "tests/support/theory.h"

namespace cinch {

/// The prelude, and the variables `xs`, `ys`, `zs`, `m`, `n`, `i`, `j`, `k`, `p`, `q` and `a`.
class OverVariables : public testing::Test {
 protected:
  explicit OverVariables(const std::string& definitions = "")
      : theory(withPrelude(definitions + R"((prove (forall ((xs List) (ys List) (zs List) (m Nat)
          (n Nat) (i Int) (j Int) (k Int) (p Bool) (q Bool) (a (Array Int Int))) true)))")) {}

  Term read(const std::string& text) { return theory.read(text); }
  const Definition& definition(const std::string& name) {
    return *theory.script.definitions().find(theory.function(name));
  }

  Theory theory;
  TermBank& bank = theory.bank;
};

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;
using testing::UnorderedElementsAre;

inline std::vector<std::string> shown(const Terms& terms) {
  std::vector<std::string> texts;
  for (const Term term : terms) texts.push_back(show(term));
  return texts;
}

// GoogleTest looks this name up.
inline void PrintTo(Term term, std::ostream* stream) {
  *stream << (term ? show(term) : "null");
}

}  // namespace cinch
