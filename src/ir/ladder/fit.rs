//! Splits a rung that is too wide or too tall, through helper bits.

use super::{Action, Builder, Coil, Net, Rung, Test};
use crate::front::chart::Type;
use crate::ir::scan::SlotId;

#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    /// In series, on the longest path.
    pub tests: usize,
    pub cells: usize,
    pub rows: usize,
}

impl Extent {
    fn joined(self, other: Extent, in_series: bool) -> Extent {
        match in_series {
            true => Extent {
                tests: self.tests + other.tests,
                cells: self.cells + other.cells,
                rows: self.rows.max(other.rows),
            },
            false => Extent {
                tests: self.tests.max(other.tests),
                cells: self.cells.max(other.cells),
                rows: self.rows + other.rows,
            },
        }
    }
}

impl Builder<'_> {
    pub(super) fn extent(&self, net: &Net) -> Extent {
        match net {
            Net::Test(test) => Extent { tests: 1, cells: self.shape.test_cells(&self.scan, test), rows: 1 },
            Net::Series(all) | Net::Parallel(all) => all
                .iter()
                .fold(Extent::default(), |sum, part| sum.joined(self.extent(part), matches!(net, Net::Series(_)))),
        }
    }

    fn fits(&self, extent: Extent, action_cells: usize) -> bool {
        let size = self.shape.size();
        extent.tests <= size.contacts && extent.rows <= size.rows && extent.cells + action_cells <= self.shape.cells()
    }

    pub(super) fn rung(&mut self, net: Net, actions: Vec<Action>) {
        let is_compare_rung = matches!((&net, &actions[..]), (Net::Test(_), [Action::Coil(Coil::Plain, _)]));
        let mut net = if is_compare_rung { net } else { self.fit(net) };
        let action_cells = actions.iter().map(|action| self.shape.action_cells(&self.scan, action)).max().unwrap_or(0);
        if !self.fits(self.extent(&net), action_cells) {
            net = self.spill(net, None).0;
        }
        self.push(net, actions);
    }

    fn push(&mut self, net: Net, actions: Vec<Action>) {
        let net = if self.shape.branches_freely() { net } else { self.even_out(net, true) };
        self.rungs.push(Rung {
            heading: self.heading.take(),
            comment: self.comment.take(),
            opens_round: std::mem::take(&mut self.opens_round),
            net,
            actions,
        });
    }

    /// Gives a network that fits a rung of its own, and returns the contact that stands for it.
    fn spill(&mut self, net: Net, reuse: Option<SlotId>) -> (Net, SlotId) {
        let helper = reuse.unwrap_or_else(|| self.helper(Type::Bool));
        self.push(net, vec![Action::Coil(Coil::Plain, helper)]);
        (Net::contact(helper, false), helper)
    }

    /// Replaces by helpers what [`super::Shape::branches_freely`] rules out. The network can only shrink.
    fn even_out(&mut self, net: Net, on_rail: bool) -> Net {
        match net {
            Net::Test(_) => net,
            Net::Series(parts) => Net::series(
                parts.into_iter().enumerate().map(|(index, part)| self.even_out(part, on_rail && index == 0)),
            ),
            Net::Parallel(branches) => {
                let is_lone = |branch: &Net| matches!(branch, Net::Test(_));
                if on_rail && branches.iter().any(is_lone) && !branches.iter().all(is_lone) {
                    let (mut lone, longer): (Vec<Net>, Vec<Net>) = branches.into_iter().partition(is_lone);
                    lone.push(self.spill(Net::parallel(longer), None).0);
                    return Net::Parallel(lone);
                }
                Net::parallel(branches.into_iter().map(|branch| match branch {
                    Net::Series(parts) => Net::series(
                        parts.into_iter().map(|part| if is_lone(&part) { part } else { self.spill(part, None).0 }),
                    ),
                    other => other,
                }))
            }
        }
    }

    /// The same network, small enough to drive a helper's coil.
    fn fit(&mut self, net: Net) -> Net {
        let (parts, in_series) = match net {
            Net::Test(Test::Compare(..)) if !self.shape.compares_in_line() => return self.spill(net, None).0,
            Net::Test(_) => return net,
            Net::Series(parts) => (parts, true),
            Net::Parallel(parts) => (parts, false),
        };
        let join = |parts: Vec<Net>| if in_series { Net::series(parts) } else { Net::parallel(parts) };
        let contact = Extent { tests: 1, cells: self.shape.helper_cells(), rows: 1 };
        let (mut kept, mut extent, mut carry) = (Vec::new(), Extent::default(), None);
        for part in parts {
            let mut part = self.fit(part);
            let mut own = self.extent(&part);
            if !kept.is_empty() && !self.fits(extent.joined(own, in_series), 1) {
                if !self.fits(contact.joined(own, in_series), 1) {
                    (part, own) = (self.spill(part, None).0, contact);
                }
                if !self.fits(extent.joined(own, in_series), 1) {
                    // One helper carries a chain of any length: each rung reads it, then writes it.
                    let (so_far, helper) = self.spill(join(std::mem::take(&mut kept)), carry);
                    (kept, extent, carry) = (vec![so_far], contact, Some(helper));
                }
            }
            extent = extent.joined(own, in_series);
            kept.push(part);
        }
        if kept.is_empty() { Net::WIRE } else { join(kept) }
    }
}
