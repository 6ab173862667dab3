//! Gives each scan of a run a time, from bounds on the time between scans.

/// Scan `later` comes at least `ms` after scan `earlier`. An upper bound has a negative `ms`.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub earlier: usize,
    pub later: usize,
    pub ms: i64,
}

/// The time from the scan before to each scan, with `gap` at least between two. `None` if the bounds contradict.
///
/// This is Bellman and Ford's relaxation: they do if it has not settled after a pass for each scan.
pub(super) fn earliest_gaps(scans: usize, gap: i64, bounds: &[Bound]) -> Option<Vec<u64>> {
    let mut times = vec![0; scans];
    for _ in 0..=scans {
        let before = times.clone();
        (1..scans).for_each(|scan| times[scan] = times[scan].max(times[scan - 1] + gap));
        bounds.iter().for_each(|bound| times[bound.later] = times[bound.later].max(times[bound.earlier] + bound.ms));
        if times == before {
            return Some((0..scans).map(|scan| (times[scan] - times[scan.saturating_sub(1)]) as u64).collect());
        }
    }
    None
}
