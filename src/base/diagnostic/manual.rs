//! The explanation of each rule, read from the manual's own pages so that the two cannot differ.
//!
//! A page has a `##` heading for each group, and under it a `###` section for each rule, whose
//! first paragraph is a summary. Its lines are wrapped to fit a terminal.

use super::Rule;
use crate::base::messages::Lang;

pub(crate) struct Explanation {
    pub rule: Rule,
    /// The heading that the rule stands under.
    pub group: &'static str,
    pub markdown: &'static str,
}

/// In the order of the page.
pub(crate) fn explanations(lang: Lang) -> impl Iterator<Item = Explanation> {
    let page = match lang {
        Lang::En => include_str!("../../../docs/rules.md"),
        Lang::Fr => include_str!("../../../docs/rules.fr.md"),
    };
    sections(page, "\n## ").flat_map(|(group, rules)| {
        sections(rules, "\n### ").map(move |(name, markdown)| Explanation {
            rule: Rule::named(name).expect("each section is a rule's"),
            group,
            markdown: markdown.trim(),
        })
    })
}

fn sections(text: &'static str, mark: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    text.split(mark).skip(1).filter_map(|section| section.split_once('\n')).map(|(title, body)| (title.trim(), body))
}

impl Explanation {
    pub fn of(rule: Rule, lang: Lang) -> Explanation {
        explanations(lang).find(|explanation| explanation.rule == rule).expect("each rule has a section")
    }

    /// One sentence, on one line.
    pub fn summary(&self) -> String {
        self.markdown.lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// With the examples indented instead of fenced.
    pub fn plain_text(&self) -> String {
        let (mut text, mut in_example) = (String::new(), false);
        for line in self.markdown.lines() {
            if line.starts_with("```") {
                in_example = !in_example;
            } else {
                text.extend([if in_example && !line.is_empty() { "    " } else { "" }, line, "\n"]);
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_is_explained_once_in_each_language() {
        for lang in [Lang::En, Lang::Fr] {
            let mut explained: Vec<Rule> = explanations(lang).map(|explanation| explanation.rule).collect();
            explained.sort();
            assert_eq!(explained, Rule::ALL, "{lang:?}");
        }
    }
}
