// What each operation on lists means by position. Each law follows from the definitions in
// `encoding/lists.cpp`, and the tests hold them against those.
#include "integration/verifier/engines/conditions/index_view.h"

namespace cinch::verifier::conditions {
namespace {

/// The weight of a law that Z3 is to follow less far than the others.
constexpr unsigned kCreative = 4;

z3::expr anyInteger(const z3::expr& beside) {
  return fresh("i", beside.ctx().int_sort());
}

/// `traversal` on another list.
z3::expr over(const z3::expr& list, const z3::expr& traversal) {
  return substituted(traversal, {traversal.arg(0)}, {list});
}

/// A position that depends on the arguments of `call`, and on `more`.
z3::expr positionFor(const char* name, const z3::expr& call, const Exprs& more = {}) {
  const Exprs arguments = joined(argumentsOf(call), more);
  return verifier::call(
      declare(call.decl().name().str() + "." + name, arguments, call.ctx().int_sort()), arguments);
}

}  // namespace

void IndexView::addLawsOf(const z3::expr& call) {
  if (applies(call, Z3_OP_DT_CONSTRUCTOR)) return addConsLaws(call);
  const Lists::Symbol* symbol = lists_.symbolOf(call);
  if (symbol == nullptr) {
    const Definition& definition = *encoding_.definitions.find(call);
    if (!definition.recursive) addLaw(argumentsOf(call), {call}, call == definition.body);
    return;
  }
  const ListFunction function = symbol->function;
  if (function == ListFunction::Take || function == ListFunction::Drop) {
    return addSliceLaws(function, call);
  }
  if (function < ListFunction::Sum) return addStructureLaws(function, call);
  addAlgebraicLaws(function, call);
  if (function != ListFunction::Reduce) addRunLaw(*symbol, call);
  if (function == ListFunction::Filter) return addFilterLaws(call, symbol->functor.value());
  if (function == ListFunction::SomeOf || function == ListFunction::AllOf) {
    addRangeLaws(function, call, symbol->functor.value());
  }
  if (function != ListFunction::Sum && function != ListFunction::Reduce) {
    addSearchLaws(function, call, symbol->functor.value());
  }
}

void IndexView::addConsLaws(const z3::expr& call) {
  z3::context& context = call.ctx();
  const z3::expr head = call.arg(0);
  const z3::expr tail = call.arg(1);
  addLaw({head, tail}, {call},
         size(call) == 1 + size(tail) && get(call, context.int_val(0)) == head &&
             drop(context.int_val(1), call) == tail);
  const z3::expr i = anyInteger(call);
  addLaw({head, tail, i}, {get(call, i)},
         z3::implies(0 < i && i < size(call), get(call, i) == get(tail, i - 1)));
}

void IndexView::addStructureLaws(ListFunction function, const z3::expr& call) {
  if (function == ListFunction::Get) return;
  const z3::expr a = call.arg(0);
  if (function == ListFunction::Size) {
    const z3::expr nil = lists_.nil(a.get_sort());
    addLaw({}, {}, size(nil) == 0);
    return addLaw({a}, {call}, call >= 0 && z3::implies(call <= 0, a == nil));
  }
  const z3::expr b = call.arg(1);
  const z3::expr i = anyInteger(call);
  const z3::expr zero = call.ctx().int_val(0);
  const auto addElements = [&](const z3::expr& element) {
    addLaw({a, b, i}, {get(call, i)}, z3::implies(inRange(i, call), get(call, i) == element));
  };
  if (function == ListFunction::Append) {
    addLaw({a, b}, {call}, size(call) == size(a) + size(b));
    addRestless({a, b}, {call},
                z3::implies(size(a) <= 0, call == b) && z3::implies(size(b) <= 0, call == a));
    addElements(z3::ite(i < size(a), get(a, i), get(b, i - size(a))));
    addRestless({a, b, i}, {call, get(a, i)},
                z3::implies(inRange(i, a), get(call, i) == get(a, i)));
    return addRestless({a, b, i}, {call, get(b, i)},
                       z3::implies(inRange(i, b), get(call, i + size(a)) == get(b, i)), kCreative);
  }
  const bool fills = function == ListFunction::Fill;
  const z3::expr count = fills ? a : b - a;
  addLaw({a, b}, {call},
         size(call) == z3::max(count, zero) &&
             z3::implies(count > 0, get(call, zero) == (fills ? b : a)));
  addElements(fills ? b : a + i);
}

void IndexView::addSliceLaws(ListFunction function, const z3::expr& call) {
  const z3::expr n = call.arg(0);
  const z3::expr list = call.arg(1);
  const z3::expr i = anyInteger(call);
  const z3::expr cut = z3::min(z3::max(n, n.ctx().int_val(0)), size(list));
  if (function == ListFunction::Drop) {
    addLaw({n, list}, {call}, size(call) == size(list) - cut);
    addRestless({n, list}, {call}, z3::implies(n <= 0, call == list));
    addLaw({n, list, i}, {get(call, i)},
           z3::implies(n >= 0 && inRange(i, call), get(call, i) == get(list, i + n)));
    addRestless({n, list, i}, {call, get(list, i)},
                z3::implies(n >= 0 && inRange(i - n, call), get(call, i - n) == get(list, i)));
    return addRestless({n, list, i}, {call, drop(i, list)},
                       z3::implies(i == n + 1 && inRange(n, list),
                                   get(call, n.ctx().int_val(0)) == get(list, n) &&
                                       drop(n.ctx().int_val(1), call) == drop(i, list)),
                       kCreative);
  }
  addLaw({n, list}, {call}, size(call) == cut);
  addRestless({n, list}, {call}, z3::implies(n >= size(list), call == list));
  for (const Exprs& trigger : {Exprs{get(call, i)}, Exprs{call, get(list, i)}}) {
    addLaw({n, list, i}, trigger, z3::implies(inRange(i, call), get(call, i) == get(list, i)));
  }
  addRestless({n, list}, {call, drop(n, list)}, append(call, drop(n, list)) == list);
  addRestless({n, list, i}, {call, drop(i, list)},
              z3::implies(i == n + 1 && inRange(n, list),
                          append(call, lists_.cons(get(list, n), drop(i, list))) == list),
              kCreative);
  const z3::expr last = lists_.cons(get(list, n), lists_.nil(list.get_sort()));
  addRestless({n, list, i}, {call, take(i, list)},
              z3::implies(i == n + 1 && inRange(n, list), take(i, list) == append(call, last)),
              kCreative);
}

/// A traversal of a list that is put together follows from those of the pieces.
void IndexView::addAlgebraicLaws(ListFunction function, const z3::expr& call) {
  const Exprs variables = argumentsOf(call);
  const z3::expr& list = variables.front();
  const z3::expr body = encoding_.definitions.find(call)->body;
  addLaw(variables, {call}, z3::implies(size(list) <= 0, call == body.arg(2)));
  addLaw(variables, {call, lists_.tail(list)}, call == body);
  const z3::expr other = fresh("l", list.get_sort());
  const z3::expr whole = over(append(list, other), call);
  const z3::expr second = over(other, call);
  const auto addSplit = [&](const z3::expr& value) {
    addLaw(joined(variables, {other}), {whole}, whole == value);
  };
  switch (function) {
    case ListFunction::SomeOf: return addSplit(call || second);
    case ListFunction::AllOf: return addSplit(call && second);
    case ListFunction::IndexOf: return addSplit(z3::ite(call < size(list), call, call + second));
    case ListFunction::Map:
    case ListFunction::Filter: return addSplit(append(call, second));
    case ListFunction::Reduce: return addSplit(substituted(second, {variables[1]}, {call}));
    default: addSplit(call + second);
  }
  if (function != ListFunction::Sum) return;
  // A sum is on one side of zero unless some element is on the other.
  const z3::expr low = positionFor("negative", call);
  const z3::expr high = positionFor("positive", call);
  addRestless(variables, {call},
              (call >= 0 || (inRange(low, list) && get(list, low) < 0)) &&
                  (call <= 0 || (inRange(high, list) && get(list, high) > 0)),
              kCreative);
  // Likewise it is at most that of another list of its size, unless some element is greater.
  const z3::expr above = positionFor("greater", call, {other});
  addRestless({list, other}, {call, second},
              call <= second || size(list) != size(other) ||
                  (inRange(above, list) && get(list, above) > get(other, above)),
              kCreative);
}

/// A traversal of a run of equal elements follows from its length and from what one of them gives.
void IndexView::addRunLaw(const Lists::Symbol& symbol, const z3::expr& call) {
  Exprs variables = argumentsOf(call);
  const z3::sort sort = variables.front().get_sort();
  const z3::expr n = anyInteger(call);
  const z3::expr x = fresh("x", lists_.head(variables.front()).get_sort());
  const z3::expr run = lists_.call(ListFunction::Fill, sort, {n, x});
  const z3::expr image = symbol.functor ? symbol.functor->at(call, x) : x;
  const z3::expr zero = call.ctx().int_val(0);
  const z3::expr value = [&] {
    switch (symbol.function) {
      case ListFunction::Sum: return (x.is_int() ? n : z3::to_real(n)) * x;
      case ListFunction::CountIf: return z3::ite(image, n, zero);
      case ListFunction::IndexOf: return z3::ite(image, zero, n);
      case ListFunction::Filter: return z3::ite(image, run, lists_.nil(sort));
      case ListFunction::Map: return lists_.call(ListFunction::Fill, call.get_sort(), {n, image});
      default: return z3::expr(image);
    }
  }();
  variables.front() = x;
  addLaw(joined(variables, {n}), {over(run, call)}, z3::implies(n > 0, over(run, call) == value));
}

void IndexView::addSearchLaws(ListFunction function, const z3::expr& call, const Functor& functor) {
  z3::context& context = call.ctx();
  const Exprs variables = argumentsOf(call);
  const z3::expr& list = variables.front();
  const z3::expr i = anyInteger(call);
  const auto image = [&](const z3::expr& position) {
    return functor.at(call, get(list, position));
  };
  const auto addForEach = [&](const z3::expr& formula) {
    addLaw(joined(variables, {i}), {call, get(list, i)}, z3::implies(inRange(i, list), formula));
  };
  const auto some = [&](const char* name, const z3::expr& premise, bool holds) {
    const z3::expr position = positionFor(name, call);
    return z3::implies(premise,
                       inRange(position, list) && image(position) == context.bool_val(holds));
  };
  // A model then says what one element may be, and a long list can be filled with that.
  if (call.is_bool()) {
    const z3::expr first = image(context.int_val(0));
    addRestless(
        variables, {call},
        z3::implies(size(list) > 0, function == ListFunction::AllOf ? z3::implies(call, first)
                                                                    : z3::implies(first, call)));
    // The witness may be taken to be the first one, which makes for an induction on positions.
    const z3::expr before = positionFor("witness", call) - 1;
    const z3::expr goesOn = context.bool_val(function == ListFunction::AllOf);
    addRestless(variables, {call},
                z3::implies(call != goesOn && before >= 0, image(before) == goesOn), kCreative);
  }
  switch (function) {
    case ListFunction::SomeOf:
      addLaw(variables, {call}, some("witness", call, true));
      return addForEach(z3::implies(image(i), call));
    case ListFunction::AllOf:
      addLaw(variables, {call}, some("witness", !call, false));
      return addForEach(z3::implies(call, image(i)));
    case ListFunction::IndexOf:
      addLaw(variables, {call},
             0 <= call && call <= size(list) && z3::implies(call < size(list), image(call)));
      return addForEach(z3::implies(i < call, !image(i)));
    case ListFunction::CountIf:
      addLaw(variables, {call}, 0 <= call && call <= size(list));
      addRestless(variables, {call},
                  some("match", call > 0, true) && some("miss", call < size(list), false));
      return addForEach(z3::ite(image(i), call > 0, call < size(list)));
    default:
      addLaw(variables, {call}, size(call) == size(list));
      addForEach(get(call, i) == image(i));
      addLaw(joined(variables, {i}), {get(call, i)},
             z3::implies(inRange(i, list), get(call, i) == image(i)));
  }
}

/// A test of each number in a range is how a program says something of each position of a list.
void IndexView::addRangeLaws(ListFunction function, const z3::expr& call, const Functor& functor) {
  if (!functor.parameters.front().is_int()) return;
  const Exprs arguments = argumentsOf(call);
  const Exprs captured(arguments.begin() + 1, arguments.end());
  const z3::expr first = anyInteger(call);
  const z3::expr end = anyInteger(call);
  const z3::expr i = anyInteger(call);
  for (const z3::expr& list : captured) {
    if (!lists_.isList(list)) continue;
    const z3::expr ranged =
        over(lists_.call(ListFunction::Range, arguments[0].get_sort(), {first, end}), call);
    const z3::expr image = functor.at(call, i);
    addRestless(joined(captured, {first, end, i}), {ranged, get(list, i)},
                z3::implies(first <= i && i < end, function == ListFunction::AllOf
                                                       ? z3::implies(ranged, image)
                                                       : z3::implies(image, ranged)),
                kCreative);
  }
}

/// The ISequence lemma: the positions that a filter keeps are a rising sequence, and each position
/// that matches has its rank in it.
void IndexView::addFilterLaws(const z3::expr& call, const Functor& functor) {
  const Exprs variables = argumentsOf(call);
  const z3::expr& list = variables.front();
  const z3::expr i = anyInteger(call);
  const z3::expr j = anyInteger(call);
  const auto kept = [&](const z3::expr& rank) { return positionFor("kept", call, {rank}); };
  const auto rank = [&](const z3::expr& position) { return positionFor("rank", call, {position}); };
  const z3::expr count = lists_.sibling(call, ListFunction::CountIf, call.ctx().int_sort());
  addLaw(variables, {call}, size(call) == count);
  addRestless(variables, {call}, z3::implies(count == size(list), call == list));
  addLaw(
      joined(variables, {i}), {get(call, i)},
      z3::implies(inRange(i, call), inRange(kept(i), list) && get(call, i) == get(list, kept(i)) &&
                                        functor.at(call, get(call, i)) && rank(kept(i)) == i));
  addRestless(joined(variables, {i}), {call, get(list, i)},
              z3::implies(inRange(i, list) && functor.at(call, get(list, i)),
                          inRange(rank(i), call) && kept(rank(i)) == i &&
                              get(call, rank(i)) == get(list, i)));
  addRestless(joined(variables, {i, j}), {kept(i), kept(j)},
              z3::implies(0 <= i && i < j && j < size(call), kept(i) < kept(j)), kCreative);
}

}  // namespace cinch::verifier::conditions
