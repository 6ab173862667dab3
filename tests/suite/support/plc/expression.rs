//! Tokens and typed expressions, for Structured Text and for the blocks of rungs and instruction lists.

use super::machine::{Family, Machine, Operation, Place, Refusal, Width};
use super::program::{Action, Logic, Value};
use std::cmp::Ordering::{self, *};

/// Loosest first.
const LEVELS: [&[&str]; 7] =
    [&["OR"], &["XOR"], &["AND"], &["=", "<>"], &["<", ">", "<=", ">="], &["+", "-"], &["*", "/", "REM", "MOD"]];
const SIGNS: [&str; 15] = [":=", "<=", ">=", "<>", "<", ">", "=", "+", "-", "*", "/", "(", ")", ";", ":"];

pub struct Typed {
    pub value: Value,
    pub width: Width,
    /// It has an operator that no brackets enclose.
    is_bare: bool,
}

impl Typed {
    fn operand(value: Value, width: Width) -> Self {
        Typed { value, width, is_bare: false }
    }

    fn is_literal(&self) -> bool {
        matches!(self.value, Value::Constant(_))
    }

    pub fn bit(self) -> Result<Value, Refusal> {
        if self.width == Width::Bit { Ok(self.value) } else { Err("a number stands where a bit should".into()) }
    }
}

pub struct Parser<'a> {
    pub machine: &'a mut Machine,
    /// In upper case, last first.
    tokens: Vec<String>,
    /// How many operators were read.
    pub operators: usize,
}

impl<'a> Parser<'a> {
    /// `text` holds no comment.
    pub fn new(text: &str, machine: &'a mut Machine) -> Result<Self, Refusal> {
        let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
        while !rest.is_empty() {
            let in_word = |&(at, c): &(usize, char)| {
                c.is_ascii_alphanumeric() || "%_.,#".contains(c) || (at > 0 && rest[at..].starts_with(":X"))
            };
            let length = match rest.char_indices().take_while(in_word).count() {
                0 => SIGNS
                    .iter()
                    .find(|sign| rest.starts_with(**sign))
                    .ok_or_else(|| format!("stray `{rest:.9}`"))?
                    .len(),
                length => length,
            };
            tokens.push(rest[..length].to_ascii_uppercase());
            rest = rest[length..].trim_start();
        }
        tokens.reverse();
        Ok(Parser { machine, tokens, operators: 0 })
    }

    pub fn family(&self) -> Family {
        self.machine.model.family
    }

    /// Empty at the end.
    pub fn peek(&self) -> &str {
        self.tokens.last().map_or("", String::as_str)
    }

    pub fn take(&mut self) -> Result<String, Refusal> {
        self.tokens.pop().ok_or_else(|| "the text stops short".into())
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next == token).is_some()
    }

    /// The empty token is the end.
    pub fn expect(&mut self, token: &str) -> Result<(), Refusal> {
        if self.peek() != token {
            return Err(format!("`{}` stands where `{token}` should", self.peek()));
        }
        self.tokens.pop();
        Ok(())
    }

    pub fn target(&mut self) -> Result<Place, Refusal> {
        let text = self.take()?;
        Some(self.machine.place(&text)?).filter(|place| place.is_writable()).ok_or(format!("{text} is read-only"))
    }

    /// With the width of its target.
    pub fn assignment(&mut self) -> Result<(Action, Width), Refusal> {
        let target = self.target()?;
        self.expect(":=")?;
        let value = self.expression()?;
        let is_bit_literal = self.family() == Family::Automgen && matches!(value.value, Value::Constant(0 | 1));
        if !(is_bit_literal && target.width() == Width::Bit) {
            self.common_width(&Typed::operand(Value::Read(target), target.width()), &value)?;
        }
        if matches!(value.value, Value::Constant(constant) if !target.width().holds(constant)) {
            return Err("a constant is too large for its target".into());
        }
        Ok((Action::Store(target, value.value), target.width()))
    }

    pub fn expression(&mut self) -> Result<Typed, Refusal> {
        self.level(0)
    }

    fn level(&mut self, level: usize) -> Result<Typed, Refusal> {
        let Some(signs) = LEVELS.get(level) else { return self.primary() };
        let mut left = self.level(level + 1)?;
        let mut chained = None;
        while let Some(&sign) = signs.iter().find(|sign| self.eat(sign)) {
            let right = self.level(level + 1)?;
            // The order of operators is only recalled, so code must not depend on it.
            if right.is_bare || (left.is_bare && chained != Some(sign)) {
                return Err(format!("`{sign}` is mixed with another operator, without brackets"));
            }
            (left, chained) = (self.binary(sign, left, right)?, Some(sign));
        }
        Ok(left)
    }

    fn common_width(&self, left: &Typed, right: &Typed) -> Result<Width, Refusal> {
        let converts = self.family() == Family::Pl7
            || [(left, right), (right, left)].iter().any(|(one, other)| one.is_literal() && one.width < other.width);
        match (left.width, right.width) {
            (one, other) if one == other => Ok(one),
            (Width::Bit, _) | (_, Width::Bit) => Err("a bit is mixed with a number".into()),
            _ if converts => Ok(Width::Double),
            _ => Err("a word is mixed with a double word".into()),
        }
    }

    fn binary(&mut self, sign: &str, left: Typed, right: Typed) -> Result<Typed, Refusal> {
        self.operators += 1;
        let width = self.common_width(&left, &right)?;
        let (left, right) = (Box::new(left.value), Box::new(right.value));
        let logic = [("AND", Logic::And), ("OR", Logic::Or), ("XOR", Logic::Xor)].into_iter().find(|it| it.0 == sign);
        if let Some((_, logic)) = logic {
            return Ok(Typed { value: Value::Logic(logic, left, right), width, is_bare: true });
        }
        if width == Width::Bit {
            return Err(format!("`{sign}` is for numbers"));
        }
        if let Some(orderings) = comparison(sign) {
            return Ok(Typed { value: Value::Compare(orderings, left, right), width: Width::Bit, is_bare: true });
        }
        let operation = match (sign, self.family() == Family::Automgen) {
            ("+", _) => Operation::Add,
            ("-", _) => Operation::Subtract,
            ("*", _) => Operation::Multiply,
            ("/", _) => Operation::Divide,
            ("REM", false) | ("MOD", true) => Operation::Remainder,
            _ => return Err(format!("`{sign}` is not this dialect's remainder")),
        };
        Ok(Typed { value: Value::Arithmetic(operation, width, left, right), width, is_bare: true })
    }

    fn primary(&mut self) -> Result<Typed, Refusal> {
        let token = self.take()?;
        match token.as_str() {
            "(" => {
                let inner = self.expression()?;
                self.expect(")")?;
                Ok(Typed { is_bare: false, ..inner })
            }
            "NOT" => {
                self.operators += 1;
                Ok(Typed::operand(self.primary()?.bit()?.negated_if(true), Width::Bit))
            }
            "TRUE" | "FALSE" => Ok(Typed::operand(Value::Constant((token == "TRUE").into()), Width::Bit)),
            "-" => {
                let digits = self.take()?;
                self.literal(&format!("-{digits}"))
            }
            _ if token.starts_with(|c: char| c.is_ascii_digit()) => self.literal(&token),
            _ => {
                let place = readable(self.machine, &token)?;
                Ok(Typed::operand(Value::Read(place), place.width()))
            }
        }
    }

    fn literal(&self, text: &str) -> Result<Typed, Refusal> {
        let value = text.strip_prefix("16#").map_or_else(|| text.parse(), |digits| i64::from_str_radix(digits, 16));
        let value = value.map_err(|_| format!("bad number {text}"))?;
        let widths: &[Width] =
            if self.family() == Family::Pl72 { &[Width::Word] } else { &[Width::Word, Width::Double] };
        let width = widths.iter().find(|width| width.holds(value)).ok_or(format!("{text} is too large"))?;
        Ok(Typed::operand(Value::Constant(value), *width))
    }
}

/// AUTOMGEN shows an output as the last scan left it, so code that reads one would miss its own writes.
pub fn readable(machine: &mut Machine, text: &str) -> Result<Place, Refusal> {
    match machine.place(text)? {
        Place::Output(..) if machine.model.family == Family::Automgen => Err(format!("{text} is read back")),
        place => Ok(place),
    }
}

pub fn bit(machine: &mut Machine, text: &str) -> Result<Place, Refusal> {
    Some(readable(machine, text)?).filter(|place| place.width() == Width::Bit).ok_or(format!("{text} is not a bit"))
}

pub fn coil(machine: &mut Machine, text: &str) -> Result<Place, Refusal> {
    Some(bit(machine, text)?).filter(|place| place.is_writable()).ok_or(format!("{text} is read-only"))
}

/// The text of a compare block: two operands and a sign.
pub fn compare_block(machine: &mut Machine, text: &str) -> Result<Value, Refusal> {
    if text.trim_start().starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
        return Err(format!("[{text}] has a constant first"));
    }
    let mut parser = Parser::new(text, machine)?;
    let value = parser.expression()?.value;
    parser.expect("")?;
    let is_plain = parser.operators == 1 && matches!(value, Value::Compare(..));
    if is_plain { Ok(value) } else { Err(format!("[{text}] is not one comparison")) }
}

/// The text of an operate block: an assignment to a word, with at most one operator.
pub fn operate_block(machine: &mut Machine, text: &str) -> Result<Action, Refusal> {
    let mut parser = Parser::new(text, machine)?;
    let (action, width) = parser.assignment()?;
    parser.expect("")?;
    let is_plain = parser.operators <= 1 && width != Width::Bit;
    if is_plain { Ok(action) } else { Err(format!("[{text}] is not one operation on words")) }
}

fn comparison(sign: &str) -> Option<&'static [Ordering]> {
    Some(match sign {
        "=" => &[Equal],
        "<>" => &[Less, Greater],
        "<" => &[Less],
        "<=" => &[Less, Equal],
        ">" => &[Greater],
        ">=" => &[Greater, Equal],
        _ => return None,
    })
}
