//! The clock that ends a search.

use std::time::{Duration, Instant};

/// True once `ms` have nearly passed: the rest is for stopping and reporting.
pub(in crate::apps::cli) fn alarm(ms: u64) -> impl Fn() -> bool + Sync {
    let (start, allowed) = (Instant::now(), Duration::from_millis(ms - (ms / 20).min(500)));
    move || start.elapsed() >= allowed
}
