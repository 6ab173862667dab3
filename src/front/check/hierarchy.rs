//! Orders the grafcets from the top down, and checks enclosures and the way the chart starts.

use super::Checker;
use crate::base::diagnostic::Rule;
use crate::base::id::{TiVec, ti_vec};
use crate::base::limits;
use crate::base::messages::msg;
use crate::base::text::Span;
use crate::front::chart::{Chart, Grafcet, GrafcetId, Order, StepId};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Waiting,
    Open,
    /// With the grafcet's level, 1 at the top.
    Done(usize),
}

/// For each grafcet, those that force or enclose it, with the place that says so.
fn masters(chart: &Chart) -> TiVec<GrafcetId, Vec<(GrafcetId, Span)>> {
    let of = |(grafcet, orders): (&Grafcet, Vec<(StepId, &Order)>)| {
        let enclosing = grafcet.enclosed_by.map(|step| (chart.steps[step].grafcet, grafcet.span));
        let mut masters: Vec<_> = enclosing
            .into_iter()
            .chain(orders.iter().map(|(step, order)| (chart.steps[*step].grafcet, order.span)))
            .collect();
        masters.sort();
        masters.dedup_by_key(|(master, _)| *master);
        masters
    };
    chart.grafcets.iter().zip(chart.step_orders()).map(of).collect()
}

impl Checker<'_> {
    pub(super) fn hierarchy(&mut self) {
        let acyclic = self.order_top_down();
        if acyclic {
            self.enclosures();
        }
        self.something_starts();
    }

    /// False if there is a cycle.
    fn order_top_down(&mut self) -> bool {
        let masters = masters(&self.chart);
        let mut visits: TiVec<GrafcetId, Visit> = ti_vec![Visit::Waiting; masters.len()];
        let (mut acyclic, mut too_deep) = (true, false);
        for root in masters.keys() {
            // Each entry is a grafcet and how many of its masters were seen.
            let mut path: Vec<(GrafcetId, usize)> =
                if visits[root] == Visit::Waiting { vec![(root, 0)] } else { Vec::new() };
            while let Some((grafcet, seen)) = path.pop() {
                visits[grafcet] = Visit::Open;
                let Some(&(master, span)) = masters[grafcet].get(seen) else {
                    let above = masters[grafcet].iter().filter_map(|(master, _)| {
                        if let Visit::Done(level) = visits[*master] { Some(level) } else { None }
                    });
                    let level = 1 + above.max().unwrap_or(0);
                    if level > limits::DEPTH && !std::mem::replace(&mut too_deep, true) {
                        self.findings.add(
                            Rule::TooLarge,
                            self.chart.grafcets[grafcet].span,
                            msg!("too-many-levels", limit = limits::DEPTH),
                        );
                    }
                    visits[grafcet] = Visit::Done(level);
                    self.chart.top_down.push(grafcet);
                    continue;
                };
                path.push((grafcet, seen + 1));
                match visits[master] {
                    Visit::Waiting => path.push((master, 0)),
                    Visit::Open => {
                        acyclic = false;
                        self.report_cycle(master, &path, span);
                    }
                    Visit::Done(_) => {}
                }
            }
        }
        acyclic
    }

    fn report_cycle(&mut self, master: GrafcetId, path: &[(GrafcetId, usize)], span: Span) {
        const SHOWN: usize = 8;
        let name = |id: GrafcetId| crate::base::text::clip(&self.chart.grafcets[id].name, 40);
        let mut names: Vec<String> =
            path.iter().rev().take_while(|(id, _)| *id != master).take(SHOWN + 1).map(|(id, _)| name(*id)).collect();
        if names.len() > SHOWN {
            names[SHOWN] = "…".into();
        }
        let message = match names.is_empty() {
            true if self.doubt.membership => return,
            true => msg!("commands-itself", name = name(master)),
            false => msg!("hierarchy-cycle", cycle = format!("{0} → {1} → {0}", name(master), names.join(" → "))),
        };
        self.findings.add(Rule::HierarchyCycle, span, message);
    }

    fn enclosures(&mut self) {
        let steps = &self.chart.steps;
        for grafcet in &self.chart.grafcets {
            let Some(encloser) = grafcet.enclosed_by.map(|step| &steps[step]) else { continue };
            let own = || grafcet.steps.iter().map(|&step| &steps[step]);
            if let Some(step) = own().find(|step| step.initial && !encloser.initial) {
                self.findings.add(
                    Rule::BadEnclosure,
                    step.span,
                    msg!("initial-in-plain-step", label = &step.label, encloser = &encloser.label),
                );
            } else if !own().any(|step| step.linked) && !self.doubt.links && !self.doubt.membership {
                let example = own().next().map_or("20", |step| &step.label);
                self.findings.add(
                    Rule::BadEnclosure,
                    grafcet.span,
                    msg!("no-activation-link", name = &grafcet.name, encloser = &encloser.label, example = example),
                );
            }
        }
    }

    fn something_starts(&mut self) {
        let chart = &self.chart;
        let free = |grafcet: GrafcetId| chart.grafcets[grafcet].enclosed_by.is_none();
        let starts = chart.steps.iter().any(|step| step.initial)
            || chart.transitions.iter().any(|transition| transition.from.is_empty() && free(transition.grafcet))
            || chart.pre_orders().iter().flatten().any(|(_, order)| {
                free(order.grafcet) && order.situation.as_ref().is_some_and(|steps| !steps.is_empty())
            });
        if starts || self.doubt.start {
            return;
        }
        match chart
            .steps
            .iter()
            .filter(|step| free(step.grafcet) && step.expansion.is_none())
            .min_by_key(|step| step.span)
        {
            Some(first) => {
                self.findings.add(Rule::NoInitialStep, first.span, msg!("no-initial-step", label = &first.label))
            }
            None if self.findings.is_empty() => {
                self.findings.add(Rule::NoInitialStep, Span::default(), msg!("no-step"))
            }
            None => {}
        }
    }
}
