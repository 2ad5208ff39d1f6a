#include "integration/hosts/dafny/model/conditions.h"

#include "integration/hosts/dafny/program/simplify.h"

namespace cinch::dafny {
namespace {

/// More paths than this are joined into one.
constexpr std::size_t kMostPaths = 12;

struct Path {
  Facts facts;
  Replacement values;
};
using Paths = std::vector<Path>;

void collectParts(Type type, Types& seen, Exprs& parts) {
  if (!addNew(seen, type->plain)) return;
  for (const Type argument : type->arguments) collectParts(argument, seen, parts);
  if (!type->isReference()) return;
  Bank& bank = *type->bank;
  const Expr owner = bank.variable("x", type->plain);
  for (const Field& field : owner.type()->declaration->fields)
    collectParts(read(bank.heap, owner, field).type(), seen, parts);
  append(parts, partsOf(bank.heap, owner));
}

/// The conjuncts of a claim, each under the premises before it.
Exprs claimsIn(Expr formula) {
  formula = opened(formula);
  Exprs claims;
  if (formula.is(Op::Implies)) {
    for (const Expr claim : claimsIn(formula[1])) claims.push_back(implies(formula[0], claim));
    return claims;
  }
  const Exprs parts = conjunctsOf(formula);
  for (const Expr part : parts.size() > 1 ? parts : Exprs()) append(claims, claimsIn(part));
  return parts.size() > 1 ? claims : parts;
}

class Walker {
 public:
  Walker(const Callable& member, Bank& bank) : member_(member), bank_(bank) {
    Types seen;
    for (const Expr variable : joined(member.parameters, member.results))
      collectParts(variable.type(), seen, found.parts);
    forEach(*member.body, [&](const Statement& statement) {
      for (const Expr target : statement.targets) collectParts(target.type(), seen, found.parts);
    });
    Path start;
    start.values.values[bank.heap] = bank.oldHeap;
    for (const Expr parameter : member.parameters)
      assumeTyped(start, start.values(parameter), parameter->declared);
    for (const Clause& clause : member.preconditions) assume(start, start.values(clause.formula));
    havoc(start, member.results);
    for (Path& path : walk(*member.body, {start})) leave(path);
  }

  Conditions found;

 private:
  void assume(Path& path, Expr formula) const {
    if (!formula.isTrue()) path.facts.push_back({bank_.truth(true), formula});
  }

  void assumeTyped(Path& path, Expr value, Type declared) const {
    assume(path, inhabits(value, declared));
    if (value.type()->isReference()) assume(path, isAllocated(path.values(bank_.heap), value));
    assumeTypedCells(path, value, declared);
  }

  void assumeTypedCells(Path& path, Expr array, Type declared) const {
    if (!array.has(Kind::Array) || declared->width != 1 || declared->arguments.empty()) return;
    assume(path, inhabits(contentsOf(path.values(bank_.heap), array),
                          bank_.type(Kind::Seq, declared->arguments)));
  }

  void check(Path& path, Expr formula, Span where, const std::string& text,
             const Site* among = nullptr) {
    for (const Expr claim : claimsIn(formula)) {
      found.obligations.push_back({path.facts, claim, where, text, among});
      assume(path, claim);
    }
    if (hasPart(formula, [](Expr part) { return opened(part) != part; })) assume(path, formula);
  }

  Expr evaluate(Path& path, Expr expr, Span where, const Site* among = nullptr) {
    for (const Expr part : partsWhere({expr}, [](Expr one) { return one.is(Op::Unknown); }))
      addNew(found.unknowns, part->name);
    check(path, path.values(wellFormed(expr)), where, "that this is defined", among);
    return path.values(expr);
  }

  void havoc(Path& path, const Exprs& targets) const {
    for (const Expr target : targets)
      path.values.values[target] = bank_.variable(target->name, target->declared);
    for (const Expr target : targets) assumeTyped(path, path.values(target), target->declared);
  }

  /// Returns the heap as it was.
  Expr changeHeap(Path& path, const Exprs& frame, Expr existing = {}) const {
    const Expr before = path.values(bank_.heap);
    havoc(path, {bank_.heap});
    assume(path, onlyChanges(frame, before, path.values(bank_.heap), existing ? existing : before,
                             found.parts));
    for (const Expr parameter : member_.parameters)
      assumeTypedCells(path, parameter, parameter->declared);
    return before;
  }

  Arrival arrivalOf(const Path& path) const {
    return {path.facts, std::make_shared<Replacement>(path.values)};
  }

  void pass(Path& path, const Site* site) {
    const Arrival& arrival = found.arrivals[site].emplace_back(arrivalOf(path));
    path.facts.push_back({bank_.truth(true), {}, site, arrival.state});
  }

  Paths joinedPaths(const Paths& paths) const {
    if (paths.size() < 2) return paths;
    Path all = paths[0];
    const auto alike = [](const Fact& a, const Fact& b) {
      return a.guard == b.guard && a.formula == b.formula && a.state == b.state;
    };
    for (const Path& path : paths)
      all.facts.erase(std::ranges::mismatch(all.facts, path.facts, alike).in1, all.facts.end());
    Exprs differing;
    for (const auto& [variable, value] : paths[0].values.values) {
      const auto known = [&, one = variable](const Path& path) {
        return path.values.values.contains(one);
      };
      const auto agrees = [&, one = variable](const Path& path) {
        return path.values(one) == all.values(one);
      };
      if (std::ranges::all_of(paths, known) && !std::ranges::all_of(paths, agrees))
        differing.push_back(variable);
    }
    const std::size_t shared = all.facts.size();
    havoc(all, differing);
    Exprs ways;
    for (const Path& path : paths) {
      const Expr way = ways.emplace_back(bank_.variable("", bank_.boolean));
      for (Fact fact : std::span(path.facts).subspan(shared)) {
        fact.guard = both(way, fact.guard);
        all.facts.push_back(fact);
      }
      for (const Expr variable : differing)
        all.facts.push_back({way, same(all.values(variable), path.values(variable))});
    }
    assume(all, anyOf(bank_, ways));
    return {all};
  }

  Paths walk(const Statements& statements, Paths paths) {
    for (const Statement& statement : statements) {
      if (paths.size() > kMostPaths) paths = joinedPaths(paths);
      paths = statement.loop ? repeat(statement, std::move(paths))
                             : branch(statement, std::move(paths));
      if (!statement.is(Statement::Kind::Break) && !statement.is(Statement::Kind::Continue))
        append(paths, std::exchange(broken_[statement.label], {}));
    }
    return paths;
  }

  Paths branch(const Statement& statement, Paths paths) {
    using enum Statement::Kind;
    if (statement.is(Block)) return walk(statement.body, std::move(paths));
    if (statement.is(Aside)) walk(statement.body, paths);
    if (statement.is(Break) || statement.is(Continue))
      append((statement.is(Break) ? broken_ : continued_)[statement.label],
             std::exchange(paths, {}));
    if (statement.is(If)) {
      Paths others = split(paths, statement.formula, statement.span);
      paths = walk(statement.body, std::move(paths));
      append(paths, walk(statement.otherwise, std::move(others)));
      return paths;
    }
    for (Path& path : paths) perform(statement, path);
    return statement.is(Return) || (statement.is(Check) && statement.formula.isFalse()) ? Paths()
                                                                                        : paths;
  }

  /// Returns the paths on which `condition` fails.
  Paths split(Paths& paths, Expr condition, Span where) {
    Paths others;
    for (Path& path : paths) {
      const Expr value =
          condition ? evaluate(path, condition, where) : bank_.variable("", bank_.boolean);
      if (value.isTrue()) continue;
      others.emplace_back(path).facts.push_back(
          {.guard = bank_.truth(true), .formula = negation(value), .isBranch = true});
      path.facts.push_back({.guard = bank_.truth(true), .formula = value, .isBranch = true});
    }
    return others;
  }

  void perform(const Statement& statement, Path& path) {
    using enum Statement::Kind;
    const Exprs& targets = statement.targets;
    Exprs values;
    for (const Expr value : statement.values)
      values.push_back(evaluate(path, value, statement.span));
    switch (statement.kind) {
      case Mark: return pass(path, statement.site);
      case Assign:
        for (std::size_t i = 0; i < targets.size(); ++i) {
          path.values.values[targets[i]] = values[i];
          if (!values[i].has(Kind::Char))
            check(path, inhabits(values[i], targets[i]->declared), statement.span,
                  "that the value has its type");
        }
        return;
      case Choose: havoc(path, targets); [[fallthrough]];
      case Assume: return assume(path, path.values(statement.formula));
      case Check:
        return check(path, evaluate(path, statement.formula, statement.span), statement.span,
                     "this assertion");
      case Store:
        return store(path, evaluate(path, targets[0], statement.span), values[0], statement.span);
      case New: {
        const Expr before = changeHeap(path, {});
        havoc(path, targets);
        const Expr made = path.values(targets[0]);
        assume(path, negation(isAllocated(before, made)));
        for (std::size_t i = 0; i < values.size(); ++i)
          assume(path, equal(lengthOf(made, i), values[i]));
        return;
      }
      case Call: return invoke(path, statement);
      case Return: return leave(path);
      case Unknown:
        addNew(found.unknowns, statement.text);
        changeHeap(path, modifiable(), bank_.oldHeap);
        return;
      default: return;
    }
  }

  Exprs modifiable() const {
    Exprs frame = Replacement({bank_.heap}, {bank_.oldHeap})(member_.frame);
    if (member_.is(Callable::Kind::Constructor)) frame.push_back(member_.receiver);
    return frame;
  }

  void checkModifiable(Path& path, Expr object, Span where) {
    if (!object.type()->isReference()) return;
    check(path,
          anyOf(bank_,
                {isInFrame(object, modifiable()), negation(isAllocated(bank_.oldHeap, object))}),
          where, "that this may be modified");
  }

  void store(Path& path, Expr target, Expr value, Span where) {
    const Expr owner = target[1];
    checkModifiable(path, owner, where);
    const Expr before = changeHeap(path, {owner});
    const Expr after = path.values(bank_.heap);
    for (const Expr part : partsOf(before, owner))
      assume(path, same(with(part, {after, owner}), part->name == target->name ? value : part));
  }

  void invoke(Path& path, const Statement& statement) {
    const Callable& callee = *statement.formula->callee;
    Exprs operands;
    for (const Expr operand : statement.formula->operands)
      operands.push_back(evaluate(path, operand, statement.span));
    const Expr call = with(statement.formula, operands);
    const Expr before = path.values(bank_.heap);
    Replacement instance = instanceAt(call);
    check(path, replaced(preconditionOf(call), bank_.heap, before), statement.span,
          "the precondition of " + callee.name.text);
    instance.values[bank_.heap] = instance.values[bank_.oldHeap] = before;
    Exprs frame = instance(callee.frame);
    for (const Expr object : frame) checkModifiable(path, object, statement.span);
    if (callee.is(Callable::Kind::Constructor)) frame.push_back(operands[0]);
    if (callee.changesHeap()) changeHeap(path, frame);
    instance.values[bank_.heap] = path.values(bank_.heap);
    havoc(path, statement.targets);
    for (std::size_t i = 0; i < statement.targets.size(); ++i) {
      const Expr result = instance.values[callee.results[i]] = path.values(statement.targets[i]);
      assume(path, inhabits(result, instance(callee.results[i]->declared)));
    }
    for (const Expr promise : instance(formulasOf(callee.postconditions))) assume(path, promise);
    Replacement& inward = found.invocations.emplace_back(Invocation{&callee}).inward;
    for (const auto& [own, value] : instance.values) {
      if (!value->free.empty()) inward.values.emplace(value, own);
    }
  }

  void leave(Path& path) {
    for (const Clause& clause : member_.postconditions)
      check(path, path.values(clause.formula), clause.span, "this postcondition");
  }

  Paths repeat(const Statement& statement, Paths paths) {
    if (paths.empty()) return {};
    const Loop& loop = *statement.loop;
    LoopConditions& own = found.loops.emplace_back(LoopConditions{&statement, outer_});
    const auto arrive = [&](Paths all, std::vector<Arrival>& arrivals, const char* text) {
      for (Path& path : all) {
        arrivals.push_back(arrivalOf(path));
        for (const Clause& clause : loop.invariants)
          check(path, path.values(clause.formula), clause.span, text);
      }
    };
    arrive(paths, own.entries, "this invariant, on entry");
    Path head = joinedPaths(paths)[0];
    own.heapBefore = head.values(bank_.heap);
    if (holds(loop.targets, bank_.heap))
      changeHeap(head, loop.modifies ? head.values(*loop.modifies) : modifiable(),
                 loop.modifies ? Expr() : bank_.oldHeap);
    Exprs targets = loop.targets;
    std::erase_if(targets, [&](Expr target) {
      return target == bank_.heap || !head.values.values.contains(target);
    });
    havoc(head, targets);
    for (const Expr fact : loop.given) assume(head, head.values(fact));
    pass(head, loop.site);
    own.head = arrivalOf(head);
    for (const Clause& clause : loop.invariants)
      assume(head, evaluate(head, clause.formula, clause.span, loop.site));
    paths = {head};
    Paths done = split(paths, loop.guard, statement.span);
    const Loop* outer = std::exchange(outer_, &loop);
    paths = walk(statement.body, std::move(paths));
    append(paths, std::exchange(continued_[statement.label], {}));
    arrive(walk(statement.otherwise, std::move(paths)), own.turns, "this invariant, after a turn");
    outer_ = outer;
    return done;
  }

  const Callable& member_;
  Bank& bank_;
  const Loop* outer_ = nullptr;
  /// By the label of their target.
  std::map<int, Paths> broken_;
  std::map<int, Paths> continued_;
};

}  // namespace

Conditions conditionsOf(const Callable& member, Bank& bank) {
  return Walker(member, bank).found;
}

Expr onlyChanges(const Exprs& frame, Expr before, Expr after, Expr existing, const Exprs& parts) {
  Bank& bank = before.bank();
  Exprs facts{bank.make(Op::Later, bank.boolean, {before, after})};
  for (const Expr part : parts) {
    const Expr object = part[1];
    const Expr kept = both(isAllocated(existing, object), negation(isInFrame(object, frame)));
    facts.push_back(forall(
        {object}, implies(kept, same(with(part, {after, object}), with(part, {before, object})))));
  }
  return allOf(bank, facts);
}

Expr expressed(Expr value, const Site& site, const Replacement& state, const Exprs& bound,
               bool solving) {
  Bank& bank = value.bank();
  Replacement names;
  names.values[state(bank.heap)] = bank.heap;
  for (const Expr variable : site.scope) {
    const Expr held = state(variable);
    if (!held->free.empty() && (held == variable || !holds(site.scope, held)))
      names.values.emplace(held, variable);
  }
  for (const Expr variable : solving ? site.scope : Exprs()) {
    const Expr held = state(variable);
    if (!held.has(Kind::Int) || held->free.size() != 1) continue;
    if (const Expr earlier = Linear(held).solvedFor(held->free[0], variable);
        earlier && !holds(site.scope, held->free[0]))
      names.values.emplace(held->free[0], earlier);
  }
  const Expr named = names(value);
  return isOver(named, joined(joined(site.scope, bound), {bank.heap, bank.oldHeap})) ? named
                                                                                     : Expr();
}

}  // namespace cinch::dafny
