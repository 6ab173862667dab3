//! A plant changes nothing that is generated, and has its own section in the dossier.

use super::{CYCLE, DECLARATIONS, drill, run};
use crate::command::{Folder, gct};

const VARIABLES: &str = "var worn : int\nvar warm\n";
const PLANT: &str = "plant\n  warm := 3s/DOWN/1s\n  worn := worn + 1 if ↑b\n  axis drill: h, middle, b by DOWN . /jam, UP\n  \
                     cylinder clamp: a0, a1 by CLAMP, FREE . warm in 1s\nnever ↑warm . [worn > 9]\n";
const REST: &str = "pre\n  n := n + 1 if ↑dcy\npost\n  late := 2s/X1 + 3s/DOWN/1s\n";

fn targets() -> Vec<String> {
    let refusal = gct(&["build", "-", "--target", "?"]).err;
    let list = refusal.split("possible values: ").nth(1).unwrap().split(']').next().unwrap();
    list.split(", ").map(str::to_owned).collect()
}

fn section<'p>(page: &'p str, id: &str) -> &'p str {
    let section = page.split(&format!("<section id=\"{id}\">")).nth(1).unwrap();
    section.split("</h2>").nth(1).unwrap().split("</section>").next().unwrap()
}

/// Each thing that is generated, under its name.
fn generated(chart: &str, targets: &[String]) -> Vec<(String, Vec<u8>)> {
    let (folder, mut all) = (Folder::with(&[("chart.gct", chart)]), Vec::new());
    let mut take = |command: String, files: &[&str]| {
        let run = folder.gct(&command);
        assert_eq!(run.code, 0, "{command}: {}\n{chart}", run.err);
        let texts = files.iter().flat_map(|name| std::fs::read(folder.path(name)).unwrap());
        all.push((command, texts.chain(run.out.bytes()).collect()));
    };
    for target in targets {
        let is_binary = target == "bytecode";
        let output = if is_binary { " -o out.gbc" } else { "" };
        take(format!("build chart.gct --target {target}{output}"), if is_binary { &["out.gbc"] } else { &[] });
    }
    take("build chart.gct --target c -o out.c".into(), &["out.c", "out.h"]);
    take("io chart.gct".into(), &[]);
    take("draw chart.gct".into(), &[]);
    take("firmware uno --board uno --chart chart.gct".into(), &["uno/chart.h", "uno/pins.h"]);
    let page = folder.gct("doc chart.gct").out;
    all.extend(["io", "drawings", "ladder"].map(|id| (id.to_owned(), section(&page, id).into())));
    all
}

#[test]
fn nothing_generated_changes() {
    let targets = targets();
    assert!(targets.len() > 12, "{targets:?}");
    for declarations in [&format!("{DECLARATIONS}input middle, jam\noutput late\nvar n : int\n"), ""] {
        let without = generated(&[declarations, CYCLE, REST].concat(), &targets);
        for chart in [[VARIABLES, PLANT, declarations, CYCLE, REST], [declarations, CYCLE, REST, PLANT, VARIABLES]] {
            for (with, without) in generated(&chart.concat(), &targets).iter().zip(&without) {
                assert!(with == without, "{}:\n{}", with.0, chart.concat());
            }
        }
    }
}

#[test]
fn a_plant_gives_no_type_to_a_name_of_the_chart() {
    let chart = "plant\n level := level + 1\ninitial step 0\n0 -> when level = full\n";
    assert!(!gct::compile(chart).unwrap().inputs().any(gct::Variable::is_integer));
    assert!(super::findings(chart).contains(&"ambiguous:2".to_owned()));
}

#[test]
fn the_dossier_describes_the_plant() {
    let chart = drill().replace("1s..3s", "1s..3s \"<b>\"\n  warm := 2s/DOWN\nvar warm") + "eventually X0 when dcy\n";
    let (page, without) = (run("doc", &chart).out, run("doc", &[DECLARATIONS, CYCLE].concat()).out);
    let plant = section(&page, "plant");
    for piece in ["<code>clamp</code>", "<code>1s..3s</code>", "&lt;b&gt;", "warm := 2s/DOWN", "timing prompt"] {
        assert!(plant.contains(piece), "{piece}: {plant}");
    }
    assert!(section(&page, "properties").contains("eventually X0 when dcy"));
    let references = section(&page, "references");
    assert!(references.matches("eventually\u{a0}1").count() == 2 && !references.contains("warm"), "{references}");
    assert!(!without.contains("id=\"plant\""));
}
