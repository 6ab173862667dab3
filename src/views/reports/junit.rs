//! Results as JUnit XML, which most CI servers show.

use crate::analysis::review::Status;
use crate::base::xml::{Attributes, Xml};
use std::collections::HashMap;

pub(crate) struct Suite {
    pub name: String,
    pub cases: Vec<Case>,
}

pub(crate) struct Case {
    pub name: String,
    pub status: Status,
    /// Its first line is the summary.
    pub details: String,
}

pub(crate) fn document(suites: &[Suite]) -> String {
    let (mut xml, mut names) = (Xml::document(), distinct_names(suites).into_iter());
    counted(&mut xml, ("testsuites", "gct"), suites, |xml| {
        for suite in suites {
            counted(xml, ("testsuite", &suite.name), std::slice::from_ref(suite), |xml| {
                suite.cases.iter().zip(&mut names).for_each(|(case, name)| test_case(xml, &suite.name, &name, case))
            });
        }
    });
    xml.finish()
}

/// The name of each case, numbered if it repeats: GitLab keeps only the first case of a name, and so may lose a failure.
fn distinct_names(suites: &[Suite]) -> Vec<String> {
    let cases = || suites.iter().flat_map(|suite| suite.cases.iter().map(|case| (&suite.name, case.name.clone())));
    let mut uses: HashMap<(&String, String), usize> = cases().map(|key| (key, 0)).collect();
    let distinct = |key: (_, String)| loop {
        let count = *uses.entry(key.clone()).and_modify(|count| *count += 1).or_default();
        let numbered = (key.0, format!("{} ({count})", key.1));
        if count == 1 {
            break key.1;
        } else if !uses.contains_key(&numbered) {
            break numbered.1;
        }
    };
    cases().map(distinct).collect()
}

fn counted(xml: &mut Xml, (tag, name): (&str, &str), suites: &[Suite], children: impl FnOnce(&mut Xml)) {
    let cases = || suites.iter().flat_map(|suite| &suite.cases);
    let count = |status: Status| cases().filter(|case| case.status == status).count();
    let attributes: Attributes = &[
        ("name", &name),
        ("tests", &cases().count()),
        ("failures", &count(Status::Fail)),
        ("errors", &count(Status::Error)),
        ("skipped", &count(Status::Inconclusive)),
    ];
    // The JUnit schemas count skipped cases in each suite, and not in the whole.
    xml.element(tag, if tag == "testsuite" { attributes } else { &attributes[..4] }, children);
}

fn test_case(xml: &mut Xml, suite: &str, name: &str, case: &Case) {
    let summary = case.details.lines().next().unwrap_or_default();
    xml.element("testcase", &[("classname", &suite), ("name", &name)], |xml| match case.status {
        Status::Pass if case.details.is_empty() => {}
        Status::Pass => xml.text("system-out", &[], &case.details),
        Status::Fail => xml.text("failure", &[("message", &summary)], &case.details),
        Status::Inconclusive => xml.text("skipped", &[("message", &summary)], &case.details),
        Status::Error => xml.text("error", &[("message", &summary)], &case.details),
    });
}
