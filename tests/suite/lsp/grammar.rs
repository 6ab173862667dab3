//! The files under `grammar/` that an editor loads.

use crate::command::root;
use serde_json::Value;
use std::collections::BTreeSet;

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

fn json(name: &str) -> Value {
    serde_json::from_str(&read(&format!("grammar/{name}"))).unwrap()
}

/// The quoted words of a source file, from one line to the closing brace of its block.
fn words(path: &str, from: &str) -> Vec<String> {
    let source = read(path);
    let block = source.split_once(from).unwrap().1.split_once("\n}").unwrap().0;
    block.split('"').skip(1).step_by(2).map(String::from).collect()
}

#[test]
fn the_textmate_grammar_has_the_keywords_of_the_lexer() {
    let lexer = [words("src/front/syntax/token.rs", "\nkeywords! {"), words("src/front/syntax/lexer.rs", "\nfn word(")]
        .concat();
    let grammar = read("grammar/gct.tmLanguage.json");
    // Every keyword of the grammar, and nothing else, stands in a `(?i:…)` group.
    let groups = grammar.split("(?i:").skip(1).map(|rest| rest.split_once(')').unwrap().0);
    let highlighted: BTreeSet<&str> = groups.flat_map(|group| group.split('|')).collect();
    assert_eq!(highlighted, lexer.iter().map(String::as_str).collect());
}

#[test]
fn the_extension_names_files_that_exist() {
    let manifest = json("package.json");
    let (language, grammar) = (&manifest["contributes"]["languages"][0], &manifest["contributes"]["grammars"][0]);
    assert_eq!(json(grammar["path"].as_str().unwrap())["scopeName"], grammar["scopeName"]);
    assert_eq!(json(language["configuration"].as_str().unwrap())["comments"]["lineComment"], "#");
    assert_eq!(grammar["language"], language["id"]);
    assert!(root().join("grammar").join(manifest["main"].as_str().unwrap()).is_file());
}
