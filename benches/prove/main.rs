//! `cargo bench --bench prove`: the time and the memory of `check`, `verify` and `grade`. See `docs/verify.md`.
//!
//! Words after `--` choose among the parts: `plants`, `class`, `random`, `hopeless`, `exercises`, `marks`,
//! `bottling`. It fails if a goal is missed.

#[path = "../shared/choice.rs"]
mod choice;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/verify/claims.rs"]
mod claims;
mod machines;
#[allow(dead_code, reason = "the other benchmarks use the rest")]
#[path = "../shared/measure.rs"]
mod measure;
mod parts;
mod support;

use std::process::ExitCode;

type Outcome<T = ()> = Result<T, String>;
type Part = (&'static str, fn(&mut measure::Bench) -> Outcome);

const PARTS: &[Part] = &[
    ("plants", parts::plants),
    ("class", parts::class),
    ("random", parts::random),
    ("hopeless", parts::hopeless),
    ("exercises", machines::exercises),
    ("marks", machines::marks),
    ("bottling", machines::bottling),
];

fn run() -> Outcome {
    let mut bench = measure::Bench::new("prove")?;
    println!("{}", measure::HEADINGS);
    for (name, part) in choice::chosen(PARTS)? {
        part(&mut bench).map_err(|why| format!("{name}: {why}"))?;
    }
    bench.finish()
}

fn main() -> ExitCode {
    choice::exit_code(run())
}
