//! Shares independent jobs among the cores.
//!
//! These are threads of their own: in a pool, one that waits would take up another file of a class, on this file's time.

use crate::base::limits;
use std::sync::{LazyLock, Mutex, PoisonError};

const MOST_THREADS: usize = 4;

static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

/// Starts the jobs in order, and returns their results in that order.
pub(super) fn run_all<J: Send, T: Send>(jobs: Vec<J>, run: impl Fn(J) -> T + Sync) -> Vec<T> {
    let threads = jobs.len().min(*CORES).min(MOST_THREADS);
    let waiting = Mutex::new(jobs.into_iter().enumerate());
    let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || std::iter::from_fn(next).map(|(index, job)| (index, run(job))).collect::<Vec<_>>();
    let mut results = std::thread::scope(|scope| {
        // A thread that cannot be started leaves its jobs to the others.
        let spawn = |_| std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, work).ok();
        let (others, mut results): (Vec<_>, _) = ((1..threads).filter_map(spawn).collect(), work());
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
