//! The plant in an editor.

use super::client::Editor;

const CHART: &str = "input a0, a1\noutput A+, B\nconst T = 1s\ninitial step 0: A+\nplant\n  cylinder push: a0, a1 by A+, B in T from a1\n";

#[test]
fn names_are_followed_into_the_plant() {
    let chart = format!("{CHART}eventually a0 when a1 within T\ntest\n  wait until a1 within T\n");
    let mut editor = Editor::with(&chart);
    for (old, new) in [("a1", "out"), ("T", "stroke"), ("B", "back"), ("A+", "go")] {
        editor.open(&chart);
        assert_eq!(editor.rename(chart.find(old).unwrap(), new), Ok(chart.replace(old, new)));
    }
    editor.open(&chart);
    assert_eq!(editor.rename(chart.find("a0").unwrap(), "_"), Ok(chart.replace("a0", "\"_\"")));
    editor.open(&chart);
    let hover = editor.ask("hover", "a0")["contents"]["value"].to_string();
    assert!(hover.contains("Written by: `cylinder push`"), "{hover}");
    let plant = &editor.ask("documentSymbol", "")[6];
    assert_eq!((plant["name"].as_str(), plant["children"][0]["name"].as_str()), (Some("plant"), Some("cylinder push")));
}

#[test]
fn completion_follows_the_new_lines() {
    let (values, mut editor) = ("a0 a1 \"A+\" B T", Editor::with(""));
    let mut offered = |typed: &str| {
        editor.open(&format!("{CHART}{typed}"));
        let items = editor.ask_at("completion", editor.text.len(), "")["result"].as_array().unwrap().clone();
        items.iter().map(|item| item["textEdit"]["newText"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    for (typed, wanted) in [
        ("  axis ", ""),
        ("  axis d: ", "a0 a1"),
        ("  axis d: a0, /", "a0 a1"),
        ("  axis d: a0 ", "by"),
        ("  axis d: a0 by ", values),
        ("  axis d: a0 by B ", "in from"),
        ("  axis d: a0 by B in ", "T"),
        ("  axis d: a0 by B in 1s ", "from"),
        ("  a0 := ", values),
        ("  a0 := B ", "if"),
        ("timing ", "prompt any"),
        ("eventually ", &format!("{values} X0 XG")),
        ("eventually B ", "when within worth"),
        ("eventually B within ", "T"),
        ("test\n  wait ", "T until"),
        ("test\n  wait until B ", "within"),
    ] {
        assert_eq!(offered(typed), wanted, "{typed}");
    }
    assert!(offered("  ").starts_with("axis cylinder wheel tank a0 a1 "));
    assert!(!offered("step 1\n").contains("axis"));
}
