// Random expressions from a table of forms. A type is a letter. In a form,
//   @x is an expression of type x, and @= one of the form's own;
//   $x or $= names a new variable, and $1 is the first again;
//   # brings the new variables into scope, and \ takes them all out.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "prover/testing/generator.h"

namespace cinch {

struct Forms {
  /// The forms of a type that come before the empty one are leaves.
  std::map<char, std::vector<std::string>> byType;
  std::vector<std::string> ofAnyType;
};

/// The odds against each mistake. With zero it never happens.
struct Slips {
  int wrongType = 0;
  int noParentheses = 0;
};

class FormMaker {
 public:
  using Variables = std::vector<std::pair<char, std::string>>;

  FormMaker(const Forms& forms, Random& random, Variables scope, Slips slips = {})
      : forms_(forms), random_(random), scope_(std::move(scope)), slips_(slips) {}

  std::string expression(char type, int size);
  std::string expand(const std::string& form, char own, int size);

 private:
  template <class Items>
  auto any(const Items& items, std::size_t count) {
    return *std::next(items.begin(), random_.indexBelow(count));
  }
  bool slips(int odds) { return odds > 0 && random_.oneIn(odds); }

  const Forms& forms_;
  Random& random_;
  Variables scope_;
  Slips slips_;
  int count_ = 0;
};

}  // namespace cinch
