// The interpreter is what Dminor means. Whatever run it makes, in whatever order, no encoding may
// lose.
#include <fmt/format.h>
#include <rapidcheck/gtest.h>

#include "integration/languages/dminor/running/interpreter.h"
#include "integration/languages/dminor/syntax/parser.h"
#include "tests/support/forms.h"
#include "tests/support/subjects.h"

namespace cinch::dminor {
namespace {

constexpr const char* kModule = R"(module Random {{
  type Natural : Integer where value >= 0;
  type Tree : {{ tag : {{"leaf"}}; n : Integer; }} | {{ tag : {{"fork"}}; left : Tree; right : Tree; }};
  type Row : {{ key : Integer; note : Text?; }};
  sum(c : {{Integer*}}) : Integer {{ from x in c let s = 0 accumulate s + x }}
  last(c : {{Integer*}}) : Integer {{ from x in c let s = 0 accumulate x }}
  down(n : Natural) : Natural {{ n < 2 ? n : 1 + down(n - 2) }}
  weight(t : Tree) : Integer {{ t.tag == "leaf" ? t.n : weight(t.left) - weight(t.right) }}
  compute(a : Integer, c : {{Integer*}}, v : Any, t : Tree) : Any {} {{ {} }}
}})";

// The types are integer, logical, text (s), any value (v), collection, rows (q), row and tree.
const Forms kDminorForms{
    {{'i',
      {"0",
       "1",
       "2",
       "-1",
       "",
       "@i + @i",
       "@i - @i",
       "@i * @i",
       "@i / 2",
       "@i % 3",
       "7 / @i",
       "- @i",
       "@c.Count",
       "@q.Count",
       "@r.key",
       "sum(@c)",
       "last(@c)",
       "down(@i)",
       "weight(@t)",
       "@i : Natural",
       "let $v = @v in #($1 in Integer ? $1 : @i)"}},
     {'b',
      {"true",
       "false",
       "",
       "@i < @i",
       "@i >= @i",
       "@i == @i",
       "@v == @v",
       "@c == @c",
       "@q != @q",
       "@r == @r",
       "@t == @t",
       "@b && @b",
       "@b || @b",
       "!@b",
       "@v in Natural",
       "@v in {Integer*}",
       "@v in (Row | Text)",
       "@v in (!Logical)",
       "@v in Tree",
       "@v in { key : Any; }",
       "@v in {1, \"a\", null}",
       "@v in ($i : Integer where #@b)",
       "@c in {Natural*}",
       "@v in ($v : Any where $1 > 0)"}},
     {'s', {"\"a\"", "\"leaf\"", "", "@t.tag"}},
     {'v', {"null", "1", "", "@i", "@b", "@s", "@c", "@q", "@r", "@t", "@r.note", "{@v, @v}"}},
     {'c',
      {"{}", "{1, 2}", "", "{@i, @i}", "@i :: @c", "@c ++ @c", "from $i in @c #select @i",
       "from $i in @c #where @b select @i", "from $r in @q select $1.key"}},
     {'q', {"{}", "", "{@r}", "@r :: @q", "from $i in @c #select @r"}},
     {'r',
      {"{key => 1, note => null}", "", "{key => @i, note => @s}",
       "{key => @i, note => null, more => @v}", "@r : Row"}},
     {'t',
      {"{tag => \"leaf\", n => 2}", "", "{tag => \"leaf\", n => @i}",
       "{tag => \"fork\", left => @t, right => @t}",
       "let $t = @t in ($1.tag == \"fork\" ? $1.left : $1)"}}},
    {"@b ? @= : @=", "let $i = @i in #@=", "let $c = @c in #@=",
     "from $i in @c let $= = @= accumulate #@=", "from $r in @q let $= = @= accumulate #@="}};

std::string randomCall(Random& random) {
  const auto small = [&] { return random.below(6) - 2; };
  const std::array values{"null", "3", "\"a\"", "true", "{1, -1}", "{key => 2, note => \"a\"}",
                          "{=>}"};
  const std::array trees{
      R"({tag => "leaf", n => 1, left => 0})",
      R"({tag => "fork", left => {tag => "leaf", n => 3}, right => {tag => "leaf", n => 1}})"};
  const std::array numbers{small(), small(), small(), small()};
  const char* value = values[random.indexBelow(values.size())];
  return fmt::format("compute({}, {{{}, {}, {}}}, {}, {})", numbers[0], numbers[1], numbers[2],
                     numbers[3], value, trees[random.indexBelow(trees.size())]);
}

/// The result type excludes just the result of one run, unless that fails earlier.
RC_GTEST_PROP(DminorAgreement, NoEncodingLosesARunInAnyOrder, ()) {
  constexpr std::size_t kNesting = 2000;
  const std::uint64_t seed =
      *rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>()));
  Random random(seed);
  const std::string body =
      FormMaker(kDminorForms, random, {{'i', "a"}, {'c', "c"}, {'v', "v"}, {'t', "t"}}, {60})
          .expression("ibcrtv"[random.below(6)], 3);
  const std::string call = randomCall(random);
  const auto runWith = [&](const std::string& program, const auto& then) {
    const Module module = parseModule(program, kNesting);
    const Places places(module);
    Random orders(seed);
    const Invocation invocation = parseInvocation(call, module, kNesting);
    then(invocation, execute(module, places, invocation, {1000000, 10000}, [&](Values& items) {
           for (std::size_t i = 1; i < items.size(); ++i)
             std::swap(items[i], items[orders.indexBelow(i + 1)]);
         }));
  };
  std::string program;
  runWith(fmt::format(kModule, "", body), [&](const Invocation& invocation, const Execution& run) {
    RC_PRE(run.end != Execution::End::Abandoned);
    RC_TAG(run.place == nullptr ? "returns" : "fails");
    std::string others = "value != " + notationOf(run.result);
    for (std::size_t i = 0; i < invocation.arguments.size(); ++i) {
      if (i < 2 || random.oneIn(2))
        others += fmt::format(" || {} != {}", "acvt"[i], notationOf(invocation.arguments[i]));
    }
    program = fmt::format(kModule, "where " + others, body);
  });
  RC_LOG() << program << "\n" << call << "\n";
  const auto subject = subjectOf(Source("random.m", program), {kNesting});
  std::vector<verifier::Finding> findings = verifier::findingsFor(subject->places());
  runWith(program, [&](const Invocation& /*invocation*/, const Execution& run) {
    RC_ASSERT(run.place != nullptr);
    std::erase_if(findings, [&](const verifier::Finding& finding) {
      return finding.place->offset != run.place->offset || finding.place->kind != run.place->kind;
    });
  });
  const verifier::Finding finding =
      check(*subject, {.seconds = 0.25, .maxDepth = 10000, .seeksWitnesses = false}, findings)
          .at(0);
  RC_LOG() << finding.method << " at: " << program.substr(finding.place->offset, 40) << "\n";
  RC_ASSERT(finding.level != verifier::Level::Proved);
}

}  // namespace
}  // namespace cinch::dminor
