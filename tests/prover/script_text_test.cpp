#include <gtest/gtest.h>

#include "prover/smt/script_text.h"

namespace cinch {
namespace {

TEST(ScriptText, ASortIsDeclaredBeforeItsUse) {
  const std::string forest =
      "(declare-datatypes ((Forest 0)\n (Tree 0)) (((none) (more (first Tree) (rest Forest)))\n"
      " ((node (tag (Array Int Tag)) (kids Forest)))))\n";
  const std::string tag = "(declare-datatypes ((Tag 0)) (((mark (label E)))))\n";
  const std::string element = "(declare-sort E 0)\n";
  const std::string rest = "(declare-fun t () Tree)\n(assert ((_ is node) t))\n";
  EXPECT_EQ(inStandardForm("(set-info :status unknown)\n" + forest + " " + tag + element + rest),
            "(set-info :status unknown)\n" + element + tag + forest + rest);
}

TEST(ScriptText, AStringIsNoDeclaration) {
  const std::string script = "(assert (= \"(declare-sort \" \"\"))\n";
  EXPECT_EQ(inStandardForm(script), script);
  EXPECT_EQ(inStandardForm(""), "");
}

TEST(ScriptText, ATesterLosesItsRank) {
  EXPECT_EQ(
      inStandardForm("(assert (or ((_ is (C (Int (Array Int Int)) S)) x) ((_ is (D () S)) x)))"),
      "(assert (or ((_ is C) x) ((_ is D) x)))");
}

}  // namespace
}  // namespace cinch
