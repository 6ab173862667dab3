//! The only place where the prover starts threads, and only under the feature `threads`.
//!
//! Both functions give what a plain loop would, in the same order: `run_all(vec![1, 2], |n| 10 * n)`
//! is `[10, 20]` whichever job ends first. Without the feature they are that loop.

use std::cell::RefCell;

/// What [`pipeline`] returns.
pub(super) struct Piped<T, O> {
    pub produced: T,
    /// In the order that the items were handed over.
    pub consumed: Vec<O>,
}

#[cfg(feature = "threads")]
pub(super) use threaded::{pipeline, run_all};

/// Runs independent jobs, and returns their results in order.
#[cfg(not(feature = "threads"))]
pub(super) fn run_all<J: Send, T: Send>(jobs: Vec<J>, run: impl Fn(J) -> T + Sync) -> Vec<T> {
    jobs.into_iter().map(run).collect()
}

#[cfg(not(feature = "threads"))]
pub(super) use sequential_pipeline as pipeline;

/// Consumes each item as it is handed over. Left until `produce` ends, it would be lost to an interrupt.
pub(super) fn sequential_pipeline<I: Send, O: Send, T>(
    produce: impl FnOnce(&dyn Fn(I)) -> T,
    consume: impl Fn(I) -> O + Sync,
) -> Piped<T, O> {
    let consumed = RefCell::new(Vec::new());
    let produced = produce(&|item| consumed.borrow_mut().push(consume(item)));
    Piped { produced, consumed: consumed.into_inner() }
}

/// These threads are not a pool's: there, one that waits would take up another file, on this file's time.
#[cfg(feature = "threads")]
mod threaded {
    use super::{Piped, sequential_pipeline};
    use crate::base::limits;
    use std::sync::{LazyLock, Mutex, PoisonError, mpsc};
    use std::thread::{self, Scope, ScopedJoinHandle};

    const MOST_THREADS: usize = 4;

    static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));

    fn spawn<'s, T: Send + 's>(
        scope: &'s Scope<'s, '_>,
        work: impl FnOnce() -> T + Send + 's,
    ) -> Option<ScopedJoinHandle<'s, T>> {
        thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, work).ok()
    }

    fn join<T>(worker: ScopedJoinHandle<T>) -> T {
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    /// Starts independent jobs in order, and returns their results in that order.
    pub(in crate::analysis::verify) fn run_all<J: Send, T: Send>(jobs: Vec<J>, run: impl Fn(J) -> T + Sync) -> Vec<T> {
        let threads = jobs.len().min(*CORES).min(MOST_THREADS);
        let waiting = Mutex::new(jobs.into_iter().enumerate());
        let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || std::iter::from_fn(next).map(|(index, job)| (index, run(job))).collect::<Vec<_>>();
        let mut results = thread::scope(|scope| {
            // A thread that cannot be started leaves its jobs to the others.
            let others: Vec<_> = (1..threads).filter_map(|_| spawn(scope, work)).collect();
            let mut results = work();
            results.extend(others.into_iter().flat_map(join));
            results
        });
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// Consumes on a second thread the items that `produce` hands over, so that it does not wait for them.
    pub(in crate::analysis::verify) fn pipeline<I: Send, O: Send, T>(
        produce: impl FnOnce(&dyn Fn(I)) -> T,
        consume: impl Fn(I) -> O + Sync,
    ) -> Piped<T, O> {
        let ((sender, receiver), consume) = (mpsc::channel(), &consume);
        thread::scope(|scope| {
            let Some(worker) = spawn(scope, move || receiver.into_iter().map(consume).collect()) else {
                return sequential_pipeline(produce, consume);
            };
            // The sender is dropped with this closure, which ends the worker's loop.
            let produced = produce(&move |item| _ = sender.send(item));
            Piped { produced, consumed: join(worker) }
        })
    }
}
