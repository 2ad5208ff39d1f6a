// Z3 as an SMT-LIB solver, inside this process.
#pragma once

#include <memory>
#include <string>

namespace z3 {
class context;
}

namespace cinch {

class Z3Shell {
 public:
  Z3Shell();
  Z3Shell(const Z3Shell&) = delete;
  Z3Shell& operator=(const Z3Shell&) = delete;
  ~Z3Shell();

  /// What Z3 prints in reply, errors included.
  std::string run(const std::string& commands);
  /// Returns false if it is too late for that.
  bool keepProofs() const;
  /// Makes the command that is running give up. Any thread may call it, once `run` has been called.
  void interrupt();
  /// Takes back interruptions that came too late.
  void resume();

  /// As `name=value` on Z3's command line. It holds for the whole process.
  static void setParameter(const std::string& name, const std::string& value);
  /// As `z3 --version` begins.
  static std::string version();

 private:
  std::unique_ptr<z3::context> context_;
};

}  // namespace cinch
