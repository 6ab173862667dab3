//! Lays the waves out as SVG, in a fixed-width font so that the room a text takes is known.

use super::axis::Axis;
use super::wave::{Burst, Wave};
use super::{CHARACTER, PLOT_WIDTH, RESOLUTION};
use crate::base::messages::{Lang, Message, msg};
use crate::base::text::clip;
use crate::base::xml::Xml;
use crate::run::trace::signals::{Group, Signal};
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

const MARGIN: f64 = 16.0;
const ROW: f64 = 26.0;
const SWING: f64 = 16.0;
const LINE: f64 = 18.0;
const LONGEST_NAME: usize = 32;
/// A diagram with more rows has its times at the top too.
const SHORT_DIAGRAM: usize = 16;
const STYLE: &str = ".timing text{font:12px 'DejaVu Sans Mono',Consolas,monospace;fill:#111;white-space:pre}\
    .timing .title,.timing .group{font-weight:bold}.timing .name{text-anchor:end}\
    .timing .tick,.timing .value{text-anchor:middle}.timing .note{fill:#444}\
    .timing path{fill:none;stroke:#111;stroke-width:1.3}.timing .grid{stroke:#ccc;stroke-width:.6}\
    .timing .high{fill:#dde6f0;stroke:none}.timing .bus{fill:#fff}.timing .axis{stroke-width:1}\
    .timing .band{fill:#888;stroke:#111;stroke-width:.6}.timing circle{fill:#111}";

pub(super) struct Picture<'a> {
    signals: &'a [Signal],
    /// Empty if no scan ended.
    waves: &'a [Wave],
    axis: Axis,
    lang: Lang,
    /// Where the plot starts, and where the waves end: past the last scan, so that its values show.
    left: f64,
    right: f64,
}

fn width_of(text: &str) -> f64 {
    text.width() as f64 * CHARACTER
}

fn tenths(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

fn text(xml: &mut Xml, class: &str, (x, y): (f64, f64), text: &str) {
    xml.text("text", &[("class", &class), ("x", &tenths(x)), ("y", &y)], text);
}

fn path(xml: &mut Xml, class: &str, outline: &str) {
    if !outline.is_empty() {
        xml.empty("path", &[("class", &class), ("d", &outline)]);
    }
}

/// A bit can still show two changes, as a pulse.
fn is_band(signal: &Signal, burst: &Burst) -> bool {
    burst.changes > if signal.is_integer { 1 } else { 2 }
}

fn heading(group: Group) -> Message {
    match group {
        Group::Inputs => msg!("title-inputs"),
        Group::Steps => msg!("title-steps"),
        Group::Outputs => msg!("title-outputs"),
        Group::Variables => msg!("title-variables"),
        Group::Plant => msg!("title-plant"),
    }
}

impl<'a> Picture<'a> {
    pub fn new(signals: &'a [Signal], waves: &'a [Wave], (start, end): (u64, u64), lang: Lang) -> Self {
        let names = signals.iter().map(|signal| width_of(&clip(&signal.name, LONGEST_NAME)));
        let left = (MARGIN + names.fold(12.0 * CHARACTER, f64::max) + 10.0).ceil();
        let last_values = waves.iter().map(|wave| width_of(&wave.last().to_string()) + 10.0);
        let tail = last_values.fold(20.0_f64.max(width_of(&end.to_string()) / 2.0), f64::max).ceil();
        Picture { signals, waves, axis: Axis::new(start, end), lang, left, right: left + PLOT_WIDTH + tail }
    }

    pub fn draw(&self, title: &str, cut_short: Option<&Message>) -> String {
        let opens_group = |index: usize| index == 0 || self.signals[index - 1].group != self.signals[index].group;
        let is_tall = self.signals.len() > SHORT_DIAGRAM;
        let top = MARGIN + LINE + if is_tall { LINE + 4.0 } else { 4.0 };
        let groups = (0..self.signals.len()).filter(|&index| opens_group(index)).count();
        let bottom = top + groups as f64 * LINE + self.signals.len() as f64 * ROW + 8.0;
        let notes = self.notes(cut_short);
        let unit = format!("t ({})", self.axis.unit);
        let width = (self.right + 8.0 + width_of(&unit) + MARGIN).ceil();
        let height = bottom + (notes.len() + 1) as f64 * LINE + 8.0 + MARGIN;
        let mut xml = Xml::document();
        let view = format!("0 0 {width} {height}");
        xml.element(
            "svg",
            &[
                ("xmlns", &"http://www.w3.org/2000/svg"),
                ("class", &"timing"),
                ("width", &width),
                ("height", &height),
                ("viewBox", &view),
            ],
            |xml| {
                xml.text("style", &[], STYLE);
                xml.empty("rect", &[("width", &width), ("height", &height), ("fill", &"white")]);
                text(xml, "title", (MARGIN, MARGIN + 10.0), &clip(title, 60));
                self.time_axis(xml, (top, bottom), is_tall);
                text(xml, "unit", (self.right + 8.0, bottom + 4.0), &unit);
                let mut y = top;
                for (index, signal) in self.signals.iter().enumerate() {
                    if opens_group(index) {
                        y += LINE;
                        text(xml, "group", (MARGIN, y), &heading(signal.group).text(self.lang));
                    }
                    y += ROW;
                    xml.element("g", &[("class", &"signal")], |xml| self.row(xml, signal, self.waves.get(index), y));
                }
                for (index, note) in notes.iter().enumerate() {
                    text(xml, "note", (MARGIN, bottom + (index + 2) as f64 * LINE + 8.0), note);
                }
            },
        );
        xml.finish()
    }

    fn notes(&self, cut_short: Option<&Message>) -> Vec<String> {
        let any = |test: fn(&Signal, &Burst) -> bool| {
            self.signals.iter().zip(self.waves).any(|(signal, wave)| wave.bursts.iter().any(|it| test(signal, it)))
        };
        let notes = [
            any(|signal, burst| burst.has_transient && !is_band(signal, burst)).then(|| msg!("timing-transient")),
            any(is_band).then(|| msg!("timing-band")),
            cut_short.cloned(),
        ];
        notes.iter().flatten().map(|note| note.text(self.lang)).collect()
    }

    fn time_axis(&self, xml: &mut Xml, (top, bottom): (f64, f64), also_above: bool) {
        let (mut grid, mut axis) = (String::new(), format!("M{} {bottom}H{}m-7 -3l7 3l-7 3", self.left, self.right));
        for (place, label) in self.axis.ticks() {
            let x = tenths(self.left + place);
            _ = write!(grid, "M{x} {top}V{bottom}");
            _ = write!(axis, "M{x} {bottom}v4");
            text(xml, "tick", (x, bottom + LINE), &label);
            if also_above {
                text(xml, "tick", (x, top - 5.0), &label);
            }
        }
        path(xml, "grid", &grid);
        path(xml, "axis", &axis);
    }

    fn x(&self, time: u64) -> f64 {
        tenths(self.left + self.axis.place(time))
    }

    /// `low` is the level of 0.
    fn row(&self, xml: &mut Xml, signal: &Signal, wave: Option<&Wave>, low: f64) {
        text(xml, "name", (self.left - 10.0, low - 4.0), &clip(&signal.name, LONGEST_NAME));
        let Some(wave) = wave else { return };
        if signal.is_integer {
            self.bus(xml, wave, low)
        } else {
            self.bit(xml, wave, low)
        }
        let mut bands = String::new();
        for burst in &wave.bursts {
            let (start, end, high) = (self.x(burst.start), self.x(burst.end), low - SWING);
            if is_band(signal, burst) {
                _ = write!(bands, "M{start} {low}V{high}H{}V{low}z", tenths(end.max(start + RESOLUTION)));
            } else if burst.has_transient {
                xml.empty("circle", &[("cx", &start), ("cy", &high), ("r", &2.5)]);
            }
        }
        path(xml, "band", &bands);
    }

    /// Where the signal keeps a value: from, to, and the value.
    fn plateaus(&self, wave: &Wave) -> impl Iterator<Item = (f64, f64, i32)> {
        let starts = wave.bursts.iter().map(|burst| (self.x(burst.end), burst.value));
        let ends = wave.bursts.iter().map(|burst| self.x(burst.start)).chain([self.right]);
        [(self.left, wave.first)].into_iter().chain(starts).zip(ends).map(|((from, value), to)| (from, to, value))
    }

    fn bit(&self, xml: &mut Xml, wave: &Wave, low: f64) {
        let level = |is_high: bool| if is_high { low - SWING } else { low };
        let mut shade = String::new();
        for (from, to, _) in self.plateaus(wave).filter(|&(.., value)| value != 0) {
            _ = write!(shade, "M{from} {low}V{}H{to}V{low}z", level(true));
        }
        let mut line = format!("M{} {}", self.left, level(wave.first != 0));
        for burst in &wave.bursts {
            if burst.changes > 1 {
                _ = write!(line, "H{}V{}", self.x(burst.start), level(burst.value == 0));
            }
            _ = write!(line, "H{}V{}", self.x(burst.end), level(burst.value != 0));
        }
        path(xml, "high", &shade);
        path(xml, "bit", &format!("{line}H{}", self.right));
    }

    fn bus(&self, xml: &mut Xml, wave: &Wave, low: f64) {
        let (middle, high, mut outline) = (low - SWING / 2.0, low - SWING, String::new());
        for (from, to, _) in self.plateaus(wave) {
            let slope = ((to - from) / 2.0).min(3.0);
            let (first, last) = (tenths(from + slope), tenths(to - slope));
            _ = write!(outline, "M{from} {middle}L{first} {high}H{last}L{to} {middle}L{last} {low}H{first}z");
        }
        path(xml, "bus", &outline);
        for (from, to, value) in self.plateaus(wave) {
            let label = value.to_string();
            if width_of(&label) + 6.0 <= to - from {
                text(xml, "value", ((from + to) / 2.0, low - 4.0), &label);
            }
        }
    }
}
