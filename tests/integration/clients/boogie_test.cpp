#include <regex>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;

class Boogie : public Sandbox {
 protected:
  void SetUp() override {
    if (!has("boogie")) GTEST_SKIP() << "Boogie is not installed";
  }

  std::string verify(const std::string& arguments) const {
    return run("boogie /z3exe:\"$BUILD/bin/cinch-z3\" " + arguments).out;
  }
};

TEST_F(Boogie, AllButTheFalseProcedureVerify) {
  const std::string out = verify("proofs/clients/lists.bpl");
  EXPECT_THAT(out, HasSubstr("4 verified, 1 error"));
  EXPECT_THAT(out, HasSubstr("lists.bpl(42,3): Related location"));
}

TEST_F(Boogie, AFalseAssertionIsFoundThroughControlFlow) {
  const std::string out = verify(
      "/doNotUseLabels /printModel:1 \"$SOURCE/tests/integration/cases/boogie/false_3_model.bpl\"");
  EXPECT_THAT(out, HasSubstr("0 verified, 1 error"));
  EXPECT_THAT(out, HasSubstr("*** MODEL"));
}

TEST_F(Boogie, FunctionsMayBeGivenByTheirValuesOnOpaqueConstructors) {
  write("patterns.bpl", R"(type L; const Nil: L; function Cons(int, L): L;
    function hd(L): int; function tl(L): L; function len(L): int; function app(L, L): L;
    axiom (forall x: int, r: L :: hd(Cons(x, r)) == x && tl(Cons(x, r)) == r && Cons(x, r) != Nil);
    axiom (forall l: L :: {tl(l)} l != Nil ==> l == Cons(hd(l), tl(l)));
    axiom (forall x: int, r: L :: {len(Cons(x, r))} len(Cons(x, r)) == 1 + len(r));
    axiom (forall l: L :: len(l) >= 0);
    axiom (forall b: L :: app(Nil, b) == b);
    axiom (forall x: int, r, b: L :: {app(Cons(x, r), b)} app(Cons(x, r), b) == Cons(x, app(r, b)));
    procedure Neutral(a: L) ensures app(a, Nil) == a; { })");
  EXPECT_THAT(verify("patterns.bpl"), HasSubstr("1 verified, 0 errors"));
}

class BoogieCases : public Boogie, public testing::WithParamInterface<std::string> {};

TEST_P(BoogieCases, GiveWhatTheirFirstLineSaysUnderEachEncoding) {
  const std::string path =
      CINCH_SOURCE_DIR "/tests/integration/cases/boogie/" + GetParam() + ".bpl";
  const std::string text = contentsOf(path);
  std::smatch expected;
  ASSERT_TRUE(std::regex_search(text, expected, std::regex("[0-9]+ verified, [0-9]+ error")));
  for (const std::string encoding : {"p", "a"})
    EXPECT_THAT(verify("/typeEncoding:" + encoding + " \"" + path + "\""),
                HasSubstr(expected.str()))
        << encoding;
}

INSTANTIATE_TEST_SUITE_P(Files, BoogieCases,
                         testing::Values("axiomatised_list", "datatype_bodies",
                                         "false_1_opaque_list", "false_frames", "numbers",
                                         "polymorphic_function", "polymorphic_heap",
                                         "prefix_sums_loop"));

/// It comes from `scripts/conda-packages`, as `.ci/run` shows, and so does Z3 5.
class Boogie3 : public Sandbox, public testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override {
    if (!has(tools_ + "/boogie-3/bin/boogie")) GTEST_SKIP() << "Boogie 3 is not installed";
  }

  void expectItsFirstLine(const std::string& settings) const {
    const std::string path = CINCH_SOURCE_DIR "/tests/integration/cases/" + GetParam() + ".bpl";
    const std::string text = contentsOf(path);
    std::smatch expected;
    ASSERT_TRUE(std::regex_search(text, expected, std::regex("[0-9]+ verified, [0-9]+ error")));
    const Finished result =
        run(settings + " CONDA_PREFIX=" + tools_ + R"(/boogie-3; export CONDA_PREFIX CINCH_Z3
      DOTNET_ROOT="$CONDA_PREFIX/lib/dotnet" "$CONDA_PREFIX/bin/boogie" /printModel:1 \
        /proverOpt:PROVER_PATH="$BUILD/bin/cinch-z3" ')" +
            path + "'");
    EXPECT_THAT(result.out, HasSubstr(expected.str())) << result.err;
    EXPECT_THAT(result.out, testing::Not(HasSubstr("Prover error")));
  }

  std::string tools_ = "\"$SOURCE/build/tools\"";
};

TEST_P(Boogie3, GivesWhatTheFirstLineSays) {
  expectItsFirstLine("");
}

TEST_P(Boogie3, GivesTheSameWithZ3Five) {
  const std::string z3 = tools_ + "/z3-5/bin/z3";
  if (!has(z3)) GTEST_SKIP() << "Z3 5 is not installed";
  expectItsFirstLine("CINCH_Z3=" + z3);
}

INSTANTIATE_TEST_SUITE_P(Files, Boogie3,
                         testing::Values("boogie3/constant_map", "boogie3/constant_map_stores",
                                         "boogie3/datatype_bodies", "boogie3/false_3_model",
                                         "boogie/axiomatised_list", "boogie/false_1_opaque_list",
                                         "boogie/numbers", "boogie/polymorphic_function",
                                         "boogie/polymorphic_heap", "boogie/prefix_sums_loop"));

}  // namespace
}  // namespace cinch
