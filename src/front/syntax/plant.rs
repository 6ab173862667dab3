//! The grammar of a device, and what tells the header `plant` from an action of that name.

use super::ast::{DeviceKind, DeviceLine, Expr, ExprKind, Head, Op, SensorName, StatementKind};
use super::combinators::{
    Expected, Rule, comma, comment, keyword, name_ending_in_sign, one, quiet, signed_name, token,
};
use super::expression::value;
use super::keywords::Keyword;
use super::token::{Kind, Token};
use chumsky::prelude::*;

fn device_kind(token: &Token) -> Option<DeviceKind> {
    match token.keyword()? {
        Keyword::Axis => Some(DeviceKind::Axis),
        Keyword::Cylinder => Some(DeviceKind::Cylinder),
        Keyword::Wheel => Some(DeviceKind::Wheel),
        Keyword::Tank => Some(DeviceKind::Tank),
        _ => None,
    }
}

pub(super) fn device<'t>(expr: Rule<'t, Expr>) -> Rule<'t, StatementKind> {
    let negation = quiet(Kind::Slash).or(quiet(Kind::Not)).or_not();
    let sensor =
        negation.then(signed_name()).map(|(negation, name)| SensorName { name, is_inverted: negation.is_some() });
    let order_end = one(Expected::Quiet, |token| {
        let is_keyword = matches!(token.keyword(), Some(Keyword::In | Keyword::From));
        (is_keyword || matches!(token.kind, Kind::Newline | Kind::Comma | Kind::String)).then_some(())
    });
    // `A+` is no expression, so here it needs no quotes.
    let ends_in_sign = name_ending_in_sign().then_ignore(order_end.rewind());
    let order = ends_in_sign.map(|name| Expr { kind: ExprKind::Name, span: name.0 }).or(expr).boxed();
    let dot = || quiet(Kind::Op(Op::And));
    let range = value(Expected::Duration).then(dot().then(dot()).ignore_then(value(Expected::Duration)).or_not());
    group((
        one(Expected::Quiet, device_kind),
        one(Expected::Name, Token::as_label).then_ignore(token(Expected::Colon, Kind::Colon)),
        sensor.separated_by(comma()).at_least(1).collect(),
        token(Expected::By, Kind::Word(Some(Keyword::By))).ignore_then(order.clone()),
        comma().ignore_then(order).or_not(),
        keyword(Keyword::In).ignore_then(range).or_not(),
        keyword(Keyword::From).ignore_then(sensor).or_not(),
        comment(),
    ))
    .map(|(kind, name, sensors, forward, back, travel, start, comment)| {
        let (least, most) = travel.map_or((None, None), |(least, most)| (Some(least), most));
        let start = start.map(|sensor| sensor.name);
        StatementKind::Device(Box::new(DeviceLine { kind, name, sensors, forward, back, least, most, start, comment }))
    })
    .boxed()
}

/// Whether a line starts as a device does. No action and no transition starts so.
pub(super) fn is_device(line: &[Token]) -> bool {
    let [first, name, rest @ ..] = line else { return false };
    let has_colon = rest.first().is_some_and(|token| token.kind == Kind::Colon);
    let is_plain = matches!(name.kind, Kind::Word(None) | Kind::Number);
    device_kind(first).is_some() && (is_plain || (has_colon && name.as_label().is_some()))
}

/// What the rest of a file says of the word `plant`.
pub(super) struct PlantWord {
    /// It stands somewhere with other words, as in `output plant`.
    is_a_name: bool,
    declares_io: bool,
}

pub(super) fn is_lone_plant(line: &[Token]) -> bool {
    matches!(line, [only] if only.keyword() == Some(Keyword::Plant))
}

impl PlantWord {
    pub fn of<'t>(lines: impl Iterator<Item = &'t [Token]> + Clone) -> PlantWord {
        let has_word = |line: &[Token]| line.iter().any(|token| token.keyword() == Some(Keyword::Plant));
        PlantWord {
            is_a_name: lines.clone().any(|line| line.len() > 1 && has_word(line)),
            declares_io: lines
                .into_iter()
                .any(|line| matches!(line[0].keyword(), Some(Keyword::Input | Keyword::Output))),
        }
    }

    /// Among the actions of a step, `plant` alone is one more action, unless that would be a mistake.
    pub fn opens_part<'t>(&self, following: impl Iterator<Item = &'t [Token]>) -> bool {
        let is_equation =
            |line: &[Token]| line.iter().any(|token| matches!(token.kind, Kind::Assign | Kind::Op(Op::Equal)));
        let is_statement = |line: &[Token]| {
            line[0].keyword().and_then(Keyword::opens).is_some_and(|head| head != Head::Device)
                || line.iter().any(|token| token.kind == Kind::Arrow)
        };
        let holds_delay = |line: &[Token]| line.iter().any(|token| token.kind == Kind::Duration);
        let is_unknown = self.declares_io && !self.is_a_name;
        let mut part = following.take_while(|line| is_device(line) || (is_equation(line) && !is_statement(line)));
        part.any(|line| is_device(line) || is_unknown || holds_delay(line))
    }
}
