// Checks two claims about a function that its solver knows by axioms alone.
#include <cinch/cinch.h>

#include <iostream>

namespace {

constexpr const char* kProgram = R"(
  (declare-datatype Ints ((nil) (cons (head Int) (tail Ints))))
  (declare-fun app (Ints Ints) Ints)
  (assert (forall ((ys Ints)) (= (app nil ys) ys)))
  (assert (forall ((x Int) (xs Ints) (ys Ints)) (= (app (cons x xs) ys) (cons x (app xs ys)))))
  (declare-const a Ints)
  (declare-const b Ints)
  (declare-const c Ints)
  (assert (= (app a (app b c)) (app (app a b) c)))
  (assert (= (app a b) (app b a))))";

void verify(const char* name, const z3::expr& claim, z3::solver& solver, cinch::Tactic& tactic) {
  solver.push();
  solver.add(!claim);
  const cinch::Result result = tactic.check(solver);  // In place of solver.check().
  solver.pop();
  if (result.model) {
    std::cout << name << " fails:\n" << *result.model << '\n';
  } else {
    std::cout << name << (result.status == cinch::Status::Proved ? " holds\n" : " is open\n");
  }
}

}  // namespace

int main() {
  z3::context context;
  const z3::expr_vector formulas = context.parse_string(kProgram);
  z3::solver solver(context);
  solver.add(formulas[0]);
  solver.add(formulas[1]);
  cinch::Tactic tactic(context);
  verify("associativity", formulas[2], solver, tactic);
  verify("commutativity", formulas[3], solver, tactic);
}
