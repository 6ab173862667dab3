//! Cuts the interpreter's evolution down to what one chart uses.

use super::Unit;
use crate::ir::tables::{Effect, ROUTINE_NAMES, SECTION_NAMES, Section};

const SOURCE: &str = include_str!("../../../targets/firmware/gct_evolution.h");

/// The calls of the evolution, which are macros where a chart has no code for them.
pub(super) fn is_hook(name: &str) -> bool {
    name.strip_prefix("step_").is_some_and(|rest| SECTION_NAMES.contains(&rest))
        || name.strip_prefix("chart_").is_some_and(|rest| rest == "routine" || ROUTINE_NAMES.contains(&rest))
}

pub(super) fn for_unit(unit: &Unit, computes: bool) -> String {
    let tables = &unit.tables;
    let has_section = |section: Section| tables.steps.iter().any(|sections| !sections[section as usize].is_empty());
    let is_needed = |feature: &str| match feature {
        "MEMORIES" => tables.memories > 0,
        "EDGES" => tables.memories > tables.delays,
        "DELAYS" => tables.delays > 0,
        "STEP_DELAYS" => has_section(Section::Sample),
        "ARITHMETIC" => computes,
        "ENTERS" => unit.has_effect(|effect| {
            matches!(effect, Effect::Put(_)) || matches!(effect, Effect::Clear { to, .. } if !to.is_empty())
        }),
        "LEAVES" => has_section(Section::Clear) || !tables.grafcets.is_empty(),
        "DEFERS" => unit.actions() > 0,
        "HIERARCHY" => !tables.grafcets.is_empty(),
        "ORDERS" => unit.has_effect(|effect| matches!(effect, Effect::Order { .. })),
        "EXITS" => has_section(Section::Exit),
        "ENTRIES" => has_section(Section::Entry),
        other => unreachable!("gct_evolution.h has no feature {other}"),
    };
    let mut out = String::from("\n/* ===== The rules of evolution, on a sorted list of the active steps ===== */\n");
    let mut open: Vec<bool> = Vec::new();
    // The file's own introduction ends at its first blank line.
    for line in SOURCE.lines().skip_while(|line| !line.is_empty()) {
        match (line.strip_prefix("#if GCT_"), line) {
            (Some(feature), _) => open.push(is_needed(feature)),
            (_, "#endif") => _ = open.pop(),
            _ if open.contains(&false) || (line.is_empty() && out.ends_with("\n\n")) => {}
            _ => out.extend([&line.replace("    ", "  "), "\n"]),
        }
    }
    out + "\n/* ===== The chart ===== */\n"
}
