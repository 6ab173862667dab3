//! Findings as a SARIF 2.1.0 log.

use super::check::ForgePath;
use super::located::{Located, Related};
use crate::base::diagnostic::manual::{Explanation, explanations};
use crate::base::messages::Lang;
use serde_json::{Value, json};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// `complete` is false when a file could not be read.
pub(super) fn log(findings: &[&Located], complete: bool, path: ForgePath, lang: Lang) -> Value {
    let rules: Vec<Explanation> =
        explanations(lang).filter(|it| findings.iter().any(|finding| finding.rule == it.rule.name())).collect();
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "gct",
                "semanticVersion": env!("CARGO_PKG_VERSION"),
                "rules": rules.iter().map(descriptor).collect::<Value>(),
            }},
            "language": lang.code(),
            "columnKind": "unicodeCodePoints",
            "invocations": [{"executionSuccessful": complete}],
            "results": findings.iter().map(|finding| result(finding, &rules, path, lang)).collect::<Value>(),
        }],
    })
}

fn descriptor(explanation: &Explanation) -> Value {
    let summary = message(&explanation.summary());
    json!({
        "id": explanation.rule.name(),
        "shortDescription": summary,
        "fullDescription": summary,
        "help": {"text": literal(&explanation.plain_text()), "markdown": literal(explanation.markdown)},
        "defaultConfiguration": {"level": if explanation.rule.is_error() { "error" } else { "warning" }},
    })
}

fn result(finding: &Located, rules: &[Explanation], path: ForgePath, lang: Lang) -> Value {
    let uri = percent_encoded(&path(&finding.file));
    let place = |[line, column, end_line, end_column]: [usize; 4]| {
        json!({
            "artifactLocation": {"uri": uri},
            "region": {"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column},
        })
    };
    let related = |(id, it): (usize, &Related)| {
        let place = place([it.line, it.column, it.end_line, it.end_column]);
        json!({"id": id, "physicalLocation": place, "message": message(&it.message)})
    };
    json!({
        "ruleId": finding.rule,
        "ruleIndex": rules.iter().position(|it| it.rule.name() == finding.rule),
        "level": finding.level(),
        "message": message(&finding.whole_message(lang)),
        "locations": [{"physicalLocation": place([finding.line, finding.column, finding.end_line, finding.end_column])}],
        "relatedLocations": finding.related.iter().enumerate().map(related).collect::<Value>(),
    })
}

fn message(text: &str) -> Value {
    json!({"text": literal(text)})
}

/// In a SARIF message `{1}` is a placeholder, and in a chart it is a situation.
fn literal(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn percent_encoded(path: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
    path.bytes().map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect()
}
