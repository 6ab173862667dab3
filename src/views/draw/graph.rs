//! A sheet as a graph that only goes down: each node has a level, and links that go back up end in return nodes.

use super::contents::Contents;
use std::cmp::Reverse;

/// The sheet's places, then its transitions, then the returns.
pub(super) type NodeId = usize;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Place,
    Transition,
    /// Where the links that go back to this place meet, under the lowest of them.
    Return(NodeId),
}

/// The horizontal bands of one level, from the top. One that holds nothing has no height.
#[derive(Clone, Copy)]
pub(super) enum Band {
    Merge,
    Loop,
    StepArrival,
    Step,
    Choice,
    StepDeparture,
    JoinArrival,
    Join,
    Transition,
    Fork,
    TransitionDeparture,
}

pub(super) const BANDS: usize = Band::TransitionDeparture as usize + 1;

pub(super) struct Node {
    pub kind: Kind,
    pub level: usize,
    /// From left to right: the first one continues the straight line.
    pub next: Vec<NodeId>,
    /// Whether it is a transition with several steps above it.
    pub joins: bool,
    pub way_back: Option<NodeId>,
}

pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// The nodes that nothing comes down to.
    pub roots: Vec<NodeId>,
}

impl Node {
    fn new(kind: Kind, next: Vec<NodeId>, joins: bool) -> Node {
        Node { kind, level: 0, next, joins, way_back: None }
    }

    /// Bands are numbered down the whole sheet as slots.
    pub fn slot(&self, band: Band) -> usize {
        self.level * BANDS + band as usize
    }

    fn slot_by_kind(&self, of_place: Band, of_transition: Band) -> usize {
        self.slot(if self.kind == Kind::Transition { of_transition } else { of_place })
    }

    /// Where links from the side reach it.
    pub fn entry(&self) -> usize {
        self.slot_by_kind(Band::Merge, Band::Join)
    }

    pub fn body(&self) -> usize {
        self.slot_by_kind(Band::Step, Band::Transition)
    }

    /// Where its branches leave it.
    pub fn exit(&self) -> usize {
        self.slot_by_kind(Band::Choice, Band::Fork)
    }

    pub fn departure(&self) -> usize {
        self.slot_by_kind(Band::StepDeparture, Band::TransitionDeparture)
    }

    pub fn forks(&self) -> bool {
        self.kind == Kind::Transition && self.next.len() > 1
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    Open,
    Closed,
}

impl Graph {
    pub fn of(contents: &Contents) -> Graph {
        let places = contents.places.len();
        let mut nodes: Vec<_> = (0..places).map(|_| Node::new(Kind::Place, Vec::new(), false)).collect();
        let (mut is_entered, mut is_shared) = (vec![false; places], vec![false; places]);
        let mut seeds: Vec<_> = (0..places).filter(|&place| contents.places[place].starts).collect();
        for transition in &contents.transitions {
            let (id, joins) = (nodes.len(), transition.from.len() > 1);
            for &place in &transition.from {
                nodes[place].next.push(id);
                is_shared[place] |= joins && contents.places[place].starts;
            }
            transition.to.iter().for_each(|&place| is_entered[place] = true);
            seeds.extend(transition.from.is_empty().then_some(id));
            nodes.push(Node::new(Kind::Transition, transition.to.clone(), joins));
        }
        seeds.extend((0..places).filter(|&place| !is_entered[place]).chain(0..places));
        let mut graph = Graph { nodes, roots: Vec::new() };
        // An initial step that sequences take and give back stays at the top, rather than under the first that gives it.
        let is_resource = |from: NodeId, to: NodeId| {
            to < places && is_shared[to] && !contents.transitions[from - places].from.is_empty()
        };
        let (downwards, back) = graph.search(&seeds, is_resource);
        graph.set_levels(&downwards);
        let (returns, severed): (Vec<_>, Vec<_>) = back.into_iter().partition(|&(_, to)| to < places);
        returns.into_iter().for_each(|(from, to)| graph.add_return(from, to));
        graph.order_branches(&downwards);
        // A link that goes up to a double bar is never drawn whole.
        severed.into_iter().for_each(|(from, to)| graph.nodes[from].next.push(to));
        graph
    }

    /// Finds the roots and takes out the links that close a cycle. Returns the nodes from the top down, and those links.
    fn search(
        &mut self,
        seeds: &[NodeId],
        goes_back: impl Fn(NodeId, NodeId) -> bool,
    ) -> (Vec<NodeId>, Vec<(NodeId, NodeId)>) {
        let (mut visits, mut is_below) = (vec![Visit::Unseen; self.nodes.len()], vec![false; self.nodes.len()]);
        let (mut finished, mut back, mut path) = (Vec::new(), Vec::new(), Vec::new());
        for &seed in seeds {
            let mut reached = Some(seed).filter(|&seed| visits[seed] == Visit::Unseen);
            self.roots.extend(reached);
            loop {
                if let Some(node) = reached.take() {
                    visits[node] = Visit::Open;
                    path.push((node, std::mem::take(&mut self.nodes[node].next).into_iter()));
                }
                let Some((node, links)) = path.last_mut() else { break };
                match links.next() {
                    Some(to) if visits[to] == Visit::Open || goes_back(*node, to) => back.push((*node, to)),
                    Some(to) => {
                        self.nodes[*node].next.push(to);
                        is_below[to] = true;
                        reached = Some(to).filter(|&to| visits[to] == Visit::Unseen);
                    }
                    None => {
                        visits[*node] = Visit::Closed;
                        finished.push(*node);
                        path.pop();
                    }
                }
            }
        }
        self.roots.retain(|&root| !is_below[root]);
        finished.reverse();
        (finished, back)
    }

    fn set_levels(&mut self, downwards: &[NodeId]) {
        for &id in downwards {
            let level = self.nodes[id].level + usize::from(self.nodes[id].kind == Kind::Transition);
            for index in 0..self.nodes[id].next.len() {
                let next = self.nodes[id].next[index];
                self.nodes[next].level = self.nodes[next].level.max(level);
            }
        }
        // A source transition stands just above its step.
        for &root in &self.roots {
            let below = self.nodes[root].next.iter().map(|&next| self.nodes[next].level).min();
            if let Some(below) = below {
                self.nodes[root].level = below - usize::from(self.nodes[root].kind == Kind::Transition);
            }
        }
    }

    fn add_return(&mut self, from: NodeId, to: NodeId) {
        let fresh = self.nodes.len();
        let id = *self.nodes[to].way_back.get_or_insert(fresh);
        if id == fresh {
            self.nodes.push(Node::new(Kind::Return(to), Vec::new(), false));
        }
        let lowest = self.nodes[from].level.max(self.nodes[to].level);
        self.nodes[id].level = self.nodes[id].level.max(lowest + 1);
        self.nodes[from].next.push(id);
    }

    /// The main branch of a choice is the one that goes back highest, then lowest, then skips least.
    /// The others keep the order of the file, but for skips, which go round them.
    fn order_branches(&mut self, downwards: &[NodeId]) {
        let own = |node: &Node| match node.kind {
            Kind::Return(to) => (self.nodes[to].level, Reverse(node.level)),
            _ => (usize::MAX, Reverse(node.level)),
        };
        let mut ranks: Vec<_> = self.nodes.iter().map(own).collect();
        for &id in downwards.iter().rev() {
            let mut next = std::mem::take(&mut self.nodes[id].next);
            ranks[id] = next.iter().map(|&next| ranks[next]).fold(ranks[id], Ord::min);
            if self.nodes[id].kind == Kind::Place {
                next.sort_by_key(|&branch| self.landing(branch));
                if let Some(main) = (0..next.len()).min_by_key(|&index| ranks[next[index]]) {
                    next[..=main].rotate_right(1);
                }
            }
            self.nodes[id].next = next;
        }
    }

    /// The level that a transition leads to.
    fn landing(&self, transition: NodeId) -> usize {
        let node = &self.nodes[transition];
        node.next.first().map_or(node.level + 1, |&next| self.nodes[next].level)
    }

    /// The node that a link to `id` ends at in the chart.
    pub fn destination(&self, id: NodeId) -> NodeId {
        if let Kind::Return(to) = self.nodes[id].kind { to } else { id }
    }
}
