//! Changes one line of a chart, as a student might: by a slip, or by another way to say the same.

use super::words::{Word, declared, milliseconds, signals, words};
use fastrand::Rng;
use std::ops::Range;

struct Change {
    line: usize,
    span: Range<usize>,
    text: String,
}

/// The changes that a text lends itself to, with the choices that are left to chance already made.
struct Changes<'t> {
    rng: Rng,
    inputs: Vec<&'t str>,
    outputs: Vec<&'t str>,
    /// The inputs that the plant names.
    sensors: Vec<&'t str>,
    line: usize,
    found: Vec<Change>,
}

impl Changes<'_> {
    fn add(&mut self, span: &Range<usize>, text: String) {
        self.found.push(Change { line: self.line, span: span.clone(), text });
    }

    fn append(&mut self, word: &Word, text: String) {
        self.add(&(word.span.end..word.span.end), text);
    }

    /// Mostly a sensor, since those make the changes that the plant hides.
    fn literal(&mut self) -> String {
        let names = if self.sensors.is_empty() || self.rng.u8(..5) == 0 { &self.inputs } else { &self.sensors };
        format!("{}{}", if self.rng.bool() { "/" } else { "" }, self.rng.choice(names).unwrap())
    }

    fn in_transition(&mut self, line: &[Word]) {
        let start = line.iter().position(|word| word.text == "when").unwrap() + 1;
        let end = line.iter().position(|word| word.text == "do").unwrap_or(line.len());
        let last = &line[end - 1];
        let wait = format!("{}ms/X{}", self.rng.choice([1, 2, 3, 5, 8, 13]).unwrap(), line[0].text);
        for text in [format!(" . {}", self.literal()), format!(" + {}", self.literal()), format!(" + {wait}")] {
            self.append(last, text);
        }
        self.append(last, format!(" . {wait}"));
        for rank in start..end {
            let (word, before) = (&line[rank], line[rank - 1].text);
            let is_plain = ["when", ".", "+"].contains(&before);
            if self.inputs.contains(&word.text) {
                let other = self.rng.choice(&self.inputs).unwrap().to_string();
                self.add(&word.span, other);
                if is_plain {
                    let text = self.rng.choice([format!("/{}", word.text), format!("↑{}", word.text)]).unwrap();
                    self.add(&word.span, text);
                    self.add(&word.span, "1".into());
                }
            } else if let Some(duration_ms) = milliseconds(word.text) {
                self.add(&word.span, format!("{}ms", duration_ms + 1));
            } else if word.text == "↑" {
                self.add(&word.span, String::new());
            } else if word.text == ">=" {
                let test = self.rng.choice(["=", ">"]).unwrap();
                self.add(&word.span, test.into());
            }
        }
    }

    fn in_step(&mut self, line: &[Word], written: &str) {
        let Some(colon) = line.iter().position(|word| word.text == ":") else { return };
        let other = self.rng.choice(&self.outputs).unwrap().to_string();
        let guard = self.literal();
        if !written.contains(":=") {
            self.append(line.last().unwrap(), format!(", {other} if {guard}"));
        }
        for action in line[colon + 1..].split(|word| word.text == ",") {
            if let [output] = action {
                let timed = format!(" {} {}ms", self.rng.choice(["after", "for"]).unwrap(), self.rng.u8(1..14));
                for text in [format!(" if {}", self.literal()), timed] {
                    self.append(output, text);
                }
            }
        }
    }
}

pub fn mutant(text: &str, seed: u64) -> String {
    let (names, inputs) = (signals(text), declared(text, "input"));
    let plant = text.split_once("\nplant\n").map_or("", |(_, rest)| rest);
    let in_plant = plant.lines().take_while(|line| line.starts_with(' ')).flat_map(|line| words(line, &names));
    let sensors = in_plant.map(|word| word.text).filter(|word| inputs.contains(word)).collect();
    let outputs = declared(text, "output");
    let mut changes = Changes { rng: Rng::with_seed(seed), inputs, outputs, sensors, line: 0, found: Vec::new() };
    let mut lines: Vec<String> = text.lines().map(|line| format!("{line}\n")).collect();
    for (rank, written) in text.lines().enumerate() {
        let line = words(written, &names);
        changes.line = rank;
        if line.iter().any(|word| word.text == "->") {
            changes.in_transition(&line);
        } else if line.iter().any(|word| word.text == "step") {
            changes.in_step(&line, written);
        }
    }
    let change = changes.rng.choice(changes.found).unwrap();
    lines[change.line].replace_range(change.span, &change.text);
    lines.concat()
}
