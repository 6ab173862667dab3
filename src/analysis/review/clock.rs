//! The time that ends a search. The caller has the clock.

use std::time::Duration;

/// The time since any fixed moment. With a clock that stands still, only counted work and interrupts end a search.
pub(crate) type Clock<'a> = &'a (dyn Fn() -> Duration + Sync);

/// True once `ms` have nearly passed: the rest is for stopping and reporting.
pub(crate) fn alarm(clock: Clock, ms: u64) -> impl Fn() -> bool + Sync {
    let (start, allowed) = (clock(), Duration::from_millis(ms - (ms / 20).min(500)));
    move || clock().saturating_sub(start) >= allowed
}
