// With default flags, a place at which the real program can fail is never proved, and a witness
// fails in the real program.
#include <nlohmann/json.hpp>

#include <regex>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

std::vector<std::string> labelledPrograms() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(
           CINCH_SOURCE_DIR "/tests/integration/cases/verdicts-programs"))
    names.push_back(entry.path().filename());
  std::ranges::sort(names);
  return names;
}

class LabelledPrograms : public Sandbox, public testing::WithParamInterface<std::string> {};

TEST_P(LabelledPrograms, GetNoVerdictAgainstTheirLabel) {
  run("cp \"$SOURCE\"/tests/integration/cases/verdicts-programs/" + GetParam() + " .");
  const std::string text = read(GetParam());
  const Finished result = run("cinch verify --json --timeout 0.5 " + GetParam());
  const bool safe = text.find("expect: safe") != std::string::npos;
  EXPECT_THAT(result.status, testing::AnyOf(safe ? 0 : 1, 2)) << result.out << result.err;
  if (!GetParam().ends_with(".ml") || !has("ocaml")) return;
  std::istringstream lines(result.out);
  for (std::string line; std::getline(lines, line);) {
    const std::string witness = nlohmann::json::parse(line).value("witness", "");
    if (witness.empty() || witness.find("[@inputs") != std::string::npos) continue;
    write("real.ml", text + ";;\n" + witness);
    EXPECT_THAT(run("ocaml -w -a real.ml").err, HasSubstr("Exception:")) << witness;
  }
}

INSTANTIATE_TEST_SUITE_P(Files, LabelledPrograms, testing::ValuesIn(labelledPrograms()),
                         [](const auto& file) {
                           return std::regex_replace(file.param, std::regex("\\."), "_");
                         });

class RealRuns : public Sandbox {
 protected:
  Finished verify(const std::string& program, const std::string& flags = "--timeout 60",
                  const std::string& name = "p.ml") const {
    write(name, program);
    return run("cinch verify " + flags + " " + name);
  }

  void expectProved(const std::vector<std::string>& programs) const {
    for (const std::string& program : programs) EXPECT_EQ(verify(program).status, 0) << program;
  }

  void expectWitnesses(const std::vector<std::pair<std::string, std::string>>& programs) const {
    for (const auto& [program, witness] : programs)
      EXPECT_THAT(verify(program).out, HasSubstr("witness: " + witness + "\n")) << program;
  }

  void expectUnproved(const std::vector<std::string>& programs) const {
    for (const std::string& program : programs)
      EXPECT_THAT(verify(program, "--timeout 1").status, testing::AnyOf(1, 2)) << program;
  }
};

TEST_F(RealRuns, WhatHoldsOnlyOfUnboundedIntegersSaysSo) {
  const std::string sum =
      "let main n = let s = ref 0 in for i = 1 to n do s := !s + i done; assert (!s >= 0)";
  EXPECT_THAT(verify(sum).out,
              AllOf(HasSubstr("[2a]"), HasSubstr("proved for unbounded integers")));
  EXPECT_THAT(verify(sum, "--json --integers unbounded").out,
              AllOf(HasSubstr(R"("level":"1a")"), HasSubstr(R"("approximate":true)")));
  EXPECT_EQ(verify(sum, "--integers unbounded --overflow").status, 3);
  EXPECT_EQ(
      verify("module M { f(x : Integer) : Integer { x } }", "--integers unbounded", "p.m").status,
      0);
}

TEST_F(RealRuns, ACounterThatALengthBoundsDoesNotWrap) {
  expectProved(
      {"let main xs = let c = ref 0 in List.iter (fun x -> if x > 0 then incr c) xs; (Array.make "
       "(!c + 1) 0).(!c)",
       "let main xs = assert (List.fold_left (fun n x -> if x > 0 then n + 1 else n) 0 xs >= 0)",
       "let main a = let s = ref 0 in Array.iteri (fun i x -> s := !s + x * i + a.(i)) a; !s",
       "let main a key = let lo = ref 0 and hi = ref (Array.length a) in\n"
       "while !lo < !hi do let m = (!lo + !hi) / 2 in if a.(m) < key + 0 then lo := m + 1 else hi "
       ":= m done"});
}

TEST_F(RealRuns, AWitnessThatWrapsIsTheLastResort) {
  expectWitnesses({{"let main x = assert (x + 1 > x)",
                    "main 4611686018427387903\n  an integer wraps around on the way"},
                   {"let main x = assert (x + 1 > x && x * 7 <> 6913580247)", "main 987654321"},
                   {"let main x = assert (x / -1 <> x || x = 0)", "main (-4611686018427387904)"},
                   {"let main n = for _ = n to max_int do () done; assert (n < max_int)",
                    "main 4611686018427387903"}});
  expectUnproved(
      {"type t = L | N of t * t let rec size = function L -> 1 | N (a, b) -> size a + size b\n"
       "let main t = assert (size t > 0)"});
}

TEST_F(RealRuns, TheHandlersOfTheOutsideAreLive) {
  expectWitnesses(
      {{"let () = try ignore (read_line ()) with End_of_file -> assert false",
        "() [@inputs raise End_of_file]"},
       {"external f : int -> int = \"f\" let () = try ignore (f 1) with Not_found -> assert false",
        "() [@inputs raise Not_found]"}});
  expectUnproved(
      {"let rec sum n = if n <= 0 then 0 else 1 + sum (n - 1) let main n = try sum n with _ -> "
       "assert false",
       "let () = try print_string \"x\" with _ -> assert false",
       "external set : int array -> unit = \"set\" let () = let a = [|1|] in set a; assert (a.(0) "
       "= 1)",
       "external later : (int -> int) -> unit = \"later\" let () = try later (fun x -> 1 / x) with "
       "_ -> ()",
       "let r = ref 0 let main (f : unit -> unit) = r := 1; f (); assert (!r = 1)",
       "let r = ref 0 let main = function [] -> () | s :: _ -> r := 1; s := 2; assert (!r = 1)"});
  expectProved(
      {"let () = print_int (read_int () / 2); assert true",
       "external len : 'a array -> int = \"%array_length\" let () = assert (len [|1|] = 1)"});
}

TEST_F(RealRuns, ALibraryIsCalledInAnyOrderAndMayRaiseOnPurpose) {
  const std::string stack = "let slots = Array.make 2 0 let top = ref 0\n";
  expectProved({stack +
                "let push x = if !top >= 2 then failwith \"full\"; slots.(!top) <- x; incr top\n"
                "let pop () = if !top = 0 then raise Not_found; decr top; slots.(!top)"});
  expectWitnesses(
      {{stack + "let push x = slots.(!top) <- x; incr top",
        "ignore (push 0); ignore (push 0); push 0"},
       {"let busy = ref false let enter n = assert (not !busy); busy := true; if n = 0 then raise "
        "Exit; busy := false",
        "(try ignore (enter 0) with _ -> ()); enter 0"},
       {"module M = struct let ( +! ) a b = a / b end", "M.( +! ) 0 0"},
       {"let f x = try assert (x > 0) with e -> raise e", "f 0"},
       {"let check x = if x < 0 then failwith \"no\" let f = check let () = check (-1)", "f 0"}});
  expectUnproved({"let counter () = let c = ref 0 in fun () -> incr c; assert (!c < 2)",
                  "let make () = (0, fun x -> 1 / x)"});
}

TEST_F(RealRuns, AnOrderInWhichTheCompilersDifferProvesNothing) {
  const std::string next = "let n = ref 0 let next () = incr n; !n\n";
  expectUnproved({next + "let () = assert (compare (next ()) (next ()) > 0)",
                  "let () = let r = ref 0 in assert ((incr r; 0) + !r = 0)"});
  expectProved({next + "let () = assert (next () - next () = 1)"});
}

TEST_F(RealRuns, ASortIsTakenToOrderOnlyByAPlainTotalOrder) {
  const auto ordered = [](const std::string& order) {
    return "let main xs = match List.sort " + order +
           " xs with a :: b :: _ -> assert (a <= b + 0) | _ -> ()";
  };
  expectProved({ordered("compare"), ordered("(fun a b -> Int.compare a b)")});
  expectUnproved({ordered("(fun a b -> a - b)")});
}

TEST_F(RealRuns, AnUncheckedAccessThatMayFailTakesBackTheOtherProofs) {
  const Finished result =
      verify("let main i = let a = [|1|] and r = ref 0 in Array.unsafe_set a i 2; assert (!r = 0)");
  EXPECT_THAT(result.out,
              HasSubstr("0 proved (1a), 0 with a witness (1b), 1 proved in part (2a), 1 open"));
  EXPECT_THAT(result.out, HasSubstr("comes to it, and what happens then is undefined"));
}

TEST_F(RealRuns, ABoundThatNoRunKeepsToIsNotReported) {
  EXPECT_THAT(
      verify("let () = let s = ref 0 in for _ = 1 to 1000000000 do incr s done; assert (!s < 0)",
             "--timeout 1")
          .out,
      HasSubstr("[2b]"));
}

TEST_F(RealRuns, EachWarningIsInEachOutput) {
  for (const std::string flag : {"--json", "--sarif=-"}) {
    EXPECT_THAT(verify("let x = 3", flag).out, HasSubstr("there is nothing to check")) << flag;
    EXPECT_THAT(verify("let f x = 1 / x let main () = ()", flag).out, HasSubstr("nothing calls f"))
        << flag;
  }
  EXPECT_THAT(verify("type t = { a : int } let main { a } = 1 / a", "--sarif=-").out,
              HasSubstr("main {{a = 0}}"));
}

TEST_F(RealRuns, AFunctionWithNoArgumentsStaysOpenAndSaysWhy) {
  for (const auto& [name, program, reason] : std::vector<std::array<std::string, 3>>{
           {"p.m",
            "module M { type N : Text where value.Count > 0; f(n : N | Integer) : Integer { n + 1 "
            "} }",
            "goes wrong on every value"},
           {"p.m",
            "module M { f(a : Integer, b : Integer where value < a && value > a) : Text { a } }",
            "no arguments are of the types of f"},
           {"p.bsq",
            "entity R { field x: Int; invariant x < x; } function f(r: R?): Int { if r == none "
            "then 0 else r.x / 0 }",
            "no value meets the invariant of R"},
           {"p.bsq",
            "entity R { field x: Int; invariant x > 0; } function f(r: R): Int requires r.x < 0 { "
            "error }",
            "no arguments meet what f requires"}}) {
    const Finished result = verify(program, "--json --timeout 60", name);
    EXPECT_EQ(result.status, 2) << program;
    EXPECT_THAT(result.out, AllOf(HasSubstr(reason), Not(HasSubstr("1a")))) << program;
  }
}

}  // namespace
}  // namespace cinch
