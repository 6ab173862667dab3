//! The sizes past which every command answers `too-large`.

pub(crate) const SOURCE_BYTES: usize = 16 << 20;
pub(crate) const STEPS: usize = 65_535;
pub(crate) const TRANSITIONS: usize = 65_535;
pub(crate) const TERMS: usize = 10_000;
/// Levels of brackets, of prefix operators, of expansions or of hierarchy.
pub(crate) const DEPTH: usize = 64;
/// The grafcets and steps that all forcing orders name, since `all` and `INIT` stand for many.
pub(crate) const FORCED: usize = 1_000_000;
pub(crate) const TRACE_COLUMNS: usize = 1_000_000;
pub(crate) const FINDINGS: usize = 200;
/// Such a file is no chart, and the rest of it is not read.
pub(crate) const REFUSED_LINES: usize = 500_000;
pub(crate) const DURATION_MS: u64 = 24 * 24 * 3_600_000;

/// The deepest expression that the limits allow fits in this, on any system's threads.
pub(crate) const STACK_BYTES: usize = 32 << 20;

/// Of a plant.
pub(crate) const DEVICES: usize = 64;
/// Of a device.
pub(crate) const SENSORS: usize = 64;
/// The largest weight after `worth`.
pub(crate) const WORTH: u32 = 1000;
