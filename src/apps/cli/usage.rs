//! Gives the help, and the commonest slips on a command line, in French, which clap does not speak.

use super::console::{Console, command_words, early_lang};
use super::help;
use crate::base::messages::{Lang, Message, msg};
use clap::error::{ContextKind, ErrorKind};
use std::error::Error as _;

/// Like `Parser::parse`: on bad usage, says why and exits with 2.
pub(super) fn parse<T: clap::Parser>() -> T {
    T::try_parse().unwrap_or_else(|error| {
        let lang = early_lang();
        let is_help = matches!(
            error.kind(),
            ErrorKind::DisplayHelp | ErrorKind::MissingSubcommand | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        );
        if is_help && lang == Lang::Fr {
            let words: Vec<String> = command_words().skip(1).collect();
            let (help, console) = (help::in_french(T::command(), &words).to_string(), Console::new(Some(lang)));
            if error.use_stderr() {
                console.tell(&help)
            } else {
                _ = console.print(help)
            }
            std::process::exit(error.exit_code())
        }
        let Some(message) = reason(&error).filter(|_| lang != Lang::En) else { error.exit() };
        let console = Console::new(Some(lang));
        console.error(&message);
        let suggestions = [ContextKind::SuggestedSubcommand, ContextKind::SuggestedArg, ContextKind::SuggestedValue];
        let near = suggestions.into_iter().find_map(|kind| error.get(kind));
        let help = near.map_or(msg!("usage-see-help"), |near| msg!("hint-near", name = near.to_string()));
        console.tell(&format!("  {}\n", msg!("help", text = help).text(lang)));
        std::process::exit(error.exit_code())
    })
}

fn reason(error: &clap::Error) -> Option<Message> {
    let part = |kind| error.get(kind).map(ToString::to_string).filter(|text| !text.is_empty());
    let (argument, value) = (part(ContextKind::InvalidArg), part(ContextKind::InvalidValue));
    Some(match error.kind() {
        ErrorKind::InvalidSubcommand => msg!("usage-unknown-command", name = part(ContextKind::InvalidSubcommand)?),
        ErrorKind::UnknownArgument => msg!("usage-unknown-argument", argument = argument?),
        ErrorKind::MissingRequiredArgument => msg!("usage-missing", argument = argument?),
        ErrorKind::InvalidValue if value.is_none() => msg!("usage-no-value", argument = argument?),
        ErrorKind::InvalidValue => {
            let reason = msg!("usage-choices", choices = part(ContextKind::ValidValue)?);
            msg!("usage-bad-value", value = value?, argument = argument?, reason = reason)
        }
        ErrorKind::TooManyValues => msg!("usage-takes-no-value", argument = argument?),
        ErrorKind::ValueValidation => {
            msg!("usage-bad-value", value = value?, argument = argument?, reason = error.source()?.to_string())
        }
        ErrorKind::ArgumentConflict if argument == part(ContextKind::PriorArg) => {
            msg!("usage-twice", argument = argument?)
        }
        ErrorKind::ArgumentConflict => {
            msg!("usage-conflict", argument = argument?, other = part(ContextKind::PriorArg)?)
        }
        _ => return None,
    })
}
