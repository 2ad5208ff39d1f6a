#include "integration/verifier/ir/root.h"

#include <algorithm>
#include <map>

namespace cinch::verifier {
namespace {

/// A function is a part of the root if it has more places than this, up to so many calls deep.
constexpr std::size_t kFewPlaces = 8;
constexpr std::size_t kDeepestCall = 3;
constexpr std::size_t kGreatestWeight = 1 << 30;
/// The variable for all that the outside holds.
constexpr std::size_t kOutside = 0;

bool storesFunctions(const TypeNode& type) {
  return type.isMutable() && involves(&type, {Kind::Function});
}

class RootReader {
 public:
  RootReader(const Program& program, Root& root)
      : program_(program),
        root_(root),
        stores_(std::ranges::any_of(program.types, storesFunctions)) {}

  void run() {
    Frame frame;
    root_.start = read(program_.start->body, frame, 0);
    Graph sharing(bindings_.size());
    for (const Bits& together : touched_) {
      const std::vector<std::size_t> all = together.sharedWith(mutable_).numbers();
      for (const std::size_t variable : all) connect(sharing, all[0], variable);
    }
    for (const std::size_t variable : mutable_.numbers()) {
      if (!program_.shared.empty()) connect(sharing, kOutside, variable);
    }
    const std::vector<Component> components = componentsOf(sharing);
    std::map<std::size_t, std::size_t> first;
    for (const std::size_t variable : mutable_.numbers())
      root_.regions[variable] =
          first.try_emplace(components[variable].number, variable).first->second;
  }

 private:
  struct Binding {
    Reach reach;
    /// If it is a function as it is written: that, and the variables that it has captured.
    const Function* code = nullptr;
    std::vector<std::size_t> captured;
  };
  struct Frame {
    std::map<std::size_t, std::size_t> slots;
    std::vector<std::size_t> captured;
    std::vector<std::size_t> arguments;

    /// Nothing for one that is bound inside the statement at hand.
    std::optional<std::size_t> at(const Address& address) const {
      if (address.space == Address::Space::Captured) return captured[address.index];
      if (address.space == Address::Space::Member) return self;
      const auto found = slots.find(address.index);
      return found == slots.end() ? std::nullopt : std::optional(found->second);
    }

    std::optional<std::size_t> self;
  };

  std::size_t bind(Type type, Reach reach, const Expression* value = nullptr) {
    const std::size_t number = bindings_.size();
    const bool written = value != nullptr && value->is(Operation::Closure);
    if (written) root_.functions.add(number);
    if (!written && (value == nullptr || !value->is(Operation::Constant))) root_.data.add(number);
    reach.variables.add(number);
    if (!written && involves(type, {Kind::Cell, Kind::Array, Kind::Function})) {
      mutable_.add(number);
      touched_.push_back(reach.variables);
    }
    if (!written && !involves(type, {Kind::Function})) {
      reach = {.variables = reach.variables};
    } else if (!written && stores_) {
      // Any function may be put into it later on.
      for (std::size_t i = 0; i < program_.places.size(); ++i) reach.places.add(i);
    }
    bindings_.push_back({std::move(reach)});
    return number;
  }

  void bind(const Pattern& pattern, Type type, const Reach& reach, Frame& frame) {
    if (pattern.form == Pattern::Form::Bind)
      frame.slots[pattern.variable.index] = bind(type, reach);
    for (const Pattern& part : pattern.parts) bind(part, type, reach, frame);
  }

  /// What the code says by itself, with the functions that are written in it.
  void addOwn(const Expression& expression, Reach& reach) {
    ++reach.weight;
    const bool listed = expression.place != nullptr && !expression.is(Operation::Wrap) &&
                        !expression.is(Operation::Limit);
    if (listed) reach.places.add(positionOf(*expression.place, program_));
    if (expression.is(Operation::Expose) || expression.is(Operation::Outside) ||
        ((expression.is(Operation::Input) || expression.is(Operation::Unspecified)) &&
         !expression.type->isPlain())) {
      reach.variables.add(kOutside);
    }
    if (!expression.is(Operation::Closure)) return;
    const auto [known, added] = groups_.try_emplace(expression.function->group);
    for (const Function* member : added ? known->first->members : std::vector<Function*>())
      visit(member->body, [&, own = known](const Expression& part) { addOwn(part, own->second); });
    reach.add(known->second);
  }

  void addLoad(std::optional<std::size_t> variable, Statement& statement) const {
    if (!variable) return;
    statement.reach.add(bindings_[*variable].reach);
    statement.loads.add(*variable);
  }

  Statement whole(const Expression& code, const Frame& frame) {
    Statement statement{&code};
    visit(code, [&](const Expression& part) {
      addOwn(part, statement.reach);
      if (part.is(Operation::Variable)) addLoad(frame.at(part.variable), statement);
      if (part.is(Operation::Argument)) addLoad(frame.arguments[part.constructor], statement);
      for (const Address& address :
           part.is(Operation::Closure) ? part.function->group->captures : std::vector<Address>())
        addLoad(frame.at(address), statement);
    });
    if (!code.is(Operation::Closure)) touched_.push_back(statement.reach.variables);
    return statement;
  }

  Statement read(const Expression& code, Frame& frame, std::size_t depth) {
    Statement statement{&code};
    if (code.is(Operation::Let)) {
      readLet(statement, frame, depth);
    } else if (code.is(Operation::Entry)) {
      readEntries(statement, frame, depth);
    } else if (code.is(Operation::If) || (code.is(Operation::Match) && code.handlers.empty() &&
                                          std::ranges::none_of(code.cases, [](const Case& own) {
                                            return own.guard.has_value();
                                          }))) {
      readBranch(statement, frame, depth);
    } else if (!readCall(statement, frame, depth)) {
      return whole(code, frame);
    }
    for (const Statement& part : statement.parts) statement.reach.add(part.reach);
    return statement;
  }

  void readLet(Statement& statement, Frame& frame, std::size_t depth) {
    const Expression& code = *statement.code;
    Statement value = read(code[0], frame, depth);
    statement.form = Statement::Form::Let;
    statement.variable = bind(code[0].type, value.reach, &code[0]);
    if (code[0].is(Operation::Closure)) {
      Binding& binding = bindings_.back();
      binding.code = code[0].function;
      for (const Address& address : binding.code->group->captures)
        binding.captured.push_back(frame.at(address).value());
      // To make it reaches nothing.
      value.reach = {};
    }
    frame.slots[code.variable.index] = statement.variable;
    statement.parts = listOf(std::move(value), read(code[1], frame, depth));
  }

  void readEntries(Statement& statement, Frame& frame, std::size_t depth) {
    statement.form = Statement::Form::Branch;
    statement.parts.emplace_back();
    for (std::size_t i = 0; i < program_.entries.size(); ++i) {
      frame.arguments.clear();
      for (const Parameter& input : program_.entries[i].inputs) {
        Reach given;
        if (involves(input.type, {Kind::Cell, Kind::Array, Kind::Function}))
          given.variables.add(kOutside);
        frame.arguments.push_back(bind(input.type, given));
      }
      statement.parts.push_back(read((*statement.code)[i], frame, depth));
    }
  }

  /// A match that only discards a unit is a `Let` too.
  void readBranch(Statement& statement, Frame& frame, std::size_t depth) {
    const Expression& code = *statement.code;
    const bool discards = code.cases.size() == 1 && code.cases[0].pattern.parts.empty();
    statement.form = discards ? Statement::Form::Let : Statement::Form::Branch;
    statement.parts.push_back(discards ? read(code[0], frame, depth) : whole(code[0], frame));
    if (discards) statement.variable = bind(code[0].type, {});
    for (std::size_t i = 1; i < code.operands.size(); ++i)
      statement.parts.push_back(read(code[i], frame, depth));
    for (const Case& branch : code.cases) {
      bind(branch.pattern, code[0].type, statement.parts[0].reach, frame);
      statement.parts.push_back(read(branch.body, frame, depth));
    }
  }

  bool readCall(Statement& statement, const Frame& frame, std::size_t depth) {
    const Expression& code = *statement.code;
    if (!code.is(Operation::Apply) || !code[0].is(Operation::Variable) || depth == kDeepestCall)
      return false;
    const std::optional<std::size_t> head = frame.at(code[0].variable);
    const Function* callee = head ? bindings_[*head].code : nullptr;
    if (callee == nullptr || callee->recursive || callee->group->members.size() > 1 ||
        callee->parameters.size() + 1 != code.operands.size() ||
        bindings_[*head].reach.places.numbers().size() <= kFewPlaces) {
      return false;
    }
    Frame inner{.captured = bindings_[*head].captured, .self = head};
    Statement arguments;
    for (std::size_t i = 1; i < code.operands.size(); ++i) {
      const Statement argument = whole(code[i], frame);
      inner.slots[i - 1] = bind(code[i].type, argument.reach);
      arguments.reach.add(argument.reach);
      arguments.loads.add(argument.loads);
    }
    statement.form = Statement::Form::Call;
    statement.callee = callee;
    statement.loads.add(*head);
    statement.parts = listOf(std::move(arguments), read(callee->body, inner, depth + 1));
    return true;
  }

  const Program& program_;
  Root& root_;
  bool stores_;
  std::vector<Binding> bindings_{{}};
  std::map<const Group*, Reach> groups_;
  Bits mutable_ = [] {
    Bits outside;
    outside.add(kOutside);
    return outside;
  }();
  /// The variables that one piece of code has together, and so may link.
  std::vector<Bits> touched_;
};

}  // namespace

std::vector<std::size_t> Bits::numbers() const {
  std::vector<std::size_t> all;
  for (std::size_t next = bits_.find_first(); next < bits_.size(); next = bits_.find_next(next))
    all.push_back(next);
  return all;
}

void Reach::add(const Reach& other) {
  places.add(other.places);
  variables.add(other.variables);
  weight = std::min(weight + other.weight, kGreatestWeight);
}

Root::Root(const Program& program) {
  RootReader(program, *this).run();
}

}  // namespace cinch::verifier
