#include "integration/languages/bosque/bosque.h"

#include "integration/languages/bosque/notation.h"
#include "integration/languages/bosque/syntax/parser.h"
#include "integration/languages/bosque/typing/typing.h"

namespace cinch::bosque {
namespace {

class BosqueModule : public Module {
 public:
  BosqueModule(const Source& source, std::size_t maxNesting)
      : maxNesting_(maxNesting), typed_(parseProgram(source.text(), maxNesting)) {}

  const Program& program() const override { return typed_.program(); }

  Input inputOf(const Source& call, const Limits& limits) override {
    return typed_.inputOf(parseInvocation(call.text(), maxNesting_), limits);
  }

  std::string textOf(const Input& input) const override { return notationOf(input); }
  std::string textOf(const Value& value, Type type) const override {
    return notationOf(value, type);
  }

 private:
  std::size_t maxNesting_;
  TypedProgram typed_;
};

}  // namespace

std::unique_ptr<Module> readModule(const Source& source, std::size_t maxNesting) {
  return std::make_unique<BosqueModule>(source, maxNesting);
}

std::unique_ptr<verifier::Subject> read(const Source& source,
                                        const verifier::ReadOptions& options) {
  return verifier::subjectOf([=] { return readModule(source, options.maxNesting); });
}

}  // namespace cinch::bosque
