//! Says why a transition whose steps are active does not clear.

use super::session::Session;
use crate::base::duration;
use crate::base::messages::{Message, msg};
use crate::front::chart::{Expr, LineEffect, MemoryId, MemoryKind, Transition};
use crate::run::sim::Machine;

const MOST_REASONS: usize = 8;

impl Session<'_> {
    /// None if it is about to clear.
    pub(super) fn why_not(&self, transition: &Transition) -> Vec<Message> {
        let (chart, simulator) = (self.chart, &self.now.simulator);
        let (active, grafcet) = (simulator.situation(), &chart.grafcets[transition.grafcet]);
        let absent = transition.from.iter().chain(&grafcet.enclosed_by).filter(|&&step| !active[step]);
        let mut reasons: Vec<Message> =
            absent.map(|&step| msg!("why-waits-for-step", step = &chart.steps[step].label)).collect();
        let masters = chart
            .steps
            .iter()
            .zip(active)
            .filter(|(it, on)| **on && it.orders.iter().any(|order| order.grafcet == transition.grafcet));
        reasons.extend(masters.map(|(step, _)| msg!("why-forced", grafcet = &grafcet.name, step = &step.label)));
        let orders = simulator.lines_that_hold().filter(|line| {
            matches!(&line.effect, LineEffect::Orders(all) if all.iter().any(|order| order.grafcet == transition.grafcet))
        });
        reasons.extend(
            orders.map(|line| msg!("why-forced-by-pre", grafcet = &grafcet.name, line = &chart.quote(line.span))),
        );
        let blocked = self.breakpoint.filter(|step| transition.from.contains(step));
        reasons.extend(blocked.map(|step| msg!("why-blocked", step = &chart.steps[step].label)));
        self.blame(&transition.receptivity, true, &mut reasons);
        reasons.truncate(MOST_REASONS);
        reasons
    }

    /// Adds the operands that keep `expr` from being `wanted`.
    fn blame(&self, expr: &Expr, wanted: bool, reasons: &mut Vec<Message>) {
        let simulator = &self.now.simulator;
        if simulator.holds(expr) == wanted || reasons.len() >= MOST_REASONS {
            return;
        }
        let found = usize::from(!wanted);
        let reason = match expr {
            Expr::Not(inner) => return self.blame(inner, !wanted, reasons),
            Expr::And(all) | Expr::Or(all) => {
                return all.iter().for_each(|operand| self.blame(operand, wanted, reasons));
            }
            Expr::Memory(id) => match (self.chart.memories[*id].kind, simulator.deadline(*id)) {
                (MemoryKind::Delay { .. }, Some(deadline)) => {
                    msg!(
                        "why-delay",
                        delay = &self.memory_name(*id),
                        left = duration::spell(deadline.saturating_sub(self.now.time))
                    )
                }
                (MemoryKind::Delay { .. }, None) => {
                    return self.blame(&self.chart.memories[*id].operand, wanted, reasons);
                }
                _ if wanted => msg!("why-no-edge", edge = &self.memory_name(*id)),
                _ => msg!("why-value", name = &self.memory_name(*id), value = found),
            },
            Expr::Compare(comparison, left, right) => {
                msg!(
                    "why-value",
                    name = format!("{} {} {}", self.operand(left), comparison.sign(), self.operand(right)),
                    value = found
                )
            }
            _ => match (self.chart.name_of(expr), simulator.describe_reads(expr)) {
                (Some(name), _) => msg!("why-value", name = &name, value = found),
                (None, Some(reads)) => reads,
                (None, None) => msg!("why-constant"),
            },
        };
        reasons.extend((!reasons.contains(&reason)).then_some(reason));
    }

    fn operand(&self, expr: &Expr) -> String {
        let value = self.now.simulator.evaluate(expr);
        self.chart
            .name_of(expr)
            .map_or(value.to_string(), |name| format!("{} ({value})", crate::base::text::clip(&name, 60)))
    }

    /// `after` and `for` are written without their step.
    pub(super) fn memory_name(&self, id: MemoryId) -> String {
        let (memory, written) = (&self.chart.memories[id], self.chart.quote(self.chart.memories[id].span));
        match self.chart.name_of(&memory.operand) {
            Some(name) if !memory.kind.is_edge() && !written.contains('/') => format!("{written}/{name}"),
            _ => written,
        }
    }
}
