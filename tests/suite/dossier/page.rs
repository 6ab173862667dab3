//! The dossier as a file: well formed, self-contained, and whole.

use crate::command::{Folder, gct_in, root};
use crate::support::{cases, random};
use rayon::prelude::*;
use roxmltree::{Document, Node, ParsingOptions};
use std::collections::HashSet;

pub fn dossier(source: &str, lang: &str) -> String {
    let run = gct_in(root(), &["doc", "-", "--lang", lang], source.as_bytes());
    assert_eq!((run.code, run.complaints().as_str()), (0, ""), "{source}");
    run.out
}

/// Parses a dossier, and checks that it needs nothing outside itself and that each link leads to one place.
pub fn read(html: &str) -> Document<'_> {
    let page = Document::parse_with_options(html, ParsingOptions { allow_dtd: true, ..Default::default() }).unwrap();
    let mut ids = HashSet::new();
    for id in page.descendants().filter_map(|node| node.attribute("id")) {
        assert!(ids.insert(id), "two elements are called {id}");
    }
    for node in page.descendants() {
        assert!(!["script", "img", "image", "iframe", "object"].contains(&node.tag_name().name()));
        assert!(node.attributes().all(|it| it.name() != "src" && !it.name().starts_with("on")));
        if let Some(target) = node.attribute("href").filter(|target| *target != "data:,") {
            assert!(target.strip_prefix('#').is_some_and(|id| ids.contains(id)), "{target} leads nowhere");
        }
        if node.has_tag_name("style") {
            assert!(!["url(", "@import", "<"].iter().any(|it| words(node).contains(it)));
        }
    }
    page
}

pub fn words(node: Node) -> String {
    let text: String = node.descendants().filter(Node::is_text).filter_map(|it| it.text()).collect();
    text.replace(['\u{a0}', '\n'], " ").trim_end().to_owned()
}

pub fn element<'a>(page: &'a Document, id: &str) -> Node<'a, 'a> {
    page.descendants().find(|it| it.attribute("id") == Some(id)).unwrap_or_else(|| panic!("no {id}"))
}

/// Each row of a section's tables, headings included, with `|` between its cells.
pub fn rows(page: &Document, section: &str) -> Vec<String> {
    let rows = element(page, section).descendants().filter(|it| it.has_tag_name("tr"));
    rows.map(|row| row.children().filter(Node::is_element).map(words).collect::<Vec<_>>().join("|")).collect()
}

fn count(node: Node, attribute: &str, value: &str) -> usize {
    let has = |it: &Node| it.attribute(attribute).is_some_and(|all| all.split(' ').any(|it| it == value));
    node.descendants().filter(has).count()
}

#[test]
fn every_chart_has_its_steps_drawn_and_its_rungs_apart() {
    let mut all = cases::corpus();
    all.extend(cases::examples());
    all.extend(cases::random(12, &random::Options::default()));
    all.par_iter().enumerate().for_each(|(index, case)| {
        let html = dossier(&case.source, ["en", "fr"][index % 2]);
        let page = read(&html);
        let steps =
            page.descendants().filter(|it| it.attribute("id").is_some_and(|id| id.starts_with("step-"))).count();
        assert_eq!(count(element(&page, "drawings"), "class", "step"), steps, "{}", case.name);
        let whole = case.build(gct::Target::LadderSvg, "chart").unwrap();
        // Beside the rails, each rung has one path.
        let rungs = whole.matches("<path ").count() - 1;
        assert_eq!(count(element(&page, "ladder"), "class", "rung"), rungs, "{}", case.name);
    });
}

#[test]
fn the_tunnel_has_its_sections_in_both_languages() {
    let source = std::fs::read_to_string(root().join("examples/drying-tunnel.gct")).unwrap();
    for (lang, first, last) in [("en", "Inputs and outputs", "Ladder"), ("fr", "Entrées et sorties", "Schéma")] {
        let html = dossier(&source, lang);
        let page = read(&html);
        let contents = words(page.descendants().find(|it| it.has_tag_name("ol")).unwrap());
        assert!(contents.starts_with(first) && contents.contains(last) && contents.contains("GFN"), "{contents}");
        assert_eq!(page.root_element().attribute("lang"), Some(lang));
        assert_eq!(rows(&page, "io")[1], "Satu|Emergency stop button (arrêt d'urgence)|I0,0|%I1.0|Satu|i0");
        assert_eq!(rows(&page, "variables")[2], "crossing|10s|From one end of the oven to the other");
        assert!(rows(&page, "properties")[2].starts_with("never 2|never KMAV . KMAR|"));
        assert_eq!(html, dossier(&source, lang));
    }
}

#[test]
fn markup_stays_text() {
    for markup in ["<script>a()</script>", "]]><!--", "' onload='a()", "</style></title>", "&lt;`\\", "\" onload=\"a()"]
    {
        let chart = "# @\ninput «@» «@»\noutput «o@» «@»\nvar «v@» «@»\nconst «k@» = 1 «@»\n\
            grafcet «G@» «@»\ninitial step «s@» «@»: «o@» «@», «H@»{}\n(«@») «s@» -> «M@» when «@» «@»\nmacro «M@» «@»\n\
            expansion «M@»\nentry step 1\n1 -> 2 when 1\nexit step 2\n\
            grafcet «H@»\nstep 3\npost\n«v@» := «@» «@»\nnever «@» «@»\n";
        let name = format!("{}.gct", markup.replace('/', ""));
        let folder = Folder::with(&[(&name, &chart.replace('@', markup))]);
        let run = gct_in(&folder.path(""), &["doc", &name], b"");
        assert_eq!(run.code, 0, "{}", run.err);
        let page = read(&run.out);
        assert_eq!(words(page.descendants().find(|it| it.has_tag_name("h1")).unwrap()), markup);
        assert!(rows(&page, "io")[1].starts_with(&format!("{markup}|{markup}|")));
        assert!(rows(&page, "variables").contains(&format!("k{markup}|1|{markup}")));
        assert!(page.descendants().all(|it| !it.is_comment()));
    }
}

#[test]
fn warnings_are_listed_and_errors_leave_no_file() {
    let folder =
        Folder::with(&[("warned.gct", "input a, b\ninitial step 0\n0 -> 0 when a\n"), ("bad.gct", "0 -> 1 when\n")]);
    assert_eq!(folder.gct("doc warned.gct -o out.html").code, 0);
    let findings = rows(&read(&folder.read("out.html")), "findings");
    assert!(findings.iter().any(|row| row.starts_with("1|unused-variable|")), "{findings:?}");
    assert_eq!(folder.gct("doc warned.gct").out, folder.read("out.html"));
    assert_eq!(folder.gct("doc warned.gct -o warned.gct").code, 2);
    let refused = folder.gct("doc bad.gct -o bad.html");
    assert!(refused.code == 1 && refused.err.contains("bad.gct:1") && !folder.path("bad.html").exists());
}

#[test]
fn a_transition_between_many_steps_keeps_the_size_linear() {
    let size = |count: usize| {
        let labels = (1..=count).map(|it| it.to_string()).collect::<Vec<_>>().join(", ");
        dossier(&format!("initial step 0\nstep {labels}\n0 -> {labels} when a\n{labels} -> 0 when /a\n"), "en").len()
    };
    let (small, large) = (size(100), size(400));
    assert!(large < 9 * small / 2, "{small} bytes, then {large}");
}

#[test]
fn a_drawing_too_large_for_a_page_is_also_printed_in_pieces_that_cover_it() {
    let ring: String = (1..50).map(|step| format!("step {step}\n{} -> {step} when ↑a\n", step - 1)).collect();
    let html = dossier(&format!("initial step 0\n{ring}49 -> 0 when ↑a\n"), "en");
    let page = read(&html);
    let view =
        |svg: Node| svg.attribute("viewBox").unwrap().split(' ').map(|it| it.parse().unwrap()).collect::<Vec<f64>>();
    let whole = view(element(&page, "sheet-0").first_element_child().unwrap());
    let mut covered = 1.0;
    for piece in page.descendants().filter(|it| it.has_tag_name("use")).map(|it| view(it.parent().unwrap())) {
        assert!(piece[1] < covered && piece[2] >= whole[2] && piece[3] < whole[3] / 2.0, "{piece:?} of {whole:?}");
        covered = piece[1] + piece[3];
    }
    assert!(covered >= whole[3]);
}
