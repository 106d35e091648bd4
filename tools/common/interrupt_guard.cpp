#include "common/interrupt_guard.h"

#include <semaphore.h>

#include <atomic>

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

}  // namespace

InterruptGuard::InterruptGuard(OutputSet& outputs) {
    sem_init(&wakeUp, 0, 0);
    std::signal(SIGXFSZ, SIG_IGN);  // so that a file size limit is a write error like any other
    handleStopSignals(onSignal);
    watcher_ = std::thread([&outputs] {
        while (sem_wait(&wakeUp) != 0) continue;
        if (caught == 0) return;
        outputs.discard();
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
