//! What is written at the two ends of a link that is not drawn whole.

use super::contents::Contents;
use super::figure::{Anchor, Figure, Heading, Style};
use super::graph::NodeId;
use super::phrase::{self, Phrase};
use crate::front::syntax::Tree;
use std::collections::{HashMap, HashSet};

/// A longer caption or label is not repeated at every connector.
const LONGEST_NAME: usize = 32;

pub(super) struct Connectors {
    /// What connectors call each node.
    names: Vec<String>,
    /// Of each transition, in its brackets.
    pub captions: Vec<Option<String>>,
    /// The nodes whose links to each node are broken.
    arrivals: Vec<Vec<NodeId>>,
}

/// A to Z, then AA.
fn letters(index: usize) -> String {
    let digits = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    letters.into_iter().rev().collect()
}

impl Connectors {
    /// A transition goes by its step if it has just one, or else by its caption, or else by a letter that it is given.
    pub fn of(tree: &Tree, contents: &Contents, broken: &[(NodeId, NodeId)]) -> Connectors {
        let mut names: Vec<String> = contents.places.iter().map(|place| place.label.to_owned()).collect();
        let written = contents.transitions.iter().map(|transition| transition.written.caption);
        let mut captions: Vec<_> = written.map(|caption| Some(format!("({})", tree.text(caption?)))).collect();
        let mut uses: HashMap<String, usize> = HashMap::new();
        captions.iter().flatten().chain(&names).for_each(|name| *uses.entry(name.clone()).or_default() += 1);
        let mut spare = (0..).map(|index| format!("({})", letters(index))).filter(|name| !uses.contains_key(name));
        let named: HashSet<NodeId> = broken.iter().flat_map(|&(from, to)| [from, to]).collect();
        for (transition, caption) in contents.transitions.iter().zip(&mut captions) {
            let name = match (&transition.from[..], &*caption) {
                _ if !named.contains(&names.len()) => String::new(),
                (&[step], _) if names[step].len() <= LONGEST_NAME => names[step].clone(),
                (_, Some(own)) if own.len() <= LONGEST_NAME && uses[own] == 1 => own.clone(),
                (_, own) => {
                    let name = spare.next().expect("letters never run out");
                    *caption = Some(own.as_ref().map_or(name.clone(), |own| format!("{own} {name}")));
                    name
                }
            };
            names.push(name);
        }
        let mut arrivals = vec![Vec::new(); names.len()];
        broken.iter().for_each(|&(from, to)| arrivals[to].push(from));
        arrivals.iter_mut().for_each(|sources| sources.sort_unstable());
        Connectors { names, captions, arrivals }
    }

    /// An arrow with its tip at the origin, over the name of where it leads.
    pub fn departure(&self, to: NodeId) -> Figure {
        let mut figure = Figure::of_class("departure");
        figure.arrowhead((0, 0), Heading::Down);
        figure.put((0, 2), phrase::label(&self.names[to], Style::Plain));
        figure
    }

    /// Where a node's broken links come from, then an arrow with its tip at the origin.
    pub fn arrival(&self, to: NodeId, heading: Heading) -> Option<Figure> {
        let sources = self.arrivals.get(to).filter(|sources| !sources.is_empty())?;
        let (mut names, mut seen) = (Phrase::default(), HashSet::new());
        names.list(sources.iter().map(|&from| &self.names[from]).filter(|&name| seen.insert(name)));
        let names = names.set(Style::Plain, Anchor::Middle);
        let mut figure = Figure::of_class("arrival");
        figure.arrowhead((0, 0), heading);
        if let Heading::Down = heading {
            figure.line(&[(0, -14), (0, 0)]);
            figure.put((0, -16 - names.height()), names);
        } else {
            figure.line(&[(-20, 0), (0, 0)]);
            figure.put_beside((-24 - names.width(), 0), names);
        }
        Some(figure)
    }
}
