//! Makes Ctrl-C wait until a file is whole and its draft is gone.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

struct Gate {
    /// While it is, a signal ends the process at once.
    is_open: Arc<AtomicBool>,
    /// The signal that came, or 0.
    waiting: Arc<AtomicUsize>,
}

/// Where a handler cannot be set, the file is written all the same.
static GATE: LazyLock<Mutex<Gate>> = LazyLock::new(|| {
    let gate = Gate { is_open: Arc::new(true.into()), waiting: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        _ = flag::register_conditional_default(signal, gate.is_open.clone())
            .and_then(|_| flag::register_usize(signal, gate.waiting.clone(), signal as usize));
    }
    // Once this is caught, a file past `ulimit -f` is an error like a full disk.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    Mutex::new(gate)
});

/// One job runs at a time, so that the process never ends in the middle of another.
pub(super) fn held_during<T>(job: impl FnOnce() -> T) -> T {
    let gate = GATE.lock().unwrap_or_else(PoisonError::into_inner);
    gate.is_open.store(false, Ordering::SeqCst);
    let result = job();
    gate.is_open.store(true, Ordering::SeqCst);
    match gate.waiting.load(Ordering::SeqCst) {
        0 => {}
        signal => _ = low_level::emulate_default_handler(signal as i32),
    }
    result
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    /// The test runs again in a process of its own, which the signal ends.
    #[test]
    fn ctrl_c_ends_the_process_once_the_job_is_done() {
        const IS_CHILD: &str = "GCT_TEST_INTERRUPTED";
        if std::env::var_os(IS_CHILD).is_some() {
            held_during(|| {
                low_level::raise(SIGINT).unwrap();
                eprint!("done");
            });
            return eprint!(", and more");
        }
        let mut child = Command::new(std::env::current_exe().unwrap());
        let output = child.args(["ctrl_c_ends_the_process", "--nocapture"]).env(IS_CHILD, "1").output().unwrap();
        assert_eq!((output.status.signal(), &output.stderr[..]), (Some(SIGINT), &b"done"[..]));
    }
}
