#include "integration/languages/ocaml/compiler/project.h"

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <map>

namespace cinch::ocaml {
namespace {

namespace fs = std::filesystem;
using Paths = std::vector<fs::path>;

/// A file's name may have signs that a module's cannot. Nothing can name such a unit.
std::string unitOf(const fs::path& file) {
  std::string name = file.filename().native();
  name = name.substr(0, name.find('.'));
  std::ranges::replace_if(name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  if (name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0) name = "M" + name;
  name[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[0])));
  return name;
}

const Sources::File* findFile(const std::string& name, const Sources& sources) {
  for (const Sources::File& file : sources.files()) {
    if (file.source.name() == name) return &file;
  }
  return nullptr;
}

const Sources::File& fileNamed(const std::string& name, Sources& sources) {
  if (const Sources::File* known = findFile(name, sources)) return *known;
  try {
    return sources.add(Source::load(name));
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

bool isWithin(const fs::path& path, const fs::path& folder) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

/// As dune finds it: the outermost workspace, or else the outermost project.
fs::path duneRootOf(const fs::path& folder) {
  for (const char* marker : {"dune-workspace", "dune-project"}) {
    fs::path outer;
    for (const fs::path& part : folder) {
      if (fs::exists((outer /= part) / marker)) return outer;
    }
  }
  return {};
}

/// If `folder` is one that dune has made, as it is for a rule: the root of its context.
fs::path contextOf(const fs::path& folder) {
  fs::path outer;
  for (const fs::path& part : folder) {
    if ((outer /= part).parent_path().filename() == "_build") return outer;
  }
  return {};
}

void compileWithDune(const fs::path& root) {
  const std::vector<std::string> dune = programsNamed("dune");
  if (dune.empty()) {
    throw InputError(
        "dune is not on the PATH. Install it with `apt install ocaml-dune`, or with opam");
  }
  if (!outputOf({dune[0], {"build", "--root", root, "--no-print-directory", "@check"}}).succeeded)
    throw InputError("dune cannot compile it");
}

Bundle compiledBundle(Bundle::Role role, const Paths& wanted, const Paths& others,
                      const Paths& roots) {
  Bundle bundle{role, {"compiled", roots.back(), std::to_string(wanted.size())}, {}, {}, roots};
  for (const fs::path& file : wanted) bundle.wanted.insert(unitOf(file));
  bundle.request.insert(bundle.request.end(), wanted.begin(), wanted.end());
  bundle.request.insert(bundle.request.end(), others.begin(), others.end());
  return bundle;
}

/// `folder` lies in `context`. Under a rule, paths are shown from the root, as dune's own are. Dune
/// keeps the trees of a library in `.NAME.objs/byte`, and those of executables in
/// `.NAME.eobjs/byte`.
std::vector<Bundle> compiledBundles(const fs::path& context, const fs::path& folder,
                                    const fs::path& shownRoot = "") {
  Paths all;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(context)) {
    if (entry.path().extension() == ".cmt" && entry.path().parent_path().filename() == "byte")
      all.push_back(entry.path());
  }
  std::ranges::sort(all);
  Paths libraries;
  Paths wanted;
  std::map<fs::path, Paths> executables;
  for (const fs::path& file : all) {
    const fs::path objects = file.parent_path().parent_path();
    const bool inLibrary = objects.extension() == ".objs";
    if (inLibrary) libraries.push_back(file);
    if (isWithin(file, folder)) (inLibrary ? wanted : executables[objects]).push_back(file);
  }
  const Paths roots{context.parent_path().parent_path(), context};
  std::vector<Bundle> bundles;
  if (!wanted.empty())
    bundles.push_back(compiledBundle(Bundle::Role::Libraries, wanted, libraries, roots));
  for (const auto& [objects, units] : executables)
    bundles.push_back(compiledBundle(Bundle::Role::Executables, units, libraries, roots));
  for (Bundle& bundle : bundles) bundle.shownRoot = shownRoot;
  if (bundles.empty()) throw InputError("dune has compiled no library or executable in it");
  return bundles;
}

}  // namespace

Bundle bundleOf(Sources& sources) {
  std::map<std::string, std::array<const Sources::File*, 2>> units;
  std::vector<std::string> names;
  Bundle bundle{.request = {"sources"}};
  for (std::size_t i = 0; i < sources.files().size(); ++i) {
    const Sources::File& file = sources.files()[i];
    const std::string& path = file.source.name();
    const bool isInterface = boost::iends_with(path, ".mli");
    if (!units.contains(unitOf(path))) names.push_back(unitOf(path));
    const Sources::File*& slot = units[unitOf(path)].at(isInterface ? 1 : 0);
    if (slot != nullptr && slot->source.name() != path)
      throw InputError("this is the same module as " + slot->source.name(), file.base);
    slot = &file;
    const std::string twin = isInterface ? path.substr(0, path.size() - 1) : path + "i";
    if (std::error_code ignored; fs::is_regular_file(twin, ignored)) fileNamed(twin, sources);
    bundle.folders.push_back(fs::path(path).parent_path());
  }
  for (const std::string& name : names) {
    bundle.wanted.insert(name);
    bundle.request.push_back(name);
    for (const Sources::File* file : units.at(name)) {
      bundle.request.push_back(file != nullptr ? file->source.name() : "");
      bundle.request.push_back(file != nullptr ? file->source.text() : "");
    }
  }
  return bundle;
}

std::vector<Bundle> bundlesIn(const fs::path& folder, Sources& sources) {
  const fs::path whole = fs::canonical(folder);
  if (const fs::path context = contextOf(whole); !context.empty())
    return compiledBundles(context, whole);
  if (const fs::path root = duneRootOf(whole); !root.empty()) {
    compileWithDune(root);
    const fs::path context = root / "_build" / "default";
    return compiledBundles(context,
                           whole == root ? context : context / whole.lexically_relative(root),
                           folder / root.lexically_relative(whole));
  }
  std::set<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == ".ml") files.insert(entry.path());
  }
  if (files.empty()) throw InputError("this folder has no .ml file, and is in no dune project");
  for (const fs::path& file : files) fileNamed(file, sources);
  return {bundleOf(sources)};
}

std::size_t Offsets::of(std::size_t offset) const {
  const auto before = std::ranges::lower_bound(dropped, offset) - dropped.begin();
  return base + std::min(offset - static_cast<std::size_t>(before), size);
}

Offsets offsetsIn(const std::string& file, const Bundle& bundle, Sources& sources) {
  // The tree that a ppx has written keeps the locations of the file that it has read.
  const std::string plain =
      file.ends_with(".pp.ml") ? file.substr(0, file.size() - 5) + "ml" : file;
  const auto root = std::ranges::find_if(
      bundle.roots, [&](const fs::path& folder) { return fs::exists(folder / plain); });
  if (root == bundle.roots.end()) {
    const Sources::File& own =
        bundle.roots.empty() ? fileNamed(file, sources) : sources.add(Source(plain, ""));
    return {own.base, own.source.text().size()};
  }
  const std::string name =
      (bundle.shownRoot / (*root / plain).lexically_relative(bundle.roots[0])).lexically_normal();
  const std::string bytes = bytesOf(*root / plain);
  const Sources::File* known = findFile(name, sources);
  const Sources::File& own = known != nullptr ? *known : sources.add(Source(name, bytes));
  Offsets offsets{own.base, own.source.text().size()};
  for (std::size_t at = 0; (at = bytes.find("\r\n", at)) != std::string::npos; ++at)
    offsets.dropped.push_back(at);
  return offsets;
}

}  // namespace cinch::ocaml
