//! Which IEC addresses of different sizes share memory. The standard leaves that to each maker.

use crate::base::diagnostic::{Diagnostic, Findings, Rule};
use crate::base::messages::msg;
use crate::front::chart::{Address, Area, Variable, Width};
use std::collections::HashMap;

/// How many bytes lie between one number and the next, for a bit's byte, a word and a double word:
/// makers count in bytes, in the address's own size, or in words.
const STRIDES: [[u64; 3]; 3] = [[1, 1, 1], [1, 2, 4], [1, 2, 2]];

/// A byte of a module, in one way of counting.
#[derive(PartialEq, Eq, Hash)]
struct Byte {
    area: Area,
    module: Vec<u32>,
    counting: usize,
    offset: u64,
}

fn bytes(area: Area, width: Width, path: &[u32]) -> Vec<Byte> {
    let path = if width == Width::Bit { &path[..path.len().saturating_sub(1)] } else { path };
    let Some((&number, module)) = path.split_last() else { return Vec::new() };
    let under = |(counting, strides): (usize, &[u64; 3])| {
        let first = u64::from(number) * strides[width as usize];
        (first..first + (1 << width as u32)).map(move |offset| Byte { area, module: module.to_vec(), counting, offset })
    };
    STRIDES.iter().enumerate().flat_map(under).collect()
}

/// The first name of each width on each byte.
#[derive(Default)]
pub(super) struct Occupied<'c>(HashMap<Byte, [Option<(&'c Variable, &'c Address)>; 3]>);

impl<'c> Occupied<'c> {
    /// A name of another width that some controller would lay over this address.
    pub fn holder(&self, area: Area, width: Width, path: &[u32]) -> Option<(&'c Variable, &'c Address)> {
        let holders = bytes(area, width, path).into_iter().filter_map(|byte| self.0.get(&byte));
        holders.flatten().flatten().find(|(_, address)| address.width != Some(width)).copied()
    }

    pub fn add(&mut self, variable: &'c Variable, address: &'c Address, findings: &mut Findings) {
        let (Some(area), Some(width)) = (address.area, address.width) else { return };
        if let Some((other, first)) = self.holder(area, width, &address.path) {
            let message = msg!("addresses-overlap", address = &address.text, theirs = &first.text, other = &other.name);
            let finding = Diagnostic::new(Rule::TargetDeparture, address.span, message);
            findings.push(finding.with_related(first.span, msg!("first-given")));
        }
        for byte in bytes(area, width, &address.path) {
            self.0.entry(byte).or_default()[width as usize].get_or_insert((variable, address));
        }
    }
}
