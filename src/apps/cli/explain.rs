//! `gct explain`

use super::Outcome;
use super::console::Console;
use super::lint_options::rule_among;
use crate::base::diagnostic::Rule;
use crate::base::diagnostic::manual::{Explanation, explanations};
use crate::base::messages::{Lang, msg};
use crate::base::text::table::{self, Align, Column};

/// Explain a rule: what goes wrong on the machine, and how to mend it
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gct explain\n  gct explain unstable-loop --lang fr")]
pub(super) struct Arguments {
    /// The rule, as a finding names it; with none, all are listed
    #[arg(value_parser = |name: &str| rule_among(name, &[]))]
    rule: Option<Rule>,
}

fn list(lang: Lang) -> String {
    let all: Vec<Explanation> = explanations(lang).collect();
    let names = Column::fitting("  ", Align::Left, Rule::ALL.iter().map(|rule| rule.name()));
    let columns = [names, Column::fitting("  ", Align::Left, [""])];
    let row = |it: &Explanation| table::line(&columns, [it.rule.name(), &it.summary()]);
    let group = |rules: &[Explanation]| format!("{}\n{}", rules[0].group, rules.iter().map(row).collect::<String>());
    all.chunk_by(|one, next| one.group == next.group).map(group).collect::<Vec<_>>().join("\n")
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let lang = console.lang;
    let Some(rule) = arguments.rule else { return console.print(list(lang)) };
    let severity = if rule.is_error() { msg!("severity-error") } else { msg!("severity-warning") };
    console.print(format!("{}[{}]\n\n{}", severity.text(lang), rule.name(), Explanation::of(rule, lang).plain_text()))
}
