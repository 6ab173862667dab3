//! The macros of the C library, which no name that ends up in C source may be.

const NAMES: &str = "NULL EOF NAN INFINITY BUFSIZ FILE NFDBITS FD_SETSIZE PIPE_BUF CHAR_BIT DECIMAL_DIG CLOCKS_PER_SEC TIME_UTC TIMER_ABSTIME \
    BIG_ENDIAN LITTLE_ENDIAN PDP_ENDIAN BYTE_ORDER EXIT_SUCCESS EXIT_FAILURE SEEK_SET SEEK_CUR SEEK_END MAX_CANON MAX_INPUT MATH_ERRNO MATH_ERREXCEPT \
    WCONTINUED WEXITED WNOHANG WNOWAIT WSTOPPED WUNTRACED CLOCK_TAI M_E M_1_PI M_2_PI M_2_SQRTPI M_LN2 M_LN10 M_LOG2E M_LOG10E M_SQRT2 M_SQRT1_2 M_PI M_PI_2 M_PI_4";

const PREFIXES: &str =
    "DBL_ FLT_ LDBL_ FP_ HUGE_VAL PTHREAD_ CLOCK_BOOTTIME CLOCK_MONOTONIC CLOCK_REALTIME CLOCK_PROCESS CLOCK_THREAD";

/// The first words of the names that end in `_MAX` or `_MIN`.
const LIMITS: &str = "AIO BC CHAR CHARCLASS COLL DELAYTIMER EXPR FILENAME FOPEN HOST LINE LLONG LOGIN LONG MB MQ NAME NGROUPS PATH PTRDIFF RAND RE RTSIG SCHAR SEM \
    SHRT SIG SIZE SSIZE TMP TTY UCHAR ULLONG ULONG USHRT WCHAR WINT XATTR";

pub(crate) fn is_macro(name: &str) -> bool {
    let first_word = name.split('_').next().unwrap_or(name);
    let is_limit = (name.ends_with("_MAX") || name.ends_with("_MIN"))
        && (first_word.trim_start_matches('U').starts_with("INT") || LIMITS.split(' ').any(|word| word == first_word));
    let may_be_listed = name.bytes().take(2).all(|byte| !byte.is_ascii_digit());
    is_limit
        || (may_be_listed
            && (NAMES.split(' ').any(|known| known == name)
                || PREFIXES.split(' ').any(|prefix| name.starts_with(prefix))))
}
