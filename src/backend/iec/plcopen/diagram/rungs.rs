//! Places the contacts, the coils and the blocks of each rung.

use super::{Diagram, LEFT, Plug, RAIL, Source, room};
use crate::backend::names::Names;
use crate::backend::structured_text::time_literal;
use crate::front::chart::Comparison;
use crate::ir::ladder::{Action, Bit, Coil, Element, Grid, Ladder, Operand, Rung, Shape, Test};
use crate::ir::scan::Arithmetic;

impl Diagram<'_> {
    /// `elapsed` names the coil of each timer.
    pub fn rungs(&mut self, ladder: &Ladder, shape: &dyn Shape, names: &Names, elapsed: &[String]) {
        for rung in &ladder.rungs {
            let notes: Vec<String> = rung
                .heading
                .iter()
                .map(|heading| format!("=== {heading} ==="))
                .chain(rung.comment.clone())
                .map(|note| crate::base::text::clip(&note, 2000))
                .collect();
            if !notes.is_empty() {
                self.comment(&notes.join("\n"));
            }
            self.rung(rung, ladder, shape, names, elapsed);
        }
    }

    fn rung(&mut self, rung: &Rung, ladder: &Ladder, shape: &dyn Shape, names: &Names, elapsed: &[String]) {
        let operand = |operand: Operand| match operand {
            Operand::Slot(slot) => names.slots[slot].clone(),
            Operand::Int(value @ 0..) => value.to_string(),
            Operand::Int(value) => format!("DINT#{value}"),
        };
        let bit_name = |bit: Bit| match bit {
            Bit::Slot(slot) => names.slots[slot].as_str(),
            Bit::Elapsed(timer) => &elapsed[timer],
        };
        let grid = Grid::of(rung, &ladder.scan, shape, (0, 0));
        let (tests, actions) = grid.cells.split_at(grid.cells.len() - rung.actions.len());
        let mut edges = vec![LEFT + RAIL];
        for column in 0..actions[0].column {
            let names = tests.iter().filter(|cell| cell.column == column).map(|cell| {
                if let Element::Test(Test::Contact { bit, .. }) = cell.element { bit_name(bit) } else { "" }
            });
            edges.push(edges[column] + names.map(room).max().unwrap_or(0));
        }
        let is_block = matches!(rung.actions[0], Action::Operate { .. } | Action::Timer(_));
        let height = grid.rows.max(if is_block { 3 } else { 1 });

        if let ([cell], [Action::Coil(Coil::Plain, slot)]) = (tests, &rung.actions[..])
            && let Element::Test(Test::Compare(comparison, left, right)) = cell.element
        {
            return self.compare(comparison, [&operand(left), &operand(right)], &names.slots[*slot]);
        }
        let from_rail: Vec<usize> =
            grid.cells.iter().filter(|cell| cell.sources.is_empty()).map(|cell| cell.row).collect();
        let mut rail = self.left_rail(&from_rail, height).into_iter();
        let mut placed: Vec<Source> = Vec::new();
        // Wires meet on the edge of a column. Several coils share one more bend, just before them.
        let mut sources = |placed: &[Source],
                           cell: &crate::ir::ladder::Cell,
                           ys: (usize, usize),
                           fan_out: Option<usize>|
         -> Vec<Source> {
            let (junction, (first_y, y)) = (edges[cell.junction], ys);
            let routed = |source: &Source| {
                let bends = match fan_out {
                    Some(x) => vec![(x, y), (x, first_y), (junction, first_y), (junction, source.point.1)],
                    None => vec![(junction, y), (junction, source.point.1)],
                };
                Source { bends, ..source.clone() }
            };
            if cell.sources.is_empty() {
                rail.next().into_iter().collect()
            } else {
                cell.sources.iter().map(|&index| routed(&placed[index])).collect()
            }
        };
        for cell in tests {
            let Element::Test(Test::Contact { bit, negated }) = cell.element else {
                unreachable!("a comparison has a rung of its own")
            };
            let y = self.y(cell.row);
            let sources = sources(&placed, cell, (y, y), None);
            let place = ((edges[cell.column] + edges[cell.column + 1]) / 2, y);
            placed.push(self.symbol(
                ("contact", &[("negated", if negated { "true" } else { "false" })]),
                bit_name(bit),
                place,
                &sources,
            ));
        }

        let (end, first_y) = (edges[edges.len() - 1], self.y(0));
        let (right, coils) = match rung.actions[0] {
            Action::Operate { target, first, rest } => {
                let (first, second) = (operand(first), rest.map(|(_, second)| operand(second)));
                let inputs = match &second {
                    Some(second) => vec![("EN", Plug::Power), ("IN1", Plug::Word(&first)), ("IN2", Plug::Word(second))],
                    None => vec![("EN", Plug::Power), ("IN", Plug::Word(&first))],
                };
                let power = sources(&placed, &actions[0], (first_y, first_y), None);
                self.block(
                    (function(rest.map(|(operator, _)| operator)), None),
                    end,
                    &power,
                    &inputs,
                    &[("ENO", Plug::Power), ("OUT", Plug::Word(&names.slots[target]))],
                )
            }
            Action::Timer(timer) => {
                let (preset, power) = (
                    time_literal(ladder.scan.timers[timer].preset_ms),
                    sources(&placed, &actions[0], (first_y, first_y), None),
                );
                self.block(
                    ("TON", Some(&names.timers[timer])),
                    end,
                    &power,
                    &[("IN", Plug::Power), ("PT", Plug::Word(&preset))],
                    &[("Q", Plug::Bit(&elapsed[timer])), ("ET", Plug::Power)],
                )
            }
            Action::Jump => unreachable!("the caller repeats the rounds"),
            Action::Coil(..) => {
                let coils = || {
                    actions.iter().filter_map(|cell| {
                        if let Element::Action(Action::Coil(coil, slot)) = cell.element {
                            Some((cell, coil, &names.slots[slot]))
                        } else {
                            None
                        }
                    })
                };
                let width = coils().map(|(.., name)| room(name)).max().unwrap_or(0);
                let right = self.right.max(end + width + 20);
                let coils = coils().map(|(cell, coil, name)| {
                    let y = self.y(cell.row);
                    let sources = sources(&placed, cell, (first_y, y), Some(right - width));
                    self.coil(coil, name, (right - width / 2, y), &sources)
                });
                (right, coils.collect())
            }
        };
        self.right_rail(right, &coils, height);
    }

    fn compare(&mut self, comparison: Comparison, [left, right]: [&str; 2], name: &str) {
        let function = match comparison {
            Comparison::Equal => "EQ",
            Comparison::Unequal => "NE",
            Comparison::Less => "LT",
            Comparison::AtMost => "LE",
            Comparison::Greater => "GT",
            Comparison::AtLeast => "GE",
        };
        self.call(
            function,
            None,
            &[("IN1", Plug::Word(left)), ("IN2", Plug::Word(right))],
            &[("OUT", Plug::Bit(name))],
        );
    }
}

fn function(operator: Option<Arithmetic>) -> &'static str {
    match operator {
        None => "MOVE",
        Some(Arithmetic::Add) => "ADD",
        Some(Arithmetic::Subtract) => "SUB",
        Some(Arithmetic::Multiply) => "MUL",
        Some(Arithmetic::Divide) => "DIV",
        Some(Arithmetic::Remainder) => "MOD",
    }
}
