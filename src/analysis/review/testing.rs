//! What `gct test` runs, and when a test shows less than it seems to.

use super::Side;
use crate::analysis::lint;
use crate::base::diagnostic::Diagnostic;
use crate::base::messages::{Message, msg};
use crate::base::text::clip;
use crate::front::chart::{Chart, Expr, FileSpan, Property, Role, Test, VarId};
use crate::front::check;
use crate::front::source::Source;
use crate::run::sim::testing::{self, Breach, Failure};
use std::collections::BTreeSet;

/// The tests of one chart.
pub(crate) struct TestRun {
    /// Where a file may not say what its author meant.
    pub doubts: Vec<(Side, Vec<Diagnostic>)>,
    /// Or the errors that kept them from running.
    pub tests: Result<Vec<Tested>, (Side, Vec<Diagnostic>)>,
}

pub(crate) struct Tested {
    pub name: Option<String>,
    pub place: FileSpan,
    pub failure: Option<Failure>,
    /// Why it shows less than it seems to.
    pub notes: Vec<Message>,
}

impl TestRun {
    /// With the tests, the properties and the plant of `lender` in place of the chart's own, if there is one.
    pub fn of(source: &Source, lender: Option<&Source>) -> TestRun {
        let mut doubts = Vec::new();
        TestRun { tests: run_all(source, lender, &mut doubts), doubts }
    }
}

fn run_all(
    source: &Source,
    lender: Option<&Source>,
    doubts: &mut Vec<(Side, Vec<Diagnostic>)>,
) -> Result<Vec<Tested>, (Side, Vec<Diagnostic>)> {
    let mut chart = source.compile().map_err(|errors| (Side::Chart, errors))?;
    doubts.push((Side::Chart, lint::doubts(&chart, &[])));
    let first_borrowed = chart.without_plant().variables.next_key();
    if let Some(lender) = lender {
        let checked = lender.checked_text().and_then(|text| check::with_observers_of(&chart, text));
        let (tested, warnings) = checked.map_err(|errors| (Side::Reference, errors))?;
        doubts.push((Side::Reference, lint::doubts_in(&lender.text, warnings)));
        chart = tested;
    }
    Ok(chart.tests.iter().map(|test| run(&chart, first_borrowed, test)).collect())
}

fn run(chart: &Chart, first_borrowed: VarId, test: &Test) -> Tested {
    let (outcome, breach) = testing::run(chart, test, &|| false);
    let is_empty = (!testing::checks_something(chart, test)).then(|| msg!("test-expects-nothing"));
    let notes = [is_empty, breach.as_ref().map(Breach::message), borrowed_names(chart, first_borrowed, test)];
    Tested {
        name: test.name.clone(),
        place: test.place.clone(),
        failure: outcome.err(),
        notes: notes.into_iter().flatten().collect(),
    }
}

/// The names in a test, in the properties it watches and in the plant that only `--tests` declares. Its variables start at `first_borrowed`.
fn borrowed_names(chart: &Chart, first_borrowed: VarId, test: &Test) -> Option<Message> {
    let mut named: BTreeSet<VarId> = test.inputs_set().collect();
    let watched = chart.properties.iter().filter(|it| testing::is_watched(it)).flat_map(Property::expressions);
    let expected = test.commands.iter().filter_map(|(command, _)| command.condition());
    for condition in watched.chain(expected).chain(chart.plant.expressions()) {
        chart.each_leaf_within(condition, &mut |leaf| {
            named.extend(if let Expr::Var(id) = *leaf { Some(id) } else { None })
        });
    }
    let borrowed = named.range(first_borrowed..).map(|&id| &chart.variables[id]);
    let names: Vec<&str> = borrowed.filter(|it| it.role != Role::Plant).map(|it| it.name.as_str()).collect();
    (!names.is_empty()).then(|| msg!("test-names-missing", names = clip(&names.join(", "), 200)))
}
