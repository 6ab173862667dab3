//! The targets. Each spells a lowered form or the tables; none writes a rule of evolution of its own.

pub(crate) mod addresses;
pub(crate) mod bytecode;
pub(crate) mod c;
mod c_library;
pub(crate) mod firmware;
mod iec;
pub(crate) mod image_header;
mod lines;
pub(crate) mod names;
mod options;
pub(crate) mod plc;
pub(crate) mod rungs;
mod rust;
mod structured_text;

pub use options::BuildOptions;
pub use plc::{Controller, ControllerError};

use crate::base::diagnostic::{Diagnostic, Findings, Rule};
use crate::base::text::Span;
use crate::front::chart::{Chart, Evolution};
use crate::ir::scan::{self, Scan};

/// What [`build`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// IEC 61131-3 Structured Text: a function block, a program and a configuration.
    St,
    /// Rust source for a `no_std` crate.
    Rust,
    /// Ladder rungs drawn as text.
    Ladder,
    /// Ladder rungs drawn as an SVG picture.
    LadderSvg,
    /// A PLCopen XML 2.01 project in Structured Text.
    PlcopenSt,
    /// A PLCopen XML 2.01 project in ladder.
    PlcopenLd,
    /// PL7 Structured Text to paste, for the TSX 37 and 57.
    Pl7,
    /// PL7 rungs to enter.
    Pl7Ladder,
    /// PL7 instruction list to paste.
    Pl7Il,
    /// Rungs to enter on a TSX 17, 27 or 47.
    Pl72,
    /// A Control Expert `.XST` section.
    ControlExpertSt,
    /// A Control Expert `.XLD` section.
    ControlExpertLd,
    /// Instruction list for the Modicon M221.
    M221,
    /// AUTOMGEN symbols, chart listing and code box.
    Automgen,
    /// A `.gbc` image for the firmware's interpreter.
    Bytecode,
    /// The same image as a C header, with the numbers of its bits, words and steps.
    BytecodeHeader,
    /// C99 source, with a [header](Built::header).
    C,
}

/// Generated code.
#[derive(Clone, Debug)]
pub struct Built {
    bytes: Vec<u8>,
    /// Its file name, and its text.
    header: Option<(String, String)>,
    warnings: Vec<Diagnostic>,
}

impl Built {
    /// The contents of the file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The contents of the file as text; empty for a binary target.
    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.bytes).unwrap_or_default()
    }

    /// The header of the C target; empty for the others.
    pub fn header(&self) -> &str {
        self.header.as_ref().map_or("", |(_, text)| text)
    }

    /// The file name under which the C source includes its header; empty for the other targets.
    pub fn header_name(&self) -> &str {
        self.header.as_ref().map_or("", |(name, _)| name)
    }

    /// Where the target cannot keep a promise of the language.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// Compiles a chart for a target. The same chart and options give the same bytes.
///
/// # Errors
/// If the chart does not fit the target, or the options do not suit it.
pub fn build(chart: &Chart, target: Target, options: &BuildOptions) -> Result<Built, Vec<Diagnostic>> {
    let mut findings = Findings::default();
    let misuse = |message| {
        vec![Diagnostic { is_error: true, ..Diagnostic::new(Rule::TargetDeparture, Span::default(), message) }]
    };
    let (bytes, header) = match (target, plc::controller_for(target, options).map_err(misuse)?) {
        (_, Some(controller)) => {
            (plc::write(chart, target, &controller, options, &mut findings).map_err(misuse)?.into_bytes(), None)
        }
        (Target::Bytecode, _) => (crate::backend::bytecode::write(chart, !options.strip, &mut findings), None),
        (Target::BytecodeHeader, _) => {
            let header = image_header::ImageHeader::new(chart, &options.name, !options.strip, &mut findings);
            (header.map(|it| it.text()).unwrap_or_default().into_bytes(), None)
        }
        (Target::C, _) => {
            let (source, header) = c::write(chart, &options.name);
            (source.into_bytes(), Some(header))
        }
        _ => (spell_scan(chart, target, options, &mut findings).into_bytes(), None),
    };
    let findings = findings.finish();
    if findings.iter().any(Diagnostic::is_error) {
        return Err(findings.into_iter().filter(Diagnostic::is_error).collect());
    }
    Ok(Built { bytes, header, warnings: findings })
}

fn spell_scan(chart: &Chart, target: Target, options: &BuildOptions, findings: &mut Findings) -> String {
    let (scan, name) = (scan::lower(chart), options.name.as_str());
    match target {
        Target::Ladder | Target::LadderSvg => {
            rungs::write(chart, scan, options.rung_size.unwrap_or(rungs::DEFAULT_SIZE), target == Target::LadderSvg)
        }
        Target::PlcopenSt => iec::plcopen::write_st(chart, &scan, name, findings),
        Target::PlcopenLd => iec::plcopen::write_ladder(
            chart,
            scan,
            name,
            options.rung_size.unwrap_or(iec::plcopen::DEFAULT_SIZE),
            findings,
        ),
        Target::Rust => rust::write(chart, &scan),
        _ => iec::st::write(chart, &scan, name, findings),
    }
}

/// The lines that open every output: what it is, and which evolution it follows.
fn preamble(chart: &Chart, scan: &Scan) -> Vec<String> {
    preamble_for(chart, scan.repeat.map(|repeat| repeat.limit))
}

/// `limit` is that of the loop of rounds, if the code has one.
fn preamble_for(chart: &Chart, limit: Option<u32>) -> Vec<String> {
    let evolution = match (chart.evolution, limit) {
        (Evolution::Scan, _) => "Evolution: one round a scan, with no search for stability.".to_owned(),
        (_, None) => "Evolution: search for stability. One round is always enough for this chart.".to_owned(),
        (_, Some(limit)) => format!("Evolution: search for stability, in at most {limit} rounds a scan."),
    };
    chart
        .title
        .iter()
        .cloned()
        .chain(["Generated by gct: change the chart, not this code.".to_owned(), evolution])
        .collect()
}
