#include "integration/hosts/dafny/discovery/script.h"

#include <fmt/format.h>

#include "integration/hosts/dafny/program/simplify.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kLargestWritten = 3000;

constexpr const char* kOperationsOnLists = R"(
(define-fun-rec size{0} ((s {0})) Int (match s ((nil{0} 0) ((cons{0} x r) (+ 1 (size{0} r))))))
(define-fun-rec join{0} ((s {0}) (t {0})) {0} (match s ((nil{0} t) ((cons{0} x r) (cons{0} x (join{0} r t))))))
(define-fun-rec take{0} ((s {0}) (n Int)) {0}
  (match s ((nil{0} s) ((cons{0} x r) (ite (<= n 0) nil{0} (cons{0} x (take{0} r (- n 1))))))))
(define-fun-rec drop{0} ((s {0}) (n Int)) {0} (match s ((nil{0} s) ((cons{0} x r) (ite (<= n 0) s (drop{0} r (- n 1)))))))
(define-fun-rec at{0} ((s {0}) (n Int)) {1} (match s ((nil{0} (head{0} s)) ((cons{0} x r) (ite (<= n 0) x (at{0} r (- n 1)))))))
(define-fun-rec put{0} ((s {0}) (n Int) (y {1})) {0}
  (match s ((nil{0} s) ((cons{0} x r) (ite (<= n 0) (cons{0} y r) (cons{0} x (put{0} r (- n 1) y)))))))
(define-fun-rec has{0} ((y {1}) (s {0})) Bool (match s ((nil{0} false) ((cons{0} x r) (or (= x y) (has{0} y r))))))
)";

bool isNumber(Expr expr, long value) {
  return expr.is(Op::Number) && expr->number == value;
}

/// Whether more of the functions that it reaches take a sequence apart from the back.
bool recursesFromTheBack(Expr claim) {
  Exprs bodies{claim};
  int balance = 0;
  for (std::size_t next = 0; next < bodies.size(); ++next) {
    for (const Expr call : partsWhere(
             {bodies[next]}, [](Expr part) { return part.is(Op::Call) && part->callee->value; })) {
      addNew(bodies, call->callee->value);
      for (const Expr operand : bodies[next] == call->callee->value ? call->operands : Exprs())
        balance += operand.is(Op::Take) ? 1 : operand.is(Op::Drop) ? -1 : 0;
    }
  }
  return balance > 0;
}

std::string numeralOf(const mpq_class& number, bool isReal) {
  const std::string size =
      isReal ? fmt::format("(/ {}.0 {}.0)", mpz_class(abs(number.get_num())).get_str(),
                           number.get_den().get_str())
             : mpq_class(abs(number)).get_str();
  return number < 0 ? "(- " + size + ")" : size;
}

}  // namespace

Expr mirrored(Expr expr) {
  return simplified(transformed(expr, [](Expr part) {
    if (part.is(Op::Display) && part.has(Kind::Seq))
      return with(part, {part->operands.rbegin(), part->operands.rend()});
    if (part->operands.empty() || !part[0].has(Kind::Seq)) return part;
    if (part.is(Op::Add)) return part[1] + part[0];
    if (!part.isAny(Op::Index, Op::Update, Op::Take, Op::Drop)) return part;
    const Expr rest = sizeOf(part[0]) - part[1];
    if (part.isAny(Op::Take, Op::Drop))
      return part.is(Op::Take) ? drop(part[0], rest) : take(part[0], rest);
    return part.is(Op::Index) ? at(part[0], rest + -1) : updated(part[0], rest + -1, part[2]);
  }));
}

ScriptWriter::ScriptWriter(Expr claim) : isMirrored(recursesFromTheBack(claim)) {
  const std::string goal =
      write(forall(claim->free, isMirrored ? mirrored(claim) : simplified(claim)));
  text = sorts_;
  if (!datatypes_.empty())
    text += fmt::format("(declare-datatypes ({}) ({}))\n", datatypeNames_, datatypes_);
  text += library_ + constants_;
  if (!bodies_.empty()) text += fmt::format("(define-funs-rec ({}) ({}))\n", signatures_, bodies_);
  text += "(prove " + goal + ")\n";
}

std::string ScriptWriter::sortOf(Type type) {
  if (type->is(Kind::Bool)) return "Bool";
  if (type->isNumber()) return type->isInteger() ? "Int" : "Real";
  std::string name = "T" + std::to_string(type->id);
  if (!types.emplace(name, type).second) return name;
  if (type->is(Kind::Seq)) {
    declareList(type, name);
  } else if (type->is(Kind::Data)) {
    declareDatatype(type, name);
  } else {
    sorts_ += "(declare-sort " + name + " 0)\n";
  }
  return name;
}

void ScriptWriter::declareList(Type type, const std::string& name) {
  Bank& bank = *type->bank;
  const std::string element = sortOf(type->element());
  datatypeNames_ += "(" + name + " 0)";
  datatypes_ += fmt::format("((nil{0}) (cons{0} (head{0} {1}) (tail{0} {0})))", name, element);
  library_ += fmt::format(kOperationsOnLists, name, element);
  const Expr s = bank.variable("s", type);
  const Expr t = bank.variable("t", type);
  const Expr n = bank.variable("n", bank.integer);
  const Expr x = bank.variable("x", type->element());
  const std::map<std::string, std::pair<Expr, Exprs>> all{
      {"nil", {display(type, {}), {}}},
      {"cons", {display(type, {x}) + s, {x, s}}},
      {"head", {at(s, bank.number(0)), {s}}},
      {"tail", {drop(s, bank.number(1)), {s}}},
      {"size", {sizeOf(s), {s}}},
      {"join", {s + t, {s, t}}},
      {"take", {take(s, n), {s, n}}},
      {"drop", {drop(s, n), {s, n}}},
      {"at", {at(s, n), {s, n}}},
      {"put", {updated(s, n, x), {s, n, x}}},
      {"has", {isIn(x, s), {x, s}}}};
  for (const auto& [stem, meaning] : all) meanings.emplace(stem + name, meaning);
}

void ScriptWriter::declareDatatype(Type type, const std::string& name) {
  const Expr whole = type->bank->variable("x", type);
  std::string declaration;
  for (std::size_t i = 0; i < type->declaration->constructors.size(); ++i) {
    const std::string constructor = fmt::format("make{}_{}", name, i);
    Exprs fields;
    declaration += "(" + constructor;
    for (std::size_t k = 0; k < type->declaration->constructors[i].fields.size(); ++k) {
      const Expr field = fieldOf(whole, i, k);
      const std::string selector = fmt::format("part{}_{}_{}", name, i, k);
      declaration += fmt::format(" ({} {})", selector, sortOf(field.type()));
      fields.push_back(type->bank->variable("x", field.type()));
      meanings.emplace(selector, std::pair(field, Exprs{whole}));
    }
    declaration += ")";
    meanings.emplace(constructor, std::pair(construct(type, i, fields), fields));
  }
  datatypeNames_ += "(" + name + " 0)";
  datatypes_ += "(" + declaration + ")";
}

std::string ScriptWriter::binders(const Exprs& variables) {
  std::string list;
  for (const Expr variable : variables)
    list += fmt::format("({} {})", write(variable), sortOf(variable.type()));
  return "(" + list + ")";
}

std::string ScriptWriter::functionFor(Expr call) {
  const auto [entry, added] = functions_.try_emplace({call->callee, call->typeArguments},
                                                     "f" + std::to_string(functions_.size()));
  std::string name = entry->second;
  if (!added) return name;
  Exprs parameters;
  std::string domain;
  for (const Expr operand : call->operands) {
    parameters.push_back(call.bank().variable("x", operand.type()));
    domain += " " + sortOf(operand.type());
  }
  const Expr general = with(call, parameters);
  const std::string range = sortOf(call.type());
  meanings.emplace(name, std::pair(general, parameters));
  if (!call->callee->value) {
    constants_ += fmt::format("(declare-fun {} ({}) {})\n", name, domain, range);
    return name;
  }
  const auto inView = [&](Expr expr) {
    return write(isMirrored ? mirrored(expr) : simplified(expr));
  };
  std::string body = inView(unfolded(general));
  // Outside its precondition it may not end. Only the plain part of that can matter.
  Exprs plain = call->callee->isRecursive ? conjunctsOf(preconditionOf(general)) : Exprs();
  std::erase_if(plain, [](Expr condition) {
    return hasPart(condition, [](Expr part) { return !part->bound.empty() || part.is(Op::Call); });
  });
  if (!plain.empty()) {
    if (range != "Int" && range != "Bool")
      constants_ += fmt::format("(declare-const outside{} {})\n", name, range);
    body = fmt::format("(ite {} {} {})", inView(allOf(call.bank(), plain)), body,
                       range == "Int"    ? "0"
                       : range == "Bool" ? "false"
                                         : "outside" + name);
  }
  signatures_ += fmt::format("({} {} {})", name, binders(parameters), range);
  bodies_ += body + "\n";
  return name;
}

std::string ScriptWriter::applierFor(Expr application) {
  std::string name = "apply" + sortOf(application[0].type());
  Exprs parameters;
  std::string domain;
  for (const Expr operand : application->operands) {
    parameters.push_back(application.bank().variable("x", operand.type()));
    domain += " " + sortOf(operand.type());
  }
  if (meanings.emplace(name, std::pair(with(application, parameters), parameters)).second)
    constants_ +=
        fmt::format("(declare-fun {} ({}) {})\n", name, domain, sortOf(application.type()));
  return name;
}

std::string ScriptWriter::apply(const std::string& head, const Exprs& operands) {
  std::string list = head;
  for (const Expr operand : operands) list += " " + write(operand);
  return operands.empty() ? list : "(" + list + ")";
}

std::string ScriptWriter::write(Expr expr) {
  static const std::map<Op, const char*> kHeads{
      {Op::Not, "not"},    {Op::And, "and"},   {Op::Or, "or"},      {Op::Implies, "=>"},
      {Op::Ite, "ite"},    {Op::Equal, "="},   {Op::Same, "="},     {Op::Less, "<"},
      {Op::AtMost, "<="},  {Op::Add, "+"},     {Op::Subtract, "-"}, {Op::Multiply, "*"},
      {Op::Divide, "div"}, {Op::Modulo, "mod"}};
  if (expr->size > kLargestWritten) throw Untranslatable();
  const std::string sort = sortOf(expr.type());
  if (expr.is(Op::Variable)) return "v" + std::to_string(expr->index);
  if (expr.is(Op::Number) && expr.has(Kind::Bool)) return expr.isTrue() ? "true" : "false";
  if (expr.is(Op::Number) && expr.type()->isNumber())
    return numeralOf(expr->number, expr.has(Kind::Real));
  if (expr.isAny(Op::Forall, Op::Exists))
    return fmt::format("({} {} {})", expr.is(Op::Forall) ? "forall" : "exists",
                       binders(expr->bound), write(expr[0]));
  if (expr.is(Op::Call)) return apply(functionFor(expr), expr->operands);
  if (expr.is(Op::Apply)) return apply(applierFor(expr), expr->operands);
  if (expr.is(Op::Construct))
    return apply(fmt::format("make{}_{}", sort, expr->index), expr->operands);
  if (expr.is(Op::Is))
    return apply(fmt::format("(_ is make{}_{})", sortOf(expr[0].type()), expr->index),
                 expr->operands);
  if (expr.is(Op::Field) && expr[0].has(Kind::Data)) {
    std::string choice;
    for (const auto& [constructor, position] : positionsOf(expr)) {
      const std::string own =
          apply(fmt::format("part{}_{}_{}", sortOf(expr[0].type()), constructor, position),
                expr->operands);
      choice = choice.empty() ? own
                              : fmt::format("(ite {} {} {})",
                                            write(isBuiltBy(expr[0], constructor)), own, choice);
    }
    return choice;
  }
  if (expr.is(Op::Convert) && expr.type()->isInteger() && expr[0].type()->isInteger())
    return write(expr[0]);
  if (expr.isAny(Op::Equal, Op::Less, Op::AtMost)) {
    // A test of the size against a small number is a test of the form.
    for (const std::size_t side : {0U, 1U}) {
      if (!expr[side].is(Op::Size) || !expr[side][0].has(Kind::Seq) ||
          !expr[1 - side].is(Op::Number))
        continue;
      const mpq_class limit =
          expr[1 - side]->number + (expr.is(Op::Less) ? (side == 0 ? -1 : 1) : 0);
      const Expr isEmpty = equal(expr[side][0], display(expr[side][0].type(), {}));
      if (limit == 0 && (expr.is(Op::Equal) || side == 0)) return write(isEmpty);
      if (limit == 1 && !expr.is(Op::Equal) && side == 1) return write(negation(isEmpty));
    }
  }
  const bool onValues =
      expr.isAny(Op::Not, Op::And, Op::Or, Op::Implies, Op::Ite, Op::Equal, Op::Same);
  if (!kHeads.contains(expr->op) || (!onValues && !expr[0].type()->isNumber()))
    return onSequences(expr);
  return apply(expr.is(Op::Divide) && expr.has(Kind::Real) ? "/" : kHeads.at(expr->op),
               expr->operands);
}

std::string ScriptWriter::onSequences(Expr expr) {
  static const std::map<Op, const char*> kStems{
      {Op::Size, "size"}, {Op::Add, "join"},   {Op::Take, "take"}, {Op::Drop, "drop"},
      {Op::Index, "at"},  {Op::Update, "put"}, {Op::In, "has"}};
  if (!expr.is(Op::Display) && !kStems.contains(expr->op)) throw Untranslatable();
  const Expr whole = expr.is(Op::Display) ? expr : expr[expr.is(Op::In) ? 1 : 0];
  if (!whole.has(Kind::Seq)) throw Untranslatable();
  const std::string list = sortOf(whole.type());
  if (expr.is(Op::Display) || (expr.is(Op::Add) && whole.is(Op::Display))) {
    std::string built = expr.is(Op::Add) ? write(expr[1]) : "nil" + list;
    for (std::size_t i = whole->operands.size(); i-- > 0;)
      built = fmt::format("(cons{} {} {})", list, write(whole[i]), built);
    return built;
  }
  for (const long depth : {0, 1, 2}) {
    if (!expr.isAny(Op::Index, Op::Drop) || !isNumber(expr[1], depth)) continue;
    std::string rest = write(whole);
    for (long i = 0; i < depth; ++i) rest = fmt::format("(tail{} {})", list, rest);
    return expr.is(Op::Drop) ? rest : fmt::format("(head{} {})", list, rest);
  }
  return apply(kStems.at(expr->op) + list, expr->operands);
}

}  // namespace cinch::dafny
