//! Draws a run as a timing diagram, in memory and space that do not grow with its length.

mod axis;
mod picture;
mod wave;

use super::selection::Shown;
use super::signals::Signals;
use super::writers::Writer;
use crate::base::messages::{Lang, Message};
use crate::run::sim::Machine;
use picture::Picture;
use std::io::{self, Write};
use wave::Wave;

/// In pixels, as are the next two.
const PLOT_WIDTH: f64 = 840.0;
/// Changes that are closer than this cannot be told apart on paper.
const RESOLUTION: f64 = 2.0;
/// The width of a character of the fixed-width font, rounded up.
const CHARACTER: f64 = 7.3;

pub(crate) struct TimingDiagram<W> {
    out: W,
    title: String,
    lang: Lang,
    signals: Signals,
    /// One for each signal, from the first scan on.
    waves: Vec<Wave>,
    start: Option<u64>,
}

impl<W> TimingDiagram<W> {
    pub fn new(out: W, title: &str, lang: Lang) -> Self {
        TimingDiagram { out, title: title.into(), lang, signals: Signals::default(), waves: Vec::new(), start: None }
    }
}

impl<W: Write> Writer for TimingDiagram<W> {
    fn begin(&mut self, machine: &dyn Machine) -> io::Result<()> {
        self.signals.begin(machine);
        Ok(())
    }

    fn row(&mut self, machine: &dyn Machine, time: u64) -> io::Result<()> {
        let start = *self.start.get_or_insert_with(|| {
            self.waves = self.signals.start(machine).iter().map(|&value| Wave::starting_at(value)).collect();
            time
        });
        for change in self.signals.changes(machine) {
            self.waves[change.signal].push(time, change, time - start);
        }
        Ok(())
    }

    fn finish(&mut self, time: u64, cut_short: Option<&Message>) -> io::Result<()> {
        let start = self.start.unwrap_or(time);
        self.waves.iter_mut().for_each(|wave| wave.merge(time - start));
        let picture = Picture::new(&self.signals.all, &self.waves, (start, time), self.lang);
        self.out.write_all(picture.draw(&self.title, cut_short).as_bytes())?;
        self.out.flush()
    }

    fn shown(&self) -> &[Shown] {
        &self.signals.shown
    }

    fn shows_transients(&self) -> bool {
        true
    }

    fn select(&mut self, shown: Vec<Shown>) {
        self.signals.shown = shown;
    }
}
