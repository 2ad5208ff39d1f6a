#include "integration/formats/text/encoding.h"
#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

TEST(Decoder, TheTextIsTheSameHoweverTheBytesArrive) {
  for (const std::string& bytes :
       {"é\r\n😀\r"s, "\xEF\xBB\xBFé\n😀\n"s, "\xFF\xFE\xE9\0\r\0\n\0\x3D\xD8\0\xDE\n\0"s,
        "\xFE\xFF\0\xE9\0\n\xD8\x3D\xDE\0\0\n"s,
        "\xFF\xFE\0\0\xE9\0\0\0\n\0\0\0\0\xF6\x01\0\n\0\0\0"s}) {
    EXPECT_EQ(Decoder().decode(bytes, true), "é\n😀\n");
    Decoder decoder;
    std::string text;
    for (const char byte : bytes) text += decoder.decode({&byte, 1}, false);
    EXPECT_EQ(text + decoder.decode("", true), "é\n😀\n");
  }
}

struct Sample {
  std::string file;
  std::string command;
  /// `@` stands in a comment, and `~` in a name or a string.
  std::string text;
};

const std::vector<Sample> kSamples{
    {"a.smt2", "cinch prove a.smt2", "; @\n(declare-const |a~| Int) (prove (= |a~| |a~|))"},
    {"a.smt2", "cinch prove - <a.smt2", "(set-info :source |@|) (prove (distinct \"~\" \"b\"))"},
    {"a.ml", "cinch verify a.ml", "(* @ *) let main n~ = assert true"},
    {"a.m", "cinch verify a.m", "// @\nmodule M { f() : Text { \"a~\" } }"},
    {"a.m", "cinch verify a.m", "/* @ */ module M { f~() : Integer { 1 } }"},
    {"a.bsq", "cinch verify a.bsq", "// @\nfunction f~(): Nat { 1 }"},
    {"a.bsq", "cinch verify - <a.bsq", "/* @ */ function f(): String { \"~\" }"},
    {"s.yaml", "echo '(prove true)' >b.smt2; cinch suite s.yaml",
     "# @\nexpect: proved\nproblems:\n  - files: b.smt2\n    name: a~\n"}};

class Encodings : public Sandbox {
 protected:
  Finished runWith(const Sample& sample, const std::string& comment, const std::string& name,
                   const std::string& filter = "cat") const {
    std::string text;
    for (const char c : sample.text) text += c == '@' ? comment : c == '~' ? name : std::string{c};
    write("plain", text);
    return run(filter + " <plain >" + sample.file + "; " + sample.command);
  }
};

TEST_F(Encodings, AnyBytesMayStandInAComment) {
  for (const Sample& sample : kSamples) {
    EXPECT_EQ(runWith(sample, "caf\xE9 \x93\xFF\xC3", "").status, 0) << sample.text;
  }
}

TEST_F(Encodings, ElsewhereAByteThatIsNotUtf8IsNamed) {
  for (const Sample& sample : kSamples) {
    for (const std::string byte : {"\xE9", "\xA0"}) {
      const Finished result = runWith(sample, "", byte);
      EXPECT_EQ(result.status, 3) << sample.text;
      EXPECT_THAT(result.err, testing::ContainsRegex(":[0-9]+: error: .*is not UTF-8"))
          << sample.text;
    }
  }
}

TEST_F(Encodings, WideTextNeedsItsMarkAndAllItsBytes) {
  for (const Sample& sample : kSamples) {
    EXPECT_EQ(runWith(sample, "é", "", "iconv -f UTF-8 -t UTF-32").status, 0) << sample.text;
    EXPECT_THAT(runWith(sample, "", "", "iconv -t UTF-16BE").err,
                HasSubstr("need a byte order mark"));
    EXPECT_THAT(runWith(sample, "", "", "(iconv -t UTF-16; echo)").err,
                HasSubstr("ends inside a character"));
  }
}

TEST_F(Encodings, AnOcamlStringIsItsBytes) {
  write("a.ml", "let main () = assert (String.length \"\xE9\" = 1 && String.length \"é\" = 2)");
  EXPECT_EQ(run("cinch run a.ml 'main ()'").status, 0);
}

TEST_F(Encodings, TheSolverReadsAFileAndStandardInputAlike) {
  write("plain", "; é\n(assert false)\n(check-sat)\n");
  for (const std::string filter : {"iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t LATIN1",
                                   R"(tr '\n' '\r')", R"(sed '1s/^/\xEF\xBB\xBF/')"}) {
    EXPECT_EQ(run(filter + " <plain >a; cinch smt a; cinch smt <a; cinch-z3 -in <a").out,
              "unsat\nunsat\nunsat\n")
        << filter;
  }
  EXPECT_THAT(run("iconv -f UTF-8 -t UTF-16LE plain | cinch smt").err,
              HasSubstr("byte order mark"));
}

}  // namespace
}  // namespace cinch
