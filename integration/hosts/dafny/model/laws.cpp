// What Z3 is told of each type and function, when it first meets one.
#include "integration/hosts/dafny/model/encoding.h"

namespace cinch::dafny {
namespace {

constexpr std::string_view kLawsOfCollections =
#include <dafny_laws.inc>
    ;

/// The same operation on variables of its own.
Expr generalised(Expr expr) {
  Exprs variables;
  for (const Expr operand : expr->operands)
    variables.push_back(expr.bank().variable("x", operand.type()));
  return with(expr, variables);
}

bool isQuantified(Expr formula) {
  return hasPart(inlined(formula),
                 [](Expr part) { return !part->bound.empty() || part.is(Op::Call); });
}

}  // namespace

std::string Encoding::numberOf(Type type) {
  // References share one sort, so a `set<C>` is a `set<object>` too.
  if (type->isReference()) return "r";
  if (!type->isCollection()) return std::to_string(type->id);
  std::string number = "c" + std::to_string(static_cast<int>(type->kind));
  for (const Type argument : type->arguments) number += "_" + numberOf(argument);
  return number;
}

void Encoding::addSection(const std::string& title, Type type, Type other) {
  if (!explained_.insert(title + numberOf(type)).second) return;
  const std::size_t start = kLawsOfCollections.find("\n;; " + title + "\n") + 1;
  std::string text(
      kLawsOfCollections.substr(start, kLawsOfCollections.find("\n;; ", start) - start));
  z3::sort_vector sorts(context_);
  const auto fill = [&](const std::string& hole, Type of, bool isSort) {
    const z3::sort sort = sortOf(of);
    if (sort.sort_kind() == Z3_UNINTERPRETED_SORT) sorts.push_back(sort);
    const std::string filling = isSort ? sort.to_string() : numberOf(of);
    for (std::size_t at = text.find(hole); at != std::string::npos; at = text.find(hole, at))
      text.replace(at, hole.size(), filling);
  };
  fill("$", type, false);
  fill("@E", type->arguments.back(), true);
  fill("@K", type->element(), true);
  if (other != nullptr) fill("#", other, false);
  if (type->is(Kind::Map)) fill("%", type->bank->type(Kind::Set, {type->element()}), false);
  z3::expr_vector laws = context_.parse_string(
      text.c_str(), sorts, other == nullptr ? z3::func_decl_vector(context_) : primitives_);
  // A later section may speak of these functions.
  std::set<unsigned> seen;
  Terms pending;
  for (const z3::expr& law : laws) pending.push_back(laws_.emplace_back(law));
  while (!pending.empty()) {
    const z3::expr term = pending.back();
    pending.pop_back();
    if (term.is_quantifier()) pending.push_back(term.body());
    if (!term.is_app() || !seen.insert(term.id()).second) continue;
    for (unsigned i = 0; i < term.num_args(); ++i) pending.push_back(term.arg(i));
    if (term.decl().decl_kind() == Z3_OP_UNINTERPRETED &&
        explained_.insert(term.decl().name().str()).second)
      primitives_.push_back(term.decl());
  }
}

void Encoding::addLaw(const Exprs& bound, const std::vector<Exprs>& triggers, Expr body) {
  if (body.isTrue()) return;
  std::vector<Terms> patterns;
  for (const Exprs& trigger : triggers) {
    Terms& terms = patterns.emplace_back();
    for (const Expr term : trigger) terms.push_back(given(term));
  }
  laws_.push_back(quantifier(true, bound, patterns, given(body)));
}

void Encoding::addLawsOf(Expr expr) {
  if (expr.is(Op::Call) && expr->free.empty() &&
      (expr.type()->isOrdered() || expr.has(Kind::Bool))) {
    evaluator_.guessed = false;
    const std::optional<Value> value = evaluator_.valueOf(expr);
    if (value && !evaluator_.guessed && !expr->callee->isOpaque)
      laws_.push_back(given(expr) == given(expr.bank().number(value->number(), expr.type())));
  }
  if (!expr.isAny(Op::Call, Op::Create, Op::Read, Op::Length) ||
      !explained_.insert(symbolOf(expr)).second)
    return;
  const Expr general = generalised(expr);
  Bank& bank = expr.bank();
  if (expr.is(Op::Call)) return addLawsOfFunction(general);
  if (expr.is(Op::Read)) return addLawsOfHeap(general);
  if (expr.is(Op::Length))
    return addLaw(general->operands, {{general}}, atMost(bank.number(0), general));
  const Expr i = bank.variable("i", bank.integer);
  addLaw(general->operands, {{general}},
         implies(atMost(bank.number(0), general[0]), equal(sizeOf(general), general[0])));
  addLaw(joined(general->operands, {i}), {{at(general, i)}},
         implies(between(bank.number(0), i, general[0]),
                 equal(at(general, i), applied(general[1], {i}))));
}

void Encoding::addLawsOfHeap(Expr read) {
  Bank& bank = read.bank();
  const Expr heap = read[0];
  const Expr owner = read[1];
  if (read.type()->isReference())
    addLaw(read->operands, {{read}}, implies(isAllocated(heap, owner), isAllocated(heap, read)));
  for (const Field& field : owner.type()->declaration->fields) {
    if (field.name == read->name)
      addLaw(read->operands, {{read}}, inhabits(read, typesOf(owner.type())(field.type)));
  }
  if (!read->name.empty()) return;
  const Expr i = bank.variable("i", bank.integer);
  const auto size = [&](Expr rows) { return bank.make(Op::Size, bank.integer, {rows}); };
  addLaw(read->operands, {{read}}, equal(size(read), lengthOf(owner)));
  if (read->index > 1)
    return addLaw({heap, owner, i}, {{at(read, i)}},
                  implies(between(bank.number(0), i, lengthOf(owner)),
                          equal(size(at(read, i)), lengthOf(owner, 1))));
  // Of an array, and of no other sequence, Dafny knows that one prefix extends the one before.
  const Expr next = bank.variable("j", bank.integer);
  const z3::expr longer = primitive("push", read.type(), {given(take(read, i)), given(at(read, i))},
                                    sortOf(read.type()));
  const Expr adjacent =
      allOf(bank, {equal(i + 1, next), between(bank.number(0), i, lengthOf(owner))});
  laws_.push_back(quantifier(true, {heap, owner, i, next},
                             {{given(take(read, i)), given(take(read, next))}},
                             z3::implies(given(adjacent), given(take(read, next)) == longer)));
}

void Encoding::addLawsOfDatatype(Type type) {
  Bank& bank = *type->bank;
  const std::vector<Constructor>& all = type->declaration->constructors;
  const Expr x = bank.variable("x", type);
  Exprs tests;
  std::vector<Exprs> onAnyUse;
  for (std::size_t i = 0; i < all.size(); ++i) {
    Exprs variables;
    Exprs fields;
    for (std::size_t k = 0; k < all[i].fields.size(); ++k) {
      const Expr field = fields.emplace_back(fieldOf(x, i, k));
      variables.push_back(bank.variable("x", field.type()));
      addLaw({x}, {{field}},
             implies(isBuiltBy(x, i), inhabits(field, typesOf(type)(all[i].fields[k].type))));
      if (all.size() == 1) onAnyUse.push_back({field});
    }
    const Expr built = construct(type, i, variables);
    z3::expr_vector facts(context_);
    for (std::size_t k = 0; k < fields.size(); ++k)
      facts.push_back(given(with(fields[k], {built})) == given(variables[k]));
    for (std::size_t other = 0; other < all.size() && all.size() > 1; ++other)
      facts.push_back(given(with(isBuiltBy(x, other), {built})) == context_.bool_val(other == i));
    laws_.push_back(quantifier(true, variables, {{given(built)}}, z3::mk_and(facts)));
    tests.push_back(isBuiltBy(x, i));
    std::vector<Terms> triggers;
    for (const Expr use : all.size() == 1 ? fields : Exprs{tests.back()})
      triggers.push_back({given(use)});
    if (!triggers.empty())
      laws_.push_back(quantifier(
          true, {x}, triggers,
          z3::implies(given(tests.back()), given(x) == given(construct(type, i, fields)))));
    if (all.size() > 1) onAnyUse.push_back({tests.back()});
  }
  addLaw({x}, onAnyUse, anyOf(bank, tests));
}

void Encoding::addLawsOfFunction(Expr call) {
  const Callable& function = *call->callee;
  Bank& bank = call.bank();
  const bool fuelled = function.isRecursive && function.value;
  const z3::expr less = context_.constant("fuel", fuel(0).get_sort());
  const Terms spare = fuelled ? Terms{less} : Terms();
  const z3::expr inner = fuelled ? less : fuel(1);
  const z3::expr head = encode(call, fuelled ? apply("more fuel", {less}, less.get_sort()) : inner);
  const auto add = [&](const z3::expr& trigger, const z3::expr& law) {
    laws_.push_back(quantifier(true, call->operands, {{trigger}}, law, spare));
  };
  Exprs domain = conjunctsOf(preconditionOf(call));
  if (fuelled) add(head, head == encode(call, less));
  if (const Expr promise = postconditionOf(call); !promise.isTrue()) {
    Exprs kept;
    for (std::size_t i = 0; &function == &member_ && i < call->operands.size(); ++i) {
      if (!call[i].has(Kind::Heap)) kept.push_back(equal(call[i], function.parameters[i]));
    }
    const bool comparable = &function == &member_ && call->typeArguments == function.typeParameters;
    add(encode(call, inner),
        encode(
            implies(comparable ? joined(domain, {negation(allOf(bank, kept))}) : domain, promise),
            inner));
  }
  if (function.readsHeap) addFrameLaw(call);
  if (!function.value) return;
  // Dafny has shown the precondition of each call that it meets, and does not ask for it again.
  std::erase_if(domain, isQuantified);
  if (function.isOpaque) domain.push_back(isRevealed(function, bank));
  const bool inCycle = hasPart(
      function.value, [](Expr part) { return part.is(Op::Call) && part->callee->isRecursive; });
  add(head, z3::implies(given(allOf(bank, domain)),
                        head == encode(unfolded(call), inCycle ? inner : fuel(1))));
}

/// A function keeps its value while all that it reads stays as it is.
void Encoding::addFrameLaw(Expr call) {
  Bank& bank = call.bank();
  const Expr other = bank.variable("heap", bank.heap.type());
  const Expr later = replaced(call, call[0], other);
  Exprs kept;
  for (const Expr entry : instanceAt(call)(call->callee->frame)) {
    const bool many = entry.type()->isCollection();
    const Expr object = many ? bank.variable("x", entry.type()->element()) : entry;
    if (!object.type()->isReference() ||
        (object.has(Kind::Object) && object.type()->declaration->isTrait))
      return;
    for (const Expr part : partsOf(call[0], object)) {
      const Expr unchanged = same(part, with(part, {other, object}));
      kept.push_back(many ? forall({object}, implies(isIn(object, entry), unchanged)) : unchanged);
    }
  }
  const z3::expr any = context_.constant("fuel", fuel(0).get_sort());
  const bool fuelled = call->callee->isRecursive && call->callee->value;
  const Terms calls{encode(call, any), encode(later, any)};
  laws_.push_back(quantifier(true, joined(call->operands, {other}), {calls},
                             z3::implies(given(allOf(bank, kept)), calls[0] == calls[1]),
                             fuelled ? Terms{any} : Terms()));
}

/// As in Boogie, a binder is a function of the largest parts that are free of its variables. So
/// two of one shape are equal where those parts are.
z3::expr Encoding::lifted(Expr binder, const z3::expr& fuel) {
  Bank& bank = binder.bank();
  Terms actuals;
  Exprs holes;
  const std::function<Expr(Expr, Exprs)> shapeOf = [&](Expr part, Exprs bound) {
    if (part != binder && !mentionsAny(part, bound)) {
      if (part.isAny(Op::Number)) return part;
      actuals.push_back(encode(part, fuel));
      return holes.emplace_back(
          bank.standardVariable("hole" + std::to_string(holes.size()), part.type()));
    }
    Node node = *part;
    for (Expr& variable : node.bound) {
      variable = bound.emplace_back(
          bank.standardVariable("bound" + std::to_string(bound.size()), variable.type()));
    }
    for (Expr& operand : node.operands)
      operand = shapeOf(Replacement(part->bound, node.bound)(operand), bound);
    return bank.make(std::move(node));
  };
  const Expr shape = shapeOf(binder, {});
  const Expr named = bank.make({.op = Op::Unknown,
                                .type = binder.type(),
                                .operands = holes,
                                .name = "binder" + std::to_string(shape->id)});
  if (explained_.insert(named->name).second) addLawsOfBinder(shape, named);
  return apply(symbolOf(named), actuals, sortOf(binder.type()));
}

void Encoding::addLawsOfBinder(Expr binder, Expr named) {
  Bank& bank = binder.bank();
  const Exprs& holes = named->operands;
  const Exprs& bound = binder->bound;
  if (binder.is(Op::Choose))
    return addLaw(
        holes, {{named}},
        implies(exists(bound, binder[0]), exists(bound, both(binder[0], equal(named, binder[1])))));
  if (binder.is(Op::SetOf) && bound != Exprs{binder[1]}) {
    const Expr x = bank.variable("x", binder[1].type());
    return addLaw(joined(holes, {x}), {{isIn(x, named)}},
                  equal(isIn(x, named), exists(bound, both(binder[0], equal(x, binder[1])))));
  }
  if (!binder.is(Op::Lambda))
    addLaw(joined(holes, bound), {{isIn(bound[0], named)}},
           equal(isIn(bound[0], named), binder[0]));
  if (binder.is(Op::SetOf)) return;
  const Expr value = binder.is(Op::Lambda) ? applied(named, bound) : at(named, bound[0]);
  addLaw(joined(holes, bound), {{value}}, same(value, binder[1]));
}

}  // namespace cinch::dafny
