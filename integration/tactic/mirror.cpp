#include "integration/tactic/mirror.h"

namespace cinch {

bool Mirror::follow(const z3::expr_vector& assertions,
                    const std::function<bool(const z3::expr&)>& isAllowed) {
  const auto at = [&](std::size_t index) {
    return Z3_ast_vector_get(assertions.ctx(), assertions, static_cast<unsigned>(index));
  };
  const std::size_t count = assertions.size();
  std::size_t same = 0;
  while (same < std::min(count, assertions_.size()) && at(same) == Z3_ast(assertions_[same]))
    ++same;
  for (std::size_t i = same; i < count; ++i) {
    if (!isAllowed(z3::expr(assertions.ctx(), at(i)))) return false;
  }
  keepFirst(same);
  // What has stayed once is likely to stay again, so it gets a scope apart from what is new.
  for (const std::size_t end : {same, count}) {
    if (assertions_.size() == end) continue;
    solver_.push();
    scopes_.push_back(assertions_.size());
    while (assertions_.size() < end) {
      const z3::expr next(assertions.ctx(), at(assertions_.size()));
      solver_.add(assertions_.emplace_back(next));
    }
  }
  return same > 0;
}

void Mirror::keepFirst(std::size_t count) {
  for (; assertions_.size() > count; scopes_.pop_back()) {
    solver_.pop();
    assertions_.erase(assertions_.begin() + static_cast<std::ptrdiff_t>(scopes_.back()),
                      assertions_.end());
  }
}

}  // namespace cinch
