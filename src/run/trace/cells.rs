//! The cells of a trace, as spreadsheets write them.

use crate::base::duration::{self, DurationError};
use crate::base::messages::{Message, msg};
use crate::front::chart::Type;

struct Decimal {
    negative: bool,
    whole: String,
    fraction: Option<String>,
    /// `1,000` is one in France and a thousand in Britain.
    may_be_thousands: bool,
}

fn decimal(text: &str) -> Option<Decimal> {
    match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => Some(plain(mantissa)?.shifted(exponent.parse().ok()?)),
        None => plain(text),
    }
}

/// A number with an optional sign, spaces between its thousands, and a decimal point or comma.
fn plain(text: &str) -> Option<Decimal> {
    let unsigned = text.strip_prefix(['-', '−', '–']);
    let digits = unsigned.or_else(|| text.strip_prefix('+')).unwrap_or(text);
    let (whole, fraction) =
        digits.split_once(['.', ',']).map_or((digits, None), |(whole, fraction)| (whole, Some(fraction)));
    let groups: Vec<&str> = whole.split([' ', '\u{a0}', '\u{202f}']).collect();
    let all_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let sound = groups.iter().all(|group| all_digits(group))
        && groups[1..].iter().all(|group| group.len() == 3)
        && fraction.is_none_or(all_digits);
    sound.then(|| Decimal {
        negative: unsigned.is_some(),
        whole: groups.concat(),
        fraction: fraction.map(str::to_owned),
        may_be_thousands: fraction.is_some_and(|it| it.len() == 3) && whole.len() <= 3 && !whole.starts_with('0'),
    })
}

impl Decimal {
    /// Times a power of ten. The digits move as text, so nothing is rounded.
    fn shifted(self, exponent: i8) -> Decimal {
        let zeros = "0".repeat(exponent.unsigned_abs().into());
        let point = (zeros.len() + self.whole.len()).saturating_add_signed(exponent.into());
        let digits = format!("{zeros}{}{}{zeros}", self.whole, self.fraction.unwrap_or_default());
        let (whole, fraction) = digits.split_at(point);
        Decimal {
            negative: self.negative,
            whole: format!("0{}", whole.trim_start_matches('0')),
            fraction: Some(fraction.trim_end_matches('0').to_owned()).filter(|it| !it.is_empty()),
            may_be_thousands: false,
        }
    }
}

pub(super) fn value(text: &str, ty: Type) -> Result<i32, Message> {
    let number = decimal(text);
    if number.as_ref().is_some_and(|number| number.may_be_thousands) {
        return Err(msg!("trace-ambiguous-number", text = text));
    }
    let whole = number
        .filter(|number| number.fraction.as_ref().is_none_or(|fraction| fraction.bytes().all(|byte| byte == b'0')));
    let integer = whole.and_then(|number| {
        i32::try_from(number.whole.parse::<i64>().ok()? * if number.negative { -1 } else { 1 }).ok()
    });
    match (ty, integer, text.to_lowercase().as_str()) {
        (Type::Int, Some(value), _) | (Type::Bool, Some(value @ (0 | 1)), _) => Ok(value),
        (Type::Bool, _, "true" | "vrai") => Ok(1),
        (Type::Bool, _, "false" | "faux") => Ok(0),
        (Type::Bool, ..) => Err(msg!("trace-not-boolean", text = text)),
        (Type::Int, ..) => Err(msg!("trace-not-integer", text = text)),
    }
}

/// Refuses a time in which a mark may part thousands. `known` is the file's decimal mark, which each
/// time that can only be read one way sets.
fn settle_mark(text: &str, unit_ms: Option<u64>, known: &mut Option<char>) -> Result<(), Message> {
    let Some(mark) = text.chars().find(|c| matches!(c, '.' | ',')) else { return Ok(()) };
    let may_be_thousands = |number: &str| plain(number.trim()).is_some_and(|it| it.may_be_thousands);
    let (is_doubtful, is_in_ms) = match decimal(text) {
        Some(number) => (number.may_be_thousands, unit_ms == Some(1)),
        None => {
            let mut numbers = text.split(|c: char| c.is_alphabetic() || matches!(c, '#' | '_'));
            (numbers.any(may_be_thousands), text.to_lowercase().ends_with("ms"))
        }
    };
    // Milliseconds have no decimals, whatever the file's mark.
    if is_doubtful && is_in_ms {
        return Err(msg!("trace-ambiguous-number", text = text));
    }
    if is_doubtful && *known != Some(mark) {
        let (thousands, decimal) = (text.replace(mark, ""), without_doubt(text, mark));
        return Err(msg!("trace-ambiguous-time", text = text, thousands = &thousands, decimal = &decimal));
    }
    *known = Some(mark);
    Ok(())
}

/// `1,500` as `1,5`, and `1,234` as `1,2340`: with anything but three decimals.
fn without_doubt(text: &str, mark: char) -> String {
    let (whole, rest) = text.split_once(mark).unwrap_or((text, ""));
    let (decimals, unit) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    match decimals.trim_end_matches('0') {
        "" => format!("{whole}{unit}"),
        short if short.len() == 3 => format!("{whole}{mark}{short}0{unit}"),
        short => format!("{whole}{mark}{short}{unit}"),
    }
}

/// `unit_ms` is the unit that the column's header gives.
pub(super) fn time(text: &str, unit_ms: Option<u64>, decimal_mark: &mut Option<char>) -> Result<u64, Message> {
    settle_mark(text, unit_ms, decimal_mark)?;
    let parsed = match decimal(text) {
        Some(Decimal { negative: true, .. }) => Err(DurationError::Malformed),
        Some(Decimal { fraction: Some(_), .. }) if unit_ms.is_none() => {
            return Err(msg!("trace-decimal-time", text = text));
        }
        Some(number) => duration::scale(&number.whole, number.fraction.as_deref().unwrap_or(""), unit_ms.unwrap_or(1)),
        None => duration::parse(text),
    };
    parsed.map_err(|error| match error {
        DurationError::TooFine => msg!("duration-too-fine", text = text),
        DurationError::Malformed | DurationError::TooLong => msg!("trace-not-time", text = text),
    })
}
