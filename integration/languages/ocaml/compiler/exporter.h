// The user's own compiler, behind the program in `exporter/`. That is built for it at first use.
#pragma once

#include <nlohmann/json.hpp>

#include "integration/system/programs.h"

namespace cinch::ocaml {

using Json = nlohmann::json;
using Request = std::vector<std::string>;

/// Its members throw `InputError` if there is no compiler that it can serve, or that gives up.
class Exporter {
 public:
  /// `folders` hold compiled interfaces.
  Exporter(std::size_t maxNesting, const std::vector<std::string>& folders);

  /// `serve.ml` lists the requests. A reply may be a complaint about the program.
  Json ask(const Request& request);
  /// The prelude, as this compiler types it.
  Json prelude() const;
  /// A unit of its standard library. A complaint, if that was installed with no typed trees.
  Json standardUnit(const std::string& name) const;

 private:
  /// The reply to a request that depends only on `subject` and on the compiler.
  Json kept(const std::string& name, const std::string& subject,
            const std::function<Request()>& request) const;

  /// It tells this compiler, and these sources, from all others.
  std::string key_;
  std::string program_;
  std::optional<ChildProcess> process_;
};

}  // namespace cinch::ocaml
