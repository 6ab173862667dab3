//! libFuzzer's way in. Only `tests/fuzz/run.sh` builds it.

use crate::analysis::lint::{self, Profile};
use crate::base::diagnostic::render::{self, Style};
use crate::base::text::{LineIndex, decode};
use crate::front::formatter::{self, Refusal};
use crate::run::trace::{Reader, TraceError};
use crate::{Chart, Diagnostic, Lang, Simulator, compile};
use std::io::BufReader;
use std::sync::LazyLock;

/// Reads any bytes as the kind of file that `GCT_FUZZ` names, and panics if an invariant breaks.
///
/// # Safety
/// `data` points to `size` bytes.
#[unsafe(export_name = "LLVMFuzzerTestOneInput")]
unsafe extern "C" fn try_input(data: *const u8, size: usize) -> std::ffi::c_int {
    static READER: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("GCT_FUZZ").as_deref() {
        Ok("chart") => chart,
        Ok("trace") => trace,
        Ok("import") => import,
        _ => panic!("GCT_FUZZ must be chart, trace or import"),
    });
    // SAFETY: libFuzzer passes its own buffer, which is never null.
    READER(unsafe { std::slice::from_raw_parts(data, size) });
    0
}

/// Drawing a finding costs far more than finding it, so only those at both ends are drawn.
fn show(findings: &[Diagnostic], text: &str) {
    assert!(findings.len() <= crate::base::limits::FINDINGS);
    assert!(findings.iter().all(|finding| text.get(finding.span()).is_some()));
    let lines = LineIndex::new(text);
    for (finding, lang) in [(findings.first(), Lang::En), (findings.last(), Lang::Fr)] {
        _ = finding.map(|finding| render::finding(finding, "file", &lines, Style { lang, colour: false }));
    }
}

/// The parser, the checker, the lints, a first scan and the formatter.
fn chart(bytes: &[u8]) {
    let text = decode(bytes);
    let compiled = compile(&text);
    match &compiled {
        Ok(chart) => {
            let profile = if bytes.len().is_multiple_of(8) { Profile::Tsx47 } else { Profile::Bac };
            show(&lint::findings(chart, &lint::Options { profiles: vec![profile], allowed: Vec::new() }), &text);
            if chart.round_limit() < 1000 {
                _ = Simulator::new(chart).scan(0);
            }
        }
        Err(errors) => show(errors, &text),
    }
    match formatter::format(&text) {
        Ok(formatted) => {
            assert_eq!(compile(&formatted).is_ok(), compiled.is_ok());
            assert!(formatter::format(&formatted).is_ok_and(|again| again == formatted));
        }
        Err(Refusal::Syntax(_)) => assert!(compiled.is_err()),
        Err(Refusal::Altered) => panic!("the formatter alters the chart"),
    }
}

/// The trace reader, whose result may not depend on the pieces in which a pipe gives the bytes.
fn trace(bytes: &[u8]) {
    static CHART: LazyLock<Chart> = LazyLock::new(|| {
        compile("input a, b, t, \"Départ cycle\"\ninput n : int\noutput A\ninitial step 0: A").expect("a chart")
    });
    let read = |piece: usize| {
        let mut rows = Vec::new();
        let ending = Reader::new(BufReader::with_capacity(piece, bytes), &CHART.variables).and_then(|mut reader| {
            while let Some(row) = reader.next_row()? {
                rows.push((row.time, row.changes.to_vec()));
            }
            Ok(())
        });
        assert!(rows.is_sorted_by_key(|(time, _)| *time));
        let refusal = ending.err().map(|error| match error {
            TraceError::Invalid { row, column, message, .. } => (row, column, message.text(Lang::Fr)),
            TraceError::Read(error) => panic!("{error}"),
        });
        (rows, refusal)
    };
    assert_eq!(read(1 << 12), read(1 + bytes.len() % 7));
}

/// The importer, whose result must compile.
fn import(bytes: &[u8]) {
    let text = decode(bytes);
    match crate::front::import::import(&text, "model", Lang::En) {
        Ok(imported) => {
            show(&imported.warnings, &text);
            assert!(compile(&imported.text).is_ok());
        }
        Err(errors) => show(&errors, &text),
    }
}
