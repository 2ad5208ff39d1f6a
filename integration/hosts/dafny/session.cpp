#include "integration/hosts/dafny/session.h"

#include <fmt/format.h>

#include <fstream>

#include "integration/hosts/dafny/program/notation.h"
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/reading/reader.h"
#include "integration/hosts/dafny/shadow.h"
#include "integration/system/programs.h"
#include "prover/limits/hard_deadline.h"

namespace cinch::dafny {
namespace {

namespace fs = std::filesystem;

constexpr int kRuns = 200;
/// Of a member's time: for its first proposal, and at least for each later one.
constexpr double kFirstShare = 0.8;
constexpr double kLaterShare = 0.1;
/// Work that overruns its processor time by this much is left behind.
constexpr double kSecondsOfGrace = 3;

/// A member that Dafny does not verify as it stands.
struct Task {
  const Callable* member;
  MemberReport report;
  std::unique_ptr<Search> search;
  std::vector<Addition> additions;
  bool open = true;
};

/// What the thread of a search touches. That thread may outlive the session.
struct Workspace {
  std::unique_ptr<Program> program;
  std::unique_ptr<Library> library;
  std::list<Task> tasks;
};

std::string textOf(const std::vector<Addition>& additions) {
  std::string text;
  for (const Addition& addition : additions) {
    for (const Line& line : addition.lines)
      text += fmt::format("{} {}\n", addition.at.line, line.text);
  }
  return text;
}

MemberReport reportFor(const Callable& member) {
  static const std::map<Callable::Kind, const char*> kKinds{
      {Callable::Kind::Function, "function"}, {Callable::Kind::Constant, "constant"},
      {Callable::Kind::Method, "method"},     {Callable::Kind::Constructor, "constructor"},
      {Callable::Kind::Lemma, "lemma"},       {Callable::Kind::SpecialLemma, "lemma"}};
  std::string name;
  for (const std::string& part : {member.name.module, member.name.owner, member.name.text})
    name += (name.empty() || part.empty() ? "" : ".") + part;
  return {member.file, member.span.from, kKinds.at(member.kind), name};
}

class Session {
 public:
  Session(const Request& request, const std::function<void(const std::string&)>& progress)
      : request_(request),
        progress_(progress),
        tool_(request.options, request.seconds, scratch_.path) {}

  SessionReport run() {
    progress_("Dafny is verifying");
    const Answer first = tool_.verify(request_.paths, scratch_.path / "program.json");
    if (first.kind == Answer::Kind::Rejected || !fs::exists(scratch_.path / "program.json"))
      return {.rejection = first.output};
    work_->program = readProgram(Json::parse(std::ifstream(scratch_.path / "program.json")));
    work_->library = std::make_unique<Library>(*work_->program, request_.seed);
    for (const Callable& member : work_->program->callables) {
      if (!member.file.empty()) members_.push_back(&member);
    }
    std::ranges::stable_sort(members_, {}, [](const Callable* member) {
      return std::tuple(member->file, member->span.from.line, member->span.from.column);
    });
    findTasks(first);
    report_.verified = first.kind == Answer::Kind::Verified;
    // What is proved of a lemma serves the members after it.
    for (const bool lemmas : {true, false}) {
      for (Task& task : work_->tasks) {
        if (task.member->is(Callable::Kind::Lemma) == lemmas) begin(task);
      }
    }
    if (!work_->tasks.empty()) judge();
    for (const Callable* member : members_) {
      const auto task = std::ranges::find(work_->tasks, member, &Task::member);
      if (task != work_->tasks.end() || (member->body && isRoot(member->file)))
        report_.members.push_back(task != work_->tasks.end() ? task->report : reportFor(*member));
    }
    return report_;
  }

 private:
  /// Dafny verifies only the files that it is given.
  bool isRoot(const std::string& file) const { return holds(work_->program->roots, file); }

  /// With no `column`, of several on one line it takes one that has a task.
  const Callable* memberAt(const fs::path& file, std::size_t line,
                           std::optional<std::size_t> column = {}) const {
    const Callable* found = nullptr;
    for (const Callable* member : members_) {
      const Span& span = member->span;
      if (member->file != file || line < span.from.line || span.to.line < line) continue;
      const bool fits = column ? span.from.line < line || span.from.column <= *column
                               : std::ranges::count(work_->tasks, member, &Task::member) > 0;
      if (found == nullptr || fits) found = member;
    }
    return found;
  }

  void findTasks(const Answer& answer) {
    for (const Message& message : answer.messages) {
      const Callable* member = memberAt(message.file, message.line, message.column);
      if (!message.isError) ++warnings_[member];
      if (message.isError && member == nullptr) report_.otherErrors += message.text;
      if (!message.isError || member == nullptr ||
          std::ranges::count(work_->tasks, member, &Task::member) > 0)
        continue;
      Task& task = work_->tasks.emplace_back(Task{member, reportFor(*member)});
      task.report.verdict = Verdict::Unknown;
      task.report.reason =
          message.text.substr(message.text.find("Error: ") + std::strlen("Error: "));
      task.report.reason =
          "Dafny says: " + task.report.reason.substr(0, task.report.reason.find('\n'));
      task.report.line = message.line;
      if (originals_.contains(member->file)) continue;
      originals_[member->file] = bytesOf(member->file);
      if (originals_.at(member->file).find('\0') != std::string::npos)
        throw InputError(member->file + ": to have proofs added, save it as UTF-8");
    }
    if (answer.kind != Answer::Kind::Verified && work_->tasks.empty())
      report_.otherErrors = answer.output;
    work_->tasks.sort([](const Task& a, const Task& b) {
      return std::pair(a.member->file, a.member->span.from.line) <
             std::pair(b.member->file, b.member->span.from.line);
    });
    for (const Callable* member : members_) {
      if (member->is(Callable::Kind::Lemma) &&
          std::ranges::count(work_->tasks, member, &Task::member) == 0)
        work_->library->trust(*member);
    }
  }

  /// Runs `step` on a thread of its own, with the time at which it is to stop. After one has
  /// crashed or hung, the workspace may be in use or in pieces, so no other runs.
  void guarded(Task& task, double seconds,
               const std::function<void(Workspace&, Task&, verifier::Clock::time_point)>& step) {
    if (spoilt_) return giveUp(task, "the search for an earlier member failed");
    const HardDeadline deadline;
    const auto started = HardDeadline::Clock::now();
    try {
      spoilt_ = !deadline.run([=, work = work_, own = &task] {
        deadline.allowProcessorTime(seconds + kSecondsOfGrace);
        work->library->purpose = own->member;
        step(*work, *own, verifier::after(seconds));
      });
      if (spoilt_) giveUp(task, deadline.whyItStopped());
    } catch (const std::exception& failure) {
      giveUp(task, std::string("internal error: ") + failure.what());
    }
    task.report.seconds +=
        std::chrono::duration<double>(HardDeadline::Clock::now() - started).count();
  }

  void giveUp(Task& task, const std::string& reason = "") {
    task.open = false;
    if (!spoilt_) task.additions.clear();
    abandoned_.insert(&task);
    if (!reason.empty()) task.report.reason = reason;
    if (spoilt_ || !task.search || !reason.empty()) return;
    task.report.unread = task.search->unknowns();
    for (const auto& [callee, clause] : task.search->missingPromises())
      task.report.missing.emplace_back(callee->name.text,
                                       Notation(*work_->program, callee->name, {})(clause));
    if (const Obligation* stuck = task.search->stuck()) {
      task.report.reason =
          (task.search->ranOutOfTime() ? "timeout, at " : "cannot show ") + stuck->text;
      task.report.clause = Notation(*work_->program, task.member->name, {})(simplified(
          replaced(stuck->goal, work_->program->bank.oldHeap, work_->program->bank.heap)));
      task.report.line = stuck->span.from.line;
    }
    task.search.reset();
  }

  void begin(Task& task) {
    progress_(task.report.name);
    if (!task.member->body) return giveUp(task);
    const auto text =
        std::make_shared<EditedText>(originals_.at(task.member->file), std::vector<Addition>());
    guarded(task, kFirstShare * request_.seconds,
            [text](Workspace& work, Task& own, verifier::Clock::time_point end) {
              const Trial trial = tryOut(*work.program, *own.member, kRuns, work.library->seed);
              if (const std::optional<Counterexample>& found = trial.counterexample) {
                const Failure& failure = found->failure;
                own.report.verdict = Verdict::Refuted;
                own.report.call = found->call;
                own.report.reason = failure.text + (failure.ofAnInvariant && trial.passed > 0
                                                        ? ", though no test breaks the contract"
                                                        : "");
                own.report.clause = failure.operation ? Notation(*work.program, own.member->name,
                                                                 {})(failure.operation)
                                                      : text->quote(failure.span);
                own.report.line = failure.span.from.line;
                own.open = false;
                return;
              }
              own.search = std::make_unique<Search>(*own.member, trial.samples, *work.library, end);
              own.additions = additionsOf(work.library->proofs[own.member] = own.search->first(),
                                          *work.library);
              if (own.member->is(Callable::Kind::Lemma) && own.search->stuck() == nullptr)
                work.library->trust(*own.member);
            });
  }

  std::map<fs::path, EditedText> editedTexts() {
    std::map<fs::path, std::vector<Addition>> byFile;
    std::set<const Callable*> declared;
    for (Task& task : work_->tasks) {
      std::vector<Addition>& additions = byFile[task.member->file];
      task.report.linesAdded = 0;
      for (const Addition& addition :
           abandoned_.contains(&task) ? std::vector<Addition>() : task.additions) {
        if (addition.declares != nullptr && !declared.insert(addition.declares).second) continue;
        additions.push_back(addition);
        task.report.linesAdded += addition.lines.size();
      }
    }
    std::map<fs::path, EditedText> texts;
    for (const auto& [file, additions] : byFile)
      texts.try_emplace(file, originals_.at(file), additions);
    return texts;
  }

  /// What Dafny has against the proof of one member.
  struct Objections {
    std::vector<Hint> hints;
    std::vector<const Callable*> lemmas;
    bool malformed = false;
  };

  std::map<Task*, Objections> objectionsIn(const Answer& answer, const Shadow& shadow,
                                           const std::map<fs::path, EditedText>& texts) {
    std::map<Task*, Objections> objections;
    std::map<const Callable*, int> warnings;
    for (const Message& message : answer.messages) {
      const auto text = texts.find(shadow.originalOf(message.file));
      if (text == texts.end()) continue;
      const std::vector<const Line*> lines = text->second.addedOn(message.line);
      const Callable* owner = !lines.empty()
                                  ? lines[0]->owner
                                  : memberAt(text->first, text->second.originOf(message.line));
      if (!message.isError && ++warnings[owner] <= warnings_[owner] && lines.empty()) continue;
      for (Task& task : work_->tasks) {
        const bool uses =
            owner != nullptr && std::ranges::count(task.additions, owner, &Addition::declares) > 0;
        if ((task.member != owner && !uses) || abandoned_.contains(&task) || task.additions.empty())
          continue;
        Objections& own = objections[&task];
        own.malformed =
            own.malformed || uses || !message.isError || answer.kind == Answer::Kind::Rejected;
        if (uses) addNew(own.lemmas, owner);
        for (const Line* line : uses ? std::vector<const Line*>() : lines)
          append(own.hints, line->hints);
      }
    }
    return objections;
  }

  void retry(Task& task, const Objections& objections) {
    progress_(task.report.name);
    const double seconds =
        std::max(request_.seconds - task.report.seconds, kLaterShare * request_.seconds);
    guarded(
        task, seconds, [objections](Workspace& work, Task& own, verifier::Clock::time_point end) {
          std::vector<Hint> rejected = objections.hints;
          const auto isMended = [&](const Callable* lemma) {
            return work.library->reject(*lemma, end);
          };
          if (!objections.lemmas.empty() &&
              std::ranges::count_if(objections.lemmas, isMended) == std::ssize(objections.lemmas)) {
            own.additions = additionsOf(work.library->proofs[own.member], *work.library);
            return;
          }
          for (const Hint& hint : objections.lemmas.empty()
                                      ? std::vector<Hint>()
                                      : work.library->proofs[own.member].hints) {
            if (hint.is(Hint::Kind::Call) && !work.library->isSound(*hint.formula->callee))
              rejected.push_back(hint);
          }
          const std::string before = textOf(own.additions);
          for (std::optional<Proof> proof;
               (proof = own.search->next(rejected, objections.malformed, end));) {
            own.additions = additionsOf(work.library->proofs[own.member] = *proof, *work.library);
            if (textOf(own.additions) != before && !own.additions.empty()) return;
          }
          own.additions.clear();
        });
    if (task.open && task.additions.empty()) giveUp(task);
  }

  void judge() {
    std::vector<fs::path> files(work_->program->files.begin(), work_->program->files.end());
    for (const std::string& path : request_.paths)
      files.push_back(fs::absolute(path).lexically_normal());
    const Shadow shadow(scratch_.path / "copy", files);
    std::vector<std::string> paths;
    for (const std::string& path : request_.paths)
      paths.push_back(shadow.copyOf(fs::absolute(path).lexically_normal()));
    for (Task& task : work_->tasks) {
      if (task.open && task.additions.empty()) retry(task, {});
    }
    while (std::ranges::any_of(work_->tasks, &Task::open)) {
      const std::map<fs::path, EditedText> texts = editedTexts();
      for (const auto& [file, text] : texts) shadow.write(file, text.text());
      progress_("Dafny is checking the proofs");
      const Answer answer = tool_.verify(paths);
      const std::map<Task*, Objections> objections = objectionsIn(answer, shadow, texts);
      if (objections.empty() && answer.kind != Answer::Kind::Rejected) return accept(texts, answer);
      for (Task& task : work_->tasks) {
        if (objections.contains(&task)) retry(task, objections.at(&task));
        if (objections.empty() && task.open)
          giveUp(task, "Dafny rejects the proof: " + answer.output);
      }
    }
    editedTexts();
  }

  void accept(const std::map<fs::path, EditedText>& texts, const Answer& answer) {
    report_.verified = answer.kind == Answer::Kind::Verified;
    for (Task& task : work_->tasks) {
      if (!task.open) continue;
      task.report = {task.report.file,      task.report.position, task.report.kind,
                     task.report.name,      Verdict::Proved,      task.report.seconds,
                     task.report.linesAdded};
    }
    const bool unexplained = !report_.verified && report_.otherErrors.empty() &&
                             std::ranges::all_of(work_->tasks, &Task::open);
    if (unexplained) report_.otherErrors = answer.output;
    for (const auto& [file, text] : texts) {
      if (text.text() != originals_.at(file))
        report_.changes.push_back({file, originals_.at(file), text.text()});
    }
  }

  const Request& request_;
  const std::function<void(const std::string&)>& progress_;
  ScratchFolder scratch_;
  Tool tool_;
  std::shared_ptr<Workspace> work_ = std::make_shared<Workspace>();
  std::vector<const Callable*> members_;
  std::map<fs::path, std::string> originals_;
  /// How many each member had to begin with.
  std::map<const Callable*, int> warnings_;
  std::set<const Task*> abandoned_;
  bool spoilt_ = false;
  SessionReport report_;
};

}  // namespace

SessionReport prove(const Request& request,
                    const std::function<void(const std::string&)>& progress) {
  return Session(request, progress).run();
}

}  // namespace cinch::dafny
