//! Orders a controller's inputs and outputs so that those which a project has are handed out first.

use super::outline;
use crate::backend::controllers::{Bank, Description, Form};
use std::collections::BTreeSet;

/// A template that cannot be read changes nothing here: filling it in reports the fault.
pub(in crate::backend::plc) fn fitted_to(template: &str, controller: &Description, starts: &[String]) -> Description {
    let mut fitted = controller.clone();
    let Ok(root) = outline::read(template) else { return fitted };
    let io = &mut fitted.io;
    let channels = |entry: &str, form: &Form| -> BTreeSet<Vec<u32>> {
        let entries = root.child("HardwareConfiguration").into_iter().flat_map(|it| it.all());
        entries.filter(|it| it.name == entry).filter_map(|it| form.read(it.child("Address")?.text())).collect()
    };
    // An M221's first output is an ordinary one, so it serves once the project has no other.
    let has_start = starts.iter().any(|start| io.output.read(start).is_some());
    let last = io.safety_output.take_if(|_| !has_start).and_then(|address| io.output.read(&address));
    io.inputs = present_first(&io.inputs, &io.input, &channels("DiscretInput", &io.input), None);
    io.outputs = present_first(&io.outputs, &io.output, &channels("DiscretOutput", &io.output), last);
    fitted
}

fn present_first(banks: &[Bank], form: &Form, present: &BTreeSet<Vec<u32>>, last: Option<Vec<u32>>) -> Vec<Bank> {
    /// Far more than an M221 can have, and few enough to search.
    const MOST: usize = 1024;
    let described = banks.iter().flat_map(|bank| bank.range().filter_map(|index| form.read(&bank.address(index))));
    let mut seen = BTreeSet::new();
    let mut order: Vec<Vec<u32>> =
        described.take(MOST).chain(present.iter().take(MOST).cloned()).filter(|it| seen.insert(it.clone())).collect();
    order.sort_by_key(|channel| (!present.contains(channel), Some(channel) == last.as_ref()));
    order.iter().filter_map(|channel| Bank::of_one(form, channel)).collect()
}
