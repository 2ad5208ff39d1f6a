#include "integration/hosts/dafny/program/expr.h"

#include <unordered_set>

#include "integration/hosts/dafny/program/program.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kLargestSize = 1 << 24;

template <class Plain>
void addTo(std::string& key, const Plain& value) {
  key.append(reinterpret_cast<const char*>(&value), sizeof(Plain));
}

template <class Item>
void addTo(std::string& key, const std::vector<Item>& items) {
  addTo(key, items.size());
  for (const Item& item : items) addTo(key, item);
}

std::string keyOf(const std::string& text, const auto&... parts) {
  std::string key;
  (addTo(key, parts), ...);
  return key + text;
}

class Replacer {
 public:
  explicit Replacer(const Replacement& replacement)
      : replacement_(replacement),
        onlyVariables_(replacement.types.empty() &&
                       std::ranges::all_of(replacement.values, [](const auto& entry) {
                         return entry.first.is(Op::Variable);
                       })) {}

  Expr operator()(Expr expr) {
    const auto& values = replacement_.values;
    if (const auto found = values.find(expr); found != values.end()) return found->second;
    const auto changes = [&](Expr variable) { return values.contains(variable); };
    if (onlyVariables_ && std::ranges::none_of(expr->free, changes)) return expr;
    if (const auto found = done_.find(expr); found != done_.end()) return found->second;
    return done_[expr] = rebuilt(expr);
  }

 private:
  Expr rebuilt(Expr expr) {
    Bank& bank = expr.bank();
    if (expr.is(Op::Variable)) return bank.retyped(expr, replacement_(expr->declared));
    Node node = *expr;
    node.type = replacement_(node.type)->plain;
    for (Type& argument : node.typeArguments) argument = replacement_(argument);
    if (node.bound.empty()) {
      for (Expr& operand : node.operands) operand = (*this)(operand);
      return bank.make(std::move(node));
    }
    Replacement inner = replacement_;
    std::erase_if(inner.values,
                  [&](const auto& entry) { return mentionsAny(entry.first, node.bound); });
    for (Expr& variable : node.bound) {
      const Expr before = variable;
      variable = bank.retyped(variable, replacement_(variable->declared));
      if (std::ranges::any_of(inner.values,
                              [&](const auto& entry) { return mentions(entry.second, variable); }))
        inner.values[before] = variable = bank.variable(variable->name, variable->declared);
    }
    node.operands = inner(node.operands);
    return bank.make(std::move(node));
  }

  const Replacement& replacement_;
  bool onlyVariables_;
  std::unordered_map<Expr, Expr> done_;
};

}  // namespace

Bank::Bank() {
  boolean = type(Kind::Bool);
  integer = type(Kind::Int);
  heap = variable("heap", type(Kind::Heap));
  oldHeap = variable("old heap", heap.type());
}

Type Bank::type(TypeNode node) {
  const std::string key = keyOf(node.text, node.kind, node.arguments, node.declaration, node.width);
  if (const auto found = sharedTypes_.find(key); found != sharedTypes_.end()) return found->second;
  node.id = types_.size();
  node.bank = this;
  TypeNode& made = types_.emplace_back(node);
  sharedTypes_[key] = made.plain = &made;
  if (node.declaration != nullptr && node.declaration->isSubset) {
    made.plain = typesOf(&made)(node.declaration->basis)->plain;
  } else {
    for (Type& argument : node.arguments) argument = argument->plain;
    made.plain = type(std::move(node));
  }
  return &made;
}

Expr Bank::make(Node node) {
  Expr& known = shared_[keyOf(node.name, node.op, node.type, node.operands, node.bound, node.index,
                              node.callee, node.typeArguments, node.declared)];
  if (known) return known;
  node.bank = this;
  node.id = nodes_.size();
  node.size = 1;
  node.free.clear();
  for (const Expr operand : node.operands) {
    node.size = std::min(node.size + operand->size, kLargestSize);
    for (const Expr variable : operand->free) {
      if (!holds(node.bound, variable)) addNew(node.free, variable);
    }
  }
  std::sort(node.free.begin(), node.free.end());
  Node& made = nodes_.emplace_back(std::move(node));
  known = Expr(&made);
  if (made.op == Op::Variable) made.free = {known};
  return known;
}

Expr Bank::variable(const std::string& name, Type declared) {
  return make({.op = Op::Variable,
               .type = declared->plain,
               .name = name,
               .index = variables_++,
               .declared = declared});
}

Expr Bank::standardVariable(const std::string& name, Type declared) {
  Expr& known = standard_[{name, declared->id}];
  return known ? known : known = variable(name, declared);
}

Expr Bank::retyped(Expr variable, Type declared) {
  if (declared == variable->declared) return variable;
  Expr& known = standard_[{"#" + std::to_string(variable->id), declared->id}];
  return known ? known : known = this->variable(variable->name, declared);
}

Expr Bank::number(const mpq_class& value, Type of) {
  return make({.op = Op::Number,
               .type = of == nullptr ? integer : of,
               .name = value.get_str(),
               .number = value});
}

Replacement::Replacement(const Exprs& from, const Exprs& to) {
  for (std::size_t i = 0; i < from.size(); ++i) values.emplace(from[i], to.at(i));
}

Expr Replacement::operator()(Expr expr) const {
  return Replacer(*this)(expr);
}

Exprs Replacement::operator()(const Exprs& exprs) const {
  Replacer replace(*this);
  Exprs results;
  for (const Expr expr : exprs) results.push_back(replace(expr));
  return results;
}

Type Replacement::operator()(Type type) const {
  if (const auto found = types.find(type); found != types.end()) return found->second;
  if (types.empty() || type->arguments.empty()) return type;
  TypeNode node = *type;
  for (Type& argument : node.arguments) argument = (*this)(argument);
  return type->bank->type(std::move(node));
}

Expr with(Expr expr, Exprs operands) {
  if (operands == expr->operands) return expr;
  Node node = *expr;
  node.operands = std::move(operands);
  return expr.bank().make(std::move(node));
}

Expr transformed(Expr expr, const std::function<Expr(Expr)>& change) {
  std::unordered_map<Expr, Expr> done;
  const std::function<Expr(Expr)> walk = [&](Expr part) {
    if (const auto found = done.find(part); found != done.end()) return found->second;
    Exprs operands;
    for (const Expr operand : part->operands) operands.push_back(walk(operand));
    return done[part] = change(with(part, operands));
  };
  return walk(expr);
}

void visit(const Exprs& roots, const std::function<bool(Expr)>& enter) {
  std::unordered_set<Expr> seen;
  for (Exprs pending(roots.rbegin(), roots.rend()); !pending.empty();) {
    const Expr expr = pending.back();
    pending.pop_back();
    if (seen.insert(expr).second && enter(expr))
      pending.insert(pending.end(), expr->operands.rbegin(), expr->operands.rend());
  }
}

Exprs partsWhere(const Exprs& roots, const std::function<bool(Expr)>& wanted) {
  Exprs found;
  visit(roots, [&](Expr part) {
    if (wanted(part)) found.push_back(part);
    return true;
  });
  return found;
}

bool hasPart(Expr whole, const std::function<bool(Expr)>& wanted) {
  return !partsWhere({whole}, wanted).empty();
}

bool mentions(Expr expr, Expr variable) {
  return holds(expr->free, variable);
}

bool mentionsAny(Expr expr, const Exprs& variables) {
  return std::ranges::any_of(expr->free, [&](Expr variable) { return holds(variables, variable); });
}

bool isOver(Expr expr, const Exprs& variables) {
  return std::ranges::all_of(expr->free, [&](Expr variable) { return holds(variables, variable); });
}

Exprs joined(Exprs first, const Exprs& second) {
  append(first, second);
  return first;
}

}  // namespace cinch::dafny
