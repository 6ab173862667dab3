//! Carries out a plan: each strand stands as far left as those before it allow.

use super::canvas::{Canvas, HALF_DOUBLE, Spot, spot};
use super::connectors::Connectors;
use super::figure::{Figure, Heading, Px};
use super::graph::{Band, Graph, Kind, NodeId};
use super::plan::{End, Loop, Move, Plan, Strand};
use super::skyline::Skyline;
use super::symbols::Symbol;
use std::collections::HashMap;

const STRAND_GAP: Px = 30;
const LANE_GAP: Px = 18;
/// How far a double bar passes its outer links.
const OVERHANG: Px = 20;

/// Where a placed node stands, and how far the lines across its entry and its exit reach.
#[derive(Clone, Copy, Default)]
struct Stand {
    x: Px,
    entry_left: Px,
    entry_right: Px,
    exit_right: Px,
    /// The highest slot in which a return or a connector reaches it.
    stem: Option<usize>,
}

struct Layout<'p> {
    graph: &'p Graph,
    plan: &'p Plan,
    connectors: &'p Connectors,
    symbols: Vec<Symbol>,
    stands: Vec<Stand>,
    /// The right edge of what is drawn so far.
    edge: Skyline<Px>,
    canvas: Canvas,
}

/// How far left of its strand a loop's transition stands, and the line that takes it up.
struct LoopOffsets {
    transitions: Vec<Px>,
    lanes: HashMap<NodeId, Px>,
}

pub(super) fn lay_out(graph: &Graph, plan: &Plan, connectors: &Connectors, symbols: Vec<Symbol>) -> Figure {
    let stands = vec![Stand::default(); graph.nodes.len()];
    let mut layout =
        Layout { graph, plan, connectors, symbols, stands, edge: Skyline::new(-STRAND_GAP), canvas: Canvas::default() };
    for it in &plan.moves {
        match it {
            Move::Strand(strand) => layout.strand(strand),
            Move::Return(back) => layout.return_on_the_right(*back),
        }
    }
    layout.finish()
}

impl Layout<'_> {
    /// Where a link that comes down at `x` stops at a node.
    fn head(&self, id: NodeId, x: Px) -> Spot {
        let node = &self.graph.nodes[id];
        match node.kind {
            Kind::Return(_) if self.plan.is_closed[id] => spot(x, node.slot(Band::Loop)),
            Kind::Return(_) => spot(x, node.slot(Band::StepArrival)),
            _ if node.joins => Spot { x, slot: node.entry(), below: -HALF_DOUBLE },
            _ => Spot { x, slot: node.body(), below: -self.symbols[id].reach },
        }
    }

    /// Where a link that goes down at `x` starts from a node.
    fn foot(&self, id: NodeId, x: Px) -> Spot {
        let node = &self.graph.nodes[id];
        match node.kind {
            Kind::Return(_) => self.head(id, x),
            _ if node.forks() => Spot { x, slot: node.exit(), below: HALF_DOUBLE },
            _ => Spot { x, slot: node.body(), below: self.symbols[id].reach },
        }
    }

    /// The symbols and connectors of a strand, each with its slot and its distance from the line.
    fn figures(&mut self, strand: &Strand) -> Vec<(Spot, Figure)> {
        let mut figures = Vec::new();
        for &id in &strand.nodes {
            let node = &self.graph.nodes[id];
            if let Kind::Return(to) = node.kind {
                figures.extend((!self.plan.is_closed[id]).then(|| (self.head(id, 0), self.connectors.departure(to))));
                continue;
            }
            figures.push((spot(0, node.body()), std::mem::take(&mut self.symbols[id].figure)));
            let heading = if node.joins { Heading::Down } else { Heading::Right };
            let Some(arrival) = self.connectors.arrival(id, heading) else { continue };
            if node.joins {
                self.stands[id].entry_left = -arrival.right - LANE_GAP;
                figures.push((spot(self.stands[id].entry_left, node.slot(Band::JoinArrival)), arrival));
            } else {
                self.stands[id].stem = Some(node.slot(Band::StepArrival));
                figures.push((spot(0, node.slot(Band::StepArrival)), arrival));
            }
        }
        if let End::Connector { from, to } = strand.end {
            figures.push((spot(0, self.graph.nodes[from].departure()), self.connectors.departure(to)));
        }
        figures
    }

    /// Widens `left`, the room that a strand takes on that side, by its loops.
    fn fit_loops(&self, loops: &[Loop], left: &mut Skyline<Px>) -> LoopOffsets {
        let nodes = &self.graph.nodes;
        let lowest: HashMap<NodeId, NodeId> = loops.iter().map(|it| (it.to, it.from)).collect();
        let mut offsets = LoopOffsets { transitions: Vec::new(), lanes: HashMap::new() };
        for it in loops {
            let mut bottom = nodes[it.from].slot(Band::Loop);
            if let Some(through) = it.through {
                bottom = nodes[through].exit();
                let (slots, figure) = (nodes[it.from].exit()..=bottom, &self.symbols[through].figure);
                let offset = left.highest(slots.clone()) + STRAND_GAP + figure.right;
                left.fill(slots, offset - figure.left);
                offsets.transitions.push(offset);
            }
            // The returns to one step share a lane, which clears the lowest of them.
            if lowest[&it.to] == it.from {
                let slots = nodes[it.to].slot(Band::Loop)..=bottom;
                let lane = left.highest(slots.clone()) + LANE_GAP;
                left.fill(slots, lane);
                offsets.lanes.insert(it.to, lane);
            }
        }
        offsets
    }

    fn strand(&mut self, strand: &Strand) {
        let nodes = &self.graph.nodes;
        let figures = self.figures(strand);
        let mut left = Skyline::new(0);
        let mut widths: Vec<_> =
            figures.iter().map(|(at, it)| (at.slot, -at.x - it.left, (at.x + it.right).max(0))).collect();
        for &id in &strand.nodes {
            widths
                .extend(nodes[id].joins.then(|| (nodes[id].entry(), OVERHANG - self.stands[id].entry_left, OVERHANG)));
            widths.extend(nodes[id].forks().then(|| (nodes[id].exit(), OVERHANG, OVERHANG)));
        }
        widths.extend(strand.origin.filter(|&id| nodes[id].forks()).map(|id| (nodes[id].exit(), 0, OVERHANG)));
        if let End::Merge(to) = strand.end {
            widths.extend(nodes[to].joins.then(|| (nodes[to].entry(), 0, OVERHANG)));
        }
        widths.iter().for_each(|&(slot, width, _)| left.set(slot, width));
        let offsets = self.fit_loops(&strand.loops, &mut left);
        let clearances =
            left.runs(strand.slots.clone()).into_iter().map(|(slots, width)| self.edge.highest(slots) + width);
        let x = clearances.max().unwrap_or(0) + STRAND_GAP;
        self.edge.fill(strand.slots.clone(), x);
        widths.iter().for_each(|&(slot, _, width)| self.edge.set(slot, x + width));
        figures.into_iter().for_each(|(at, figure)| self.canvas.put(Spot { x: x + at.x, ..at }, figure));
        self.draw_line(strand, x);
        self.draw_loops(&strand.loops, offsets, x);
    }

    fn draw_line(&mut self, strand: &Strand, x: Px) {
        let nodes = &self.graph.nodes;
        let mut link = Vec::new();
        if let Some(origin) = strand.origin {
            let before = std::mem::replace(&mut self.stands[origin].exit_right, x);
            let exit = nodes[origin].exit();
            link = if nodes[origin].forks() {
                vec![self.foot(origin, x)]
            } else {
                vec![spot(before, exit), spot(x, exit)]
            };
        }
        for &id in &strand.nodes {
            let stand = &mut self.stands[id];
            *stand = Stand { x, entry_left: x + stand.entry_left, entry_right: x, exit_right: x, ..*stand };
            if !link.is_empty() {
                link.push(self.head(id, x));
                self.canvas.link(&link);
            }
            link = vec![self.foot(id, x)];
        }
        match strand.end {
            End::Stop => return,
            End::Connector { from, .. } => link.push(spot(x, nodes[from].departure())),
            End::Merge(to) => {
                let before = std::mem::replace(&mut self.stands[to].entry_right, x);
                if nodes[to].joins {
                    link.push(self.head(to, x));
                } else {
                    link.extend([spot(x, nodes[to].entry()), spot(before, nodes[to].entry())]);
                }
            }
        }
        self.canvas.link(&link);
    }

    fn draw_loops(&mut self, loops: &[Loop], offsets: LoopOffsets, x: Px) {
        let nodes = &self.graph.nodes;
        let mut transitions = offsets.transitions.into_iter();
        // How far down each lane is drawn.
        let mut reached: HashMap<NodeId, usize> = HashMap::new();
        for it in loops {
            let mut link = match it.through.zip(transitions.next()) {
                Some((id, offset)) => {
                    let (side, choice) = (x - offset, nodes[it.from].exit());
                    self.canvas.put(spot(side, nodes[id].body()), std::mem::take(&mut self.symbols[id].figure));
                    self.canvas.link(&[spot(x, choice), spot(side, choice), self.head(id, side)]);
                    vec![self.foot(id, side), spot(side, nodes[id].exit())]
                }
                None => vec![self.foot(it.from, x)],
            };
            let turn = spot(x - offsets.lanes[&it.to], link[link.len() - 1].slot);
            let above = reached.insert(it.to, turn.slot);
            let top = spot(turn.x, above.unwrap_or(nodes[it.to].slot(Band::Loop)));
            link.extend([turn, top]);
            if above.is_none() {
                link.push(spot(x, top.slot));
                self.stands[it.to].stem = Some(top.slot);
            }
            self.canvas.link(&link);
            self.canvas.upward_arrow(turn, top);
        }
    }

    fn return_on_the_right(&mut self, back: NodeId) {
        let to = self.graph.destination(back);
        let (top, start) = (self.graph.nodes[to].entry(), self.foot(back, self.stands[back].x));
        let lane = self.edge.highest(top..=start.slot) + LANE_GAP;
        self.edge.fill(top..=start.slot, lane);
        let before = std::mem::replace(&mut self.stands[to].entry_right, lane);
        self.stands[to].stem = Some(top);
        self.canvas.link(&[start, spot(lane, start.slot), spot(lane, top), spot(before, top)]);
        self.canvas.upward_arrow(spot(lane, start.slot), spot(lane, top));
    }

    /// Adds what depends on all the strands: the double bars, and the lines into the steps at the top.
    fn finish(mut self) -> Figure {
        for (id, node) in self.graph.nodes.iter().enumerate() {
            let Stand { x, entry_left, entry_right, exit_right, .. } = self.stands[id];
            let centre = |below: Px| Spot { x, slot: node.body(), below };
            if node.joins {
                self.canvas.double_bar(node.entry(), entry_left - OVERHANG, entry_right + OVERHANG);
                self.canvas
                    .link(&[Spot { x, slot: node.entry(), below: HALF_DOUBLE }, centre(-self.symbols[id].reach)]);
                if entry_left < x {
                    self.canvas.link(&[spot(entry_left, node.slot(Band::JoinArrival)), self.head(id, entry_left)]);
                }
            }
            if node.forks() {
                self.canvas.double_bar(node.exit(), x - OVERHANG, exit_right + OVERHANG);
                self.canvas.link(&[centre(self.symbols[id].reach), Spot { x, slot: node.exit(), below: -HALF_DOUBLE }]);
            }
        }
        for &root in &self.graph.roots {
            if let Stand { x, stem: Some(slot), .. } = self.stands[root] {
                self.canvas.link(&[spot(x, slot), self.head(root, x)]);
            }
        }
        self.canvas.finish()
    }
}
