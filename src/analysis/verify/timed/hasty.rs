//! The same problem with devices that have no least travel time.
//!
//! Every run of the plant is a run of these, so what holds with them holds. Few charts rely on a device
//! being slow, and the graph is several times smaller: it need not tell which travels were disturbed.

use crate::analysis::verify::problem::{Problem, REFERENCE};
use crate::front::chart::Chart;

/// The problem's reference. `None` if it would be unchanged.
pub(super) fn hasty_reference(problem: &Problem) -> Option<Chart> {
    let mut travels = problem.plant().devices.iter().filter_map(|device| device.travel);
    travels.any(|travel| travel.least_ms > 0).then(|| {
        let mut chart = problem.charts[REFERENCE].clone();
        chart.plant.devices.iter_mut().flat_map(|device| &mut device.travel).for_each(|travel| travel.least_ms = 0);
        chart
    })
}

pub(super) fn with_reference<'c>(problem: &Problem<'c>, reference: &'c Chart) -> Problem<'c> {
    let mut problem = problem.clone();
    problem.charts[REFERENCE] = reference;
    problem
}
