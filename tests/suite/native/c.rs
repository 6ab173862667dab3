use super::{
    TEXTS, awkward_charts, known_charts, long_charts, long_charts_in_a_full_run, random_charts, with_random_inputs,
};
use crate::support::native::{c, run_right};
use crate::support::seeds::sample;
use crate::support::tools::{self, Source};
use crate::support::{Case, judge_all, matiec};

#[track_caller]
fn run_right_under(compiler: &str, flags: &[&str], cases: &[Case]) {
    run_right(cases, |folder, batch| c::compile(folder, batch, compiler, flags, |index, _| format!("chart{index}")));
}

/// Some warnings come only from the optimiser.
#[test]
fn the_corpus_and_the_examples_run_right_when_optimised() {
    run_right_under("cc", &["-O2"], &sample(known_charts()));
}

#[test]
fn random_charts_run_right() {
    run_right_under("cc", &["-O0"], &random_charts(300));
}

#[test]
fn random_charts_run_right_when_optimised() {
    run_right_under("cc", &["-O2"], &random_charts(60));
}

/// Only the GNU dialect has `linux`, `typeof` and `asm`; only the standard one has trigraphs.
#[test]
fn awkward_charts_run_right() {
    run_right_under("cc", &["-O2"], &sample(awkward_charts()));
    run_right_under("cc", &["-O0", "-std=gnu17"], &sample(awkward_charts()));
}

#[test]
fn long_charts_run_right() {
    run_right_under("cc", &["-O0"], &long_charts());
}

#[test]
fn the_sanitizers_find_nothing() {
    if !c::has_sanitizers("cc") {
        return tools::skip("emitted C under sanitizers", "`cc` has no working sanitizers", Source::Registry);
    }
    let cases: Vec<Case> = [sample(awkward_charts()), random_charts(60)].into_iter().flatten().collect();
    run_right_under("cc", &c::SANITIZERS, &cases);
}

#[test]
fn clang_agrees() {
    if tools::find("clang", Source::Registry, "emitted C under clang").is_some() {
        let cases = [sample(known_charts()), sample(awkward_charts()), long_charts_in_a_full_run(), random_charts(100)];
        run_right_under("clang", &["-O0"], &cases.into_iter().flatten().collect::<Vec<_>>());
    }
}

#[test]
fn any_stem_names_a_program() {
    let stems = "int|main|uint8|int32|int_fast8|size|div|ldiv|wchar|fpos|stdint|stdbool|gct|run|chart|step|vm|GCT|\
                 1st|my chart|a-b|_|__x|.";
    let source = "input a\ninput n : int = 3\noutput y\ninitial step 0\nstep 1: y after 100ms\n0 -> 1 when ↑a\n1 -> 0 when /a\n\
                  grafcet F\ninitial step 2\nstep 3: G{INIT}\n2 -> 3 when 500ms/X1\n3 -> 2 when 1\npre\ny := 0\n";
    let cases: Vec<Case> = stems.split('|').chain(TEXTS).map(|stem| with_random_inputs(stem, source.into())).collect();
    // Two stems may well give one name, so each has a program of its own.
    judge_all(&sample(cases), |_, case| {
        let folder = tempfile::tempdir().unwrap();
        c::compile(folder.path(), std::slice::from_ref(case), "cc", &[], |_, case| case.name.clone())?;
        case.compare(&matiec::execute(folder.path(), 0, case)?)
    });
}
