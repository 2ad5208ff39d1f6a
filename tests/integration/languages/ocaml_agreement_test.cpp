// The real OCaml is what the language means, and the interpreter is what the encodings are held to.
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <rapidcheck/gtest.h>

#include <regex>

#include "tests/support/ocaml_programs.h"
#include "tests/support/sandbox.h"
#include "tests/support/subjects.h"

namespace cinch {
namespace {

using verifier::Finding;
using verifier::Level;

constexpr verifier::ReadOptions kReading{.maxNesting = 2000};

std::uint64_t anySeed() {
  return *rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>()));
}

std::string small() {
  return fmt::format("({})", *rc::gen::noShrink(rc::gen::resize(100, rc::gen::inRange(-2, 5))));
}

class RealOcaml : public Sandbox {
 protected:
  void SetUp() override {
    if (!has("ocaml")) GTEST_SKIP() << "OCaml is not installed";
  }

  /// Runs `program` and then `call`. Each unknown input is the next of the call's, or else zero.
  Finished runReally(const std::string& program, const std::string& call) const {
    std::smatch found;
    const std::string given =
        std::regex_search(call, found, std::regex(R"(\[@inputs (.*)\]$)")) ? found[1].str() : "0";
    const std::string harness =
        fmt::format(R"(
      let cinch_inputs = ref [Obj.repr ({})]
      let cinch_next () = match !cinch_inputs with [] -> Obj.magic 0 | x :: rest -> cinch_inputs := rest; Obj.obj x
      let read_int () : int = cinch_next ()
      module Random = struct
        let int n = ignore (Random.int n); (cinch_next () : int)
        let bool () : bool = cinch_next ()
        let float (_ : float) : float = cinch_next ()
      end;;
    )",
                    std::regex_replace(given, std::regex("; "), "); Obj.repr ("));
    write("real.ml", harness + program + ";;\n" + call);
    return run("timeout 20 ocaml -w -a real.ml");
  }

  /// Its name, as either implementation reports it.
  static std::string exceptionIn(const std::string& report) {
    std::smatch found;
    std::regex_search(report, found, std::regex(R"([Ee]xception:\s+(?:\w+\.)*(\w+))"));
    return found[1];
  }

  void compare(const std::string& program) const {
    const std::string call =
        fmt::format("compute {} {} [{}; {}]", small(), small(), small(), small());
    RC_LOG() << program << call << "\n";
    const Finished real = runReally(program, call);
    std::string printed;
    verifier::CallResult own;
    try {
      own = subjectOf(Source("real.ml", program), kReading)
                ->run(Source("", call), {1000000, 10000},
                      [&](std::string_view text) { printed += text; });
    } catch (const InputError& error) {
      RC_LOG() << error.what()
               << " at: " << program.substr(std::min(error.offset, program.size()), 40) << "\n";
      RC_TAG("rejected");
      RC_ASSERT(real.err.find("Error:") != std::string::npos);
      return;
    }
    RC_LOG() << real.err;
    RC_ASSERT(real.err.find("Error:") == std::string::npos);
    RC_PRE(own.end != verifier::Execution::End::Abandoned);
    RC_TAG(real.status == 0 ? "returns" : "raises");
    RC_ASSERT(printed == real.out + (real.out.empty() || real.out.ends_with('\n') ? "" : "\n"));
    RC_ASSERT(exceptionIn(own.text) == exceptionIn(real.err));
  }
};

TEST_F(RealOcaml, PrintsAndRaisesWhatTheInterpreterDoes) {
  EXPECT_TRUE(rc::check([&] { compare(randomOcaml(anySeed(), {})); }));
}

TEST_F(RealOcaml, AcceptsWhatCinchAccepts) {
  EXPECT_TRUE(rc::check([&] { compare(randomOcaml(anySeed(), {.size = 3, .careless = true})); }));
}

TEST_F(RealOcaml, FailsOnEachWitnessOfTheWorkedExamples) {
  std::istringstream paths(run("ls proofs/ocaml/*/*_bug.ml").out);
  int count = 0;
  for (std::string path; std::getline(paths, path);) {
    std::istringstream lines(run("cinch verify --json --timeout 0.5 " + path).out);
    for (std::string line; std::getline(lines, line);) {
      const std::string witness = nlohmann::json::parse(line).value("witness", "");
      if (witness.empty()) continue;
      write("call", witness);
      const std::string expected = exceptionIn(run("cinch run " + path + " - <call").out);
      EXPECT_NE(expected, "") << path;
      EXPECT_EQ(exceptionIn(runReally(read(path), witness).err), expected)
          << path << ": " << witness;
      ++count;
    }
  }
  EXPECT_GE(count, 25);
}

/// One run fails at the last assertion, or else before it. An encoding that loses it proves that.
RC_GTEST_PROP(OcamlAgreement, NoEncodingLosesARun, ()) {
  std::string program = randomOcaml(anySeed(), {.size = 3});
  const std::array inputs{small(), small(), fmt::format("[{}; {}]", small(), small())};
  const auto runOf = [&](const std::string& function) {
    const Source call("", fmt::format("{} {}", function, fmt::join(inputs, " ")));
    return subjectOf(Source("random.ml", program), kReading)
        ->run(call, {1000000, 10000}, [](std::string_view) {});
  };
  const verifier::CallResult first = runOf("compute");
  RC_PRE(first.end != verifier::Execution::End::Abandoned);
  program += fmt::format(
      fmt::runtime(*rc::gen::element<std::string>(
          "let main a b xs = if a = {} && b = {} && xs = {} then assert (compute a b xs <> ({}))",
          "let main a b xs = if a = {} then assert (compute a {} {} <> ({}))")),
      inputs[0], inputs[1], inputs[2],
      first.end == verifier::Execution::End::Returned ? first.text : "0");
  // A program with many places is first read function by function.
  for (int left = *rc::gen::element(0, 30); left > 0; --left)
    program += "\nlet () = assert (1 < 2)";
  RC_LOG() << program << "\n";
  const verifier::CallResult failure = runOf("main");
  RC_ASSERT(failure.end == verifier::Execution::End::Failed);
  const auto subject = subjectOf(Source("random.ml", program), kReading);
  std::vector<Finding> findings = verifier::findingsFor(subject->places());
  std::erase_if(findings, [&](const Finding& finding) {
    return finding.place->offset != failure.place.offset ||
           finding.place->kind != failure.place.kind;
  });
  const Finding finding =
      check(*subject, {.seconds = 1.5, .maxDepth = 10000, .seeksWitnesses = false}, findings).at(0);
  RC_LOG() << finding.method << " at: " << program.substr(finding.place->offset, 40) << "\n";
  RC_TAG(finding.tried.empty() ? "" : finding.tried.back());
  RC_ASSERT(finding.level != Level::Proved);
}

}  // namespace
}  // namespace cinch
