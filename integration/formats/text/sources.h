// The files of one program. Their offsets follow one another, so one number says where a thing is.
#pragma once

#include <deque>

#include "integration/formats/text/source.h"

namespace cinch {

class Sources {
 public:
  struct File {
    Source source;
    /// The offset of its first byte.
    std::size_t base;
  };
  struct Location {
    std::string file;
    std::size_t line;
    std::size_t column;
  };

  /// An error that is in no file goes under `name`.
  explicit Sources(std::string name) : name_(std::move(name)) {}
  explicit Sources(Source only) : name_(only.name()) { add(std::move(only)); }

  const File& add(Source source);

  const std::string& name() const { return name_; }
  const std::deque<File>& files() const { return files_; }
  /// There must be one.
  const File& fileAt(std::size_t offset) const;
  Location locate(std::size_t offset) const;
  /// As that of a `Source`.
  std::string diagnostic(std::size_t offset, std::string_view label,
                         std::string_view message) const;

 private:
  std::size_t end() const;

  std::string name_;
  std::deque<File> files_;
};

}  // namespace cinch
