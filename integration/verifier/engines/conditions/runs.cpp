#include "integration/verifier/engines/conditions/runs.h"

namespace cinch::verifier::conditions {

Runs::Runs(Lists& operations, const Exprs& lists, int count, long longest) {
  for (const z3::expr& list : lists) {
    z3::context& context = list.ctx();
    const z3::sort sort = list.get_sort();
    std::vector<Run>& runs = shaped_.emplace_back(list, std::vector<Run>()).second;
    std::optional<z3::expr> whole;
    for (int i = 0; i < count; ++i) {
      const Run& run = runs.emplace_back(Run{fresh("length", context.int_sort()),
                                             fresh("element", operations.head(list).get_sort())});
      constraints_.push_back(0 <= run.length && run.length <= numeral(context, longest));
      const z3::expr part = operations.call(ListFunction::Fill, sort, {run.length, run.element});
      whole = whole ? operations.call(ListFunction::Append, sort, {*whole, part}) : part;
    }
    constraints_.push_back(list == whole.value());
  }
}

ElementReader Runs::readerFor(const z3::model& model, ElementReader other) const {
  return [this, model, other = std::move(other)](const z3::expr& list) -> std::optional<Exprs> {
    for (const auto& [shaped, runs] : shaped_) {
      if (!z3::eq(model.eval(shaped, true), model.eval(list, true))) continue;
      Exprs elements;
      for (const auto& [length, element] : runs) {
        const mpq_class count = abs(valueOf(model.eval(length, true)).value_or(0));
        elements.insert(elements.end(), count.get_num().get_ui(), model.eval(element, true));
      }
      return elements;
    }
    return other(list);
  };
}

}  // namespace cinch::verifier::conditions
