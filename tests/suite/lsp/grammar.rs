//! The files under `grammar/` that an editor loads. Their keywords are tested beside the table of keywords.

use crate::command::root;
use serde_json::Value;

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

fn json(name: &str) -> Value {
    serde_json::from_str(&read(&format!("grammar/{name}"))).unwrap()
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
