//! A group of `src` uses only the groups before it, and only `apps` touches the world outside.
//!
//! The source is read as tokens, so comments and strings do not count. Nor does code under `#[cfg(test)]`.

use crate::command::{Folder, root};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::path::Path;

const GROUPS: [&str; 8] = ["base", "front", "run", "ir", "analysis", "backend", "views", "apps"];

/// Parts of the paths that lead to files, clocks, the environment or the terminal.
const OUTSIDE: &str = "std::* std::env std::fs std::net std::os std::process
    time::* time::Instant time::SystemTime time::UNIX_EPOCH thread::sleep Rng::new
    io::* io::stdin io::stdout io::stderr io::IsTerminal print! println! eprint! eprintln! dbg!
    .canonicalize .exists .is_dir .is_file .metadata .read_dir .read_link .try_exists
    open::that same_file signal_hook tempfile";

/// A path as it is written, and the module that it is written in. A macro ends in `!`, and a method starts with `.`.
struct Mention {
    module: Vec<String>,
    path: Vec<String>,
    /// What `use` calls it.
    name: String,
}

impl Mention {
    /// The item of `lib.rs` that the path goes through, if it leaves its group.
    fn item_of_the_root(&self) -> Option<&str> {
        let path = self.path.strip_prefix(&["self".to_owned()]).unwrap_or(&self.path);
        let supers = path.iter().take_while(|segment| *segment == "super").count();
        let item = match path.first()?.as_str() {
            "crate" => path.get(1),
            _ if supers == self.module.len() => path.get(supers),
            _ => None,
        };
        item.map(String::as_str)
    }

    fn leads_outside(&self) -> bool {
        let path = format!("::{}::", self.path.join("::"));
        OUTSIDE.split_whitespace().any(|part| path.contains(&format!("::{part}::")))
    }
}

fn is(token: Option<&TokenTree>, text: &str) -> bool {
    token.is_some_and(|token| !matches!(token, TokenTree::Group(_)) && token.to_string() == text)
}

fn inside(token: Option<&TokenTree>, delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group.stream().into_iter().collect()),
        _ => None,
    }
}

fn is_for_tests(attribute: &TokenTree) -> bool {
    let text = attribute.to_string().replace(' ', "");
    text == "[cfg(test)]" || text.starts_with("[cfg(all(test,")
}

/// Follows the `mod` lines from `lib.rs`, and gathers every path.
struct Reader<'a> {
    src: &'a Path,
    mentions: Vec<Mention>,
}

impl Reader<'_> {
    fn read_file(&mut self, module: &[String]) {
        let stem = self.src.join(if module.is_empty() { "lib".into() } else { module.join("/") });
        let text = std::fs::read_to_string(stem.with_extension("rs"))
            .or_else(|_| std::fs::read_to_string(stem.join("mod.rs")))
            .unwrap_or_else(|error| panic!("{}: {error}", stem.display()));
        self.read(module, &Vec::from_iter(text.parse::<TokenStream>().unwrap()));
    }

    fn read(&mut self, module: &[String], mut tokens: &[TokenTree]) {
        while let [first, rest @ ..] = tokens {
            tokens = match (first, rest) {
                (_, [attribute, item @ ..]) if is(Some(first), "#") && is_for_tests(attribute) => {
                    let ends = |token| is(Some(token), ";") || inside(Some(token), Delimiter::Brace).is_some();
                    item.iter().position(ends).map_or(&[], |end| &item[end + 1..])
                }
                (_, [TokenTree::Ident(name), body, rest @ ..]) if is(Some(first), "mod") => {
                    let child = [module, &[name.to_string()]].concat();
                    match inside(Some(body), Delimiter::Brace) {
                        Some(body) => self.read(&child, &body),
                        None => self.read_file(&child),
                    }
                    rest
                }
                (_, [TokenTree::Ident(method), arguments, ..])
                    if is(Some(first), ".") && inside(Some(arguments), Delimiter::Parenthesis).is_some() =>
                {
                    self.read_path(module, vec![format!(".{method}")], &[]);
                    rest
                }
                (TokenTree::Ident(name), _) => self.read_path(module, vec![name.to_string()], rest),
                (TokenTree::Group(group), _) => {
                    self.read(module, &Vec::from_iter(group.stream()));
                    rest
                }
                _ => rest,
            };
        }
    }

    /// Reads on from the segments in `path`, through the braces of a `use`. Returns what follows the path.
    fn read_path<'t>(
        &mut self,
        module: &[String],
        mut path: Vec<String>,
        mut rest: &'t [TokenTree],
    ) -> &'t [TokenTree] {
        while is(rest.first(), ":") && is(rest.get(1), ":") && rest.len() > 2 {
            if let Some(branches) = inside(rest.get(2), Delimiter::Brace) {
                for (first, branch) in branches.split(|token| is(Some(token), ",")).filter_map(<[_]>::split_first) {
                    self.read_path(module, [&path[..], &[first.to_string()]].concat(), branch);
                }
                return &rest[3..];
            }
            path.push(rest[2].to_string());
            rest = &rest[3..];
        }
        let last = path.last_mut().unwrap();
        if is(rest.first(), "!") && !is(rest.get(1), "=") {
            last.push('!');
        }
        let name = rest.get(1).filter(|_| is(rest.first(), "as")).map_or(last.clone(), TokenTree::to_string);
        self.mentions.push(Mention { module: module.to_vec(), path, name });
        rest
    }
}

fn breaches(src: &Path) -> Vec<String> {
    let mut reader = Reader { src, mentions: Vec::new() };
    reader.read_file(&[]);
    let rank = |group: &str| GROUPS.iter().position(|it| *it == group);
    let exports: Vec<&Mention> = reader.mentions.iter().filter(|it| it.module.is_empty()).collect();
    // What `lib.rs` defines for itself has no rank, and may use any group.
    let rank_of_item = |item: &str| {
        let through_export = || exports.iter().filter(|it| it.name == item).find_map(|it| rank(it.item_of_the_root()?));
        rank(item).or_else(through_export)
    };
    let mut breaches = BTreeSet::new();
    for mention in reader.mentions.iter().filter(|it| it.module.first().is_none_or(|group| group != "apps")) {
        let own = mention.module.first().and_then(|group| rank(group));
        let looks_ahead = own
            .zip(mention.item_of_the_root())
            .is_some_and(|(own, item)| rank_of_item(item).is_none_or(|used| used > own));
        let is_a_stray = own.is_none() && mention.module.first().is_some_and(|module| module != "fuzzing");
        if is_a_stray {
            breaches.insert(format!("{} is in no group", mention.module[0]));
        } else if (looks_ahead || mention.leads_outside()) && mention.module != ["fuzzing"] {
            breaches.insert(format!("{} uses {}", mention.module.join("::"), mention.path.join("::")));
        }
    }
    Vec::from_iter(breaches)
}

#[test]
fn a_group_uses_only_those_before_it_and_only_apps_touches_the_outside() {
    let breaches = breaches(&root().join("src"));
    assert!(breaches.is_empty(), "the groups are, in order, {GROUPS:?}, but\n{}", breaches.join("\n"));
}

/// The breaches of a small library in which `code` is the module `run::sim`.
fn breaches_of(code: &str) -> Vec<String> {
    let lib =
        "mod run; mod apps; pub use crate::front::Chart; pub use backend::{Target, c::build as emit}; pub fn all() {}";
    let apps = "use std::fs; use crate::all;";
    let files = [("lib.rs", lib), ("apps.rs", apps), ("run/mod.rs", "mod sim;"), ("run/sim.rs", code)];
    breaches(&Folder::with(&files).path(""))
}

#[test]
fn each_way_round_the_rule_is_noticed() {
    for (code, path) in [
        ("use crate::ir::Scan;", "crate::ir::Scan"),
        ("use crate::{base::Span, views::{draw}};", "crate::views::draw"),
        ("use super::super::backend;", "super::super::backend"),
        ("fn f() -> Vec<crate::Target> {}", "crate::Target"),
        ("fn f() { g(|| crate::emit()) }", "crate::emit"),
        ("use crate::all;", "crate::all"),
        ("use crate::*;", "crate::*"),
        ("macro_rules! m { () => { $crate::apps::f() } }", "crate::apps::f"),
        ("#[cfg(test)] use crate::ir; #[cfg(not(test))] use crate::views;", "crate::views"),
        ("use std::{fmt, fs as files};", "std::fs"),
        ("use std::time::{Duration, Instant};", "std::time::Instant"),
        ("fn f() { ::std::env::var(\"LANG\") }", "std::env::var"),
        ("use std::io; fn f() { io::stdout() }", "io::stdout"),
        ("fn f() { eprintln!() }", "eprintln!"),
        ("fn f(path: &Path) { path.exists() }", ".exists"),
    ] {
        assert_eq!(breaches_of(code), [format!("run::sim uses {path}")], "{code}");
    }
}

#[test]
fn earlier_groups_comments_strings_and_tests_are_no_breach() {
    let code = r#"
        use crate::{Chart, base::Span, run::trace};
        use std::{io::Write, time::Duration};
        /// See [`crate::ir`].
        pub(crate) const TEXT: &str = "std::fs"; // crate::apps
        mod inner { use super::super::trace; }
        #[cfg(test)] mod tests { use crate::ir; }
        #[cfg(all(test, unix))] mod elsewhere;"#;
    assert_eq!(breaches_of(code), [""; 0]);
}
