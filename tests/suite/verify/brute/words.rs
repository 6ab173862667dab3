//! Cuts a `.gct` text into statements and words. A statement takes one line.

use std::ops::Range;

const SIGNS_OF_TWO: [&str; 6] = ["->", ":=", "..", "<=", ">=", "<>"];

#[derive(Clone)]
pub struct Word<'t> {
    /// Without its quotes, if it has any.
    pub text: &'t str,
    /// Where it is in the line.
    pub span: Range<usize>,
}

/// The words of a line, less its remark and its comments. `names` are those that may hold a sign or be quoted.
pub fn words<'t>(line: &'t str, names: &[&str]) -> Vec<Word<'t>> {
    let (mut words, mut start) = (Vec::<Word>::new(), 0);
    while let Some(first) = line[start..].chars().next().filter(|&first| first != '#') {
        let rest = &line[start..];
        let length = if first == '"' {
            rest[1..].find('"').expect("a closing quote") + 2
        } else if is_of_a_name(first) {
            let plain = rest.find(|letter| !is_of_a_name(letter)).unwrap_or(rest.len());
            names.iter().filter(|name| rest.starts_with(**name)).map(|name| name.len()).fold(plain, usize::max)
        } else {
            SIGNS_OF_TWO.iter().find(|sign| rest.starts_with(**sign)).map_or(first.len_utf8(), |sign| sign.len())
        };
        let text = rest[..length].trim_matches('"');
        if !first.is_whitespace() && (first != '"' || names.contains(&text)) {
            words.push(Word { text, span: start..start + length });
        }
        start += length;
    }
    words
}

fn is_of_a_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The names that the lines starting with `keyword` declare.
pub fn declared<'t>(text: &'t str, keyword: &str) -> Vec<&'t str> {
    let lists = text.lines().filter_map(|line| line.trim_start().strip_prefix(keyword)?.strip_prefix(' '));
    lists.flat_map(|list| list.split(['"', ':', '=', '#']).next().unwrap().split(',')).map(str::trim).collect()
}

pub fn signals(text: &str) -> Vec<&str> {
    [declared(text, "input"), declared(text, "output")].concat()
}

pub fn milliseconds(word: &str) -> Option<i32> {
    let (number, unit) = word.split_at(word.find(|letter: char| !letter.is_ascii_digit())?);
    let (_, factor) = [("ms", 1), ("s", 1000), ("min", 60_000)].into_iter().find(|(name, _)| *name == unit)?;
    Some(number.parse::<i32>().ok()? * factor)
}

/// The statements that `keep` takes, by their first word.
pub fn only(text: &str, keep: impl Fn(&str) -> bool) -> String {
    let kept = text.lines().filter(|line| words(line, &[]).first().is_some_and(|first| keep(first.text)));
    kept.map(|line| format!("{line}\n")).collect()
}

/// The text with its shortest duration made `unit_ms`, the next twice that, and so on.
pub fn scaled(text: &str, unit_ms: usize) -> String {
    let all = text.lines().flat_map(|line| words(line, &[]));
    let mut durations: Vec<i32> = all.filter_map(|word| milliseconds(word.text)).collect();
    durations.sort();
    durations.dedup();
    let scale = |line: &str| {
        let mut scaled = format!("{line}\n");
        for word in words(line, &[]).into_iter().rev() {
            if let Some(rank) = milliseconds(word.text).and_then(|it| durations.binary_search(&it).ok()) {
                scaled.replace_range(word.span, &format!("{}ms", (rank + 1) * unit_ms));
            }
        }
        scaled
    };
    text.lines().map(scale).collect()
}

/// The words of a statement that are still to be read.
pub struct Cursor<'w, 't>(pub &'w [Word<'t>]);

impl<'t> Cursor<'_, 't> {
    /// The word that comes `ahead` words after the next, or "" past the end.
    pub fn peek(&self, ahead: usize) -> &'t str {
        self.0.get(ahead).map_or("", |word| word.text)
    }

    pub fn take(&mut self) -> &'t str {
        let (first, rest) = self.0.split_first().expect("one more word");
        self.0 = rest;
        first.text
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.peek(0) == word && self.take() == word
    }

    pub fn expect(&mut self, word: &str) {
        assert_eq!(self.take(), word);
    }

    pub fn duration(&mut self) -> i32 {
        milliseconds(self.take()).expect("a duration")
    }

    /// One item or more, with commas between.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.eat(",") {
            items.push(item(self));
        }
        items
    }
}
