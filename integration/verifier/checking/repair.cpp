#include "integration/verifier/checking/repair.h"

#include <set>

#include "integration/verifier/interpreter/interpreter.h"

namespace cinch::verifier {
namespace {

constexpr int kPasses = 3;
constexpr int kDraws = 3;
/// Each element is tried at each position.
constexpr std::size_t kLongestRebuilt = 12;
constexpr Limits kClauseLimits{.steps = 20000, .depth = 2000};

class Mender {
 public:
  Mender(const Program& program, const Function& invariant, Values& fields)
      : program_(program), invariant_(invariant), fields_(fields) {}

  bool holds(const Expression& clause) const {
    const std::optional<Value> value = valueOf(clause);
    return value && value->truth();
  }

  void mend(const Expression& clause, const std::function<Value(std::size_t)>& another) {
    if (clause.is(Operation::If) && clause[2].is(Operation::Constant) &&
        !clause[2].constant.truth()) {
      mend(clause[0], another);
      return mend(clause[1], another);
    }
    if (holds(clause) || assign(clause)) return;
    const std::set<std::size_t> named = fieldsIn(clause);
    for (int draw = 0; draw < kDraws; ++draw) {
      for (const std::size_t position : named) {
        const bool rebuilds = draw == 0 && fields_[position].type->is(Kind::List);
        if (!rebuilds) fields_[position] = another(position);
        if (rebuilds ? rebuild(fields_[position], clause) : holds(clause)) return;
      }
    }
  }

 private:
  std::optional<Value> valueOf(const Expression& expression) const {
    const Function function{.parameters = invariant_.parameters,
                            .result = expression.type,
                            .body = expression,
                            .slots = invariant_.slots};
    const Execution run = execute(program_, {&function, fields_}, kClauseLimits);
    return run.end == Execution::End::Returned ? std::optional(run.result) : std::nullopt;
  }

  std::set<std::size_t> fieldsIn(const Expression& expression) const {
    std::set<std::size_t> positions;
    visit(expression, [&](const Expression& part) {
      if (part.is(Operation::Variable) && part.slot < fields_.size()) positions.insert(part.slot);
    });
    return positions;
  }

  bool assign(const Expression& clause) {
    for (std::size_t side = 0; clause.is(Operation::Equal) && side < 2; ++side) {
      const Expression& target =
          clause[side].is(Operation::Convert) ? clause[side][0] : clause[side];
      if (!target.is(Operation::Variable) || target.slot >= fields_.size()) continue;
      std::optional<Value> value = valueOf(clause[1 - side]);
      if (value && target.type->isNumber())
        value = value->type->isNumber() ? numberOf(target.type, value->number()) : std::nullopt;
      if (!value || !hasMember(target.type, value->type)) continue;
      fields_[target.slot] = *value;
      if (holds(clause)) return true;
    }
    return false;
  }

  bool rebuild(Value& list, const Expression& clause) {
    const Value whole = list;
    Values kept;
    const auto fits = [&] {
      list = compound(whole.type, kept);
      return holds(clause);
    };
    for (std::size_t i = 0; i < std::min(whole.parts().size(), kLongestRebuilt); ++i) {
      for (std::ptrdiff_t position = std::ssize(kept); position >= 0; --position) {
        kept.insert(kept.begin() + position, whole.parts()[i]);
        if (fits()) break;
        kept.erase(kept.begin() + position);
      }
    }
    if (fits()) return true;
    list = whole;
    return false;
  }

  const Program& program_;
  const Function& invariant_;
  Values& fields_;
};

}  // namespace

bool repair(const Program& program, const Function& invariant, Values& fields,
            const std::function<Value(std::size_t)>& another) {
  Mender mender(program, invariant, fields);
  for (int pass = 0; !mender.holds(invariant.body); ++pass) {
    if (pass == kPasses) return false;
    mender.mend(invariant.body, another);
  }
  return true;
}

}  // namespace cinch::verifier
