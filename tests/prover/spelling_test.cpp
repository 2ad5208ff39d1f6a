// The verdict on a problem must not depend on how its definitions are spelt.
#include <gmock/gmock.h>

#include "tests/support/theory.h"

namespace cinch {
namespace {

/// A recursion on its first parameter `x`, a number or a list, with a second parameter `a`. In
/// `step`, `$x` is the first argument, `$r` is what is left of it, and `$h` is the head of a list.
struct Spelt {
  std::string name, sort, other, range, base, step;
};

struct Exercise {
  std::vector<Spelt> functions;
  std::string variables, claim;
};

std::string filled(std::string text, const std::map<char, std::string>& holes) {
  for (std::size_t at = text.find('$'); at != std::string::npos; at = text.find('$', at)) {
    text.replace(at, 2, holes.at(text[at + 1]));
  }
  return text;
}

/// `$B` is the base, `$S` the step on `x`, and `$P` the step on a pattern. `$A` binds the
/// variables.
const std::vector<std::string> kOnNumbers{
    "(define-fun-rec $f $A $R (ite (<= x 0) $B $S))",
    "(define-fun-rec $f $A $R (ite (> x 0) $S $B))",
    "(define-fun-rec $f $A $R (ite (not (>= x 1)) $B $S))",
    "(define-fun-rec $f $A $R (ite (= x 0) $B $S))",
    "$D (assert (forall $A (= ($f x a) (ite (<= x 0) $B $S))))",
    "$D (assert (forall $A (=> (<= x 0) (= ($f x a) $B))))"
    "   (assert (forall $A (=> (> x 0) (= ($f x a) $S))))",
    "$D (assert (forall $A (or (= $B ($f x a)) (>= x 1))))"
    "   (assert (forall $A (or (= $S ($f x a)) (<= x 0))))",
    "$D (assert (forall ((a $O)) (= ($f 0 a) $B)))"
    "   (assert (forall $A (=> (>= x 0) (= ($f (+ x 1) a) $P))))",
    "$D (assert (forall $A (or (and (<= x 0) (= ($f x a) $B)) (and (> x 0) (= ($f x a) $S)))))",
};
const std::vector<std::string> kOnLists{
    "(define-fun-rec $f $A $R (match x ((nil $B) ((cons h r) $P))))",
    "(define-fun-rec $f $A $R (ite ((_ is nil) x) $B $S))",
    "(define-fun-rec $f $A $R (ite (distinct x nil) $S $B))",
    "$D (assert (forall ((a $O)) (= ($f nil a) $B)))"
    "   (assert (forall ((h Int) (r List) (a $O)) (= ($f (cons h r) a) $P)))",
    "$D (assert (forall $A (=> (= x nil) (= ($f x a) $B))))"
    "   (assert (forall $A (=> ((_ is cons) x) (= ($f x a) $S))))",
    "$D (assert (forall $A (or (and (= x nil) (= ($f x a) $B))"
    "                          (and (distinct x nil) (= ($f x a) $S)))))",
};
/// For either kind. `$Z` says that `x` is at its base.
const std::vector<std::string> kOnBoth{
    "(define-fun $f-base ((a $O)) $R $B) (define-fun-rec $f $A $R (ite $Z ($f-base a) $S))",
    "(define-funs-rec (($f $A $R) ($f-go $A $R)) (($f-go x a) (ite $Z $B $S)))",
};
const std::string kRearranged =
    "$D (assert (forall $A (=> $Z (= (- ($f x a) $B) 0))))"
    "   (assert (forall $A (=> (not $Z) (= 0 (- $S ($f x a))))))";

std::string spelling(const Spelt& f, Random& random) {
  const bool list = f.sort == "List";
  std::vector<std::string> choices = list ? kOnLists : kOnNumbers;
  append(choices, kOnBoth);
  if (f.range == "Int") choices.push_back(kRearranged);
  const std::string step =
      filled(f.step, {{'x', "x"}, {'r', list ? "(tail x)" : "(- x 1)"}, {'h', "(head x)"}});
  const std::string pattern =
      filled(f.step, {{'x', list ? "(cons h r)" : "(+ x 1)"}, {'r', list ? "r" : "x"}, {'h', "h"}});
  return filled(choices[random.indexBelow(choices.size())],
                {{'f', f.name},
                 {'A', "((x " + f.sort + ") (a " + f.other + "))"},
                 {'D', "(declare-fun $f (" + f.sort + " $O) $R)"},
                 {'O', f.other},
                 {'R', f.range},
                 {'Z', list ? "(= x nil)" : "(<= x 0)"},
                 {'B', f.base},
                 {'S', step},
                 {'P', pattern}});
}

const Spelt kJoin{"join", "List", "List", "List", "a", "(cons $h (join $r a))"};
const Spelt kOnto{"onto", "List", "List", "List", "a", "(onto $r (cons $h a))"};
const Spelt kSum{"sum", "List", "Int", "Int", "a", "(+ $h (sum $r a))"};
const Spelt kTally{"tally", "List", "Int", "Int", "a", "(tally $r (+ a $h))"};
const Spelt kUpTo{"upto", "Int", "Int", "Int", "a", "(+ $x (upto $r a))"};
const Spelt kDown{"down", "Int", "Int", "Int", "a", "(down $r (+ a $x))"};
const Spelt kDouble{"double", "Int", "Int", "Int", "a", "(* 2 (double $r a))"};
const Spelt kRange{"range", "Int", "List", "List", "a", "(cons $x (range $r a))"};

const std::vector<Exercise> kExercises{
    {{kJoin, kSum}, "(u List) (v List)", "(= (sum (join u v) 0) (+ (sum u 0) (sum v 0)))"},
    {{kSum, kTally}, "(u List)", "(= (tally u 0) (sum u 0))"},
    {{kOnto}, "(u List)", "(= (onto (onto u nil) nil) u)"},
    {{kOnto, kSum}, "(u List)", "(= (sum (onto u nil) 0) (sum u 0))"},
    {{kUpTo}, "(n Int)", "(=> (>= n 0) (= (* 2 (upto n 0)) (* n (+ n 1))))"},
    {{kUpTo, kDown}, "(n Int)", "(=> (>= n 0) (= (down n 0) (upto n 0)))"},
    {{kDouble}, "(n Int)", "(=> (>= n 0) (< n (double n 1)))"},
    {{kRange, kSum, kUpTo}, "(n Int)", "(=> (>= n 0) (= (sum (range n nil) 0) (upto n 0)))"},
};

TEST(Spelling, DoesNotChangeTheVerdict) {
  constexpr int kRespellings = 12;
  Random random(1);
  for (const Exercise& exercise : kExercises) {
    for (int round = 0; round < kRespellings; ++round) {
      std::string text = "(declare-datatype List ((nil) (cons (head Int) (tail List))))\n";
      for (const Spelt& function : exercise.functions) text += spelling(function, random) + "\n";
      text += "(prove (forall (" + exercise.variables + ") " + exercise.claim + "))";
      EXPECT_EQ(verdictOn(text, briefSearch(Options::Only::Prove, 1000000)), Verdict::Proved)
          << text;
    }
  }
}

}  // namespace
}  // namespace cinch
