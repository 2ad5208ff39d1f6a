// Lists by position (Marron and Kapur, section 4). A list is known by its size and its element at
// each position, and each operation by laws with simple quantifiers. That needs no induction, and
// the size of a model does not grow with that of its lists.
#pragma once

#include <unordered_set>

#include "integration/verifier/engines/conditions/products.h"
#include "integration/verifier/engines/procedures/decoder.h"

namespace cinch::verifier::conditions {

class IndexView {
 public:
  IndexView(Encoding& encoding, z3::solver& solver, Multiplication multiplication)
      : encoding_(encoding), lists_(encoding.lists), solver_(solver), products_(multiplication) {}

  /// `term` without the constructors of lists. The solver gets the laws of what it mentions.
  z3::expr of(const z3::expr& term);
  /// Gives the solver `formula` for all values of `variables`, to be used where `trigger` matches.
  void addLaw(const Exprs& variables, const Exprs& trigger, const z3::expr& formula) {
    solver_.add(law(variables, trigger, formula, 0));
  }
  /// The laws that the solver has not got, for they bring in new positions and lists, which can set
  /// them off again. They prove more, and make a query that fails slow.
  const Exprs& loopingLaws() const { return looping_; }
  bool hidesProducts() const { return products_.hidesAny(); }
  /// Reads the positions that the formulas speak of. The others take the element at `filler`
  /// halves of the list's size, or with none, the simplest value of the sort.
  ElementReader readerFor(const z3::model& model, std::optional<int> filler, long longest);

 private:
  z3::expr law(const Exprs& variables, const Exprs& trigger, const z3::expr& formula,
               unsigned weight);
  void addRestless(const Exprs& variables, const Exprs& trigger, const z3::expr& formula,
                   unsigned weight = 2) {
    const z3::expr made = law(variables, trigger, formula, weight);
    looping_.push_back(made);
  }
  z3::expr translate(const z3::expr& term);
  z3::expr onList(const z3::expr& term, const Exprs& arguments);
  z3::expr table(const z3::expr& list, const Exprs& elements);
  z3::expr size(const z3::expr& list) {
    return lists_.call(ListFunction::Size, list.get_sort(), {list});
  }
  z3::expr get(const z3::expr& list, const z3::expr& i) {
    return lists_.call(ListFunction::Get, list.get_sort(), {list, i});
  }
  z3::expr drop(const z3::expr& n, const z3::expr& list) {
    return lists_.call(ListFunction::Drop, list.get_sort(), {n, list});
  }
  z3::expr take(const z3::expr& n, const z3::expr& list) {
    return lists_.call(ListFunction::Take, list.get_sort(), {n, list});
  }
  z3::expr append(const z3::expr& a, const z3::expr& b) {
    return lists_.call(ListFunction::Append, a.get_sort(), {a, b});
  }
  z3::expr inRange(const z3::expr& i, const z3::expr& list) { return 0 <= i && i < size(list); }

  // list_laws.cpp. Each takes a call on variables.
  void addLawsOf(const z3::expr& call);
  void addConsLaws(const z3::expr& call);
  void addStructureLaws(ListFunction function, const z3::expr& call);
  void addSliceLaws(ListFunction function, const z3::expr& call);
  void addAlgebraicLaws(ListFunction function, const z3::expr& call);
  void addRunLaw(const Lists::Symbol& symbol, const z3::expr& call);
  void addSearchLaws(ListFunction function, const z3::expr& call, const Functor& functor);
  void addRangeLaws(ListFunction function, const z3::expr& call, const Functor& functor);
  void addFilterLaws(const z3::expr& call, const Functor& functor);

  Encoding& encoding_;
  Lists& lists_;
  z3::solver& solver_;
  Products products_;
  std::unordered_map<unsigned, std::pair<z3::expr, z3::expr>> translated_;
  std::unordered_set<unsigned> explained_;
  /// A call of each function whose laws are still to be given.
  Exprs unexplained_;
  Exprs looping_;
  bool explaining_ = false;
};

}  // namespace cinch::verifier::conditions
