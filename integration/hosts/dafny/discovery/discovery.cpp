#include "integration/hosts/dafny/discovery/discovery.h"

#include "integration/formats/report/proof_outline.h"
#include "integration/formats/smtlib/script.h"
#include "integration/formats/text/source.h"
#include "integration/hosts/dafny/discovery/script.h"
#include "integration/hosts/dafny/program/simplify.h"
#include "rewrite/formula.h"

namespace cinch::dafny {
namespace {

/// Each member throws `Untranslatable`.
class TermDecoder {
 public:
  TermDecoder(const ScriptWriter& script, const Definitions& introduced, Program& program,
              const Name& place, Discovery& found)
      : script_(script),
        introduced_(introduced),
        program_(program),
        bank_(program.bank),
        place_(place),
        found_(found) {}

  Expr formula(Term term) {
    // A character is an integer to the prover, so a variable has its type from where it stands.
    variables_.clear();
    decode(term, nullptr);
    const Expr plain = decode(term, nullptr);
    return script_.isMirrored ? mirrored(plain) : simplified(plain);
  }

 private:
  Type typeOf(Sort sort) const {
    if (sort->isBool() || sort->isInt()) return sort->isBool() ? bank_.boolean : bank_.integer;
    if (sort->isReal()) return bank_.type(Kind::Real);
    if (!script_.types.contains(sort->name)) throw Untranslatable();
    return script_.types.at(sort->name);
  }

  Exprs operandsOf(Term term) {
    Exprs operands;
    for (const Term argument : term.arguments()) operands.push_back(decode(argument, nullptr));
    return operands;
  }

  Expr decode(Term term, Type expected) {
    using enum cinch::Op;
    const Type type = expected != nullptr ? expected : typeOf(term.sort());
    if (term.is(Variable)) {
      Expr& known = variables_[term];
      if (!known || (expected != nullptr && known.type() != expected))
        known = bank_.variable(type->is(Kind::Seq)     ? "s"
                               : type->is(Kind::Data)  ? "t"
                               : type->is(Kind::Arrow) ? "f"
                               : type == bank_.integer ? "n"
                                                       : "x",
                               type);
      return known;
    }
    if (term.is(Numeral)) return bank_.number(term.number(), type);
    if (term.isAny(True, False)) return bank_.truth(term.is(True));
    if (term.isAny(Function, Constructor, Selector)) return applied(term);
    if (term.is(Or)) {
      const cinch::Clause clause = clauseOf(term);
      Exprs premises;
      for (const Term premise : clause.premises) premises.push_back(decode(premise, nullptr));
      return implies(premises, decode(clause.conclusion, nullptr));
    }
    if (term.is(Forall)) {
      const Terms& own = term.bank().boundVariables(term);
      const Expr body = decode(bodyAt(term, own), nullptr);
      Exprs bound;
      for (const Term variable : own) bound.push_back(decode(variable, nullptr));
      return forall(bound, body);
    }
    if (term.isAny(Equal, AtMost)) {
      const auto [left, right] =
          term[0].sort()->isInt() ? balanced(term[0], term[1]) : std::pair(term[0], term[1]);
      Expr a = decode(left, nullptr);
      const Expr b = decode(right, a.has(Kind::Char) ? a.type() : nullptr);
      if (b.has(Kind::Char)) a = decode(left, b.type());
      return term.is(Equal) ? equal(a, b) : atMost(a, b);
    }
    return combined(term, operandsOf(term), type);
  }

  Expr combined(Term term, Exprs operands, Type type) {
    using enum cinch::Op;
    if (term.is(Not)) return negation(operands[0]);
    if (term.is(And)) return allOf(bank_, operands);
    if (term.is(Ite)) return ite(operands[0], operands[1], operands[2]);
    if (term.is(Size) && operands[0].has(Kind::Seq)) return sizeOf(operands[0]);
    if (term.is(Tester)) {
      const std::size_t index = term.symbol()->owner->index;
      if (!operands[0].has(Kind::Seq)) return isBuiltBy(operands[0], index);
      const Expr isEmpty = equal(operands[0], display(operands[0].type(), {}));
      return index == 0 ? isEmpty : negation(isEmpty);
    }
    static const std::map<std::string, dafny::Op> kOnReals{
        {"+", dafny::Op::Add}, {"-", dafny::Op::Subtract}, {"*", dafny::Op::Multiply}};
    static const std::map<cinch::Op, dafny::Op> kOnIntegers{{Add, dafny::Op::Add},
                                                            {Scale, dafny::Op::Multiply},
                                                            {Multiply, dafny::Op::Multiply},
                                                            {Divide, dafny::Op::Divide},
                                                            {Modulo, dafny::Op::Modulo}};
    const bool onReals =
        term.is(Theory) && kOnReals.contains(term.symbol()->name) && operands.size() > 1;
    if (!onReals && !kOnIntegers.contains(term.op())) throw Untranslatable();
    for (Expr& operand : operands) {
      if (!onReals && operand.type() != bank_.integer)
        operand = bank_.make({.op = dafny::Op::Convert,
                              .type = bank_.integer,
                              .operands = {operand},
                              .declared = bank_.integer});
    }
    Expr result = operands[0];
    for (const Expr operand : std::span(operands).subspan(1))
      result = bank_.make(onReals ? kOnReals.at(term.symbol()->name) : kOnIntegers.at(term.op()),
                          onReals ? type : bank_.integer, {result, operand});
    return result;
  }

  Expr applied(Term term) {
    const Definition* invention = introduced_.find(term.symbol());
    if (invention != nullptr) return call(functionFor(*invention), {}, operandsOf(term), bank_);
    const auto known = script_.meanings.find(term.symbol()->name);
    if (known == script_.meanings.end()) throw Untranslatable();
    const auto& [meaning, parameters] = known->second;
    Exprs operands;
    for (std::size_t i = 0; i < term.arity(); ++i)
      operands.push_back(decode(term[i], parameters[i].type()));
    const Expr result = Replacement(parameters, operands)(meaning);
    const bool listed =
        term.is(cinch::Op::Constructor) && result.is(Op::Add) && result[1].is(Op::Display);
    return listed ? display(result.type(), joined(result[0]->operands, result[1]->operands))
                  : result;
  }

  const Callable& functionFor(const Definition& definition) {
    const auto [entry, added] = functions_.try_emplace(definition.function);
    if (!added && entry->second == nullptr) throw Untranslatable();
    if (!added) return *entry->second;
    Callable& function = *(entry->second = &program_.callables.emplace_back());
    const std::string& name = definition.function->name;
    function.name = {name.substr(name.find('.') + 1), place_.module};
    function.isRecursive = true;
    function.results = {bank_.variable("", typeOf(definition.function->range))};
    for (const Term parameter : definition.parameters)
      function.parameters.push_back(decode(parameter, nullptr));
    try {
      const Expr body = decode(definition.body, nullptr);
      function.value = script_.isMirrored ? mirrored(body) : simplified(body);
    } catch (const Untranslatable&) {
      functions_[definition.function] = nullptr;
      throw;
    }
    for (const Expr parameter : function.parameters) {
      if (parameter.has(Kind::Seq) || parameter.has(Kind::Data))
        function.decreases.push_back(parameter);
    }
    found_.functions.push_back(&function);
    return function;
  }

  const ScriptWriter& script_;
  const Definitions& introduced_;
  Program& program_;
  Bank& bank_;
  const Name& place_;
  Discovery& found_;
  std::map<Term, Expr> variables_;
  std::map<const Symbol*, Callable*> functions_;
};

}  // namespace

Discovery discover(Expr claim, Program& program, const Name& place, double seconds,
                   std::uint64_t seed) {
  Discovery found;
  try {
    const ScriptWriter written(claim);
    TermBank bank;
    Solver solver(bank);
    const Script script(written.text, bank, solver);
    Prover prover(bank, solver, script.definitions(),
                  {.seconds = seconds, .only = Options::Only::Prove, .seed = seed});
    const Outcome outcome = prover.decide(script.goals().at(0));
    Terms lemmas = outcome.suggestions;
    for (const Theorem& lemma : outcome.theorem
                                    ? outlineOf(*outcome.theorem, outcome.aliases).lemmas
                                    : std::vector<Theorem>())
      lemmas.push_back(lemma.formula());
    TermDecoder decoder(written, outcome.introduced, program, place, found);
    for (const Term lemma : lemmas) {
      try {
        const Expr formula = decoder.formula(inUserTerms(lemma, outcome.aliases));
        // Dafny knows the laws of sequences.
        if (hasPart(formula, [](Expr part) { return part.is(Op::Call); }))
          found.lemmas.push_back(formula);
      } catch (const Untranslatable&) {
        continue;
      }
    }
  } catch (const Untranslatable&) {
    return {};
  } catch (const InputError&) {
    // Such as a datatype that recurses through a function.
    return {};
  }
  return found;
}

}  // namespace cinch::dafny
