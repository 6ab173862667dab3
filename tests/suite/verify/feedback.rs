//! The pages of `gct grade --feedback`.

use super::PATIENT;
use super::grade::{class, rows};
use super::marks::{LAMP, drill, with};
use crate::command::Folder;
use roxmltree::Document;

fn grade(folder: &Folder, options: &str) -> Vec<String> {
    folder.gct(&format!("grade --against ref.gct c {PATIENT} --feedback out/pages {options}"));
    let entries = std::fs::read_dir(folder.path("out/pages")).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn parsed(page: &str) -> Document<'_> {
    Document::parse(page.strip_prefix("<!DOCTYPE html>\n").unwrap()).unwrap()
}

/// What a reader sees in the element with this tag or id.
fn words(page: &str, part: &str) -> String {
    let document = parsed(page);
    let part = document.descendants().find(|it| it.has_tag_name(part) || it.attribute("id") == Some(part));
    let texts = part.into_iter().flat_map(|it| it.descendants()).filter(|it| it.is_text());
    texts.filter(|it| !it.parent().unwrap().has_tag_name("style")).filter_map(|it| it.text()).collect()
}

#[test]
fn a_page_has_the_mark_the_difference_the_findings_and_the_drawing() {
    let folder = class(&drill("reference"), &[("c/ana.gct", &drill("solutions/wrong-no-return"))]);
    let mark = &rows(&folder.gct(&format!("grade --against ref.gct c {PATIENT} --format csv")))[0]["mark"];
    for (lang, mark, fault, row) in [
        ("en", format!("{mark}/20 (fail)"), "SERRER is 0 and should be 1", "SERRER expected"),
        ("fr", format!("{}/20 (faux)", mark.replace('.', ",")), "SERRER vaut 0 et devrait valoir 1", "SERRER attendu"),
    ] {
        assert_eq!(grade(&folder, &format!("--lang {lang}")), ["ana.html"]);
        let page = folder.read("out/pages/ana.html");
        assert_eq!(parsed(&page).root_element().attribute("lang"), Some(lang));
        for (part, said) in [
            ("header", mark.as_str()),
            ("difference", fault),
            ("difference", "a1 = 1"),
            ("svg", row),
            ("findings", "[dead-end]"),
            ("drawing", "DESSERRER"),
        ] {
            assert!(words(&page, part).contains(said), "no `{said}` in: {}", words(&page, part));
        }
    }
}

#[test]
fn a_page_shows_nothing_of_the_reference() {
    let reference = "# SECRET title\ninput go \"SECRET comment\"\ninput l, r\noutput F, B\nvar SECRET_n, SECRET_seen\n\
        initial step SECRET0\nSECRET0 -> SECRET1 when go\nstep SECRET1: F, SECRET_n := 1\nSECRET1 -> SECRET2 when r\n\
        step SECRET2: B\nSECRET2 -> SECRET0 when l\nplant\n  axis SECRET_cart: l, r by F, B\n  SECRET_seen := r\n\
        never F . SECRET_seen \"SECRET why\"\neventually l when r\nalways XSECRET0 + SECRET_n\n\
        test \"SECRET test\"\nset go\nwait until B within 7s\n";
    let right = "initial step 0\n0 -> 1 when go\nstep 1: F\n1 -> 2 when r\nstep 2: B\n2 -> 0 when l\n";
    let (stuck, looping) = (with(right, "when r", "when r . l"), with(right, "1 -> 2 when r", "1 -> 0 when 1"));
    let folder = class(reference, &[("c/a.gct", right), ("c/b.gct", &stuck), ("c/c.gct", &looping)]);
    let report = folder.gct(&format!("grade --against ref.gct c {PATIENT}")).out;
    assert!(report.contains("SECRET1") && report.contains("SECRET test"), "{report}");
    let pages: Vec<String> =
        grade(&folder, "--lang en").iter().map(|it| folder.read(&format!("out/pages/{it}"))).collect();
    for secret in ["SECRET", "ref.gct", "eventually", "wait until", "in the reference"] {
        assert!(pages.iter().all(|page| !page.contains(secret)), "{secret}");
    }
    assert!(words(&pages[0], "difference").is_empty() && words(&pages[1], "difference").contains("F is 1"));
    assert!(words(&pages[2], "difference").contains("stable"), "{}", pages[2]);
}

#[test]
fn a_solution_s_text_stays_text() {
    let markup = "</svg></style><script>alert(1)</script><img src=x>&amp;";
    let solution = format!("input a, \"{markup}\"\noutput y\ninitial step \"<b>\" \"{markup}\": y if \"{markup}\"\n");
    let folder = class(LAMP, &[("c/a&b.gct", &solution), ("c/broken.gct", markup)]);
    for name in grade(&folder, "--lang en") {
        let page = folder.read(&format!("out/pages/{name}"));
        let is_planted = |it: roxmltree::Node| ["script", "img", "b"].contains(&it.tag_name().name());
        assert!(!parsed(&page).descendants().any(is_planted) && words(&page, "body").contains(markup), "{page}");
    }
}

#[test]
fn each_solution_has_a_page_of_its_own_with_a_plain_name() {
    let paths = ["c/Zoé M/1.gct", "c/Zoé M/2.gct", "c/zoe-m-2/1.gct", "c/zoe m/1.gct", "c/-;/1.gct", "c/cón/1.gct"];
    let folder = class(LAMP, &paths.map(|path| (path, LAMP)));
    let wanted = ["Zoe-M-3.html", "Zoe-M.html", "con-1.html", "solution.html", "zoe-m-2.html", "zoe-m-4.html"];
    assert_eq!(grade(&folder, "--format csv"), wanted);
}

#[test]
fn a_page_that_cannot_be_written_is_an_error_and_costs_no_other() {
    let folder = class(LAMP, &[("c/a.gct", LAMP), ("c/b.gct", LAMP), ("pages/a.html/in-the-way", "")]);
    let run = folder.gct(&format!("grade --against ref.gct c gone.gct {PATIENT} --format csv --feedback pages"));
    assert!(run.code == 2 && rows(&run).len() == 3 && run.err.contains("a.html"), "{}", run.err);
    assert!(folder.read("pages/b.html").contains("20/20") && folder.read("pages/gone.html").contains("not be read"));
    assert_eq!(folder.gct("grade --against ref.gct c --feedback ref.gct").code, 2);
}
