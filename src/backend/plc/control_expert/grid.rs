//! Writes rungs as the rows of cells of a `.XLD` section.

use super::Section;
use crate::backend::plc::editor::EditorGrid;
use crate::backend::shared::lines::wrap;
use crate::base::xml::Xml;
use crate::ir::ladder::{Action, Bit, Coil, Element, Grid, Ladder, Operand, Test};

/// Labels are the section's own.
const ROUND_LABEL: &str = "next_round";
/// A row of a text box is taken to show two lines of this many characters.
const COMMENT_CHARACTERS: usize = 110;

#[derive(Clone, Copy)]
enum Content {
    Empty,
    Wire,
    /// With the cells that it covers.
    Element(Element, usize),
}

#[derive(Clone, Copy)]
struct Square {
    content: Content,
    /// A link goes down from its right edge.
    links_down: bool,
}

/// Returns the number of rows.
pub(super) fn write(xml: &mut Xml, section: &Section, ladder: &Ladder, shape: &EditorGrid) -> usize {
    let mut boxes: Vec<(usize, usize, String)> = Vec::new();
    let mut row = 0;
    xml.element("LDSource", &[("nbColumns", &shape.cells)], |xml| {
        xml.element("networkLD", &[], |xml| {
            for (index, rung) in ladder.rungs.iter().enumerate() {
                let header = if index == 0 { section.header() } else { Vec::new() };
                let notes: Vec<String> = header
                    .into_iter()
                    .chain(rung.heading.iter().map(|heading| format!("--- {heading} ---")))
                    .chain(rung.comment.clone())
                    .map(|note| crate::base::text::clip(&note, 500))
                    .collect();
                let gap =
                    notes.iter().map(|note| wrap(note, COMMENT_CHARACTERS).len()).sum::<usize>().div_ceil(2).max(1);
                xml.element("typeLine", &[], |xml| xml.text("emptyLine", &[("nbRows", &gap)], ""));
                boxes.extend((!notes.is_empty()).then(|| (row, gap, notes.join("\n"))));
                row += gap;
                if rung.opens_round {
                    xml.element("typeLine", &[], |xml| {
                        xml.text("labelCell", &[("label", &ROUND_LABEL)], "");
                        xml.text("emptyCell", &[("nbCells", &(shape.cells - 1))], "");
                    });
                    row += 1;
                }
                for squares in squares(&Grid::of(rung, &ladder.scan, shape, (shape.cells, 1)), shape) {
                    xml.element("typeLine", &[], |xml| line(xml, section, &squares));
                    row += 1;
                }
            }
            for (row, height, text) in &boxes {
                xml.mixed("textBox", &[("width", &shape.cells), ("height", height)], text, |xml| {
                    xml.text("objPosition", &[("posX", &0), ("posY", row)], "")
                });
            }
        });
    });
    row
}

fn squares(grid: &Grid, shape: &EditorGrid) -> Vec<Vec<Square>> {
    let mut rows = vec![vec![Square { content: Content::Empty, links_down: false }; shape.cells]; grid.rows];
    let spans = grid.cells.iter().map(|cell| (cell.row, cell.column..cell.column + cell.width));
    for (row, columns) in grid.wires.iter().cloned().chain(spans) {
        rows[row][columns].iter_mut().for_each(|square| square.content = Content::Wire);
    }
    for cell in &grid.cells {
        let padding = if matches!(cell.element, Element::Test(_)) { shape.padding } else { 0 };
        rows[cell.row][cell.column].content = Content::Element(cell.element, cell.width - padding);
    }
    for &(column, first, last) in grid.links.iter().filter(|(column, ..)| *column > 0) {
        rows[first..last].iter_mut().for_each(|row| row[column - 1].links_down = true);
    }
    rows
}

fn line(xml: &mut Xml, section: &Section, mut squares: &[Square]) {
    while let [first, ..] = squares {
        let run = squares
            .iter()
            .take_while(|square| {
                !square.links_down && std::mem::discriminant(&square.content) == std::mem::discriminant(&first.content)
            })
            .count();
        let width = match (first.content, first.links_down) {
            (Content::Element(it, width), _) => {
                element(xml, section, it, width);
                width
            }
            (Content::Empty, true) => {
                xml.text("VLink", &[], "");
                1
            }
            (Content::Wire, true) => {
                xml.element("shortCircuit", &[], |xml| {
                    xml.text("VLink", &[], "");
                    xml.text("HLink", &[("nbCells", &1)], "");
                });
                1
            }
            (content, false) => {
                xml.text(
                    if matches!(content, Content::Wire) { "HLink" } else { "emptyCell" },
                    &[("nbCells", &run)],
                    "",
                );
                run
            }
        };
        squares = &squares[width..];
    }
}

fn element(xml: &mut Xml, section: &Section, element: Element, width: usize) {
    let (names, dialect) = (&section.names, section.dialect());
    match element {
        Element::Test(Test::Contact { bit: Bit::Slot(slot), negated }) => {
            xml.text(
                "contact",
                &[
                    ("typeContact", &if negated { "closedContact" } else { "openContact" }),
                    ("contactVariableName", &names.slots[slot]),
                ],
                "",
            );
        }
        Element::Test(Test::Compare(comparison, left, right)) => {
            xml.element("compareBlock", &[("width", &width)], |xml| {
                xml.text("expression", &[], &names.comparison(comparison, left, right))
            })
        }
        Element::Action(Action::Coil(coil, slot)) => {
            let kind = match coil {
                Coil::Plain => "coil",
                Coil::Set => "setCoil",
                Coil::Reset => "resetCoil",
            };
            xml.text("coil", &[("typeCoil", &kind), ("coilVariableName", &names.slots[slot])], "");
        }
        Element::Action(Action::Operate { target, first, rest }) => {
            let statement = match (first, rest) {
                (Operand::Slot(source), None) => {
                    format!("{} := {}", names.slots[target], dialect.copied(source, target, names))
                }
                _ => names.operation(target, first, rest, dialect.remainder),
            };
            xml.element("operateBlock", &[("width", &width)], |xml| {
                xml.text("statement", &[], &format!("{statement};"))
            });
        }
        Element::Action(Action::Jump) => {
            xml.text("control", &[("typeControl", &"jumpCoil"), ("label", &ROUND_LABEL)], "")
        }
        Element::Test(Test::Contact { bit: Bit::Elapsed(_), .. }) | Element::Action(Action::Timer(_)) => {
            unreachable!("delays count down on the clock")
        }
    }
}
