//! Decides what stands beside what, and which links are drawn whole. No size matters yet.
//!
//! The sheet grows to the right, one upright strand at a time.
//! Invariant: a link is drawn across only to a node that nothing yet hides from the right, so no links cross.

use super::graph::{Band, Graph, Kind, NodeId};
use super::skyline::Skyline;
use std::ops::RangeInclusive;

/// Nodes in a straight line.
pub(super) struct Strand {
    /// The node that it branches from.
    pub origin: Option<NodeId>,
    pub nodes: Vec<NodeId>,
    pub end: End,
    /// Its returns on the left, each before those that go round it.
    pub loops: Vec<Loop>,
    pub slots: RangeInclusive<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum End {
    Stop,
    /// It goes left, to a node of an earlier strand.
    Merge(NodeId),
    Connector {
        from: NodeId,
        to: NodeId,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Loop {
    pub to: NodeId,
    /// A step of the strand and a transition that hangs on its left, or else the return node that ends the strand.
    pub from: NodeId,
    pub through: Option<NodeId>,
}

pub(super) enum Move {
    Strand(Strand),
    /// A return node goes up on the right of all that is drawn so far.
    Return(NodeId),
}

#[derive(Default)]
pub(super) struct Plan {
    pub moves: Vec<Move>,
    /// The links that are given connectors.
    pub broken: Vec<(NodeId, NodeId)>,
    /// Whether each node is a return that reaches its step.
    pub is_closed: Vec<bool>,
}

struct Planner<'g> {
    graph: &'g Graph,
    plan: Plan,
    /// The index of the move that placed each node.
    placed_by: Vec<Option<usize>>,
    is_hung: Vec<bool>,
    /// The node that a link from the right would meet in each slot.
    in_sight: Skyline<Option<NodeId>>,
    /// The links drawn to return nodes.
    returning: Vec<(NodeId, NodeId)>,
    /// The nodes above the strand in hand, each with the index of its next branch.
    path: Vec<(NodeId, usize)>,
}

impl Plan {
    pub fn of(graph: &Graph) -> Plan {
        let count = graph.nodes.len();
        let mut planner = Planner {
            graph,
            plan: Plan { is_closed: vec![false; count], ..Plan::default() },
            placed_by: vec![None; count],
            is_hung: vec![false; count],
            in_sight: Skyline::new(None),
            returning: Vec::new(),
            path: Vec::new(),
        };
        graph.roots.iter().for_each(|&root| planner.grow(root));
        let Planner { mut plan, returning, .. } = planner;
        let stranded = returning.into_iter().filter(|&(_, back)| !plan.is_closed[back]);
        plan.broken.extend(stranded.map(|(from, back)| (from, graph.destination(back))));
        plan
    }
}

impl Planner<'_> {
    /// The lowest branches go first, so that those from higher up pass round them.
    fn grow(&mut self, root: NodeId) {
        self.strand(None, root);
        while let Some((id, branch)) = self.path.pop() {
            match self.graph.nodes[id].next.get(branch) {
                Some(&next) => {
                    self.path.push((id, branch + 1));
                    if !self.is_hung[next] {
                        self.strand(Some(id), next);
                    }
                }
                None => self.return_on_the_right(id),
            }
        }
    }

    fn follow(&mut self, origin: Option<NodeId>, first: NodeId) -> (Vec<NodeId>, End) {
        let all = &self.graph.nodes;
        let (mut nodes, mut last, mut next) = (Vec::new(), origin, Some(first));
        while let Some(id) = next {
            if let Some(from) = last {
                let is_hidden = self.placed_by[id].is_some() && self.in_sight.at(all[id].entry()) != Some(id);
                if is_hidden || all[id].entry() < all[from].body() {
                    let to = self.graph.destination(id);
                    self.plan.broken.push((from, to));
                    return (nodes, End::Connector { from, to });
                }
                self.returning.extend(matches!(all[id].kind, Kind::Return(_)).then_some((from, id)));
            }
            if self.placed_by[id].is_some() {
                return (nodes, End::Merge(id));
            }
            self.placed_by[id] = Some(self.plan.moves.len());
            nodes.push(id);
            (last, next) = (Some(id), all[id].next.first().copied());
        }
        (nodes, End::Stop)
    }

    fn strand(&mut self, origin: Option<NodeId>, first: NodeId) {
        let all = &self.graph.nodes;
        let (nodes, end) = self.follow(origin, first);
        let top = origin.map_or(all[first].entry(), |origin| all[origin].exit());
        let bottom = match end {
            End::Stop => all[nodes[nodes.len() - 1]].body(),
            End::Merge(to) => all[to].entry(),
            End::Connector { from, .. } => all[from].departure(),
        };
        self.in_sight.fill(top..=bottom, None);
        for &id in &nodes {
            self.in_sight.set(all[id].entry(), Some(id));
            if let Kind::Return(_) = all[id].kind {
                self.in_sight.set(all[id].slot(Band::Loop), Some(id));
            }
            self.path.push((id, 1));
        }
        if let End::Merge(to) = end {
            self.in_sight.set(bottom, Some(to));
        }
        let loops = self.loops(&nodes);
        self.plan.moves.push(Move::Strand(Strand { origin, nodes, end, loops, slots: top..=bottom }));
    }

    /// The step of the strand in hand that a return node leads to.
    fn step_on_strand(&self, back: NodeId) -> Option<NodeId> {
        let Kind::Return(to) = self.graph.nodes[back].kind else { return None };
        (self.placed_by[to] == Some(self.plan.moves.len())).then_some(to)
    }

    /// The returns that nest on a strand's left: the one that ends it, and one transition a step at most.
    fn loops(&mut self, nodes: &[NodeId]) -> Vec<Loop> {
        let all = &self.graph.nodes;
        let Some((&last, above)) = nodes.split_last() else { return Vec::new() };
        let closing = self.step_on_strand(last).map(|to| Loop { to, from: last, through: None });
        let closing_level = closing.map_or(usize::MAX, |it| all[it.to].level);
        // The levels that the outermost loops span so far, from the top.
        let (mut spans, mut loops): (Vec<(usize, usize)>, _) = (Vec::new(), Vec::new());
        for &from in above.iter().filter(|&&id| all[id].kind == Kind::Place) {
            let bottom = all[from].level;
            let nests = |&(_, to): &(NodeId, NodeId)| {
                let top = all[to].level;
                let before = spans[..spans.partition_point(|span| span.0 < top)].last();
                top <= bottom
                    && before.is_none_or(|span| span.1 < top)
                    && !(top < closing_level && closing_level <= bottom)
            };
            let lone = all[from].next[1..].iter().filter(|&&id| !all[id].joins && all[id].next.len() == 1);
            let returns = lone.filter_map(|&id| Some((id, self.step_on_strand(all[id].next[0])?)));
            if let Some((through, to)) = returns.filter(nests).max_by_key(|&(_, to)| all[to].level) {
                spans.truncate(spans.partition_point(|span| span.0 < all[to].level));
                spans.push((all[to].level, bottom));
                self.is_hung[through] = true;
                loops.push(Loop { to, from, through: Some(through) });
            }
        }
        self.plan.is_closed[last] = closing.is_some();
        loops.extend(closing);
        loops
    }

    /// Called once all that is under `to` is placed, so that the line hides no branch that is still to come.
    fn return_on_the_right(&mut self, to: NodeId) {
        let all = &self.graph.nodes;
        let Some(back) = all[to].way_back.filter(|&back| !self.plan.is_closed[back]) else { return };
        let (top, bottom) = (all[to].entry(), all[back].slot(Band::Loop));
        if self.in_sight.at(top) == Some(to) && self.in_sight.at(bottom) == Some(back) {
            self.in_sight.fill(top + 1..=bottom, None);
            self.plan.is_closed[back] = true;
            self.plan.moves.push(Move::Return(back));
        }
    }
}
