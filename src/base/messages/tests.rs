//! Holds the catalogues to the source and to each other: a misspelt identifier or argument would show only to a user.

use super::{Arg, Lang, Message};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const LANGUAGES: [Lang; 2] = [Lang::En, Lang::Fr];

fn sources(folder: &Path) -> String {
    let read = |path: std::path::PathBuf| match path.extension() {
        _ if path.is_dir() => sources(&path),
        Some(extension) if extension == "rs" && !path.ends_with("messages/tests.rs") => {
            std::fs::read_to_string(path).unwrap()
        }
        _ => String::new(),
    };
    std::fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap().path())).collect()
}

/// The arguments that a message's text reads, and those that its help reads if it has one.
#[derive(Debug, Default, PartialEq)]
struct Reads {
    text: BTreeSet<&'static str>,
    help: Option<BTreeSet<&'static str>>,
}

impl Reads {
    fn all(&self) -> impl Iterator<Item = &'static str> {
        self.text.iter().chain(self.help.iter().flatten()).copied()
    }
}

fn entries(lang: Lang) -> BTreeMap<&'static str, Reads> {
    let (mut entries, mut current) = (BTreeMap::<_, Reads>::new(), "");
    let lines = lang.catalogue().1.iter().flat_map(|file| file.lines());
    for line in lines.filter(|line| !line.starts_with('#') && !line.is_empty()) {
        if !line.starts_with(' ') {
            current = line.split(' ').next().unwrap();
        }
        let reads = entries.entry(current).or_default();
        if line.trim_start().starts_with(".help =") {
            reads.help = Some(BTreeSet::new());
        }
        let names = line.split('$').skip(1).filter_map(|rest| rest.split([' ', '}']).next());
        reads.help.as_mut().unwrap_or(&mut reads.text).extend(names);
    }
    entries
}

/// What follows a message's identifier in `msg!(`, up to the bracket that closes the call.
fn arguments_of(rest: &str) -> &str {
    let mut depth = 1;
    let end = rest.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    &rest[..end.unwrap_or(rest.len())]
}

#[test]
fn every_language_has_every_message_and_no_other() {
    let source = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let calls: Vec<(&str, &str)> = source
        .match_indices("msg!(")
        .filter_map(|(at, call)| source[at + call.len()..].trim_start().strip_prefix('"')?.split_once('"'))
        .collect();
    let used: BTreeSet<&str> = calls.iter().map(|(id, _)| *id).collect();
    for lang in LANGUAGES {
        let entries = entries(lang);
        let known: BTreeSet<&str> = entries.keys().copied().collect();
        assert_eq!(known.symmetric_difference(&used).collect::<Vec<_>>(), [&""; 0], "{lang:?}");
        for (id, rest) in &calls {
            let missing = entries[id].all().find(|name| !arguments_of(rest).contains(&format!(" {name} =")));
            assert_eq!(missing, None, "{lang:?} {id}");
        }
    }
}

#[test]
fn a_translation_reads_the_same_arguments_and_has_the_same_help() {
    let french = entries(Lang::Fr);
    let differing: Vec<_> = entries(Lang::En).into_iter().filter(|(id, reads)| french.get(id) != Some(reads)).collect();
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn every_message_can_be_worded_in_the_singular_and_the_plural() {
    for lang in LANGUAGES {
        for (id, reads) in entries(lang) {
            for count in [0, 1, 2] {
                let message = Message { id, args: reads.all().map(|name| (name, Arg::Count(count))).collect() };
                let texts = [message.format(lang, None), message.help(lang)];
                assert_eq!(texts.each_ref().map(Option::is_some), [true, reads.help.is_some()], "{lang:?} {id}");
                assert!(texts.iter().flatten().all(|text| text.matches('`').count() % 2 == 0), "{texts:?}");
            }
        }
    }
}
