#include <nlohmann/json.hpp>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class OcamlProjects : public Sandbox {
 protected:
  Finished verify(const std::string& arguments) const {
    return run("cinch verify --timeout 30 --integers unbounded " + arguments);
  }
};

TEST_F(OcamlProjects, FilesComeInAnyOrderAndEachPlaceIsInItsOwn) {
  write("main.ml", "let main n = Util.share 10 (abs n)\n");
  write("util.ml", "\nlet share total n = total / n\n");
  for (const std::string arguments : {"main.ml util.ml", "util.ml main.ml"}) {
    EXPECT_THAT(verify(arguments).out,
                AllOf(HasSubstr("util.ml:2:27: error"), HasSubstr("witness: Main.main 0")));
  }
  EXPECT_THAT(verify("main.ml").err, HasSubstr("main.ml:1:14: error: Unbound module"));
  EXPECT_THAT(verify("main.ml a.bsq").err, HasSubstr("a.bsq: error: only files of OCaml"));
}

TEST_F(OcamlProjects, TheEntryPointsAreWhatAnInterfaceLists) {
  write("a.ml", "let part n = 10 / n\nlet safe n = part (abs n + 1)\n");
  EXPECT_EQ(verify("a.ml").status, 0);
  write("a.mli", "val part : int -> int\nval safe : int -> int\n");
  EXPECT_THAT(verify("a.ml").out, HasSubstr("witness: part 0"));
  write("a.mli", "val part : string\n");
  EXPECT_THAT(verify("a.ml").err, HasSubstr("Signature mismatch"));
}

TEST_F(OcamlProjects, AClientMayWriteToWhatAnInterfaceLists) {
  write("a.ml", "let divisor = ref 1\nlet part n = n / !divisor\n");
  write("a.mli", "val part : int -> int\n");
  EXPECT_EQ(verify("a.ml").status, 0);
  write("a.mli", "val divisor : int ref\nval part : int -> int\n");
  EXPECT_EQ(verify("a.ml").status, 2);
}

TEST_F(OcamlProjects, APropertyNeedNotBeExported) {
  write("a.ml", "let twice n = n + n\nlet prop_grows n = twice n >= n\n");
  write("a.mli", "val twice : int -> int\n");
  EXPECT_THAT(verify("a.ml").out, HasSubstr("witness: assert (prop_grows (-1))"));
  EXPECT_EQ(run("cinch run a.ml 'assert (prop_grows (-1))'").status, 1);
}

TEST_F(OcamlProjects, APreconditionIsAssumedOfAClientAndCheckedOfTheProgram) {
  write("a.mli", "val part : int -> int\nval rest : int -> int\n");
  const std::string part = "let part n = 10 / n [@@requires n > 0]\n";
  write("a.ml", part + "let rest n = part (abs n + 1)");
  EXPECT_EQ(verify("a.ml").status, 0);
  write("a.ml", part + "let rest n = part (abs n)");
  EXPECT_THAT(verify("a.ml").out,
              AllOf(HasSubstr("a.ml:1:17: proved"), HasSubstr("witness: rest 0"),
                    HasSubstr("a.ml:2:14: error: the precondition of part is broken")));
}

TEST_F(OcamlProjects, AFunctorThatIsExportedIsCheckedForAnyArgument) {
  const std::string head = "module F (X : sig val size : unit -> int end) = struct let f n = n / ";
  write("a.ml", head + "(abs (X.size ()) + 1) end");
  EXPECT_EQ(verify("a.ml").status, 0);
  write("a.ml", head + "X.size () end");
  EXPECT_THAT(verify("a.ml").out, HasSubstr("no model: X.size"));
}

TEST_F(OcamlProjects, ABaselineFailsOnlyOnWhatIsNew) {
  const std::string old = "let part n = 10 / n\n";
  write("a.ml", old);
  ASSERT_EQ(verify("--json a.ml >known.json").status, 1);
  write("a.ml", "\n\n" + old);
  const Finished moved = verify("--baseline known.json ./a.ml");
  EXPECT_EQ(moved.status, 0);
  EXPECT_THAT(moved.out,
              AllOf(Not(HasSubstr("error")), HasSubstr("0 are new and 1 are in the baseline")));
  EXPECT_TRUE(nlohmann::json::parse(verify("--json --baseline known.json a.ml").out)["known"]);
  write("a.ml", "let part n = 10 / n + 10 / (n - 1)\n");
  EXPECT_EQ(verify("--baseline known.json a.ml").status, 1);
  EXPECT_THAT(verify("--baseline a.ml a.ml").err, HasSubstr("a.ml:1:1: error: this is not a line"));
}

TEST_F(OcamlProjects, TheExamplePassesUnderDuneAndItsTwinFails) {
  if (!has("dune")) GTEST_SKIP() << "dune is not installed";
  const Finished safe = run("cp -r proofs/ocaml/project p && cd p && dune test --root .");
  EXPECT_EQ(safe.status, 0) << safe.err;
  EXPECT_THAT(safe.out + safe.err, AllOf(HasSubstr("lib/laws.ml:1:5: proved: property"),
                                         HasSubstr("proved: requires"), Not(HasSubstr("warning"))));
  const Finished buggy = run("cp -rL proofs/ocaml/project_bug q && cd q && dune test --root .");
  EXPECT_NE(buggy.status, 0);
  EXPECT_THAT(buggy.out + buggy.err, HasSubstr("witness: assert (Depot.Laws.prop_length_counts ("));
}

TEST_F(OcamlProjects, EachExecutableIsAProgramOfItsOwn) {
  if (!has("dune")) GTEST_SKIP() << "dune is not installed";
  write("dune-project", "(lang dune 2.9)\n");
  write("dune", "(dirs) (executables (names first second))\n");
  write("first.ml", "let () = Part.show 1; exit 0\n");
  write("second.ml", "let () = Part.show 0\n");
  write("part.ml", "(* a *)\r\nlet show n =\r\n  print_int (10 / n)\r\n");
  EXPECT_THAT(verify(".").out,
              AllOf(HasSubstr("part.ml:3:17: proved"), HasSubstr("part.ml:3:17: error")));
  write("part.ml", "let show = 1 + true\n");
  EXPECT_THAT(verify(".").err, HasSubstr("dune cannot compile it"));
}

}  // namespace
}  // namespace cinch
