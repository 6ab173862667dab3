//! The charts of `conformance/`, `findings/` and `examples/`, through the command line.

use crate::command::{files, gct, gct_in, root};
use crate::support::cases::charts_under;
use std::fs::read_to_string;

#[test]
fn every_conformance_chart_gives_its_trace() {
    for chart in files("tests/conformance", ".gct") {
        let inputs = chart.with_extension("in.csv");
        let run = gct(&["sim", chart.to_str().unwrap(), inputs.to_str().unwrap(), "--per-row", "--format", "csv"]);
        assert_eq!((run.code, run.out), (0, read_to_string(chart.with_extension("out.csv")).unwrap()), "{chart:?}");
    }
}

#[test]
fn every_faulty_chart_draws_its_rule_and_no_other() {
    let mut shown = String::new();
    for chart in files("tests/findings", ".gct") {
        let text = read_to_string(&chart).unwrap();
        let expected = text.lines().next().unwrap().strip_prefix("# expect: ").unwrap();
        let Err(errors) = gct::compile(&text) else { continue };
        assert_eq!(errors.iter().map(gct::Diagnostic::rule).collect::<Vec<_>>(), [expected], "{chart:?}");
        let run = gct_in(&root().join("tests/findings"), &["check", chart.file_name().unwrap().to_str().unwrap()], b"");
        assert_eq!(run.code, 1);
        shown += &run.out;
    }
    // The snapshot also shows that no faulty chart was accepted.
    insta::assert_snapshot!(shown);
}

#[test]
fn the_examples_are_sound_and_pass_their_tests() {
    let charts = charts_under(&root().join("examples"));
    let charts = charts.iter().map(|chart| chart.to_str().unwrap());
    let checked = gct(&["check"].into_iter().chain(charts).collect::<Vec<_>>());
    assert_eq!((checked.code, checked.out.as_str()), (0, ""));
    let tested = gct(&["test", "examples"]);
    assert!(tested.code == 0 && tested.out.ends_with(" passed, 0 failed\n"), "{}", tested.out);
}

#[test]
fn structured_text_reads_as_it_did() {
    for name in ["drying-tunnel", "awkward-names", "enclosure", "forcing-orders", "integers", "edge-lasts-one-round"] {
        insta::assert_snapshot!(format!("st-{name}"), gct(&["build", &format!("tests/conformance/{name}.gct")]).out);
    }
}
