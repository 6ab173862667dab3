//! `gct build`

use super::console::{Console, option_error};
use super::files::{self, Source};
use super::lint_options::Levels;
use super::{Failure, Outcome, file_formats, output};
use crate::analysis::lint;
use crate::backend::{self, BuildOptions, Controller, Target, plc};
use crate::base::diagnostic::Rule;
use crate::base::messages::msg;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// Compile a chart for a controller
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gct build tunnel.gct -o tunnel.st\n  gct build tunnel.gct --target ladder -o tunnel.svg\n  gct build tunnel.gct --target pl7 --plc tsx57 --start %M100"
)]
pub(super) struct Arguments {
    /// The chart; `-` is stdin
    file: PathBuf,
    /// What to generate
    #[arg(long, short, value_enum, default_value = "st")]
    target: TargetName,
    /// Where to write it, instead of stdout
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    /// The most contacts in series and rows of a ladder rung, such as 7x4
    #[arg(long, value_name = "CONTACTSxROWS", value_parser = rung_size)]
    rung_size: Option<(usize, usize)>,
    /// The controller: tsx17, tsx27, tsx47, tsx37, tsx57, m340, m221, or a description in TOML
    #[arg(long, value_name = "NAME|FILE")]
    plc: Option<PathBuf>,
    /// The first free address of its kind, such as %M100; may be repeated
    #[arg(long, value_name = "ADDRESS")]
    start: Vec<String>,
    /// Write AUTOMGEN's code box over symbols rather than bare variables
    #[arg(long)]
    symbols: bool,
    /// An empty Machine Expert - Basic project, of which `m221` writes a filled-in copy
    #[arg(long, value_name = "EMPTY.smbp")]
    template: Option<PathBuf>,
    /// Leave the names out of a bytecode image
    #[arg(long)]
    strip: bool,
    #[command(flatten)]
    levels: Levels,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum TargetName {
    /// IEC 61131-3 Structured Text
    St,
    /// Rust, as a module or the root of a no_std crate
    Rust,
    /// Ladder rungs as text, or as a picture with `-o NAME.svg`
    Ladder,
    /// A PLCopen XML project in Structured Text
    PlcopenSt,
    /// A PLCopen XML project in ladder
    PlcopenLd,
    /// PL7 Structured Text to paste, for the TSX 37 and 57
    Pl7,
    /// PL7 rungs to enter
    Pl7Ladder,
    /// PL7 instruction list to paste
    Pl7Il,
    /// Rungs to enter on a TSX 17, 27 or 47
    #[value(name = "pl7-2")]
    Pl72,
    /// A Control Expert .XST section
    ControlExpertSt,
    /// A Control Expert .XLD section
    ControlExpertLd,
    /// Instruction list for the Modicon M221
    M221,
    /// AUTOMGEN symbols, chart listing and code box
    Automgen,
    /// A .gbc image for the firmware's interpreter, or a C array with `-o NAME.h`
    Bytecode,
    /// C99; `-o NAME.c` also writes NAME.h
    C,
}

fn rung_size(text: &str) -> Result<(usize, usize), String> {
    let side = |text: &str| text.parse().ok().filter(|count| (2..=64).contains(count));
    let size = text.split_once(['x', 'X']).and_then(|(contacts, rows)| side(contacts).zip(side(rows)));
    size.ok_or_else(|| option_error(&msg!("option-rung-size")))
}

impl Arguments {
    fn output(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !files::is_stdin(path))
    }

    fn target(&self) -> Target {
        match self.target {
            TargetName::St => Target::St,
            TargetName::Rust => Target::Rust,
            TargetName::Ladder if self.output().is_some_and(|path| files::has_extension(path, "svg")) => {
                Target::LadderSvg
            }
            TargetName::Ladder => Target::Ladder,
            TargetName::PlcopenSt => Target::PlcopenSt,
            TargetName::PlcopenLd => Target::PlcopenLd,
            TargetName::Pl7 => Target::Pl7,
            TargetName::Pl7Ladder => Target::Pl7Ladder,
            TargetName::Pl7Il => Target::Pl7Il,
            TargetName::Pl72 => Target::Pl72,
            TargetName::ControlExpertSt => Target::ControlExpertSt,
            TargetName::ControlExpertLd => Target::ControlExpertLd,
            TargetName::M221 => Target::M221,
            TargetName::Automgen => Target::Automgen,
            TargetName::Bytecode if self.output().is_some_and(|path| files::has_extension(path, "h")) => {
                Target::BytecodeHeader
            }
            TargetName::Bytecode => Target::Bytecode,
            TargetName::C => Target::C,
        }
    }

    /// The extensions of what the target writes, the usual one first.
    fn extensions(&self) -> &'static [&'static str] {
        use TargetName::*;
        match self.target {
            St => &["st"],
            Rust => &["rs"],
            Ladder => &["svg", "md"],
            PlcopenSt | PlcopenLd => &["xml"],
            Pl7 => &["txt", "md", "st"],
            ControlExpertSt => &["xst", "xml"],
            ControlExpertLd => &["xld", "xml"],
            M221 if self.template.is_some() => &["smbp", "xml"],
            Pl7Ladder | Pl7Il | Pl72 | M221 | Automgen => &["txt", "md"],
            Bytecode => &["gbc", "h"],
            C => &["c", "h"],
        }
    }

    /// The output, unless it is a stream: nothing is named after one, or written beside it.
    fn output_file(&self) -> Option<&Path> {
        self.output().filter(|path| !output::is_stream(path))
    }

    /// The options that were given and that this target does not read.
    fn idle_options(&self) -> impl Iterator<Item = &'static str> {
        use TargetName::*;
        let has_rungs = matches!(self.target, Ladder | PlcopenLd | Pl7Ladder | Pl7Il | Pl72 | ControlExpertLd | M221);
        [
            ("--strip", self.strip && self.target != Bytecode),
            ("--symbols", self.symbols && self.target != Automgen),
            ("--rung-size", self.rung_size.is_some() && !has_rungs),
        ]
        .into_iter()
        .filter_map(|(option, is_idle)| is_idle.then_some(option))
    }

    fn options(&self, template: Option<&Source>, console: &Console) -> Outcome<BuildOptions> {
        let named_after = self
            .output_file()
            .filter(|_| matches!(self.target(), Target::C | Target::BytecodeHeader))
            .unwrap_or(&self.file);
        let mut options =
            self.start.iter().fold(BuildOptions::new(files::stem(named_after)), BuildOptions::starting_at);
        if let Some((contacts, rows)) = self.rung_size {
            options = options.with_rung_size(contacts, rows);
        }
        if let Some(plc) = &self.plc {
            options = options.with_controller(controller(plc, console)?);
        }
        if self.symbols {
            options = options.with_symbols();
        }
        if let Some(template) = template {
            options = options.with_template(&template.text);
        }
        if self.strip {
            options = options.stripped();
        }
        plc::controller_for(self.target(), &options).map_err(Failure::Tool)?;
        Ok(options)
    }
}

fn controller(name: &Path, console: &Console) -> Outcome<Controller> {
    if let Some(controller) = name.to_str().and_then(Controller::named) {
        return Ok(controller);
    }
    if !name.exists() {
        return Err(Failure::Tool(msg!(
            "unknown-plc",
            name = files::shown(name),
            known = plc::BUILT_IN.map(|(known, _)| known).join(", ")
        )));
    }
    let source = Source::read(name)?;
    Controller::parse(console.or_report(&source, source.checked_text())?).map_err(|error| {
        console.error(&msg!("bad-plc-file", path = source.name.clone(), line = error.line, reason = error.reason));
        Failure::Input
    })
}

fn template(path: &Path, console: &Console) -> Outcome<Source> {
    let (source, fault) = Source::read_template(path)?;
    console.or_report(&source, fault.map_or(Ok(()), |fault| Err(vec![fault])))?;
    Ok(source)
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    file_formats::check_built(arguments.output(), arguments.extensions())?;
    let template = arguments.template.as_deref().map(|path| template(path, console)).transpose()?;
    let options = arguments.options(template.as_ref(), console)?;
    arguments.idle_options().for_each(|option| console.remark(&msg!("option-idle", option = option)));
    let source = Source::read(&arguments.file)?;
    let chart = console.or_report(&source, source.compile())?;
    let built = backend::build(&chart, arguments.target(), &options).map_err(|errors| {
        let (in_template, in_chart): (Vec<_>, Vec<_>) = errors.into_iter().partition(|it| it.rule == Rule::BadTemplate);
        console.findings(&source, &in_chart);
        template.iter().for_each(|template| console.findings(template, &in_template));
        Failure::Input
    })?;
    let mut warnings = lint::doubts(&chart, &arguments.levels.allowed());
    warnings.retain(|doubt| !arguments.levels.denies(doubt));
    warnings.extend(arguments.levels.denied_lints(&chart, Vec::new()));
    warnings.extend(lint::without_allowed(&chart, &arguments.levels.allowed(), built.warnings().to_vec()));
    console.findings(&source, &warnings);
    if warnings.iter().any(|warning| arguments.levels.denies(warning)) {
        console.error(&msg!("build-denied"));
        return Err(Failure::Input);
    }
    let inputs: Vec<&Path> = [Some(&arguments.file), arguments.plc.as_ref(), arguments.template.as_ref()]
        .into_iter()
        .flatten()
        .map(PathBuf::as_path)
        .collect();
    let destination = arguments.output().unwrap_or("-".as_ref());
    match (arguments.output_file(), arguments.target) {
        (Some(path), TargetName::C) if files::has_extension(path, "h") => Err(Failure::Tool(msg!("output-is-header"))),
        (Some(path), TargetName::C) => {
            let header = path.with_file_name(built.header_name());
            output::write_together(&[(path, built.bytes()), (&header, built.header().as_bytes())], &inputs)
        }
        (None, TargetName::C) => {
            let whole = built.text().replacen(&format!("#include \"{}\"\n", built.header_name()), built.header(), 1);
            output::write(destination, whole.as_bytes(), &inputs)
        }
        (None, TargetName::Bytecode) if arguments.output().is_none() && std::io::stdout().is_terminal() => {
            Err(Failure::Tool(msg!("binary-to-terminal")))
        }
        _ => output::write(destination, built.bytes(), &inputs),
    }
}
