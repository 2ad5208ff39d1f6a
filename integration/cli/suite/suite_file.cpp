#include "integration/cli/suite/suite_file.h"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "integration/cli/suite/glob.h"
#include "integration/formats/text/encoding.h"
#include "integration/formats/text/spelling.h"
#include "integration/languages/languages.h"

namespace cinch {
namespace {

namespace fs = std::filesystem;

using Names = std::vector<std::string_view>;

const Names kExpectations{"proved",      "refuted", "unknown", "not-proved",
                          "not-refuted", "any",     "safe",    "unsafe"};
const Names kSettings{"expect", "timeout", "memory",  "only", "trust-definitions",
                      "seed",   "floats",  "integers"};

[[noreturn]] void refuse(const YAML::Node& node, const std::string& message) {
  throw InputError(message, node.Mark().is_null() ? InputError::kNowhere
                                                  : static_cast<std::size_t>(node.Mark().pos));
}

/// Comments are no nodes, and may hold any bytes.
void requireUtf8Scalar(const YAML::Node& node) {
  if (node.IsScalar() && asUtf8(node.Scalar()) != node.Scalar()) {
    refuse(node, "this is not UTF-8; save the file as UTF-8");
  }
}

std::size_t choose(const YAML::Node& node, const char* what, const Names& names) {
  requireUtf8Scalar(node);
  const std::string word = node.IsScalar() ? node.Scalar() : "";
  const auto found = std::ranges::find(names, word);
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  const std::optional<std::string> nearest = nearestTo(word, {names.begin(), names.end()});
  refuse(node, nearest ? fmt::format("unknown {} '{}'; did you mean '{}'?", what, word, *nearest)
                       : fmt::format("unknown {} '{}'; expected one of {}", what, word,
                                     fmt::join(names, ", ")));
}

void checkKeys(const YAML::Node& map, Names keys) {
  if (!map.IsMap()) {
    refuse(map, fmt::format("expected keys and values, such as '{}: ...'", keys.front()));
  }
  append(keys, kSettings);
  std::set<std::size_t> seen;
  for (const auto& entry : map) {
    if (!seen.insert(choose(entry.first, "key", keys)).second) {
      refuse(entry.first, fmt::format("'{}' is given twice", entry.first.Scalar()));
    }
    if (entry.second.IsNull()) {
      refuse(entry.first, fmt::format("'{}' has no value", entry.first.Scalar()));
    }
  }
}

template <class Value>
Value scalar(const YAML::Node& node, const char* expected, Value least) {
  requireUtf8Scalar(node);
  Value value{};
  if (!YAML::convert<Value>::decode(node, value) || !(value >= least)) {
    refuse(node, std::string("expected ") + expected);
  }
  return value;
}

/// What a suite or an entry says of its problems.
struct Defaults {
  std::optional<Expectation> expectation;
  SuiteSettings settings;

  void read(const YAML::Node& map) {
    constexpr double kShortest = 1e-6;
    Options& options = settings.options;
    if (const auto node = map["expect"]) {
      expectation = static_cast<Expectation>(choose(node, "verdict", kExpectations));
    }
    if (const auto node = map["timeout"]) {
      options.seconds = scalar(node, "a positive number of seconds", kShortest);
    }
    if (const auto node = map["memory"]) {
      settings.megabytes = scalar<std::uint32_t>(node, "a positive number of megabytes", 1);
    }
    if (const auto node = map["only"]) {
      options.only =
          static_cast<Options::Only>(choose(node, "search", {"both", "prove", "refute"}));
    }
    if (const auto node = map["trust-definitions"]) {
      options.trustDefinitions = scalar(node, "true or false", false);
    }
    if (const auto node = map["seed"]) {
      options.seed = scalar<std::uint64_t>(node, "a whole number", 0);
    }
    if (const auto node = map["floats"]) {
      settings.fractions = static_cast<verifier::Fractions>(
          choose(node, "encoding", {"approximate", "conservative", "exact"}));
    }
    if (const auto node = map["integers"]) {
      const bool wraps = choose(node, "kind of integers", {"wrap", "unbounded"}) == 0;
      settings.integers = wraps ? verifier::Integers::Wrap : verifier::Integers::Unbounded;
    }
  }
};

std::vector<YAML::Node> patternsOf(const YAML::Node& node) {
  std::vector<YAML::Node> patterns;
  for (const YAML::Node& item : node.IsSequence() ? node : YAML::Node()) patterns.push_back(item);
  if (!node.IsSequence()) patterns.push_back(node);
  if (patterns.empty() || !std::ranges::all_of(patterns, &YAML::Node::IsScalar)) {
    refuse(node, "expected a path or a pattern, or a list of them");
  }
  std::ranges::for_each(patterns, requireUtf8Scalar);
  return patterns;
}

/// A program is safe if it is proved.
Expectation expectationOf(const std::string& name, Expectation written) {
  if (findLanguage(name) == nullptr) return written;
  if (written == Expectation::Safe) return Expectation::Proved;
  return written == Expectation::Unsafe ? Expectation::Refuted : written;
}

class Reader {
 public:
  explicit Reader(fs::path folder) : folder_(std::move(folder)) {}

  std::vector<SuiteProblem> read(const YAML::Node& root) {
    if (root.IsNull()) throw InputError("it is empty; expected 'problems: ...'");
    // A later version may have keys that this one does not know.
    if (const auto node = root.IsMap() ? root["version"] : YAML::Node();
        node && !node.IsNull() && scalar(node, "a version", 1) > kSuiteVersion) {
      refuse(node,
             fmt::format("this suite needs a later release of Cinch; this one reads version {}",
                         kSuiteVersion));
    }
    checkKeys(root, {"problems", "version"});
    Defaults defaults;
    defaults.read(root);
    const YAML::Node entries = root["problems"];
    if (!entries || !entries.IsSequence() || entries.size() == 0) {
      refuse(entries ? entries : root,
             "expected 'problems:' with a list of entries, each as '- files: ...'");
    }
    for (const YAML::Node& entry : entries) add(entry, defaults);
    // The last entry that names a file has the say.
    std::set<std::string> seen;
    std::vector<SuiteProblem> kept;
    std::copy_if(problems_.rbegin(), problems_.rend(), std::back_inserter(kept),
                 [&](const SuiteProblem& problem) { return seen.insert(problem.name).second; });
    return {kept.rbegin(), kept.rend()};
  }

 private:
  std::set<std::string> namesFor(const YAML::Node& node) const {
    std::set<std::string> names;
    for (const YAML::Node& pattern : patternsOf(node)) {
      const std::vector<std::string> found = expandGlob(folder_, pattern.Scalar());
      if (found.empty()) refuse(pattern, fmt::format("no file matches '{}'", pattern.Scalar()));
      names.insert(found.begin(), found.end());
    }
    return names;
  }

  void add(const YAML::Node& entry, Defaults own) {
    checkKeys(entry, {"files", "exclude", "name"});
    own.read(entry);
    if (!entry["files"]) refuse(entry, "this entry has no 'files'");
    if (!own.expectation) refuse(entry, "this entry has no 'expect'");
    const std::set<std::string> excluded =
        entry["exclude"] ? namesFor(entry["exclude"]) : std::set<std::string>();
    const std::set<std::string> names = namesFor(entry["files"]);
    const std::string group = scalar<std::string>(
        entry["name"] ? entry["name"] : patternsOf(entry["files"]).front(), "a name", "");
    for (const std::string& name : names) {
      if (!excluded.contains(name)) {
        problems_.push_back(
            {name, folder_ / name, group, expectationOf(name, *own.expectation), own.settings});
      }
    }
  }

  fs::path folder_;
  std::vector<SuiteProblem> problems_;
};

/// yaml-cpp does not name the blanks that it cannot take, and nobody can see them.
InputError explained(const YAML::Exception& error, std::string_view text) {
  const auto at = std::min(static_cast<std::size_t>(error.mark.pos), text.size());
  const std::string_view before = text.substr(0, at);
  if (const std::size_t space = text.substr(0, text.find('\n', at)).rfind(":\u00A0");
      space != std::string_view::npos) {
    return InputError("this is a no-break space; YAML needs a plain one", space + 1);
  }
  const std::size_t line = before.rfind('\n') + 1;
  if (const std::size_t tab = text.find_first_not_of(' ', line);
      tab < text.size() && text[tab] == '\t') {
    return InputError("YAML is indented with spaces, and this is a tab", tab);
  }
  return InputError(error.msg, at);
}

}  // namespace

const char* nameOf(Expectation expectation) {
  return kExpectations.at(static_cast<std::size_t>(expectation)).data();
}

std::vector<SuiteProblem> readSuite(const Source& source) {
  try {
    const std::vector<YAML::Node> documents = YAML::LoadAll(source.text());
    for (const YAML::Node& more : std::span(documents).subspan(documents.empty() ? 0 : 1)) {
      if (!more.IsNull()) refuse(more, "a suite is one document");
    }
    const fs::path folder = fs::path(source.name()).parent_path();
    return Reader(folder.empty() ? "." : folder)
        .read(documents.empty() ? YAML::Node() : documents.front());
  } catch (const YAML::Exception& error) {
    if (error.mark.is_null()) throw InputError(error.msg);
    throw explained(error, source.text());
  }
}

std::vector<SuiteProblem> shardOf(const std::vector<SuiteProblem>& problems, std::size_t index,
                                  std::size_t count) {
  std::vector<SuiteProblem> shard;
  for (std::size_t i = index - 1; i < problems.size(); i += count) shard.push_back(problems[i]);
  return shard;
}

}  // namespace cinch
