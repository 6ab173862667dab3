//! Where results and remarks go, in which language, and whether in colour.

use super::files::Source;
use super::{Failure, Outcome};
use crate::analysis::lint;
use crate::base::diagnostic::Diagnostic;
use crate::base::diagnostic::render::{self, Style};
use crate::base::messages::{Lang, Message, msg};
use crate::base::text::LineIndex;
use crate::front::chart::Chart;
use std::io::{self, IsTerminal, Write};

pub(super) struct Console {
    pub lang: Lang,
    pub out: Style,
    pub err: Style,
}

fn lang_named(locale: &str) -> Lang {
    let language = locale.split(['_', '-', '.', '@']).next();
    if language.is_some_and(|it| it.eq_ignore_ascii_case("fr")) { Lang::Fr } else { Lang::En }
}

/// The first of the variables that is set decides, as in POSIX.
fn lang_of_locale() -> Lang {
    let locale = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().flat_map(std::env::var).find(|value| !value.is_empty());
    lang_named(&locale.unwrap_or_default())
}

/// The command line, from the program's name on.
pub(super) fn command_words() -> impl Iterator<Item = String> {
    std::env::args_os().map(|word| word.to_string_lossy().into_owned())
}

/// The language while the command line is still being parsed, and `--lang` may not have been reached.
pub(super) fn early_lang() -> Lang {
    let words: Vec<String> = command_words().take_while(|word| word != "--").collect();
    let named = words.windows(2).find_map(|pair| match pair[0].as_str() {
        "--lang" => Some(pair[1].as_str()),
        _ => pair[1].strip_prefix("--lang="),
    });
    named.map_or_else(lang_of_locale, lang_named)
}

/// Words what is wrong with the value of an option, for a `value_parser`.
pub(super) fn option_error(message: &Message) -> String {
    message.text(early_lang())
}

impl Console {
    pub fn new(lang: Option<Lang>) -> Console {
        let lang = lang.unwrap_or_else(lang_of_locale);
        let allowed = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let style = |terminal: bool| Style { lang, colour: allowed && terminal };
        Console { lang, out: style(io::stdout().is_terminal()), err: style(io::stderr().is_terminal()) }
    }

    pub fn print(&self, bytes: impl AsRef<[u8]>) -> Outcome {
        let mut out = io::stdout().lock();
        Ok(out.write_all(bytes.as_ref()).and_then(|()| out.flush())?)
    }

    /// Prints a verdict's report. A closed pipe must not turn a failure into a success.
    pub fn print_verdict(&self, report: &str, passed: bool) -> Outcome {
        match self.print(report) {
            Ok(()) | Err(Failure::ClosedPipe) if !passed => Err(Failure::Input),
            other => other,
        }
    }

    /// There is nowhere to report that stderr cannot be written.
    pub fn tell(&self, text: &str) {
        _ = io::stderr().write_all(text.as_bytes());
    }

    pub fn remark(&self, message: &Message) {
        self.tell(&format!("{}\n", message.text(self.lang)));
    }

    pub fn error(&self, message: &Message) {
        self.remark(&msg!("headline", heading = msg!("severity-error"), text = message.clone()));
        message
            .help(self.lang)
            .into_iter()
            .for_each(|help| self.tell(&format!("  {}\n", msg!("help", text = help).text(self.lang))));
    }

    /// Shows findings that stand in the way of a command's result.
    pub fn findings(&self, source: &Source, findings: &[Diagnostic]) {
        self.drawn(source, findings).iter().for_each(|finding| self.tell(finding));
    }

    /// Each finding as it is shown on stderr.
    pub fn drawn(&self, source: &Source, findings: &[Diagnostic]) -> Vec<String> {
        let lines = LineIndex::new(if findings.is_empty() { "" } else { &source.text });
        findings.iter().map(|finding| render::finding(finding, &source.name, &lines, self.err) + "\n").collect()
    }

    /// Shows the chart's errors, or else the places where it may not say what its author meant.
    pub fn compile(&self, source: &Source) -> Outcome<Chart> {
        let chart = self.or_report(source, source.compile())?;
        self.findings(source, &lint::doubts(&chart, &[]));
        Ok(chart)
    }

    pub fn or_report<T>(&self, source: &Source, result: Result<T, Vec<Diagnostic>>) -> Outcome<T> {
        result.map_err(|findings| {
            self.findings(source, &findings);
            Failure::Input
        })
    }
}
