// The operations on lists as functions with inductive definitions. An operation that takes a lambda
// gets a function for each lambda; those that compute the same share it.
#pragma once

#include "integration/verifier/engines/procedures/definitions.h"
#include "integration/verifier/engines/procedures/sorts.h"

namespace cinch::verifier::conditions {

enum class ListFunction : std::uint8_t {
  Size,
  Get,
  Take,
  Drop,
  Append,
  Fill,
  Range,
  // These take the list, then the accumulator of a reduction, then what the functor captures.
  Sum,
  SomeOf,
  AllOf,
  IndexOf,
  CountIf,
  Map,
  Filter,
  Reduce,
};

/// What a lambda computes, with all that does not depend on its arguments taken out.
struct Functor {
  z3::expr body;
  /// The element, then the accumulator if there is one, then what it captures.
  Exprs parameters;

  /// For `traversal`, which is a call of a function with this functor.
  z3::expr at(const z3::expr& traversal, const z3::expr& element) const;
};

class Lists {
 public:
  struct Symbol {
    ListFunction function;
    std::optional<Functor> functor;
  };

  Lists(const Sorts& sorts, Definitions& definitions) : sorts_(sorts), definitions_(definitions) {}

  bool isList(const z3::expr& term) const { return sorts_.listOf(term.get_sort()) != nullptr; }
  const Alternative& consOf(const z3::expr& list) const {
    return sorts_.listOf(list.get_sort())->back();
  }
  z3::expr nil(const z3::sort& sort) const { return sorts_.listOf(sort)->front().make(); }
  z3::expr cons(const z3::expr& head, const z3::expr& tail) const {
    return consOf(tail).make(head, tail);
  }
  z3::expr isCons(const z3::expr& list) const { return consOf(list).built(list); }
  z3::expr head(const z3::expr& list) const { return consOf(list).field(0, list); }
  z3::expr tail(const z3::expr& list) const { return consOf(list).field(1, list); }
  /// The elements, if it is written out to its end.
  std::optional<Exprs> elementsOf(z3::expr list) const;

  /// A call of a function that takes no lambda, as it stands. `list` is the sort of its list.
  z3::expr call(ListFunction function, const z3::sort& list, const Exprs& arguments);
  // The same, in terms of constructors where that is plain, so that a recursion on the rest of a
  // list is seen to be structural. A position is in range.
  z3::expr size(const z3::expr& list);
  z3::expr get(const z3::expr& list, const z3::expr& position);
  z3::expr drop(const z3::expr& count, const z3::expr& list);
  z3::expr append(const z3::expr& first, const z3::expr& second);
  z3::expr atMost(const z3::expr& a, const z3::expr& b) const;
  z3::expr less(const z3::expr& a, const z3::expr& b) const;
  z3::expr equal(const z3::expr& a, const z3::expr& b) const;

  /// Traverses `list` with `body`, which is in terms of the `element` and of any other constants.
  /// A reduction has `accumulator` among them.
  z3::expr traverse(ListFunction function, const z3::expr& list, const z3::expr& body,
                    const z3::expr& element, const std::optional<z3::expr>& accumulator,
                    const z3::sort& range);
  /// Another function with the functor and the arguments of `traversal`.
  z3::expr sibling(const z3::expr& traversal, ListFunction function, const z3::sort& range);

  /// What a call of `Range` is, by recursion on its end and not on its start.
  z3::expr rangeFromItsEnd(const z3::expr& range);

  /// Null if the function at the top of `term` is none of these.
  const Symbol* symbolOf(const z3::expr& term) const;
  bool isCallOf(ListFunction function, const z3::expr& term) const {
    const Symbol* symbol = symbolOf(term);
    return symbol != nullptr && symbol->function == function;
  }

 private:
  z3::expr apply(const Symbol& symbol, const z3::sort& list, const Exprs& arguments,
                 const z3::sort& range);
  z3::expr bodyOf(const Symbol& symbol, const z3::expr& head);
  z3::expr traversalBody(const Symbol& symbol, const z3::expr& head);
  /// Null unless `size` is that of a list and `count` is a small numeral.
  std::optional<z3::expr> hasAtLeast(const z3::expr& size, const z3::expr& count, int more) const;

  const Sorts& sorts_;
  Definitions& definitions_;
  std::map<std::vector<unsigned>, z3::func_decl> functions_;
  std::map<unsigned, Symbol> symbols_;
};

}  // namespace cinch::verifier::conditions
