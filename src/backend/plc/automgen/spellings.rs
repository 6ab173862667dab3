//! AUTOMGEN's spellings. All but the symbols' underscores are recalled, not confirmed: correct them here.

use crate::backend::shared::structured_text::Dialect;
use crate::front::chart::{Comparison, Operation};

pub const BEGIN_CODE: &str = "#BEGIN_ST";
pub const END_CODE: &str = "#END_ST";
pub const END_WHILE: &str = "ENDWHILE;";
pub const CODE: Dialect =
    Dialect { end_if: "ENDIF;", truth: ["0", "1"], brackets_not: true, brackets_all: true, ..Dialect::IEC };

pub const AND: &str = ".";
pub const OR: &str = "+";
pub const NOT: &str = "/";
pub const ALWAYS: &str = "=1";
pub const RISE: &str = "u";
pub const FALL: &str = "d";
pub const STEP: &str = "x";
pub const LAST_STEP: u32 = 9999;
pub const SET: &str = "S";
pub const RESET: &str = "R";
pub const ON_ENTRY: &str = "P1";
pub const ON_EXIT: &str = "P0";
pub const FORCE: &str = "F";

/// The plain `<` and `>` are unsigned.
pub fn comparison(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<<",
        Comparison::AtMost => "<<=",
        Comparison::Greater => ">>",
        Comparison::AtLeast => ">>=",
        equality => equality.sign(),
    }
}

/// Division is left out, since nothing says what a zero divisor gives.
pub fn operation(operation: Operation) -> Option<&'static str> {
    match operation {
        Operation::Add => Some("+"),
        Operation::Subtract => Some("-"),
        Operation::Multiply => Some("*"),
        _ => None,
    }
}

/// Always with a unit: a bare number is tenths of a second.
pub fn duration(ms: u32) -> String {
    crate::base::duration::spell(ms.into()).replace("min", "m")
}

pub fn symbol(name: &str) -> String {
    format!("_{name}_")
}
