//! The words that an IEC 61131-3 tool does not accept as names.

use std::collections::HashSet;
use std::sync::LazyLock;

const KEYWORDS: &str = "ACTION AND ARRAY AT BY CASE CONFIGURATION CONSTANT CONTINUE DO ELSE ELSIF EN ENO EXIT FALSE FOR FROM FUNCTION \
    FUNCTION_BLOCK F_EDGE IF INITIAL_STEP INTERVAL MOD NON_RETAIN NOT NULL OF ON OR PRIORITY PROGRAM READ_ONLY READ_WRITE REF DREF REF_TO REPEAT \
    RESOURCE RETAIN RETURN R_EDGE SINGLE STEP STRUCT TASK THEN TO TRANSITION TRUE TYPE UNTIL VAR WHILE WITH XOR \
    VAR_ACCESS VAR_CONFIG VAR_EXTERNAL VAR_GLOBAL VAR_INPUT VAR_IN_OUT VAR_OUTPUT VAR_TEMP \
    END_ACTION END_CASE END_CONFIGURATION END_FOR END_FUNCTION END_FUNCTION_BLOCK END_IF END_PROGRAM END_REPEAT END_RESOURCE END_STEP \
    END_STRUCT END_TRANSITION END_TYPE END_VAR END_WHILE \
    ANY ANY_BIT ANY_DATE ANY_DERIVED ANY_ELEMENTARY ANY_INT ANY_MAGNITUDE ANY_NUM ANY_REAL ANY_STRING VOID";

const TYPES: &str = "BOOL BYTE WORD DWORD LWORD SINT INT DINT LINT USINT UINT UDINT ULINT REAL LREAL TIME DATE TOD DT TIME_OF_DAY DATE_AND_TIME STRING WSTRING";

const FUNCTIONS: &str = "ABS ACOS ADD ASIN ATAN CONCAT COS DELETE DIV EQ EXP EXPT FIND GE GT INSERT LE LEFT LEN LIMIT LN LOG LT MAX MID MIN MOVE MUL \
    MUX NE REPLACE RIGHT ROL ROR SEL SHL SHR SIN SQRT SUB TAN TRUNC MULTIME DIVTIME";

const BLOCKS: &str = "CTD CTU CTUD F_TRIG R_TRIG RS SR RTC SEMA TOF TON TP DERIVATIVE HYSTERESIS INTEGRAL PID RAMP";

/// What the third edition adds. Tools of the second edition take these as names.
const THIRD_EDITION: &str = "ABSTRACT CLASS EXTENDS FINAL IMPLEMENTS INTERFACE INTERNAL METHOD NAMESPACE OVERLAP OVERRIDE PRIVATE \
    PROTECTED PUBLIC SUPER THIS USING END_CLASS END_INTERFACE END_METHOD END_NAMESPACE \
    CHAR WCHAR LTIME LDATE LDT LTOD LTIME_OF_DAY LDATE_AND_TIME ANY_CHAR ANY_CHARS ANY_DURATION ANY_SIGNED ANY_UNSIGNED \
    ATAN2 DAY_OF_WEEK IS_VALID IS_VALID_BCD LOWER_BOUND UPPER_BOUND";

/// matiec writes names in upper case into C, beside its own.
const MATIEC: &str =
    "EN_ENO EN_ENO_PARAMS EPOCH_YEAR SECONDS_PER_DAY SECONDS_PER_HOUR SECONDS_PER_MINUTE STR_LEN_TYPE STR_MAX_LEN";

/// matiec's lexer takes these for the end of a unit, even inside a longer name.
const ENDINGS: [&str; 4] = ["END_ACTION", "END_FUNCTION", "END_PROGRAM", "END_TRANSITION"];

static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    [KEYWORDS, TYPES, FUNCTIONS, BLOCKS, MATIEC].iter().flat_map(|words| words.split_whitespace()).collect()
});

pub(super) fn is_of_third_edition(name: &str) -> bool {
    static NEWER_WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| THIRD_EDITION.split_whitespace().collect());
    NEWER_WORDS.contains(name.to_ascii_uppercase().as_str())
}

pub(crate) fn is_reserved(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    let is_type =
        |word: &str| word == "BCD" || TYPES.split(' ').any(|ty| ty == word.strip_prefix("SAFE").unwrap_or(word));
    // Conversions, and the typed forms of functions and blocks: `INT_TO_REAL`, `ADD_TIME`, `CTU_DINT`, `SUB_DT_DT`.
    let converts = name
        .split_once("_TO_")
        .is_some_and(|(from, to)| is_type(from.trim_end_matches("_BCD")) && is_type(to.trim_start_matches("BCD_")));
    let typed = name
        .split_once('_')
        .is_some_and(|(head, tail)| WORDS.contains(head) && (is_type(tail) || tail.split('_').all(is_type)));
    let in_c = crate::backend::shared::c_library::is_macro(&name)
        || name.starts_with("IEC_")
        || name.starts_with("VA_ARGS_")
        || name.ends_with("_ENUM");
    in_c || ENDINGS.iter().any(|ending| name.contains(ending))
        || WORDS.contains(name.as_str())
        || (name.starts_with("SAFE") && is_type(&name))
        || converts
        || typed
}
