#include <utility>

#include "integration/hosts/dafny/reading/reader.h"

namespace cinch::dafny {
namespace {

using enum Statement::Kind;

Statement assumption(Expr formula) {
  return {.kind = Assume, .formula = formula};
}

Statement check(Expr formula, Span where, const char* text) {
  return {.kind = Check, .formula = formula, .span = where, .text = text};
}

Statement anyValues(const Exprs& targets, Span where) {
  return {
      .kind = Choose, .targets = targets, .formula = targets[0].bank().truth(true), .span = where};
}

Exprs targetsOf(const Statements& statements, Expr heap) {
  Exprs targets;
  forEach(statements, [&](const Statement& statement) {
    const bool allocates = statement.is(Call) && statement.formula->callee->changesHeap();
    if (statement.is(Store) || statement.is(New) || statement.is(Unknown) || allocates)
      addNew(targets, heap);
    for (const Expr target : statement.is(Store) ? Exprs() : statement.targets)
      addNew(targets, target);
  });
  return targets;
}

}  // namespace

void Reader::readBody(const Json& declaration, Callable& callable) {
  const Json& it = declaration["it"];
  current_ = &callable;
  callable.assumes = declaration["assumes"];
  scope_ = callable.parameters;
  std::erase(scope_, bank_.heap);
  if (callable.is(Callable::Kind::Function) && callable.value && !callable.file.empty()) {
    const Position start = position(it["start"]);
    callable.body = {site(Site::Kind::BeforeExpression, start, start),
                     {.kind = Assign,
                      .targets = callable.results,
                      .values = {callable.value},
                      .span = callable.span}};
  }
  if (!it.contains("body") || it["body"].is_null()) return;
  append(scope_, callable.results);
  callable.body = block(it["body"]["x"], Site::Kind::BlockEnd, span(it["body"]));
}

Statement Reader::site(Site::Kind kind, Position at, Position start) {
  Exprs visible;
  for (const Expr variable : scope_) {
    std::erase_if(visible, [&](Expr outer) { return outer->name == variable->name; });
    if (!variable->name.starts_with('_')) visible.push_back(variable);
  }
  return {.kind = Mark, .site = &program_.sites.emplace_back(Site{kind, at, start, visible})};
}

Statements Reader::block(const Json& all, Site::Kind end, Span whole) {
  const std::size_t outer = scope_.size();
  Statements statements;
  for (const Json& node : all) {
    statements.push_back(site(Site::Kind::BeforeStatement, position(node["from"]), whole.from));
    statement(node, statements);
  }
  if (end == Site::Kind::BlockEnd) --whole.to.column;
  statements.push_back(site(end, whole.to, whole.from));
  scope_.resize(outer);
  return statements;
}

void Reader::statement(const Json& node, Statements& out) {
  const std::string kind = node["k"];
  const Json& x = node["x"];
  const Span where = span(node);
  const auto inner = [&](const Json& part) {
    Statements statements;
    if (!part.is_null()) statement(part, statements);
    return statements;
  };
  if (kind == "block") {
    out.push_back({.kind = Block, .body = block(x, Site::Kind::BlockEnd, where)});
  } else if (kind == "var") {
    const Exprs declared = variables(x["variables"]);
    if (x["then"].is_null()) out.push_back(anyValues(declared, where));
    append(out, inner(x["then"]));
    append(scope_, declared);
  } else if (kind == "pattern") {
    Replacement bindings;
    out.push_back(check(pattern(x["pattern"], expr(x["value"]), bindings), where,
                        "the pattern does not fit"));
    bind(bindings, where, out);
  } else if (kind == "assign" || kind == "together") {
    assign(kind == "assign" ? Json::array({node}) : x, where, out);
  } else if (kind == "in turn" || kind == "return") {
    for (const Json& part : x) statement(part, out);
    if (kind == "return") out.push_back({.kind = Return, .span = where});
  } else if (kind == "choose") {
    const Exprs targets = exprs(x["targets"]);
    const bool plain =
        std::ranges::all_of(targets, [](Expr target) { return target.is(Op::Variable); });
    if (plain && !x["assumed"].get<bool>())
      out.push_back(check(exists(targets, expr(x["formula"])), where, "there is no such value"));
    out.push_back({.kind = plain ? Choose : Unknown,
                   .targets = plain ? targets : Exprs(),
                   .formula = expr(x["formula"]),
                   .span = where,
                   .text = ":|"});
  } else if (kind == "call") {
    callStatement(x, where, out);
  } else if (kind == "if") {
    out.push_back(choice(x["guard"], x["binds"], where, [&] { return inner(x["yes"]); }));
    out.back().otherwise = inner(x["no"]);
  } else if (kind == "alternatives") {
    out.push_back(
        {.kind = Block,
         .body = alternatives(x, 0, where, check(bank_.truth(false), where, "no case applies"))});
  } else if (kind == "match") {
    out.push_back({.kind = Block, .body = cases(x["cases"], 0, expr(x["subject"]), where)});
  } else if (kind == "while" || kind == "for" || kind == "while alternatives") {
    loop(node, out);
  } else if (kind == "break" || kind == "continue") {
    out.push_back({.kind = kind == "break" ? Break : Continue, .label = x});
  } else if (kind == "assert") {
    out.push_back(check(expr(x["formula"]), span(x), "this assertion fails"));
  } else if (kind == "assume") {
    out.push_back(assumption(expr(x["formula"])));
  } else if (kind == "by") {
    const Statements claim = inner(x["claim"]);
    out.push_back({.kind = Aside, .body = inner(x["proof"])});
    append(out.back().body, claim);
    for (const Statement& one : claim) out.push_back(one.is(Check) ? assumption(one.formula) : one);
  } else if (kind == "calc") {
    for (std::size_t i = 0; i < x["steps"].size(); ++i)
      out.push_back({.kind = Aside,
                     .body = {check(expr(x["steps"][i]["formula"]), where,
                                    "a step of this calculation fails")}});
    for (std::size_t i = 0; i < x["steps"].size(); ++i) {
      // A hint that the text does not have is no place for one.
      Statements& body = out[out.size() - x["steps"].size() + i].body;
      const Statements hint = inner(x["hints"][i]);
      forEach(hint, [&](const Statement& one) {
        if (one.is(Call) || one.is(Check)) body.insert(body.end() - 1, one);
      });
    }
    if (!x["result"].is_null()) out.push_back(assumption(expr(x["result"])));
  } else if (kind == "forall") {
    forallStatement(node, out);
  } else if (kind == "reveal") {
    for (const Json& id : x) out.push_back(assumption(isRevealed(*callables_.at(id), bank_)));
  } else if (kind != "print" && kind != "label") {
    out.push_back({.kind = Unknown, .span = where, .text = x});
  }
  const bool isTarget =
      kind == "block" || kind == "if" || kind == "match" || kind == "alternatives";
  if (isTarget) out.back().label = node["label"];
}

void Reader::bind(const Replacement& bindings, Span where, Statements& out) {
  Statement all{.kind = Assign, .span = where};
  for (const auto& [variable, value] : bindings.values) {
    all.targets.push_back(variable);
    all.values.push_back(value);
  }
  append(scope_, all.targets);
  out.push_back(all);
}

/// All operands are worked out first. Where the heap changes, they wait in variables with no name.
void Reader::assign(const Json& parts, Span where, Statements& out) {
  if (parts.size() == 1 && parts[0]["k"] == "call") return callStatement(parts[0]["x"], where, out);
  Statement first{.kind = Assign, .span = where};
  Statements stores;
  const auto kept = [&](Expr value) {
    if (parts.size() == 1) return value;
    first.values.push_back(value);
    return first.targets.emplace_back(bank_.variable("", value.type()));
  };
  const std::function<Expr(Expr)> location = [&](Expr target) {
    if (target.is(Op::Index)) return at(location(target[0]), kept(target[1]));
    return target.is(Op::Read) ? with(target, {target[0], kept(target[1])}) : target;
  };
  for (const Json& part : parts) {
    const Expr target = expr(part["x"]["target"]);
    const Expr value = valueOf(
        part["x"]["value"], target.is(Op::Variable) ? target->declared : target.type(), where, out);
    if (target.is(Op::Variable)) {
      first.targets.push_back(target);
      first.values.push_back(value);
    } else {
      const Expr place = location(target);
      store(place, kept(value), where, stores);
    }
  }
  if (!first.targets.empty()) out.push_back(first);
  append(out, stores);
}

Expr Reader::valueOf(const Json& value, Type declared, Span where, Statements& out) {
  if (value["k"] == "value") return expr(value["it"]);
  const Expr made = bank_.variable("", value.contains("t") ? type(value["t"]) : declared);
  if (value["k"] == "any") {
    out.push_back(anyValues({made}, where));
    return made;
  }
  const Exprs lengths = exprs(value.value("dimensions", Json::array()));
  for (const Expr length : lengths)
    out.push_back(check(atMost(zeroLike(length), length), where, "this length is negative"));
  out.push_back({.kind = New, .targets = {made}, .values = lengths, .span = where});
  if (value["k"] == "object" && !value["call"].is_null())
    callStatement(value["call"]["x"], where, out, made);
  if (value["k"] == "object") return made;
  const Expr contents = contentsOf(bank_.heap, made);
  if (!value["display"].is_null())
    store(contents, display(contents.type(), exprs(value["display"])), where, out);
  if (value["initial"].is_null()) return made;
  const Expr function = expr(value["initial"]);
  store(contents,
        lengths.size() == 1 ? bank_.make(Op::Create, contents.type(), {lengths[0], function})
                            : unknown("initial values", contents.type()),
        where, out);
  return made;
}

void Reader::store(Expr target, Expr value, Span where, Statements& out) {
  for (; target.is(Op::Index); target = target[0]) value = updated(target[0], target[1], value);
  if (target.is(Op::Variable))
    return out.push_back({.kind = Assign, .targets = {target}, .values = {value}, .span = where});
  if (target.is(Op::Read))
    return out.push_back({.kind = Store, .targets = {target}, .values = {value}, .span = where});
  out.push_back({.kind = Unknown, .span = where, .text = "an assignment to a constant"});
  if (target.is(Op::Field)) out.push_back(assumption(equal(target, value)));
}

void Reader::callStatement(const Json& call, Span where, Statements& out, Expr made) {
  Json operands = call["a"];
  const Callable& callee = *callables_.at(call["callee"]["id"]);
  // The receiver of a constructor is the new object, which has no expression of its own.
  if (made) operands[0] = nullptr;
  Expr invocation = callOf(call["callee"], operands);
  if (made) invocation = with(invocation, joined({made}, invocation->operands));
  if (callee.isFunction()) return;
  Statement statement{.kind = Call, .formula = invocation, .span = where};
  Statements stores;
  for (const Expr target : exprs(call["targets"])) {
    statement.targets.push_back(target.is(Op::Variable) ? target
                                                        : bank_.variable("", target.type()));
    if (!target.is(Op::Variable)) store(target, statement.targets.back(), where, stores);
  }
  out.push_back(statement);
  append(out, stores);
}

Statement Reader::choice(const Json& guard, bool binds, Span where,
                         const std::function<Statements()>& body) {
  Statement statement{.kind = If, .formula = guard.is_null() ? Expr() : expr(guard), .span = where};
  const std::size_t outer = scope_.size();
  if (binds && statement.formula.is(Op::Exists)) {
    const Exprs chosen = variables(guard["x"]);
    statement.body.push_back(
        {.kind = Choose, .targets = chosen, .formula = expr(guard["a"][1]), .span = where});
    append(scope_, chosen);
  }
  append(statement.body, body());
  scope_.resize(outer);
  return statement;
}

/// Dafny may take any case whose guard holds. This takes the first, which is one of its runs.
Statements Reader::alternatives(const Json& cases, std::size_t first, Span where,
                                const Statement& last) {
  if (first == cases.size()) return {last};
  const Json& one = cases[first];
  Statement statement = choice(one["guard"], one["binds"], where, [&] {
    return block(one["body"], Site::Kind::CaseEnd, {where.from, position(one["to"])});
  });
  statement.otherwise = alternatives(cases, first + 1, where, last);
  return {statement};
}

Statements Reader::cases(const Json& all, std::size_t first, Expr subject, Span where) {
  if (first == all.size()) return {check(bank_.truth(false), where, "no case applies")};
  const Json& one = all[first];
  const std::size_t outer = scope_.size();
  Replacement bindings;
  Statement statement{
      .kind = If, .formula = pattern(one["pattern"], subject, bindings), .span = where};
  bind(bindings, where, statement.body);
  if (one["body"].size() == 1 && one["body"][0]["k"] == "block") {
    this->statement(one["body"][0], statement.body);
  } else {
    append(statement.body,
           block(one["body"], Site::Kind::CaseEnd, {where.from, position(one["to"])}));
  }
  scope_.resize(outer);
  statement.otherwise = cases(all, first + 1, subject, where);
  return {statement};
}

void Reader::loop(const Json& node, Statements& out) {
  const Json& x = node["x"];
  const Json& stated = x["clauses"];
  const Span where = span(node);
  const std::size_t outer = scope_.size();
  const auto loop = std::make_shared<Loop>();
  Statement whole{.kind = While, .span = where, .label = node["label"], .loop = loop};
  const Expr index = node["k"] == "for" ? scope_.emplace_back(variable(x["index"])) : Expr();
  loop->site = site(Site::Kind::LoopHead,
                    position(x.contains("body") ? x["body"]["from"] : x["start"]), where.from)
                   .site;
  loop->state = joined(loop->site->scope, {bank_.heap, bank_.oldHeap});
  loop->invariants = clauses(stated["invariants"]);
  if (!stated["first"].is_null()) loop->firstInvariant = position(stated["first"]);
  if (!stated["frame"].is_null()) loop->modifies = exprs(stated["frame"]);
  const Exprs measure = exprs(stated["decreases"]);
  const auto isStar = [](Expr part) { return part.is(Op::Unknown); };
  if (!index && std::ranges::none_of(measure, isStar)) loop->decreases = measure;
  loop->decreasesIsInferred = stated["inferred"];
  if (x.contains("body")) {
    statement(x["body"], whole.body);
    if (x.contains("guard") && !x["guard"].is_null()) loop->guard = expr(x["guard"]);
  } else {
    Exprs guards;
    for (const Json& one : x["cases"]) guards.push_back(expr(one["guard"]));
    loop->guard = anyOf(bank_, guards);
    whole.body = alternatives(x["cases"], 0, where, assumption(bank_.truth(false)));
  }
  loop->targets = targetsOf(whole.body, bank_.heap);
  if (index) {
    const bool up = x["up"];
    Statement start{
        .kind = Assign, .targets = {index}, .values = {expr(x["start"])}, .span = where};
    Exprs ends = joined(start.values, exprs(Json::array({x["end"]})));
    loop->range = {index, ends.back()};
    for (Expr& end : ends) {
      if (!mentionsAny(end, loop->targets)) continue;
      start.values.push_back(end);
      end = start.targets.emplace_back(bank_.variable("", end.type()));
    }
    out.push_back(start);
    const auto inOrder = [&](Expr a, Expr b) { return up ? atMost(a, b) : atMost(b, a); };
    loop->given = {inOrder(ends[0], index)};
    loop->guard = ends.size() == 1 ? bank_.truth(true) : negation(inOrder(ends[1], index));
    if (ends.size() > 1) {
      out.push_back(
          check(inOrder(ends[0], ends[1]), where, "the ends of this range are out of order"));
      loop->given.push_back(inOrder(index, ends[1]));
    }
    Statements& turn = up ? whole.otherwise : whole.body;
    turn.insert(
        turn.begin(),
        {.kind = Assign, .targets = {index}, .values = {index + (up ? 1 : -1)}, .span = where});
    loop->targets.push_back(index);
  }
  scope_.resize(outer);
  out.push_back(whole);
}

void Reader::forallStatement(const Json& node, Statements& out) {
  const Json& x = node["x"];
  const Span where = span(node);
  const Exprs bound = variables(x["variables"]);
  Exprs range{expr(x["range"])};
  for (const Expr variable : bound)
    range.insert(range.begin(), inhabits(variable, variable->declared));
  const Expr within = allOf(bank_, range);
  if (!x["assigns"].is_null()) {
    const Expr target = expr(x["assigns"]["x"]["target"]);
    const Json& value = x["assigns"]["x"]["value"];
    if (!target.is(Op::Index) || !target[0].is(Op::Read) || bound != Exprs{target[1]} ||
        mentionsAny(target[0], bound) || value["k"] != "value")
      return out.push_back({.kind = Unknown, .span = where, .text = "this forall statement"});
    const Expr each = binder(Op::Lambda, bank_.type(Kind::Arrow, {bank_.integer, target.type()}),
                             bound, between(bank_.number(0), bound[0], sizeOf(target[0])),
                             ite(within, expr(value["it"]), target));
    return store(target[0], bank_.make(Op::Create, target[0].type(), {sizeOf(target[0]), each}),
                 where, out);
  }
  Statement proof{.kind = Aside, .body = {anyValues(bound, where), assumption(within)}};
  append(scope_, bound);
  if (!x["body"].is_null()) statement(x["body"], proof.body);
  scope_.resize(scope_.size() - bound.size());
  Exprs claims;
  for (const Clause& clause : clauses(x["ensures"])) {
    proof.body.push_back(
        check(claims.emplace_back(clause.formula), clause.span, "this postcondition fails"));
  }
  if (!x["calls"].is_null())
    claims.push_back(postconditionOf(callOf(x["calls"]["x"]["callee"], x["calls"]["x"]["a"])));
  out.push_back(proof);
  out.push_back(assumption(forall(bound, implies(within, allOf(bank_, claims)))));
}

}  // namespace cinch::dafny
