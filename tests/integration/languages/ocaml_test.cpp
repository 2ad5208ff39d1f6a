#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <map>
#include <regex>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Ocaml : public Sandbox {
 protected:
  Finished verify(const std::string& program, const std::string& flags = "") const {
    write("p.ml", program);
    return run("cinch verify --timeout 60 " + flags + " p.ml");
  }

  Finished call(const std::string& program, const std::string& text) const {
    write("p.ml", program);
    write("call", text);
    return run("cinch run p.ml - <call");
  }
};

TEST_F(Ocaml, ALargeProgramIsProvedFunctionByFunctionButForItsBug) {
  std::string program = "let g0 n = ()\n";
  for (int i = 1; i <= 80; ++i) {
    program += fmt::format(
        "let rec f{0} n = if n <= 0 then {0} else 1 + f{0} (n - 1)\n"
        "let g{0} n = g{1} n; assert (f{0} n >= n && n <> {2})\n",
        i, i - 1, i == 80 ? "-4321" : "n + 1");
  }
  EXPECT_THAT(verify(program + "let main n = g80 n", "--integers unbounded").out,
              AllOf(HasSubstr("79 proved (1a), 1 with a witness"), HasSubstr("main (-4321)")));
}

TEST_F(Ocaml, AnInputThatTestsGaveUpOnGetsALongRun) {
  const Finished result = verify(R"(
    let rec steps n k =
      if n <= 1 then k else steps (if n mod 2 = 0 then n / 2 else 3 * n + 1) (k + 1)
    let main n =
      let best = ref 0 in
      for i = 1 to n do best := max !best (steps i 0) done;
      assert (n < 1000 || !best < 150))");
  EXPECT_THAT(result.out, HasSubstr("witness: main 100"));
}

TEST_F(Ocaml, EachKindOfPlaceIsListedWhereItIsWritten) {
  const Finished result = verify(
      "let main a i xs =\n"
      "  assert (i <> 1);\n"
      "  a.(i) <- 6 / i + i / 2;\n"
      "  if i = 2 then raise Exit;\n"
      "  match List.tl xs with [] -> ()\n",
      "--json");
  std::vector<std::string> found;
  std::istringstream lines(result.out);
  for (std::string line; std::getline(lines, line);) {
    const auto place = nlohmann::json::parse(line);
    found.push_back(place["line"].dump() + " " + place["check"].get<std::string>() + " " +
                    place["level"].get<std::string>());
  }
  EXPECT_THAT(found,
              testing::UnorderedElementsAre("2 assertion 1b", "3 index 1b", "3 division 1b",
                                            "4 exception 1b", "5 match 1b", "5 exception 1b"));
  EXPECT_THAT(result.out, HasSubstr("Failure from List.tl is not caught"));
  EXPECT_EQ(result.status, 1);
}

TEST_F(Ocaml, AnExceptionThatIsCaughtIsNoFailure) {
  const std::string body =
      "let rec down n = if n = 0 then raise Exit else if n < 0 then 0 else 1 + down (n - 1)\n";
  EXPECT_EQ(verify(body + "let main n = try down n / 0 with Exit | Division_by_zero -> 0").status,
            0);
  const Finished escaped = verify(body + "let main n = try down n with Not_found -> 0");
  EXPECT_THAT(escaped.out, AllOf(HasSubstr("p.ml:1:32: error: Exit is not caught, in down"),
                                 HasSubstr("witness: main 0\n")));
}

TEST_F(Ocaml, AWitnessGivesTheUnknownInputsInTheOrderOfEvaluation) {
  const std::string program =
      "external flip : unit -> bool = \"unknown\"\n"
      "let check b n = assert (not (b && n = 4711))\n"
      "let () = check (flip ()) (read_int ())";
  EXPECT_THAT(verify(program).out, HasSubstr("witness: () [@inputs 4711; true]\n"));
  EXPECT_EQ(call(program, "() [@inputs 4711; true]").status, 1);
  EXPECT_EQ(call(program, "() [@inputs 4711]").status, 0);
  EXPECT_THAT(call(program, "() [@inputs true]").err,
              HasSubstr("1:13: error: the program reads a value of type int"));
  EXPECT_EQ(call("let x = Random.int 3", "() [@inputs 3]").status, 3);
}

TEST_F(Ocaml, AWitnessMayHoldDataOfAnyKind) {
  const Finished result = verify(
      "type t = { name : string; mutable at : float option } and u = A | B of t * char array\n"
      "let main u (f : int -> int) = match u with\n"
      "  | B ({ name = \"a\\\"b\"; at = Some x }, [| 'q' |]) when x <> x && f 0 = -2 -> assert "
      "false\n"
      "  | _ -> ()");
  EXPECT_THAT(
      result.out,
      HasSubstr("witness: main (B ({name = \"a\\\"b\"; at = Some nan}, [|'q'|])) (fun _ -> -2)\n"));
}

TEST_F(Ocaml, AFailureAfterAMillionStepsHasAWitness) {
  EXPECT_THAT(verify("let main n = let c = ref 0 in for _ = 1 to n do c := !c + 3 done; assert (!c "
                     "<> 3000000)")
                  .out,
              HasSubstr("witness: main 1000000\n"));
}

TEST_F(Ocaml, TwoInputsMayBeOneArray) {
  write("p.ml",
        "let main a b = if Array.length a > 0 && Array.length b > 0 then (a.(0) <- 1; b.(0) <- 2; "
        "assert (a.(0) = 1))");
  EXPECT_THAT(run("cinch verify --timeout 1 p.ml").out,
              HasSubstr("not ruled out: the assertion fails, in main [2b]"));
}

TEST_F(Ocaml, WhatALoopWritesToEachElementIsKnownAfterIt) {
  EXPECT_EQ(verify("let main (a : int array) k =\n"
                   "  let b = Array.make (Array.length a) 0 in\n"
                   "  Array.iteri (fun i x -> b.(i) <- x + 1) a;\n"
                   "  if 0 <= k && k < Array.length a then assert (a.(k) < b.(k))",
                   "--integers unbounded")
                .status,
            0);
}

TEST_F(Ocaml, IntegersWrapUnlessTheFlagsSayOtherwise) {
  const std::string program =
      "let main lo hi = if 0 <= lo && lo <= hi then assert ((lo + hi) / 2 >= lo)";
  EXPECT_THAT(verify(program).out, HasSubstr("an integer wraps around"));
  EXPECT_THAT(verify(program, "--integers unbounded").out,
              AllOf(HasSubstr("1 proved"), HasSubstr("integers are taken to be unbounded")));
  EXPECT_THAT(verify(program, "--overflow").out,
              AllOf(HasSubstr("p.ml:1:58: error: int overflows"), Not(HasSubstr("unbounded"))));
  EXPECT_EQ(
      verify("let main lo hi = if 0 <= lo && lo <= hi then lo + (hi - lo) / 2 else 0", "--overflow")
          .status,
      0);
  EXPECT_EQ(call("", "max_int + 1").out, "-4611686018427387904\n");
  EXPECT_EQ(run("cinch run --integers unbounded p.ml 'max_int + 1'").out, "4611686018427387904\n");
  EXPECT_EQ(run("cinch run --overflow p.ml 'max_int + 1'").status, 1);
}

TEST_F(Ocaml, ASliceKeepsAllThatSharesStateWithItsPlace) {
  std::string program = "let shared = ref 0\nlet alias = shared\n";
  for (int i = 0; i < 12; ++i) {
    program += fmt::format(
        "let rec f{0} n = if n <= 0 then 0 else 1 + f{0} (n - 1)\n"
        "let () = let n = read_int () in assert (f{0} n >= n)\n",
        i);
    if (i == 5) program += "let () = if read_int () * 7 = 864192 then alias := 1\n";
  }
  EXPECT_THAT(verify(program + "let () = assert (!shared = 0)", "--integers unbounded").out,
              AllOf(HasSubstr("12 proved (1a), 1 with a witness"), HasSubstr("123456")));
}

TEST_F(Ocaml, AProvedAssertionIsALemmaForAFold) {
  EXPECT_EQ(verify(R"(
    let push x (front, back) = (front, x :: back)
    let items (front, back) = front @ List.rev back
    let main (x : int) q (xs : int list) =
      assert (items (push x q) = items q @ [x]);
      assert (items (List.fold_left (fun q x -> push x q) ([], []) xs) = xs))")
                .status,
            0);
}

TEST_F(Ocaml, AHandWrittenOperationOnListsGetsItsLawsOnlyIfItIsOne) {
  const auto statusWith = [&](const std::string& test) {
    return verify("let rec drop n l = if " + test +
                      R"( then l else match l with [] -> [] | _ :: r -> drop (n - 1) r
      let main (l : int list) n i =
        if 0 <= n && 0 <= i && n + i < List.length l then assert (List.nth (drop n l) i = List.nth l (n + i)))",
                  "--integers unbounded")
        .status;
  };
  EXPECT_EQ(statusWith("n <= 0"), 0);
  EXPECT_EQ(statusWith("n <= 0 || n = 2"), 1);
}

TEST_F(Ocaml, WhatIsCaughtInAPureFunctionTakesItsHandler) {
  const auto statusWith = [&](const std::string& fallback) {
    return verify("let first l = try List.hd l with Failure _ -> " + fallback + R"(
      let rec power b n = if n = 0 then 1 else b * power b (n - 1)
      let rec loop b n p = if n = 0 then p else loop b (n - 1) (p * b)
      let main l n = if n >= 0 && l = [] then assert (loop 3 n (first l) = power 3 n))",
                  "--integers unbounded")
        .status;
  };
  EXPECT_EQ(statusWith("1"), 0);
  EXPECT_EQ(statusWith("2"), 1);
}

TEST_F(Ocaml, TypesAreInTheUsersNames) {
  EXPECT_THAT(run("cinch verify --types proofs/ocaml/paper/mask.ml").out,
              AllOf(HasSubstr("iteri : {i:int | 0 <= i} -> xs:bool list -> f:({x1:int | "),
                    HasSubstr("x1 < i + len xs")));
  EXPECT_THAT(verify("let main n = let count = ref 0 in\n"
                     "  let rec go i = if i < n then (incr count; go (i + 1)) in\n"
                     "  go 0; assert (!count >= 0)",
                     "--types --integers unbounded")
                  .out,
              HasSubstr("0 <= !count"));
}

TEST_F(Ocaml, ItsHornClausesAreForAnySolver) {
  for (const auto& [name, text] :
       std::map<std::string, std::string>{{"a.ml",
                                           "let rec f n = if n <= 0 then 0 else 1 + f (n - 1)\nlet "
                                           "main n = assert (f n >= BOUND)"},
                                          {"a.m",
                                           "module M { f(n : Integer) : Integer where value >= "
                                           "BOUND { n <= 0 ? 0 : 1 + f(n - 1) } }"},
                                          {"a.bsq",
                                           "function f(n: BigInt): BigInt ensures $return >= BOUND "
                                           "{ if (n <= 0) then 0 else 1 + f(n - 1) }"}}) {
    for (const int bound : {0, 1}) {
      write(name, std::regex_replace(text, std::regex("BOUND"), std::to_string(bound)));
      const std::string flags = name == "a.ml" ? " --integers unbounded " : " ";
      EXPECT_EQ(run("cinch verify --emit-horn a.smt2" + flags + name).status, bound) << name;
      EXPECT_EQ(run("z3 -T:60 a.smt2").out, bound == 0 ? "sat\n" : "unsat\n") << name;
    }
  }
}

TEST_F(Ocaml, Z3ReadsTheHornClausesOfAProgramWithUnionsAndLists) {
  EXPECT_EQ(run("cinch verify --timeout 0.01 --emit-horn a.smt2 "
                "proofs/bosque/programs/invoice_bug.bsq >/dev/null; "
                "grep -c '^(declare-datatypes' a.smt2 >/dev/null && sed 's/(check-sat)/(echo "
                "\"read\")/' a.smt2 | z3 -in")
                .out,
            "read\n");
}

TEST_F(Ocaml, TheCacheKeepsProofsAndWitnessesAndTrustsNeither) {
  const std::string program =
      "let rec f n = if n <= 0 then 0 else 1 + f (n - 1)\nlet head = List.hd\nlet main n = assert "
      "(f n >= n); assert (n <> 5); head [n]";
  verify(program, "--cache c");
  EXPECT_THAT(verify(program, "--cache c").out,
              AllOf(HasSubstr("[1a, cached]"), HasSubstr("[1b, cached]")));
  run("printf '// cinch-witnesses 1\\nhead []\\nmain (head [])\\n' | tee c/*.calls");
  EXPECT_THAT(verify(program, "--cache c").out, HasSubstr("2 proved (1a), 1 with a witness"));
}

TEST_F(Ocaml, ReportsAreThoseOfEveryLanguage) {
  verify("let main s = assert (s <> \"<b>\")", "--sarif log.json --report page.html");
  EXPECT_EQ(nlohmann::json::parse(read("log.json"))["runs"][0]["results"][0]["ruleId"],
            "assertion");
  EXPECT_THAT(read("page.html"), AllOf(HasSubstr("&#60;b&#62;"), Not(HasSubstr("<b>\""))));
  EXPECT_THAT(read("page.html"),
              HasSubstr(R"(let main s = <a href="#goal1" class="refuted">assert</a>)"));
}

TEST_F(Ocaml, ACallPrintsAndThenShowsItsValue) {
  const std::string program =
      "module M = struct type t = { x : int } let make x = print_int x; { x } end";
  EXPECT_EQ(call(program, "M.(make (-1), [Some 0.5], fun () -> ())").out,
            "-1\n({x = -1}, [Some 0.5], <fun>)\n");
  EXPECT_THAT(call(program, "failwith \"no\"").out, HasSubstr("exception: Failure \"no\""));
  EXPECT_THAT(call("let rec f x = 1 + f x", "f 0").err, HasSubstr("its calls nest too deeply"));
}

TEST_F(Ocaml, AFunctionThatNothingCallsGetsAWarning) {
  EXPECT_THAT(verify("let f x = assert (x > 0) let main () = ()").err,
              HasSubstr("p.ml:1:5: warning: nothing calls f"));
}

TEST_F(Ocaml, AnErrorIsTheCompilersOwn) {
  for (const auto& [program, message] : std::vector<std::pair<std::string, std::string>>{
           {"let x = 1 + true", "p.ml:1:13: error: Th"},
           {"let n = List.lenght []", "Did you mean"},
           {"let r = ref []\nlet () = r := [1]; r := [true]", "p.ml:2:26: error: Th"},
           {"let x = (1 + 2", "error: Syntax error"},
           {"let x = 1 (* (* *)", "p.ml:1:11: error: Comment not terminated"},
           {"let x = Unchecked.halt ()", "p.ml:1:9: error: Unbound module"},
           {"let f n = n [@@requires m > 0]", "p.ml:1:25: error: Unbound value"},
           {"let n = 1 [@@requires true]", "a precondition is for a function"}}) {
    const Finished result = verify(program);
    EXPECT_EQ(result.status, 3) << program;
    EXPECT_THAT(result.err, HasSubstr(message)) << program;
  }
}

TEST_F(Ocaml, ACompilerThatIsMissingOrTooOldIsNamed) {
  write("p.ml", "let x = 1");
  EXPECT_THAT(run("PATH=$BUILD/bin cinch verify p.ml").err, HasSubstr("apt install ocaml"));
  write("ocamlc", "#!/bin/sh\necho 4.08.1\n");
  const Finished old =
      run("chmod +x ocamlc; XDG_CACHE_HOME=$PWD PATH=$BUILD/bin:$PWD cinch verify p.ml");
  EXPECT_THAT(old.err, HasSubstr("is OCaml 4.08.1, and Cinch works with 4.13 to 5.3"));
  EXPECT_EQ(old.status, 3);
}

TEST_F(Ocaml, AnOpenPlaceShowsItsStuckGoalInOcaml) {
  write("p.ml", R"(
    type t = Tip | Fork of t * int * t
    let rec mem v = function Tip -> false | Fork (a, k, b) -> v = k || mem v (if v < k then a else b)
    let rec turn = function Fork (Fork (a, j, b), k, c) -> Fork (a, j, turn (Fork (b, k, c))) | t -> t
    let rec add v = function
      | Tip -> Fork (Tip, v, Tip)
      | Fork (a, k, b) as t -> if v = k then t else turn (if v < k then Fork (add v a, k, b) else Fork (a, k, add v b))
    let prop_has v xs = mem v (List.fold_right add xs Tip) = List.mem v xs)");
  const auto place = nlohmann::json::parse(run("cinch verify --json --timeout 3 p.ml").out);
  ASSERT_TRUE(place.contains("stuck")) << place;
  write("goal.ml", "let _ = " + place["stuck"]["goal"].get<std::string>());
  EXPECT_THAT(read("goal.ml"), HasSubstr("mem v"));
  EXPECT_EQ(run("ocamlc -stop-after parsing -c goal.ml").status, 0) << read("goal.ml");
}

TEST_F(Ocaml, RandomTestsHaveLargeDataAndListsAsLongAsAConstant) {
  EXPECT_EQ(verify(R"(
    let rec longest n = function x :: (y :: _ as rest) when x = y -> longest (n + 1) rest | _ -> n
    let main (xs : int list) = assert (longest 1 xs <= 300))")
                .status,
            1);
  EXPECT_EQ(
      verify("let main (xs : int list) = assert (List.length (List.sort_uniq compare xs) < 5 * 5)")
          .status,
      1);
}

TEST_F(Ocaml, CallsThatDoubleAtEachLineAreSummarised) {
  std::string program = "let f0 x = assert (x >= 0); x + 1\n";
  for (int i = 1; i <= 24; ++i)
    program += "let f" + std::to_string(i) + " x = f" + std::to_string(i - 1) + " (f" +
               std::to_string(i - 1) + " x)\n";
  EXPECT_EQ(verify(program + "let main n = f24 (abs n)", "--integers unbounded").status, 0);
}

TEST_F(Ocaml, AnyEncodingAndLineEndGivesTheSameResult) {
  const std::string clean = verify("let main s =\n  assert (s <> \"a\nb\")\n").out;
  run("sed 's/$/\\r/' p.ml | iconv -t UTF-16 >q.ml && mv q.ml p.ml");
  EXPECT_EQ(run("cinch verify p.ml").out, clean);
  EXPECT_THAT(clean, HasSubstr("witness: main \"a\\nb\""));
}

}  // namespace
}  // namespace cinch
