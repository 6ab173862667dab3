//! Names the pages, so that every system can hold them all in one folder.

use std::collections::{HashMap, HashSet};

const LONGEST: usize = 80;

/// Letters, digits, `_` and inner `-`.
fn plain(name: &str) -> String {
    let ascii = deunicode::deunicode(name);
    let words = ascii.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let plain: String = words.collect::<Vec<_>>().join("-").chars().take(LONGEST).collect();
    if plain.is_empty() { "solution".to_owned() } else { plain }
}

/// Windows keeps these for devices, whatever their extension.
fn is_reserved(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

/// One for each student, in order. No two differ by case alone.
pub(crate) fn file_names(students: &[String]) -> Vec<String> {
    let stems: Vec<String> = students.iter().map(|student| plain(student)).collect();
    let mut taken: HashSet<String> = stems.iter().map(|stem| stem.to_lowercase()).collect();
    let mut last_numbers = HashMap::new();
    let name = |stem: &String| {
        let key = stem.to_lowercase();
        let number = last_numbers.entry(key.clone()).or_insert(0);
        *number += 1;
        if *number == 1 && !is_reserved(&key) {
            return format!("{stem}.html");
        }
        while !taken.insert(format!("{key}-{number}")) {
            *number += 1;
        }
        format!("{stem}-{number}.html")
    };
    stems.iter().map(name).collect()
}
