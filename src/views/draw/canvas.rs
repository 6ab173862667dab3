//! Collects what stands in each slot, and gives the slots their heights at the end.

use super::figure::{Figure, Heading, Point, Px};

/// Above and below a symbol.
const SYMBOL_MARGIN: Px = 6;
/// Above and below a line that runs across.
const LINE_MARGIN: Px = 10;
/// Half the distance between the lines of a double bar.
pub(super) const HALF_DOUBLE: Px = 2;

/// A point whose height is told from the middle line of a slot.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Spot {
    pub x: Px,
    pub slot: usize,
    pub below: Px,
}

pub(super) fn spot(x: Px, slot: usize) -> Spot {
    Spot { x, slot, below: 0 }
}

#[derive(Default)]
pub(super) struct Canvas {
    /// The room above and below the middle line of each slot.
    room: Vec<(Px, Px)>,
    figures: Vec<(Spot, Figure)>,
    links: Vec<Vec<Spot>>,
    /// Each halfway between two spots.
    arrows: Vec<(Spot, Spot)>,
}

impl Canvas {
    fn reserve(&mut self, slot: usize, above: Px, below: Px) {
        if self.room.len() <= slot {
            self.room.resize(slot + 1, (0, 0));
        }
        let room = &mut self.room[slot];
        *room = (room.0.max(above), room.1.max(below));
    }

    pub fn put(&mut self, at: Spot, figure: Figure) {
        self.reserve(at.slot, SYMBOL_MARGIN - figure.top, SYMBOL_MARGIN + figure.bottom);
        self.figures.push((at, figure));
    }

    pub fn link(&mut self, spots: &[Spot]) {
        spots.iter().for_each(|spot| self.reserve(spot.slot, LINE_MARGIN, LINE_MARGIN));
        self.links.push(spots.to_vec());
    }

    pub fn upward_arrow(&mut self, bottom: Spot, top: Spot) {
        self.arrows.push((bottom, top));
    }

    pub fn double_bar(&mut self, slot: usize, left: Px, right: Px) {
        let mut bar = Figure::of_class("simultaneous");
        [-HALF_DOUBLE, HALF_DOUBLE].into_iter().for_each(|y| bar.line(&[(0, y), (right - left, y)]));
        self.put(spot(left, slot), bar);
    }

    pub fn finish(self) -> Figure {
        let mut bottom = 0;
        let middle = |&(above, below): &(Px, Px)| {
            bottom += above + below;
            bottom - below
        };
        let middles: Vec<Px> = self.room.iter().map(middle).collect();
        let point = |spot: &Spot| -> Point { (spot.x, middles[spot.slot] + spot.below) };
        // Square ends fill the corner where two lines meet.
        let mut links = Figure::of_class("links").with("stroke-linecap", "square");
        self.links.iter().for_each(|spots| links.line(&spots.iter().map(point).collect::<Vec<_>>()));
        for (bottom, top) in &self.arrows {
            links.arrowhead((top.x, (point(bottom).1 + point(top).1) / 2 - 4), Heading::Up);
        }
        let mut whole = Figure::default();
        whole.put((0, 0), links);
        self.figures.into_iter().for_each(|(at, figure)| whole.put(point(&at), figure));
        whole
    }
}
