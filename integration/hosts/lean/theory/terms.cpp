// Reads the terms that `Cinch/Terms.lean` writes.
#include "integration/hosts/lean/theory/operators.h"
#include "integration/hosts/lean/theory/theory.h"
#include "rewrite/formula.h"
#include "rewrite/patterns.h"
#include "rewrite/polynomial.h"

namespace cinch::lean {
namespace {

/// Null unless `constant` takes a field of a structure that the prover has as a datatype.
const Symbol* selectorFor(const Constant& constant) {
  if (constant.kind != Constant::Kind::Field || constant.parameters.size() != 1) return nullptr;
  for (const Symbol* constructor : constant.parameters[0]->sort->constructors) {
    for (const Symbol* selector : constructor->selectors) {
      if (constant.name.ends_with("." + selector->name)) return selector;
    }
  }
  return nullptr;
}

}  // namespace

Term Theory::read(const Json& term) {
  const std::string kind = term.at(0);
  if (kind == "variable") return vocabulary.variable(term.at(1));
  if (kind == "number") return bank_.numeral(mpz_class(term.at(1).get<std::string>(), 10));
  if (kind == "call") return readCall(term);
  if (kind == "match") return readMatch(term);
  if (kind == "any") {
    const auto [entry, fresh] = unspecified_.try_emplace(vocabulary.type(term.at(1)).sort);
    if (fresh) entry->second = bank_.make(bank_.newFunction("unspecified", {}, entry->first));
    return entry->second;
  }
  if (kind == "literal") {
    Type& type = vocabulary.type(term.at(1));
    const std::string text = term.at(2);
    addNew(type.literals, text);
    return bank_.element(
        type.sort,
        static_cast<std::size_t>(std::ranges::find(type.literals, text) - type.literals.begin()));
  }
  const bool binds = kind == "lambda" || kind == "forall";
  const Term first = binds ? vocabulary.variable(term.at(1)) : read(term.at(1));
  const Term second = read(term.at(2));
  if (kind == "lambda") return bank_.bind(Op::Closure, {first}, second);
  if (kind == "apply" && first.sort()->kind == SortKind::Function)
    return first.is(Op::Closure) ? bodyAt(first, Terms{second}) : application(first, {second});
  if (!second.sort()->isBool()) throw Untranslatable("a type that is used as a value");
  if (kind == "forall") return forAll(first, *vocabulary.declaredTypeOf(first), second);
  return kind == "and" ? both(first, second) : implies(first, second);
}

Term Theory::tryToRead(const Json& term) {
  try {
    return term.is_null() ? Term() : read(term);
  } catch (const Untranslatable&) {
    return {};
  } catch (const IllFormed&) {
    return {};
  }
}

Term Theory::readCall(const Json& term) {
  Constant& constant = vocabulary.constant(term.at(1));
  Terms arguments;
  for (std::size_t i = 2; i < term.size(); ++i) arguments.push_back(read(term[i]));
  if (const Term result = operatorCall(constant, arguments, bank_)) return result;
  if (const Symbol* selector = selectorFor(constant)) return bank_.make(selector, arguments);
  // `Fin 2` and `Fin n` are one sort, but each has its own constructor.
  if (constant.symbol == nullptr && constant.kind == Constant::Kind::Constructor) {
    for (const Symbol* constructor : constant.result->sort->constructors) {
      if (constructor->name == constant.name) constant.symbol = constructor;
    }
  }
  if (constant.symbol == nullptr) {
    constant.symbol = vocabulary.newFunctionFor(constant);
    undefined_[constant.symbol] = &constant;
  }
  return bank_.make(constant.symbol, arguments);
}

Term Theory::readMatch(const Json& term) {
  Terms subjects;
  for (const Json& subject : term.at(1)) subjects.push_back(read(subject));
  std::vector<Row> rows;
  for (const Json& written : term.at(2)) {
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < subjects.size(); ++i)
      addPattern(written.at(0).at(i), subjects[i], row);
    row.body = row.values(read(written.at(1)));
  }
  if (rows.empty()) throw Untranslatable("a match with no alternative");
  Terms path;
  return choice(rows, path);
}

void Theory::addPattern(const Json& pattern, Term subject, Row& row) {
  if (pattern.at(0) == "named") {
    row.values.bind(read(pattern.at(1)), subject);
    return addPattern(pattern.at(2), subject, row);
  }
  if (pattern.at(0) == "call" && subject.sort()->isDatatype()) {
    const std::string& name = vocabulary.constant(pattern.at(1)).name;
    for (const Symbol* constructor : subject.sort()->constructors) {
      if (constructor->name != name) continue;
      if (subject.sort()->constructors.size() > 1)
        row.guards.push_back(isBuiltBy(constructor, subject));
      for (const Symbol* selector : constructor->selectors)
        addPattern(pattern.at(2 + selector->index), bank_.make(selector, {subject}), row);
      return;
    }
  }
  const Term shape = read(pattern);
  if (shape.is(Op::Variable)) return row.values.complete({{shape, subject}});
  if (shape.sort()->isBool())
    return row.guards.push_back(shape.is(Op::True) ? subject : negation(subject));
  if (!shape.sort()->isInt()) return row.guards.push_back(equal(subject, shape));
  // `n + 2` says that the subject is above 1, and a numeral also that it is at most that.
  const Polynomial sum(shape);
  const Term bound = bank_.numeral(sum.constant());
  const bool integer =
      pattern.at(0) == "call" && !vocabulary.constant(pattern.at(1)).result->isNat();
  const bool negative = !sum.monomials().empty() && sum.monomials()[0].coefficient < 0;
  if (!negative && (integer || sum.constant() > 0))
    row.guards.push_back(negation(atMost(subject, bank_.numeral(sum.constant() - 1))));
  if (negative || shape.isGround()) row.guards.push_back(atMost(subject, bound));
  for (const Term variable : variablesOf(shape))
    row.values.bind(
        variable,
        Polynomial::difference(negative ? bound : subject, negative ? subject : bound).term());
}

/// The first row that applies gives the value. Lean has seen to it that one does.
Term Theory::choice(std::span<const Row> rows, Terms& path) {
  const auto fails = [&](const Row& row) {
    return std::ranges::any_of(row.guards,
                               [&](Term guard) { return decidedBy(guard, path) == false; });
  };
  while (!rows.empty() && fails(rows.front())) rows = rows.subspan(1);
  if (rows.empty()) return {};
  const auto next = std::ranges::find_if(
      rows.front().guards, [&](Term guard) { return !decidedBy(guard, path).has_value(); });
  if (next == rows.front().guards.end()) return rows.front().body;
  path.push_back(atomOf(*next));
  const Term then = choice(rows, path);
  path.back() = negation(path.back());
  const Term otherwise = choice(rows, path);
  path.pop_back();
  if (!then || !otherwise) return then ? then : otherwise;
  return ite(atomOf(*next), then, otherwise);
}

}  // namespace cinch::lean
