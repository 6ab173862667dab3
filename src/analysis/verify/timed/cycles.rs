//! The cycles of a zone graph that a run can follow for ever, and the nodes from which it cannot go on.
//!
//! A cycle is *fair* if time passes in it and driven devices arrive. That is so when no wait lasts all
//! the way round: a delay that never ends stops time, and a travel that never ends is not allowed.
//! So the fair cycles lie in the strongly connected components where some arc ends each wait.

use super::automaton::Automaton;
use super::graph::{Arc, Graph, NodeId, Step};
use super::wait::Cause;
use crate::base::id::{TiVec, ti_vec};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// What must not last for ever.
#[derive(Clone, Copy, PartialEq)]
enum Obligation {
    Wait(Cause),
    /// A delay of 1 ms that has not ended lets no time pass at all, however often it starts again.
    Instant,
}

pub(super) struct Cycles<'g, 'p> {
    graph: &'g Graph,
    automaton: &'g Automaton<'p>,
    /// The nodes that are looked at.
    is_inside: TiVec<NodeId, bool>,
    predecessors: TiVec<NodeId, Vec<NodeId>>,
    /// The first node of each one's component.
    components: TiVec<NodeId, Option<NodeId>>,
}

impl<'g, 'p> Cycles<'g, 'p> {
    pub fn within(graph: &'g Graph, automaton: &'g Automaton<'p>, is_inside: impl Fn(NodeId) -> bool) -> Self {
        let is_inside = graph.nodes.keys().map(|id| !graph.is_subsumed(id) && is_inside(id)).collect();
        let size = graph.nodes.len();
        let mut cycles = Cycles {
            graph,
            automaton,
            is_inside,
            predecessors: ti_vec![Vec::new(); size],
            components: ti_vec![None; size],
        };
        let mut predecessors = std::mem::take(&mut cycles.predecessors);
        cycles.nodes().for_each(|from| cycles.inner_arcs(from).for_each(|(_, to)| predecessors[to].push(from)));
        cycles.predecessors = predecessors;
        cycles.find_components();
        cycles
    }

    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.graph.nodes.keys().filter(|&id| self.is_inside[id])
    }

    fn inner_arcs(&self, from: NodeId) -> impl Iterator<Item = (Step, NodeId)> {
        let arcs = self.graph.arcs(from);
        arcs.filter_map(move |Arc { edge, to }| Some((Step { from, edge }, to.filter(|&to| self.is_inside[to])?)))
    }

    /// Kosaraju's algorithm, with stacks of its own.
    fn find_components(&mut self) {
        let (mut is_seen, mut finished): (TiVec<NodeId, bool>, _) = (ti_vec![false; self.is_inside.len()], Vec::new());
        for root in self.nodes() {
            let mut path = Vec::new();
            path.extend((!std::mem::replace(&mut is_seen[root], true)).then(|| (root, self.inner_arcs(root))));
            while let Some((node, arcs)) = path.last_mut() {
                match arcs.find(|&(_, to)| !std::mem::replace(&mut is_seen[to], true)) {
                    Some((_, to)) => path.push((to, self.inner_arcs(to))),
                    None => {
                        finished.push(*node);
                        path.pop();
                    }
                }
            }
        }
        for &root in finished.iter().rev() {
            let (mut members, mut pending) = (Vec::new(), vec![root]);
            while let Some(node) = pending.pop() {
                if self.components[node].is_none() {
                    self.components[node] = Some(root);
                    members.push(node);
                    pending.extend(&self.predecessors[node]);
                }
            }
            let first = members.iter().min().copied();
            members.into_iter().for_each(|node| self.components[node] = first);
        }
    }

    fn obligations(&self, node: NodeId) -> Vec<Obligation> {
        let waits = &self.automaton.states[self.graph.nodes[node].state].waits;
        waits.iter().map(|wait| Obligation::Wait(wait.cause)).chain([Obligation::Instant]).collect()
    }

    /// Whether an obligation is still there after a scan.
    fn outlasts(&self, obligation: Obligation, step: Step) -> bool {
        let edge = self.graph.edge(self.automaton, step);
        match obligation {
            Obligation::Wait(cause) => edge.effect.target.is_some_and(|target| {
                let mut waits = self.automaton.states[target].waits.iter();
                waits.position(|wait| wait.cause == cause).is_some_and(|at| edge.effect.started >> at & 1 == 0)
            }),
            Obligation::Instant => {
                let waits = &self.automaton.states[self.graph.nodes[step.from].state].waits;
                waits.iter().enumerate().any(|(at, wait)| wait.window(edge.ended >> at & 1 == 1).most == Some(0))
            }
        }
    }

    /// The first node of each component that has a fair cycle, nearest to the start first.
    pub fn fair_components(&self) -> Vec<NodeId> {
        let mut unmet: FxHashMap<NodeId, Vec<Obligation>> = FxHashMap::default();
        for (from, component) in self.nodes().filter_map(|from| Some((from, self.components[from]?))) {
            for (step, _) in self.inner_arcs(from).filter(|&(_, to)| self.components[to] == Some(component)) {
                unmet
                    .entry(component)
                    .or_insert_with(|| self.obligations(component))
                    .retain(|&it| self.outlasts(it, step));
            }
        }
        self.nodes().filter(|node| unmet.get(node).is_some_and(Vec::is_empty)).collect()
    }

    /// A node where a run can wait for ever, with its scan that changes nothing.
    pub fn endless_wait(&self) -> Option<Step> {
        let is_idle = |&node: &NodeId| self.automaton.states[self.graph.nodes[node].state].waits.is_empty();
        let mut arcs = self.nodes().filter(is_idle).flat_map(|node| self.inner_arcs(node));
        arcs.find(|&(step, to)| to == step.from).map(|(step, _)| step)
    }

    /// A fair cycle through the first node of a fair component.
    pub fn cycle_through(&self, first: NodeId) -> Vec<Step> {
        let (mut cycle, mut at, mut unmet) = (Vec::new(), first, self.obligations(first));
        while !unmet.is_empty() || at != first {
            let is_wanted = |step: Step, to: NodeId| match unmet.first() {
                Some(&obligation) => !self.outlasts(obligation, step),
                None => to == first,
            };
            let (leg, end) = self.shortest_leg(at, is_wanted).expect("a fair component ends every obligation");
            unmet.retain(|&it| leg.iter().all(|&step| self.outlasts(it, step)));
            cycle.extend(leg);
            at = end;
        }
        cycle
    }

    /// The fewest scans, inside a component, whose last `is_wanted`. Also returns where they lead.
    fn shortest_leg(&self, start: NodeId, is_wanted: impl Fn(Step, NodeId) -> bool) -> Option<(Vec<Step>, NodeId)> {
        let (mut reached_by, mut queue) = (FxHashMap::<NodeId, Step>::default(), VecDeque::from([start]));
        while let Some(from) = queue.pop_front() {
            for (step, to) in self.inner_arcs(from).filter(|&(_, to)| self.components[to] == self.components[start]) {
                if is_wanted(step, to) {
                    let mut leg: Vec<Step> =
                        std::iter::successors(Some(step), |it| reached_by.get(&it.from).copied()).collect();
                    leg.reverse();
                    return Some((leg, to));
                }
                if to != start && !reached_by.contains_key(&to) {
                    reached_by.insert(to, step);
                    queue.push_back(to);
                }
            }
        }
        None
    }

    /// The first node from which no run gets to a fair cycle, nor out of the nodes that are looked at.
    pub fn first_trapped(&self) -> Option<NodeId> {
        let leaves = |&node: &NodeId| {
            !self.graph.is_expanded(node)
                || self.graph.arcs(node).any(|arc| arc.to.is_none_or(|to| !self.is_inside[to]))
        };
        let mut pending: Vec<NodeId> = self.nodes().filter(leaves).chain(self.fair_components()).collect();
        let mut is_free: TiVec<NodeId, bool> = ti_vec![false; self.is_inside.len()];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_free[node], true) {
                pending.extend(&self.predecessors[node]);
            }
        }
        self.nodes().find(|&node| !is_free[node])
    }
}
