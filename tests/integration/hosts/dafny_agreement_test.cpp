// Random methods must return in Cinch's interpreter what they return when Dafny compiles them.
#include <fmt/format.h>

#include <random>

#include "tests/support/dafny.h"

namespace cinch {
namespace {

/// In a pattern `N` is a number, `S` a sequence, `M` a multiset, `B` a truth value and `T` a
/// statement.
const std::map<char, std::pair<std::vector<std::string>, std::vector<std::string>>> kGrammar{
    {'N',
     {{"r", "-7", "3", "a[1]", "b[2]", "12"},
      {"(N - N)", "(N * N % 101)", "(N / nonzero(N))", "(N % nonzero(N))", "|S|", "M[N]", "|M|",
       "(S + [5])[0]", "(if B then N else N)", "(('a' + (N % 9) as char) as int)",
       "(N as real / 4.0).Floor", "|(set x | x in S && x < N)|", "|map[N := 1, N := 2] - {N}|",
       "((((N % 256) as bv8 << 3) ^ (77 as bv8)) as int)", "(var (p, q) := (N, N); p - q)"}}},
    {'S',
     {{"a[..]", "b[1..]", "[r, 2]"},
      {"(S + S)", "(var s := S; s[..N % (|s| + 1)])", "(var s := S; s[N % (|s| + 1)..])",
       "([0] + S)[0 := N]", "(var n := N; seq(3, i => i * n))", "a[1..3]"}}},
    {'M', {{"multiset(a[..])"}, {"multiset(S)", "(M - M)", "(M + M)", "(M * M)", "M[N := 2]"}}},
    {'B', {{"r < 2"}, {"N <= N", "N in S", "S <= S", "S < S", "M <= M", "M !! M", "(B ==> B)"}}},
    {'T',
     {{"r := r + N;", "a[1] := N;", "b[2], b[1] := N, N;"},
      {"T T", "if B { T } else { T }", "for i := 0 to 3 { T if B { break; } r := r + i; }",
       "for i := 3 downto 0 { if B { continue; } r := 2 * r + i; }",
       "for i := 0 to 2 { for j := 0 to 3 { T if B { break break; } } r := r + 1; }",
       "match N % 3 { case 0 => T case 1 | 2 => T }", "if B { return; }"}}}};

std::string expanded(char kind, int depth, std::mt19937& random) {
  const auto& [leaves, branches] = kGrammar.at(kind);
  const std::vector<std::string>& choices = depth <= 0 ? leaves : branches;
  std::string text;
  for (const char c : choices[random() % choices.size()])
    text += kGrammar.contains(c) ? expanded(c, kind == 'T' && c != 'T' ? 2 : depth - 1, random)
                                 : std::string(1, c);
  return text;
}

using DafnyAgreement = Dafny;

TEST_F(DafnyAgreement, AMethodReturnsWhatItsCompiledCodeDoes) {
  constexpr int kMethods = 24;
  std::mt19937 random(7);
  std::vector<std::string> bodies;
  const auto method = [&](int number, const std::string& claim) {
    return fmt::format(
        "method m{}(a: array<int>) returns (r: int) requires a[..] == [3, 1, 4, 1] modifies a {} "
        "{{ var b := a; r := 1; {} r := r + a[1] + 10 * a[2]; }}\n",
        number, claim, bodies[static_cast<std::size_t>(number)]);
  };
  std::string compiled = "function nonzero(n: int): int { if n == 0 then -3 else n }\n";
  std::string claims = compiled;
  std::string calls;
  for (int i = 0; i < kMethods; ++i) {
    bodies.push_back(expanded('T', 1, random) + expanded('T', 1, random));
    compiled += method(i, "");
    calls += fmt::format("a := new int[] [3, 1, 4, 1]; r := m{}(a); print r, \"\\n\";\n", i);
  }
  write("compiled.dfy", compiled + "method Main() { var a: array<int>, r: int;\n" + calls + "}");
  const Finished ran = run("dafny run --no-verify --allow-warnings --target py compiled.dfy");
  ASSERT_EQ(ran.status, 0) << ran.out << ran.err;
  std::istringstream results(
      ran.out.substr(ran.out.find('\n', ran.out.find("Dafny program verifier"))));
  // Each claim fails just if the method returns that number, and `old` sees the first contents.
  for (int i = 0; i < kMethods; ++i) {
    std::string result;
    results >> result;
    claims += method(i, fmt::format("ensures r != {} || old(a[1..3]) != [1, 4]", result));
  }
  write("claims.dfy", claims);
  const auto members = membersOf("--timeout 1 claims.dfy");
  for (int i = 0; i < kMethods; ++i) {
    const nlohmann::json& member = members.at(fmt::format("m{}", i));
    EXPECT_EQ(member.value("reason", ""), "this postcondition fails") << member << method(i, "");
  }
}

}  // namespace
}  // namespace cinch
