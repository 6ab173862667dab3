//! Walks the expressions of a chart.

use super::{Chart, Expr, LineEffect, Zone};

impl Chart {
    /// Every expression but those of the plant, the properties and the tests.
    pub(crate) fn behaviour_expressions(&self) -> impl Iterator<Item = &Expr> {
        let lines = self.pre.iter().chain(&self.post);
        let line_values = lines
            .clone()
            .filter_map(|line| if let LineEffect::Equation(store) = &line.effect { Some(&store.value) } else { None });
        let conditions = self.steps.iter().flat_map(|step| {
            step.continuous.iter().map(|action| &action.condition).chain(step.on_event.iter().map(|(event, _)| event))
        });
        let operands = self
            .memories
            .iter()
            .filter(|memory| matches!(memory.zone, Zone::Part | Zone::Charts))
            .map(|memory| &memory.operand);
        let receptivities = self.transitions.iter().map(|transition| &transition.receptivity);
        receptivities
            .chain(conditions)
            .chain(operands)
            .chain(self.stored_actions().map(|store| &store.value))
            .chain(lines.map(|line| &line.condition))
            .chain(line_values)
    }

    /// How a variable or an activity is written.
    pub(crate) fn name_of(&self, leaf: &Expr) -> Option<String> {
        match *leaf {
            Expr::Var(id) => Some(self.variables[id].name.clone()),
            Expr::Step(id) => Some(format!("X{}", self.steps[id].label)),
            Expr::Grafcet(id) => Some(format!("X{}", self.grafcets[id].name)),
            Expr::Macro(id) => Some(format!("X{}", self.macros[id].label)),
            _ => None,
        }
    }

    /// Visits the leaves of `expr`, and before each edge or delay those of its operand.
    pub(crate) fn each_leaf_within<'c>(&'c self, expr: &'c Expr, visit: &mut dyn FnMut(&'c Expr)) {
        expr.each_leaf(&mut |leaf| {
            if let Expr::Memory(id) = *leaf {
                self.each_leaf_within(&self.memories[id].operand, visit);
            }
            visit(leaf);
        });
    }
}
