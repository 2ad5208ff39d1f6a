// The part of `Executor` that compares two values.
#include "integration/verifier/engines/symbolic/executor.h"
#include "integration/verifier/run/primitives.h"

namespace cinch::verifier::symbolic {

Outcomes Executor::compare(const Expression& expression, const Symbolics& operands, Frame& frame,
                           const Path& path) {
  Outcomes results;
  if (expression.operands.size() > 2) {
    results = evaluate(expression[2], frame, path);
    Path after = path;
    Symbolic any = unknownPlain(expression.type, "order", after);
    results.push_back({std::move(after), std::move(any)});
    return results;
  }
  for (auto& [after, known] : order(operands[0], operands[1], expression.operation, path)) {
    const auto& [less, equal, ordered] = known;
    // Integers are the usual case, and there one inequality says it best.
    const z3::expr atMost = operands[0]->type->is(Kind::Int)
                                ? symbolic::atMost(operands[0]->term(), operands[1]->term())
                                : either(less, equal);
    z3::expr result = equal;
    switch (expression.operation) {
      case Operation::Less: result = less; break;
      case Operation::AtMost: result = atMost; break;
      case Operation::Greater: result = both(ordered, negated(atMost)); break;
      case Operation::AtLeast: result = both(ordered, negated(less)); break;
      case Operation::Compare:
        result = choose(less, vocabulary_.number(-1),
                        choose(equal, vocabulary_.number(0), vocabulary_.number(1)));
        break;
      default: break;
    }
    results.push_back({std::move(after), plain(expression.type, {result})});
  }
  return results;
}

Executor::Order Executor::knownOrder(bool less, bool equal) const {
  return {vocabulary_.truth(less), vocabulary_.truth(equal), vocabulary_.truth(true)};
}

Executor::Order Executor::unknownOrder(Path& path) {
  const auto any = [&] { return vocabulary_.variable("order", vocabulary_.context().bool_sort()); };
  const Order order{any(), any(), any()};
  path.assume(!(order.less && order.equal));
  return {order.less, order.equal, order.less || order.equal || order.ordered};
}

Executor::Order Executor::orderOfPlain(const Node& a, const Node& b, Operation operation,
                                       Path& path) {
  Order order{below(a.term(), b.term()), equality(a.term(), b.term()), vocabulary_.truth(true)};
  if (a.type->is(Kind::Float)) {
    const z3::expr numbers = both(negated(a.terms[1]), negated(b.terms[1]));
    order = {both(numbers, order.less), both(numbers, order.equal), numbers};
    if (operation != Operation::Compare) return order;
    return {either(order.less, both(a.terms[1], negated(b.terms[1]))),
            either(order.equal, both(a.terms[1], b.terms[1])), vocabulary_.truth(true)};
  }
  if (!a.type->is(Kind::String)) return order;
  const std::string* left = vocabulary_.textOf(a.terms);
  const std::string* right = vocabulary_.textOf(b.terms);
  if (left != nullptr && right != nullptr) return knownOrder(*left < *right, *left == *right);
  order.equal = both(equality(a.terms[1], b.terms[1]),
                     either(order.equal, equality(a.terms[1], vocabulary_.number(0))));
  if (operation != Operation::Equal)
    order.less = both(unknownOrder(path).less, negated(order.equal));
  return order;
}

Executor::Orders Executor::order(const Symbolic& a, const Symbolic& b, Operation operation,
                                 Path path) {
  tick();
  const Type type = a->type;
  std::optional<Order> known;
  if (type->isPlain()) {
    known = orderOfPlain(*a, *b, operation, path);
  } else if (type->is(Kind::Array)) {
    known = unknownOrder(path);
    path.assume(either(negated(known->equal), equality(a->term(), b->term())));
  } else if (type->is(Kind::Function) ||
             (type == program_.exception && operation != Operation::Equal)) {
    known = unknownOrder(path);
  } else if (type->is(Kind::Data) && (a->is(Node::Form::Hidden) || b->is(Node::Form::Hidden))) {
    known = relate(a, b, operation, path);
  }
  if (known) return {{std::move(path), *known}};
  const auto inside = [&](const Symbolic& value, const Path& from) {
    return type->is(Kind::Cell) ? contentOf(value, nullptr, from) : open(value, from);
  };
  Orders orders;
  ++depth_;
  for (const auto& [middle, left] : inside(a, path)) {
    for (const auto& [after, right] : inside(b, middle)) {
      collect(orders, type->is(Kind::Cell) ? order(left, right, operation, after)
                                           : orderOfFields(*left, *right, operation, after));
    }
  }
  --depth_;
  return orders;
}

Executor::Orders Executor::orderOfFields(const Node& a, const Node& b, Operation operation,
                                         const Path& path) {
  if (a.index != b.index) return {{path, knownOrder(precedes(a.type, a.index, b.index), false)}};
  Orders orders{{path, knownOrder(false, true)}};
  for (std::size_t i = 0; i < a.parts.size(); ++i) {
    for (const auto& [before, sofar] : std::exchange(orders, {})) {
      if (sofar.equal.is_false()) {
        orders.emplace_back(before, sofar);
        continue;
      }
      for (auto& [after, next] : order(a.parts[i], b.parts[i], operation, before)) {
        orders.emplace_back(
            std::move(after),
            Order{either(sofar.less, both(sofar.equal, next.less)), both(sofar.equal, next.equal),
                  both(sofar.ordered, either(negated(sofar.equal), next.ordered))});
      }
    }
  }
  return orders;
}

/// Two values are the same if they are the same constant, or if their first cells are.
Outcomes Executor::identity(const Expression& expression, const Symbolics& operands, Path path) {
  const Node& a = *operands[0];
  const Node& b = *operands[1];
  const auto answer = [&](Path after, const z3::expr& same) {
    return Outcomes{{std::move(after), plain(expression.type, {same})}};
  };
  if (a.type->kind <= Kind::Char) return answer(path, equality(a.term(), b.term()));
  if (a.type->is(Kind::Cell) && a.is(Node::Form::Location) && b.is(Node::Form::Location)) {
    return answer(path, vocabulary_.truth(a.index == b.index));
  }
  if (!a.type->is(Kind::Data)) {
    const z3::expr any = unknownOrder(path).equal;
    return answer(path, any);
  }
  Outcomes results;
  for (const auto& [middle, left] : open(operands[0], path)) {
    for (auto& [after, right] : open(operands[1], middle)) {
      const auto isCell = [](const Symbolic& part) { return part->type->is(Kind::Cell); };
      const std::size_t cell = std::ranges::find_if(left->parts, isCell) - left->parts.begin();
      if (left->index != right->index || left->parts.empty()) {
        collect(results, answer(after, vocabulary_.truth(left->index == right->index)));
      } else if (cell < left->parts.size()) {
        collect(results, identity(expression, {left->parts[cell], right->parts[cell]}, after));
      } else {
        const z3::expr any = unknownOrder(after).equal;
        collect(results, answer(after, any));
      }
    }
  }
  return results;
}

}  // namespace cinch::verifier::symbolic
