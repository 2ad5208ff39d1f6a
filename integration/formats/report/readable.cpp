#include "integration/formats/report/readable.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// The rest of a longer text is left out: a term that shares its parts can be huge as a tree.
constexpr std::size_t kLongestText = 20000;

enum Precedence : std::uint8_t { kBinder, kImplies, kOr, kAnd, kRelation, kSum, kProduct, kAtom };

bool isList(Sort sort) {
  return consOf(sort) != nullptr && consOf(sort)->domain[1] == sort;
}

bool isOperatorName(const std::string& name) {
  return !name.empty() && name.find_first_not_of("~!@$%^&*-+=<>.?/:|") == std::string::npos;
}

class Writer {
 public:
  explicit Writer(Printer& printer) : printer_(printer) {}

  void write(Term term, Precedence outer = kBinder) {
    if (text.size() > kLongestText) return;
    switch (term.op()) {
      case Op::Numeral: text += term.number().get_str(); break;
      case Op::Variable: text += printer_.nameOf(term); break;
      case Op::Not: negated(term[0], outer); break;
      case Op::And: infix(term.arguments(), " ∧ ", kAnd, outer); break;
      case Op::Or: disjunction(term, outer); break;
      case Op::Equal: relation(term, term[0].sort()->isBool() ? " ⇔ " : " = ", outer); break;
      case Op::AtMost: relation(term, " ≤ ", outer); break;
      case Op::Add: addition(term, outer); break;
      case Op::Scale:
      case Op::Multiply: infix(term.arguments(), " · ", kProduct, outer); break;
      case Op::Divide: infix(term.arguments(), " div ", kProduct, kAtom); break;
      case Op::Modulo: infix(term.arguments(), " mod ", kProduct, kAtom); break;
      case Op::Ite:
        sequence(outer > kBinder, {"if ", " then ", " else "}, term.arguments(), "");
        break;
      case Op::Size: sequence(false, {"|"}, term.arguments(), "|"); break;
      case Op::Select: sequence(false, {"", "["}, term.arguments(), "]"); break;
      case Op::Store: sequence(false, {"", "[", " := "}, term.arguments(), "]"); break;
      case Op::ConstantArray: call("all", term.arguments()); break;
      case Op::Tester:
        sequence(outer >= kRelation, {""}, term.arguments(), " is " + term.symbol()->name);
        break;
      case Op::Closure: binder("λ", term, false, outer); break;
      case Op::Forall: binder("∀", term, false, outer); break;
      case Op::Apply:
        write(term[0], kAtom);
        call("", term.arguments().subspan(1));
        break;
      case Op::Element: text += "#" + std::to_string(term.symbol()->index); break;
      case Op::True: text += "true"; break;
      case Op::False: text += "false"; break;
      default: application(term, outer);
    }
  }

  std::string text;

 private:
  void sequence(bool wrap, std::initializer_list<std::string_view> before,
                std::span<const Term> terms, const std::string& last) {
    text += wrap ? "(" : "";
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const std::string_view lead = std::span(before)[i];
      text += lead;
      write(terms[i], lead.empty() ? kProduct : kBinder);
    }
    text += last + (wrap ? ")" : "");
  }

  void infix(std::span<const Term> operands, const std::string& sign, Precedence own,
             Precedence outer) {
    text += outer >= own ? "(" : "";
    for (std::size_t i = 0; i < operands.size(); ++i) {
      text += i == 0 ? "" : sign;
      write(operands[i], own == kProduct && operands[i].is(Op::Multiply) ? kSum : own);
    }
    text += outer >= own ? ")" : "";
  }

  void call(const std::string& name, std::span<const Term> arguments, const char* brackets = "()") {
    text += name + brackets[0];
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      text += i == 0 ? "" : ", ";
      write(arguments[i]);
    }
    text += brackets[1];
  }

  void application(Term term, Precedence outer) {
    if (term.sort()->isPeano() && term.isValue()) {
      text += std::to_string(term.depth() - 1);
      return;
    }
    Terms elements;
    Term rest = term;
    for (; isList(term.sort()) && rest.is(Op::Constructor) && rest.arity() == 2; rest = rest[1]) {
      elements.push_back(rest[0]);
    }
    if (isList(term.sort()) && rest.is(Op::Constructor)) return call("", elements, "[]");
    const std::string& name = term.symbol()->name;
    if (term.arity() == 2 && isOperatorName(name)) {
      return infix(term.arguments(), " " + name + " ", kSum, std::max(outer, kRelation));
    }
    if (term.arity() > 0) return call(name, term.arguments());
    text += name;
  }

  void relation(Term atom, const std::string& sign, Precedence outer) {
    const auto [left, right] = balanced(atom[0], atom[1]);
    infix(Terms{left, right}, sign, kRelation, outer);
  }

  void negated(Term atom, Precedence outer) {
    if (atom.is(Op::Equal) && !atom[0].sort()->isBool()) return relation(atom, " ≠ ", outer);
    if (atom.is(Op::AtMost)) return relation(atom, " > ", outer);
    if (atom.is(Op::Forall)) return binder("∃", atom, true, outer);
    text += "¬";
    write(atom, kAtom);
  }

  void disjunction(Term term, Precedence outer) {
    const auto front = term.arguments().first(term.arity() - 1);
    if (std::ranges::none_of(front, [](Term part) { return part.is(Op::Not); })) {
      return infix(term.arguments(), " ∨ ", kOr, outer);
    }
    const Clause clause = clauseOf(term);
    infix(Terms{conjunction(term.bank(), clause.premises), clause.conclusion}, " ⇒ ", kImplies,
          outer);
  }

  void addition(Term sum, Precedence outer) {
    text += outer >= kSum ? "(" : "";
    for (std::size_t i = 0; i < sum.arity(); ++i) {
      const Term minus = subtracted(sum[i]);
      text += i == 0 ? (minus ? "−" : "") : (minus ? " − " : " + ");
      write(minus ? minus : sum[i], minus || i > 0 ? kSum : kRelation);
    }
    text += outer >= kSum ? ")" : "";
  }

  void binder(const std::string& sign, Term term, bool negate, Precedence outer) {
    const Terms variables = freshBoundVariables(term);
    text += (outer > kBinder ? "(" : "") + sign;
    for (const Term variable : variables) {
      text += (variable == variables[0] ? "" : " ") + printer_.nameOf(variable);
    }
    text += ". ";
    const Term body = bodyAt(term, variables);
    write(negate ? negation(body) : body);
    text += outer > kBinder ? ")" : "";
    printer_.release(variables);
  }

  Printer& printer_;
};

}  // namespace

std::string readable(Term term, Printer& printer) {
  printer.reserve(term);
  Writer writer(printer);
  writer.write(term);
  return writer.text.size() > kLongestText ? writer.text + " …" : writer.text;
}

}  // namespace cinch
