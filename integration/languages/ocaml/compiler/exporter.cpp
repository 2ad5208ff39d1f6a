#include "integration/languages/ocaml/compiler/exporter.h"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <numeric>
#include <regex>
#include <sstream>

#include "integration/formats/text/source.h"

namespace cinch::ocaml {
namespace {

namespace fs = std::filesystem;
using Release = std::pair<int, int>;

/// In the order of linking.
constexpr std::array kModules{"versions",  "wire", "type_table", "tree",
                              "interface", "call", "serve"};
constexpr std::array<std::string_view, kModules.size()> kModuleTexts{
#include <ocaml_exporter.inc>
};
constexpr std::array kPreludeParts{
#include <ocaml_prelude.inc>
};

constexpr Release kOldestRelease{4, 13};
constexpr Release kNewestRelease{5, 3};
/// A few lines can make a type that takes the compiler years.
constexpr std::chrono::seconds kLongestReply{20};
constexpr const char* kAnyNesting = "100000";

/// The native one comes first, for its programs start sooner.
std::vector<std::string> compilers() {
  for (const char* name : {"ocamlc", "ocamlopt"}) {
    const std::vector<std::string> found = programsNamed(name);
    if (found.empty()) continue;
    const fs::path folder = fs::path(found[0]).parent_path();
    std::vector<std::string> both = programsNamed(folder / "ocamlopt");
    if (both != std::vector{found[0]}) both.push_back(found[0]);
    return both;
  }
  throw InputError(
      "OCaml's compiler is not on the PATH. Install it with `apt install ocaml`, or with opam");
}

Release releaseOf(const std::string& compiler) {
  const std::string version = outputOf({compiler, {"-version"}}).text;
  Release release;
  char dot = 0;
  if (!(std::istringstream(version) >> release.first >> dot >> release.second))
    throw InputError(compiler + " does not say which release of OCaml it is");
  if (release < kOldestRelease || release > kNewestRelease) {
    throw InputError(fmt::format("{} is OCaml {}, and Cinch works with {}.{} to {}.{}", compiler,
                                 version.substr(0, version.find('\n')), kOldestRelease.first,
                                 kOldestRelease.second, kNewestRelease.first,
                                 kNewestRelease.second));
  }
  return release;
}

/// Leaves out the sections that are for other releases.
std::string sourceFor(std::string_view text, Release release) {
  const std::regex heading(R"(\(\* OCaml (\d+)\.(\d+) to (\d+)\.(\d+) \*\))");
  std::istringstream lines{std::string(text)};
  std::string source;
  bool wanted = true;
  for (std::string line; std::getline(lines, line); source += (wanted ? line : "") + "\n") {
    std::smatch found;
    if (!std::regex_match(line, found, heading)) continue;
    wanted = Release(std::stoi(found[1]), std::stoi(found[2])) <= release &&
             release <= Release(std::stoi(found[3]), std::stoi(found[4]));
  }
  return source;
}

void buildExporter(const fs::path& work, const fs::path& product) {
  const std::vector<std::string> all = compilers();
  const Release release = releaseOf(all.back());
  std::vector<std::string> files;
  for (std::size_t i = 0; i < kModules.size(); ++i) {
    files.push_back(work / (std::string(kModules.at(i)) + ".ml"));
    std::ofstream(files.back()) << sourceFor(kModuleTexts.at(i), release);
  }
  // The native compiler needs an assembler and a linker, which may be missing.
  for (const std::string& compiler : all) {
    Launch launch{compiler, {"-w", "-a", "-I", "+compiler-libs", "-I", work, "-o", product}};
    launch.arguments.emplace_back(compiler.ends_with("opt") ? "ocamlcommon.cmxa"
                                                            : "ocamlcommon.cma");
    launch.arguments.insert(launch.arguments.end(), files.begin(), files.end());
    if (outputOf(launch).succeeded) return;
  }
  throw InputError(
      "Cinch cannot build its exporter with this OCaml. It needs the compiler's libraries, which "
      "Debian has in ocaml-compiler-libs");
}

std::string replyTo(const Request& request, ChildProcess& process) {
  process.write(fmt::format("{}\n", request.size()));
  for (const std::string& word : request) process.write(fmt::format("{}\n{}", word.size(), word));
  const auto end = ChildProcess::Clock::now() + kLongestReply;
  for (std::string& output = process.output();; process.exchange(end)) {
    const std::size_t start = output.find('\n') + 1;
    if (start > 0 && output.size() - start >= std::strtoull(output.c_str(), nullptr, 10))
      return std::exchange(output, "").substr(start);
    if (process.outputEnded())
      throw InputError("OCaml's compiler has run out of stack or of memory on this program");
    if (ChildProcess::Clock::now() > end) {
      throw InputError(fmt::format("OCaml's compiler takes more than {} s on this program",
                                   kLongestReply.count()));
    }
  }
}

}  // namespace

Exporter::Exporter(std::size_t maxNesting, const std::vector<std::string>& folders) {
  const fs::path compiler = fs::canonical(compilers().front());
  const char* library = std::getenv("OCAMLLIB");
  key_ = fmt::format("{} {} {} {}", compiler.native(),
                     fs::last_write_time(compiler).time_since_epoch().count(),
                     library != nullptr ? library : "", fmt::join(kModuleTexts, ""));
  program_ = keptProduct(key_, "ocaml-exporter", buildExporter);
  Launch launch{program_, folders};
  launch.arguments.insert(launch.arguments.begin(), std::to_string(maxNesting));
  process_.emplace(launch);
}

Json Exporter::ask(const Request& request) {
  if (!process_) throw InputError("OCaml's compiler has given up on this program");
  try {
    return Json::from_cbor(replyTo(request, *process_));
  } catch (const InputError&) {
    process_.reset();
    throw;
  }
}

Json Exporter::prelude() const {
  const std::string text =
      std::accumulate(kPreludeParts.begin(), kPreludeParts.end(), std::string());
  return kept("prelude", text, [&] {
    return Request{
        "sources", "Prelude", "prelude.ml", sourceFor(text, releaseOf(compilers().back())), "", ""};
  });
}

Json Exporter::standardUnit(const std::string& name) const {
  return kept(name, name, [&] { return Request{"library", name}; });
}

Json Exporter::kept(const std::string& name, const std::string& subject,
                    const std::function<Request()>& request) const {
  const auto build = [&](const fs::path& /*work*/, const fs::path& product) {
    ChildProcess fresh({program_, {kAnyNesting}});
    std::ofstream file(product, std::ios::binary);
    if (!(file << replyTo(request(), fresh)).flush())
      throw InputError("cannot write " + product.string());
  };
  return Json::from_cbor(bytesOf(keptProduct(key_ + subject, name + ".cbor", build)));
}

}  // namespace cinch::ocaml
