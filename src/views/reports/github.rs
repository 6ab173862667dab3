//! Findings as the workflow commands that GitHub Actions shows on the lines of a commit.

use super::check::ForgePath;
use super::located::Located;
use crate::base::messages::Lang;

pub(super) fn annotation(finding: &Located, path: ForgePath, lang: Lang) -> String {
    let Located { line, column, end_line, end_column, .. } = finding;
    let file = path(&finding.file);
    // GitHub takes columns only within one line.
    let columns = if line == end_line { format!(",col={column},endColumn={end_column}") } else { String::new() };
    // The job's log shows the message alone, so the message names the place too.
    let message = format!("{file}:{line}:{column}: {}", finding.whole_message(lang));
    format!(
        "::{} file={},line={line},endLine={end_line}{columns},title=gct ({})::{}\n",
        finding.level(),
        escape_property(&file),
        finding.rule,
        escape_message(&message)
    )
}

fn escape_message(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape_message(text).replace(':', "%3A").replace(',', "%2C")
}
