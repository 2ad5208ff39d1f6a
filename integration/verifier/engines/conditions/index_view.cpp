#include "integration/verifier/engines/conditions/index_view.h"

#include <utility>

namespace cinch::verifier::conditions {
namespace {

/// A constant list of this many elements is given by a table, and not one element after another.
constexpr std::size_t kShortestTable = 5;

}  // namespace

z3::expr IndexView::of(const z3::expr& term) {
  z3::expr result = translate(term);
  if (std::exchange(explaining_, true)) return result;
  while (!unexplained_.empty()) {
    const z3::expr call = unexplained_.back();
    unexplained_.pop_back();
    addLawsOf(call);
  }
  explaining_ = false;
  return result;
}

z3::expr IndexView::translate(const z3::expr& term) {
  if (const auto known = translated_.find(term.id()); known != translated_.end()) {
    return known->second.second;
  }
  const bool builds = applies(term, Z3_OP_DT_CONSTRUCTOR) && lists_.isList(term);
  const Exprs elements = builds ? lists_.elementsOf(term).value_or(Exprs()) : Exprs();
  if (elements.size() >= kShortestTable && isOver({}, term)) return table(term, elements);
  Exprs arguments;
  for (const z3::expr& argument : argumentsOf(term)) arguments.push_back(translate(argument));
  const z3::expr exact = arguments.empty() ? term : onList(term, arguments);
  // A query unfolds the calls that an execution makes. Only one inside a law needs a law.
  const Definition* definition =
      explaining_ || lists_.symbolOf(term) != nullptr ? encoding_.definitions.find(term) : nullptr;
  if ((definition != nullptr || (builds && !arguments.empty())) &&
      explained_.insert(term.decl().id()).second) {
    unexplained_.push_back(definition != nullptr ? definition->head
                                                 : term.decl()(fresh("h", arguments[0].get_sort()),
                                                               fresh("t", term.get_sort())));
  }
  for (const z3::expr& law : explaining_ ? Exprs() : products_.lawsOf(exact)) solver_.add(law);
  z3::expr result = products_.of(exact);
  translated_.emplace(term.id(), std::pair(term, result));
  return result;
}

z3::expr IndexView::onList(const z3::expr& term, const Exprs& arguments) {
  z3::context& context = term.ctx();
  const Z3_decl_kind kind = term.decl().decl_kind();
  if (kind == Z3_OP_DT_CONSTRUCTOR && lists_.isList(term)) {
    return call(declare("List.push", arguments, term.get_sort()), arguments);
  }
  const bool tests = kind == Z3_OP_DT_IS || kind == Z3_OP_DT_RECOGNISER;
  if ((!tests && kind != Z3_OP_DT_ACCESSOR) || !lists_.isList(arguments[0])) {
    return call(term.decl(), arguments);
  }
  const z3::expr list = term.arg(0);
  const Alternative& cons = lists_.consOf(list);
  if (tests) return translate(applies(term, cons.test) ? size(list) > 0 : size(list) <= 0);
  return translate(applies(term, cons.fields[0]) ? get(list, context.int_val(0))
                                                 : drop(context.int_val(1), list));
}

z3::expr IndexView::table(const z3::expr& list, const Exprs& elements) {
  z3::context& context = list.ctx();
  z3::expr name = fresh("table", list.get_sort());
  translated_.emplace(list.id(), std::pair(list, name));
  const z3::expr i = fresh("i", context.int_sort());
  z3::expr_vector rows(context);
  for (std::size_t k = 0; k < elements.size(); ++k) {
    const z3::expr position = numeral(context, k);
    solver_.add(translate(get(name, position) == elements[k]));
    rows.push_back(i == position);
  }
  solver_.add(translate(size(name) == numeral(context, elements.size())));
  // It has Z3 split on the position, which arithmetic alone is slow to do.
  addLaw({i}, {get(name, i)}, z3::implies(inRange(i, name), z3::mk_or(rows)));
  return name;
}

z3::expr IndexView::law(const Exprs& variables, const Exprs& trigger, const z3::expr& formula,
                        unsigned weight) {
  z3::context& context = formula.ctx();
  z3::expr body = of(formula);
  if (variables.empty()) return body;
  Exprs terms;
  for (const z3::expr& term : trigger) terms.push_back(of(term));
  const std::vector<Z3_ast> parts(terms.begin(), terms.end());
  const std::vector<Z3_app> bound(variables.begin(), variables.end());
  Z3_pattern pattern = Z3_mk_pattern(context, static_cast<unsigned>(parts.size()), parts.data());
  return {context, Z3_mk_forall_const(context, weight, static_cast<unsigned>(bound.size()),
                                      bound.data(), 1, &pattern, body)};
}

ElementReader IndexView::readerFor(const z3::model& model, std::optional<int> filler,
                                   long longest) {
  return [this, model, filler, longest](const z3::expr& list) -> std::optional<Exprs> {
    z3::context& context = list.ctx();
    const z3::expr value = model.eval(list, true);
    const mpq_class length = valueOf(model.eval(size(value), true)).value_or(0);
    if (length < 0 || length > longest) return std::nullopt;
    const z3::expr other = get(value, numeral(context, mpz_class(length * filler.value_or(0) / 2)));
    Exprs elements(length.get_num().get_ui(),
                   filler ? model.eval(other, true)
                          : z3::model(context).eval(fresh("any", other.get_sort()), true));
    const auto read = [&](const z3::expr& owner, const z3::expr& index) {
      const mpq_class position = valueOf(model.eval(index, true)).value_or(-1);
      if (position < 0 || position >= length || !z3::eq(model.eval(owner, true), value)) return;
      elements[position.get_num().get_ui()] = model.eval(get(value, index), true);
    };
    // The model leaves out the entries that equal its default, so the formulas are asked as well.
    for (const auto& [id, terms] : translated_) {
      if (applies(terms.second, other.decl())) read(terms.second.arg(0), terms.second.arg(1));
    }
    if (!model.has_interp(other.decl())) return elements;
    const z3::func_interp known = model.get_func_interp(other.decl());
    for (unsigned i = 0; i < known.num_entries(); ++i) {
      read(known.entry(i).arg(0), known.entry(i).arg(1));
    }
    return elements;
  };
}

}  // namespace cinch::verifier::conditions
