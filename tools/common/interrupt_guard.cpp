#include "common/interrupt_guard.h"

#include <semaphore.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <atomic>

#include "bake/core/process.h"

namespace bake {
namespace {

// A handler may do little more than post a semaphore, so a thread does the cleaning.
sem_t wakeUp;
std::atomic<int> caught = 0;

void onSignal(int number) {
    caught = number;
    sem_post(&wakeUp);
}

void handleStopSignals(void (*handler)(int)) {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        if (std::signal(number, handler) == SIG_IGN) std::signal(number, SIG_IGN);  // as under nohup
    }
}

/// The work unwinds once its child has ended, tidies up, and destroys the guard.
void awaitUnwinding() {
    constexpr int kMostSeconds = 8;
    timespec deadline{};
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += kMostSeconds;
    while (sem_timedwait(&wakeUp, &deadline) != 0 && errno == EINTR) continue;
}

/// Ninja puts each job into a process group of its own, which a kill of bake-project's group does not reach. So a job
/// is given the id of the Ninja that runs it.
void endWithParent() {
    const char* parent = std::getenv("BAKE_PARENT");
    if (parent == nullptr) return;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (kill(pid_t(std::strtol(parent, nullptr, 10)), 0) != 0 && errno == ESRCH) std::raise(SIGTERM);
}

}  // namespace

InterruptGuard::InterruptGuard(OutputSet& outputs) {
    sem_init(&wakeUp, 0, 0);
    std::signal(SIGXFSZ, SIG_IGN);  // so that a file size limit is a write error like any other
    handleStopSignals(onSignal);
    endWithParent();
    watcher_ = std::thread([&outputs] {
        while (sem_wait(&wakeUp) != 0) continue;
        if (caught == 0) return;
        outputs.discard();
        if (stopChildren()) awaitUnwinding();
        std::signal(caught, SIG_DFL);
        std::raise(caught);
    });
}

InterruptGuard::~InterruptGuard() {
    handleStopSignals(SIG_DFL);
    sem_post(&wakeUp);
    watcher_.join();
}

}  // namespace bake
