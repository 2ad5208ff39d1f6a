#include "tests/support/theory.h"

namespace cinch {

std::string withPrelude(std::string_view text) {
  return R"(
    (declare-datatype List ((nil) (cons (head Int) (tail List))))
    (declare-datatype Nat ((Z) (S (pred Nat))))
    (define-fun-rec app ((xs List) (ys List)) List
      (match xs ((nil ys) ((cons x r) (cons x (app r ys))))))
    (define-fun-rec rev ((xs List)) List
      (match xs ((nil nil) ((cons x r) (app (rev r) (cons x nil))))))
    (define-fun-rec len ((xs List)) Int (match xs ((nil 0) ((cons x r) (+ 1 (len r))))))
    (define-fun-rec add ((x Nat) (y Nat)) Nat (match y ((Z x) ((S w) (S (add x w))))))
  )" + std::string(text);
}

Outcome Theory::decide() {
  Outcome outcome;
  for (const Goal& each : script.goals()) outcome = prover.decide(each);
  return outcome;
}

Verdict Theory::check(const std::string& certificate) {
  return checkEntry(parseCertificate(certificate).at(0), goal(), script.formulas(), prover).verdict;
}

Term Theory::read(const std::string& text) {
  TermReader reader = script.declarations().reader({});
  for (const Term variable : script.goals().empty() ? Terms() : goal().variables) {
    reader.bind(variable.symbol()->name, variable);
  }
  const Term term = reader.read(parseSExprs(text).at(0));
  script.declarations().defineInstances();
  return term;
}

const Symbol* Theory::function(const std::string& name) {
  return script.declarations().signature().functionsNamed(name).front()->instances.begin()->second;
}

const TerminationStatus& Theory::terminationOf(const std::string& name) {
  const Goal context = script.goals().empty() ? Goal() : goal();
  return *prover.prepare(context, {function(name)})->admission.terminationOf(function(name));
}

}  // namespace cinch
