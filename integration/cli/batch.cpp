#include "integration/cli/batch.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <list>

#include "prover/limits/deep_stack.h"
#include "prover/limits/hard_deadline.h"

namespace cinch {
namespace {

using Clock = HardDeadline::Clock;

struct GoalSlot {
  std::string name;
  /// The parts of the search that nobody has taken yet, and how many have not finished.
  std::vector<Options::Only> untaken;
  std::size_t unfinished = 0;
  std::optional<GoalReport> report;

  bool decided() const { return report && report->verdict != Verdict::Unknown; }
  bool done() const { return decided() || (report && unfinished == 0); }
};

struct FileSlot {
  std::string path;
  std::shared_ptr<const Source> source;
  bool read = false;
  std::string error;
  std::vector<GoalSlot> goals;
  std::size_t firstUntaken = 0;
};

struct Worker {
  std::unique_ptr<DeepThread> thread;
  FileSlot* file = nullptr;
  /// While it decides a goal.
  GoalSlot* goal = nullptr;
  Prover* prover = nullptr;
  Clock::time_point started;

  /// What reading its file took, until a goal is charged for that.
  double secondsReading = 0;
};

/// Shared with the workers, who may outlive the batch.
class Board : public std::enable_shared_from_this<Board> {
 public:
  explicit Board(Batch batch) : batch_(std::move(batch)) {
    for (const std::string& path : batch_.paths) files_.push_back({path});
  }

  void run() {
    std::unique_lock lock(mutex_);
    try {
      for (std::size_t i = 0; i < batch_.jobs; ++i) hire();
      for (FileSlot& file : files_) deliver(file, lock);
    } catch (...) {
      dismiss();
      throw;
    }
    dismiss();
  }

 private:
  void hire() {
    Worker& worker = workers_.emplace_back();
    worker.thread = std::make_unique<DeepThread>([board = shared_from_this(), &worker] {
      try {
        board->work(worker);
      } catch (...) {
        const std::scoped_lock lock(board->mutex_);
        board->failure_ = std::current_exception();
        worker.goal = nullptr;
        worker.prover = nullptr;
        board->changed_.notify_all();
      }
    });
  }

  /// Nobody waits for the workers to free their memory.
  void dismiss() {
    closed_ = true;
    for (Worker& worker : workers_) {
      if (worker.prover != nullptr) worker.prover->cancel();
      if (worker.thread) worker.thread->abandon();
    }
    changed_.notify_all();
  }

  void deliver(FileSlot& file, std::unique_lock<std::mutex>& lock) {
    const auto await = [&](const auto& ready) {
      changed_.wait(lock, [&] { return failure_ || ready(); });
      if (!ready()) std::rethrow_exception(failure_);
    };
    await([&] { return file.read; });
    if (!file.error.empty()) batch_.onBadInput(file.error);
    for (const GoalSlot& goal : file.goals) {
      await([&] { return goal.done(); });
      batch_.onResult(goal.report.value());
    }
  }

  static GoalReport unknownBecause(std::string reason) {
    GoalReport report;
    report.reason = std::move(reason);
    return report;
  }

  void record(Worker& worker, GoalReport report) {
    GoalSlot& goal = *std::exchange(worker.goal, nullptr);
    worker.prover = nullptr;
    report.file = worker.file->source->name();
    report.goal = goal.name;
    report.seconds = std::chrono::duration<double>(Clock::now() - worker.started).count();
    --goal.unfinished;
    if (!goal.report || (!goal.decided() && report.verdict != Verdict::Unknown)) {
      goal.report = std::move(report);
    } else if (!goal.decided()) {
      combine(*goal.report, std::move(report));
    }
    if (goal.decided()) goal.untaken.clear();
    for (const Worker& other : workers_) {
      if (other.goal == &goal && goal.decided()) other.prover->cancel();
    }
    changed_.notify_all();
  }

  /// Of two searches that found nothing, the one for a proof has more to say.
  static void combine(GoalReport& first, GoalReport second) {
    if (!first.searched.empty()) std::swap(first, second);
    first.details += second.details;
    if (first.statistics && second.statistics)
      first.statistics->stages.merge(second.statistics->stages);
    first.searched = second.searched;
    first.seconds = std::max(first.seconds, second.seconds);
    if (second.stop == Stop::Timeout) {
      first.stop = second.stop;
      first.reason = second.reason;
    }
  }

  static bool hasWork(FileSlot& file) {
    while (file.firstUntaken < file.goals.size() && file.goals[file.firstUntaken].untaken.empty()) {
      ++file.firstUntaken;
    }
    return file.firstUntaken < file.goals.size();
  }

  /// A worker stays with its file, for what it has learnt there; then it opens a new one; and
  /// only then does it join another worker.
  FileSlot* nextFile(const Worker& worker) {
    if (worker.file != nullptr && hasWork(*worker.file)) return worker.file;
    if (opened_ < files_.size()) return &files_[opened_++];
    const auto shared = std::ranges::find_if(files_, hasWork);
    return shared == files_.end() ? nullptr : &*shared;
  }

  void work(Worker& worker) {
    std::shared_ptr<Workspace> workspace;
    std::unique_lock lock(mutex_);
    while (!closed_) {
      FileSlot* file = nextFile(worker);
      if (file == nullptr) {
        changed_.wait(lock);
        continue;
      }
      if (std::exchange(worker.file, file) != file || !workspace) open(worker, workspace, lock);
      if (hasWork(*file)) decide(worker, workspace, lock);
    }
    lock.unlock();
  }

  void open(Worker& worker, std::shared_ptr<Workspace>& workspace,
            std::unique_lock<std::mutex>& lock) {
    FileSlot& file = *worker.file;
    std::shared_ptr<const Source> source = file.source;
    std::string error;
    lock.unlock();
    workspace.reset();
    try {
      if (!source) source = std::make_shared<const Source>(Source::load(file.path));
      const Clock::time_point start = Clock::now();
      workspace = std::make_shared<Workspace>(*source, batch_.options);
      worker.secondsReading = std::chrono::duration<double>(Clock::now() - start).count();
      if (workspace->script.goals().empty()) {
        throw InputError("it has no conjecture: add (prove ...) or (assert (not ...))");
      }
    } catch (const InputError& failure) {
      error =
          source ? source->diagnostic(failure) : file.path + ": error: " + failure.what() + "\n";
    } catch (const std::bad_alloc&) {
      error = file.path + ": error: there is not enough memory to read it\n";
    } catch (const std::exception& failure) {
      error = file.path + ": error: " + failure.what() + "\n";
    }
    lock.lock();
    if (std::exchange(file.read, true)) return;
    file.source = source;
    file.error = error;
    if (error.empty()) listGoals(file, workspace->script.goals());
    changed_.notify_all();
  }

  /// If there are workers to spare, one looks for a proof and another for a counterexample.
  void listGoals(FileSlot& file, const std::vector<Goal>& goals) const {
    const bool split = batch_.options.only == Options::Only::Both &&
                       batch_.jobs >= 2 * files_.size() * goals.size();
    for (const Goal& goal : goals) {
      GoalSlot& slot = file.goals.emplace_back();
      slot.name = goal.name;
      slot.untaken = split ? std::vector{Options::Only::Refute, Options::Only::Prove}
                           : std::vector{batch_.options.only};
      slot.unfinished = slot.untaken.size();
    }
  }

  void decide(Worker& worker, std::shared_ptr<Workspace>& workspace,
              std::unique_lock<std::mutex>& lock) {
    FileSlot& file = *worker.file;
    const std::size_t index = file.firstUntaken;
    const Options::Only part = file.goals[index].untaken.back();
    file.goals[index].untaken.pop_back();
    worker.goal = &file.goals[index];
    // Reading counts towards the limit of the first goal, as long as that keeps half of it.
    const double limit = batch_.options.seconds;
    const double seconds = limit - std::min(std::exchange(worker.secondsReading, 0), limit / 2);
    worker.started = Clock::now();

    if (!workspace) return record(worker, unknownBecause("out of memory"));
    workspace->prover.options().only = part;
    workspace->prover.options().seconds = seconds;
    worker.prover = &workspace->prover;
    Batch::Proofs known;
    for (std::size_t i = 0; batch_.jobs > 1 && i < index; ++i) {
      const GoalSlot& earlier = file.goals[i];
      if (earlier.report && earlier.report->verdict == Verdict::Proved && !earlier.report->horn) {
        known.emplace_back(i, &earlier.report->certificate);
      }
    }
    lock.unlock();
    bool spoilt = true;
    GoalReport report = decideInTime(workspace, index, std::move(known), seconds, spoilt);
    lock.lock();
    record(worker, std::move(report));
    if (spoilt) workspace.reset();
  }

  /// What overran, crashed, or was interrupted in the middle of an update is `spoilt`, and is not
  /// used for another goal.
  GoalReport decideInTime(const std::shared_ptr<Workspace>& workspace, std::size_t index,
                          Batch::Proofs known, double seconds, bool& spoilt) {
    const auto report = std::make_shared<GoalReport>();
    const HardDeadline hardDeadline;
    hardDeadline.setDue(HardDeadline::after(seconds));
    try {
      const bool finished =
          hardDeadline.run([board = shared_from_this(), workspace, index, known = std::move(known),
                            report] { *report = board->batch_.decide(*workspace, index, known); });
      if (!finished) return unknownBecause(hardDeadline.whyItStopped());
      spoilt = report->stop == Stop::OutOfMemory;
      return std::move(*report);
    } catch (const std::bad_alloc&) {
      return unknownBecause("out of memory");
    } catch (const std::exception& failure) {
      return unknownBecause(std::string("internal error: ") + failure.what());
    }
  }

  Batch batch_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<FileSlot> files_;
  std::list<Worker> workers_;
  std::size_t opened_ = 0;
  bool closed_ = false;
  /// What has ended a worker, which had no memory left even to report on its goal.
  std::exception_ptr failure_;
};

}  // namespace

void runBatch(const Batch& batch) {
  std::make_shared<Board>(batch)->run();
}

}  // namespace cinch
