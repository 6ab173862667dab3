//! The real clock.

use std::time::{Duration, Instant};

/// Gives the time since it was made.
pub(super) fn stopwatch() -> impl Fn() -> Duration + Sync {
    let start = Instant::now();
    move || start.elapsed()
}
