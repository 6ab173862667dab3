//! The number that a solution gets.

use crate::base::messages::Lang;
use serde::{Serialize, Serializer};
use std::fmt;

/// The most that a solution gets without a pass, as a share of the whole.
const CEILING: f64 = 0.95;

#[derive(Clone, Copy, Default)]
pub(crate) struct Points {
    hundredths: u32,
}

impl Points {
    /// From 1 to 1000, with a point or a comma and two decimals at most.
    pub fn parse(text: &str) -> Option<Points> {
        let (whole, decimals) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let hundredths = format!("{whole}{decimals:0<2}").parse().ok()?;
        (decimals.len() <= 2 && (100..=100_000).contains(&hundredths)).then_some(Points { hundredths })
    }

    /// The part of these that a solution with no pass gets. Both shares go from 0 to 1.
    ///
    /// They are multiplied, since a chart that does nothing keeps every `never` line.
    pub(super) fn part(self, likeness: f64, demands_kept: f64) -> Points {
        let exact = f64::from(self.hundredths) * CEILING * likeness * (1.0 + demands_kept) / 2.0;
        Points { hundredths: (exact.round() as u32).max((likeness > 0.0).into()) }
    }

    /// `13.5/20`, for people.
    pub fn over(self, out_of: Points, lang: Lang) -> String {
        let text = format!("{self}/{out_of}");
        if lang == Lang::Fr { text.replace('.', ",") } else { text }
    }

    fn value(self) -> f64 {
        f64::from(self.hundredths) / 100.0
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.value().fmt(f)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.hundredths.is_multiple_of(100) {
            serializer.serialize_u32(self.hundredths / 100)
        } else {
            serializer.serialize_f64(self.value())
        }
    }
}
