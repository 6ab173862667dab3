//! `--help` in French. The English is that of the commands' definitions, from which this takes its layout.

use clap::builder::{PossibleValue, StyledStr};
use clap::{Arg, Command};
use std::collections::HashMap;

const FRENCH: &str = include_str!("../../base/messages/fr/help.toml");

type Translate<'a> = &'a dyn Fn(&str) -> String;

fn phrases() -> HashMap<String, String> {
    toml::from_str(FRENCH).expect("a test reads it")
}

/// The help of the first command that `words` name, or else of `gct` itself.
pub(super) fn in_french(mut gct: Command, words: &[String]) -> StyledStr {
    gct.build();
    let named = words.iter().filter(|word| *word != "help").find_map(|word| gct.find_subcommand(word));
    let phrases = phrases();
    let translate = |english: &str| phrases.get(english).map_or(english, String::as_str).to_owned();
    translated(named.unwrap_or(&gct).clone(), &translate).render_long_help()
}

fn translated(command: Command, translate: Translate) -> Command {
    let about = |command: Command| {
        let about = command.get_about().map(|about| translate(&about.to_string()));
        command.about(about.unwrap_or_default())
    };
    let line = |line: &str| if line.is_empty() || line.starts_with("  ") { line.to_owned() } else { translate(line) };
    let after = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    about(command)
        .after_help(after.lines().map(line).collect::<Vec<_>>().join("\n"))
        .help_template(format!("{{about}}\n\n{}: {{usage}}\n\n{{all-args}}{{after-help}}", translate("Usage")))
        .subcommand_help_heading(heading("Commands", translate))
        .mut_subcommands(about)
        .mut_args(|argument| translated_argument(argument, translate))
}

/// clap keeps a heading for as long as the program runs, which is only until this help is printed.
fn heading(english: &str, translate: Translate) -> &'static str {
    translate(english).leak()
}

fn translated_argument(argument: Arg, translate: Translate) -> Arg {
    let mut help = translate(&argument.get_help().map(ToString::to_string).unwrap_or_default());
    let takes_values = argument.get_action().takes_values();
    if let (true, [default]) = (takes_values, argument.get_default_values()) {
        help += &format!(" [{}: {}]", translate("default"), default.display());
    }
    let is_shown =
        |value: &PossibleValue| takes_values && !argument.is_hide_possible_values_set() && !value.is_hide_set();
    let values: Vec<PossibleValue> = argument.get_possible_values().into_iter().filter(is_shown).collect();
    if values.iter().any(|value| value.get_help().is_some()) {
        for value in &values {
            let meaning = translate(&value.get_help().map(ToString::to_string).unwrap_or_default());
            help += &format!("\n- {} : {meaning}", value.get_name());
        }
    } else if !values.is_empty() {
        let names: Vec<&str> = values.iter().map(PossibleValue::get_name).collect();
        help += &format!(" [{}: {}]", translate("possible values"), names.join(", "));
    }
    let heading = heading(if argument.is_positional() { "Arguments" } else { "Options" }, translate);
    argument.help(help).long_help(None).hide_default_value(true).hide_possible_values(true).help_heading(heading)
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::CommandFactory;
    use std::cell::RefCell;
    use std::collections::BTreeSet;

    #[test]
    fn each_phrase_has_its_french_and_none_is_left_over() {
        let (mut gct, asked) = (crate::apps::cli::Arguments::command(), RefCell::new(BTreeSet::new()));
        gct.build();
        let note = |english: &str| {
            asked.borrow_mut().insert(english.to_owned());
            String::new()
        };
        for command in gct.get_subcommands().filter(|it| it.get_name() != "help").chain([&gct]) {
            translated(command.clone(), &note);
        }
        let (asked, known) = (asked.into_inner(), phrases().into_keys().collect());
        assert_eq!(asked.symmetric_difference(&known).collect::<Vec<_>>(), [""; 0]);
    }
}
