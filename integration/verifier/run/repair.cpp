#include "integration/verifier/run/repair.h"

#include <set>

#include "integration/verifier/run/interpreter.h"

namespace cinch::verifier {
namespace {

constexpr int kPasses = 3;
constexpr int kDraws = 3;
/// Each element is tried at each position.
constexpr std::size_t kLongestRebuilt = 12;
constexpr Limits kClauseLimits{.steps = 20000, .depth = 2000};

class Mender {
 public:
  Mender(const Program& program, const Function& invariant, std::vector<Datum>& fields)
      : program_(program), invariant_(invariant), fields_(fields) {}

  bool holds(const Expression& clause) const {
    const std::optional<Datum> value = valueOf(clause);
    return value && value->number != 0;
  }

  void mend(const Expression& clause,
            const std::function<std::optional<Datum>(std::size_t)>& another) {
    if (clause.is(Operation::If) && clause[2].is(Operation::Constant) &&
        clause[2].constant->number == 0) {
      mend(clause[0], another);
      return mend(clause[1], another);
    }
    if (holds(clause) || assign(clause)) return;
    const std::set<std::size_t> named = fieldsIn(clause);
    for (int draw = 0; draw < kDraws; ++draw) {
      for (const std::size_t position : named) {
        const bool rebuilds = draw == 0 && fields_[position].type->is(Kind::List);
        if (!rebuilds) fields_[position] = another(position).value_or(fields_[position]);
        if (rebuilds ? rebuild(fields_[position], clause) : holds(clause)) return;
      }
    }
  }

 private:
  std::optional<Datum> valueOf(const Expression& expression) const {
    const Function function{.parameters = invariant_.parameters,
                            .body = expression,
                            .group = invariant_.group,
                            .slots = invariant_.slots};
    const Execution run = execute(program_, function, fields_, kClauseLimits);
    return run.end == Execution::End::Returned ? std::optional(run.result) : std::nullopt;
  }

  bool isField(const Expression& expression) const {
    return expression.is(Operation::Variable) &&
           expression.variable.space == Address::Space::Local &&
           expression.variable.index < fields_.size();
  }

  std::set<std::size_t> fieldsIn(const Expression& expression) const {
    std::set<std::size_t> positions;
    visit(expression, [&](const Expression& part) {
      if (isField(part)) positions.insert(part.variable.index);
    });
    return positions;
  }

  bool assign(const Expression& clause) {
    for (std::size_t side = 0; clause.is(Operation::Equal) && side < 2; ++side) {
      const bool converted =
          clause[side].is(Operation::Recast) || clause[side].is(Operation::Convert);
      const Expression& target = converted ? clause[side][0] : clause[side];
      std::optional<Datum> value = isField(target) ? valueOf(clause[1 - side]) : std::nullopt;
      if (value && target.type->isNumber()) value = numberOf(target.type, value->exact());
      if (!value || value->type != target.type) continue;
      fields_[target.variable.index] = *value;
      if (holds(clause)) return true;
    }
    return false;
  }

  bool rebuild(Datum& list, const Expression& clause) {
    const std::vector<Datum> whole = std::exchange(list.parts, {});
    for (std::size_t i = 0; i < std::min(whole.size(), kLongestRebuilt); ++i) {
      for (std::ptrdiff_t position = std::ssize(list.parts); position >= 0; --position) {
        list.parts.insert(list.parts.begin() + position, whole[i]);
        if (holds(clause)) break;
        list.parts.erase(list.parts.begin() + position);
      }
    }
    if (holds(clause)) return true;
    list.parts = whole;
    return false;
  }

  const Program& program_;
  const Function& invariant_;
  std::vector<Datum>& fields_;
};

}  // namespace

bool repair(const Program& program, const Function& invariant, std::vector<Datum>& fields,
            const std::function<std::optional<Datum>(std::size_t)>& another) {
  Mender mender(program, invariant, fields);
  for (int pass = 0; !mender.holds(invariant.body); ++pass) {
    if (pass == kPasses) return false;
    mender.mend(invariant.body, another);
  }
  return true;
}

}  // namespace cinch::verifier
