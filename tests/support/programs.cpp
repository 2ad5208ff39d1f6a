#include "tests/support/programs.h"

#include <fmt/format.h>
#include <rapidcheck.h>

namespace cinch {
namespace {

std::string oneOf(const std::vector<std::string>& choices) {
  return choices[pick(choices.size())];
}

}  // namespace

std::size_t pick(std::size_t count) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, count));
}

void ProgramMaker::add(const std::string& sort, const std::vector<std::string>& texts) {
  for (const std::string& text : texts) forms_.push_back({sort, text});
}

void ProgramMaker::addArithmetic() {
  add("Int", {"0", "1", "(- 2)", "(+ $Int $Int )", "(- $Int $Int )", "(* $Int $Int )",
              "(div $Int 3)", "(mod $Int (- 2))", "(ite $Bool $Int $Int )"});
  add("Bool", {"true", "false", "(not $Bool )", "(and $Bool $Bool )", "(or $Bool $Bool )",
               "(<= $Int $Int )", "(= $Int $Int )", "(= $List $List )", "((_ is nil) $List )"});
}

ProgramMaker ProgramMaker::ground() {
  ProgramMaker maker;
  maker.addArithmetic();
  maker.add("Int", {"(- 7)", "4611686018427387904", "(- 9223372036854775808)",
                    "340282366920938463463374607431768211457", "(div $Int (- 5))", "(mod $Int 7)",
                    "(abs $Int )", "(- $Int )", "(div $Int (+ 1 (abs $Int )))",
                    "(mod $Int (- (- 1) (abs $Int )))", "(bv2nat $Byte )"});
  maker.add("Bool", {"(bvslt $Byte $Byte )", "(= $Byte $Byte )", "(xor $Bool $Bool )",
                     "(> $Int $Int )", "(distinct $Int $Int $Int )"});
  maker.add("Byte", {"#x00", "#x81", "#xff", "(bvadd $Byte $Byte )", "(bvmul $Byte $Byte )",
                     "(bvashr $Byte $Byte )", "(bvxor $Byte $Byte )", "(ite $Bool $Byte $Byte )"});
  maker.add("List", {"nil", "(cons $Int $List )", "(tail (cons $Int $List ))"});
  return maker;
}

ProgramMaker ProgramMaker::symbolic() {
  ProgramMaker maker;
  maker.add("Int", {"i", "(len $List )"});
  maker.add("List",
            {"xs", "ys", "nil", "(cons $Int $List )", "(app $List $List )", "(rev $List )"});
  maker.add("Nat", {"n", "Z", "(S $Nat )", "(add $Nat $Nat )"});
  return maker;
}

ProgramMaker ProgramMaker::mixed() {
  ProgramMaker maker = symbolic();
  maker.addArithmetic();
  maker.add("Int", {"i", "(head $List )", "(div $Int $Int )"});
  maker.add("List", {"(tail $List )", "(ite $Bool $List $List )"});
  maker.add("Nat", {"(pred $Nat )"});
  maker.add("Bool", {"(= $Nat $Nat )"});
  return maker;
}

std::string ProgramMaker::term(const std::string& sort, int depth) const {
  std::vector<std::string> choices;
  for (const Form& form : forms_) {
    if (form.sort == sort && (depth > 0 || form.text.find('$') == std::string::npos)) {
      choices.push_back(form.text);
    }
  }
  std::string text = oneOf(choices);
  for (std::size_t hole = 0; (hole = text.find('$')) != std::string::npos;) {
    const std::size_t length = text.find(' ', hole) - hole;
    text.replace(hole, length, term(text.substr(hole + 1, length - 1), depth - 1));
  }
  return text;
}

std::string ProgramMaker::definition() {
  const std::string name = fmt::format("f{}", functions_++);
  const std::string sort = oneOf({"Int", "List", "Bool", "Nat"});
  const std::size_t shape = pick(3);
  const std::string stop = std::vector{"((_ is nil) xs)", "((_ is Z) n)", "(<= i 0)"}[shape];
  const std::string smaller =
      std::vector{"(tail xs) $List n i", "xs ys (pred n) $Int ", "xs $List n (- i 1)"}[shape];
  ProgramMaker step = *this;
  const std::string call =
      fmt::format("({} {})", name, pick(6) == 0 ? "$List ys n $Int " : smaller);
  step.add(sort, std::vector<std::string>(8, call));
  const std::string text = fmt::format("(define-fun-rec {} {} {} (ite {} {} {}))\n", name,
                                       kVariables, sort, stop, term(sort, 1), step.term(sort, 2));
  add(sort, std::vector<std::string>(4, fmt::format("({} $List $List $Nat $Int )", name)));
  add(sort, std::vector<std::string>(2, fmt::format("({} xs ys n i)", name)));
  return text;
}

std::string ProgramMaker::conjecture() const {
  const std::string sort = oneOf({"Int", "List", "Bool", "Nat"});
  std::string claim = fmt::format("({} {} {})", sort == "Int" ? oneOf({"=", "<="}) : "=",
                                  term(sort, 1), term(sort, 2));
  if (pick(2) == 0) claim = fmt::format("(=> {} {})", term("Bool", 2), claim);
  return fmt::format("(prove (forall {} {}))\n", kVariables, claim);
}

}  // namespace cinch
