//! The header of the `c` target: its promised interface, then the private state.

use super::{Unit, comment};
use crate::backend::shared::lines::Lines;
use crate::front::chart::Type;
use crate::ir::tables::{Cell, CellId};

pub(super) fn write(unit: &Unit) -> String {
    let (tables, name, (index, _)) = (&unit.tables, &unit.name, unit.index_type());
    let mut out = Lines::default();
    unit.preamble(&mut out);
    for (variable, member) in
        unit.chart.variables.iter().zip(&unit.members).filter(|(variable, member)| variable.name != **member)
    {
        out.line(&comment(&format!("Renamed for C: {} -> {member}", variable.name)));
    }
    out.line(&format!("#ifndef GCT_CHART_{name}_H\n#define GCT_CHART_{name}_H\n\n#include <stdbool.h>\n#include <stdint.h>\n\n#ifdef __cplusplus\nextern \"C\" {{\n#endif\n"));
    if !tables.grafcets.is_empty() {
        out.line(&format!("struct {name}_grafcet {{\n  {index} order;\n  uint8_t flags;\n}};\n"));
    }
    out.line("typedef struct {");
    out.indented(|out| {
        structure(out, unit, "in");
        structure(out, unit, "out");
        out.line("bool unstable; /* The last scan found no stable situation. */");
        out.line("/* The rest is private. */");
        out.line("uint8_t started, again, marked;");
        out.line(&format!("{index} listed, list[{}];", unit.listed.max(1)));
        out.line("uint32_t now;");
        structure(out, unit, "var");
        out.line(&format!("uint8_t steps[{}];", tables.steps.len()));
        let arrays = [
            (tables.memories, "uint8_t memories".to_owned()),
            (tables.delays, "uint32_t since".to_owned()),
            (unit.actions(), format!("{index} due_count, due")),
            (tables.grafcets.len(), format!("uint8_t obeying;\n  struct {name}_grafcet grafcets")),
        ];
        arrays
            .iter()
            .filter(|(length, _)| *length > 0)
            .for_each(|(length, start)| out.line(&format!("{start}[{length}];")));
    });
    out.line(&format!("}} {name}_t;\n"));
    out.line(&format!(
        "/* A cold start: every variable takes its initial value. */\nvoid {name}_init({name}_t *vm);\n"
    ));
    out.line(&format!("/* One scan: reads `in`, writes `out`. The clock may wrap; scan at least every 24 days. */\nvoid {name}_scan({name}_t *vm, uint32_t now_ms);\n"));
    out.line("#ifdef __cplusplus\n}\n#endif\n\n#endif");
    out.text
}

fn structure(out: &mut Lines, unit: &Unit, which: &str) {
    let cells: Vec<CellId> = unit.members.keys().filter(|&cell| unit.structure_of(cell) == which).collect();
    if cells.is_empty() && which == "var" {
        return;
    }
    out.line("struct {");
    out.indented(|out| {
        for &cell in &cells {
            let Cell { ty, variable, .. } = unit.tables.cells[cell];
            let ty = match ty {
                Type::Bool => "bool",
                Type::Int => "int32_t",
            };
            let remark = variable
                .and_then(|id| unit.chart.variables[id].comment.as_deref())
                .map_or(String::new(), |text| format!(" {}", comment(text)));
            out.line(&format!("{ty} {};{remark}", unit.members[cell]));
        }
        if cells.is_empty() {
            out.line("char none_; /* C has no empty structure. */");
        }
    });
    out.line(&format!("}} {which};"));
}
