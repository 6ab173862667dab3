//! Who writes each variable, and the values that it can therefore have.
//!
//! If `mode` starts at 0 and only `mode := 1` and `mode := 2` write it, it is 0, 1 or 2. Of a variable
//! that `n := n + 1` writes, nothing is known.

use super::Links;
use crate::base::id::{TiVec, ti_vec};
use crate::front::chart::{Chart, Continuous, Expr, LineEffect, Role, StepId, Store, TransitionId, VarId};

/// Past this, a variable's values are not listed.
const MOST_VALUES: usize = 16;
/// How far equations that read each other are followed.
const DEEPEST_DEFINITION: usize = 8;

/// When a stored action runs. A round runs them in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analysis::lint) enum Moment {
    Event(StepId),
    Exit(StepId),
    Clearing(TransitionId),
    Entry(StepId),
}

#[derive(Clone, Copy)]
pub(in crate::analysis::lint) struct Writer<'c> {
    pub moment: Moment,
    pub store: &'c Store,
}

pub(in crate::analysis::lint) struct Values<'c> {
    pub stored: TiVec<VarId, Vec<Writer<'c>>>,
    pub drivers: TiVec<VarId, Vec<(StepId, &'c Continuous)>>,
    /// Those of `pre` and `post`.
    pub equations: TiVec<VarId, Vec<&'c Store>>,
    /// Every value that a variable can have, where they are few.
    pub possible: TiVec<VarId, Option<Vec<i32>>>,
    /// What a variable equals in every round, where `pre` computes it from the inputs.
    pub definitions: TiVec<VarId, Option<&'c Expr>>,
}

impl<'c> Writer<'c> {
    pub fn all(moment: Moment, stores: &'c [Store]) -> impl Iterator<Item = Writer<'c>> {
        stores.iter().map(move |store| Writer { moment, store })
    }

    /// What clearing a transition runs, in order, if it deactivates and activates all the steps that it can.
    pub fn of_clearing(chart: &'c Chart, id: TransitionId) -> Vec<Writer<'c>> {
        let transition = &chart.transitions[id];
        let mut writers: Vec<Writer> = Writer::all(Moment::Clearing(id), &transition.actions).collect();
        for &step in
            transition.from.iter().filter(|&&it| !chart.steps[it].on_exit.is_empty() && !transition.to.contains(&it))
        {
            writers.extend(Writer::all(Moment::Exit(step), &chart.steps[step].on_exit));
        }
        for &step in
            transition.to.iter().filter(|&&it| !chart.steps[it].on_entry.is_empty() && !transition.from.contains(&it))
        {
            writers.extend(Writer::all(Moment::Entry(step), &chart.steps[step].on_entry));
        }
        writers.sort_by_key(|writer| writer.moment);
        writers
    }
}

impl<'c> Values<'c> {
    pub fn new(chart: &'c Chart, links: &Links) -> Self {
        let mut stored: TiVec<VarId, Vec<Writer>> = ti_vec![Vec::new(); chart.variables.len()];
        let of_steps = chart.steps.iter_enumerated().flat_map(|(id, step)| {
            let events = step.on_event.iter().map(move |(_, store)| Writer { moment: Moment::Event(id), store });
            events
                .chain(Writer::all(Moment::Exit(id), &step.on_exit))
                .chain(Writer::all(Moment::Entry(id), &step.on_entry))
        });
        let of_transitions =
            chart.transitions.iter_enumerated().flat_map(|(id, it)| Writer::all(Moment::Clearing(id), &it.actions));
        of_steps.chain(of_transitions).for_each(|writer| stored[writer.store.target].push(writer));
        let mut equations: TiVec<VarId, Vec<&Store>> = ti_vec![Vec::new(); chart.variables.len()];
        for line in chart.pre.iter().chain(&chart.post) {
            if let LineEffect::Equation(store) = &line.effect {
                equations[store.target].push(store);
            }
        }
        let mut values =
            Values { stored, drivers: chart.drivers(), equations, possible: TiVec::new(), definitions: TiVec::new() };
        values.possible = chart.variables.keys().map(|id| values.list(chart, links, id)).collect();
        values.definitions = values.define(chart);
        values
    }

    /// Its stored actions and its equations.
    pub fn stores(&self, id: VarId) -> impl Iterator<Item = &'c Store> {
        self.stored[id].iter().map(|writer| writer.store).chain(self.equations[id].iter().copied())
    }

    pub fn is_written(&self, id: VarId) -> bool {
        self.stores(id).next().is_some() || !self.drivers[id].is_empty()
    }

    fn list(&self, chart: &Chart, links: &Links, id: VarId) -> Option<Vec<i32>> {
        if chart.variables[id].role == Role::Input || !self.drivers[id].is_empty() {
            return None;
        }
        let mut values =
            self.stores(id).map(|store| evaluate(&store.value, &|_| None)).collect::<Option<Vec<i32>>>()?;
        // No round sees the initial value of a variable that the start of the chart overwrites.
        let runs_at_start = |writer: &Writer| matches!(writer.moment, Moment::Entry(step) if links.is_first(step));
        values.extend((!self.stored[id].iter().any(runs_at_start)).then_some(chart.variables[id].initial));
        values.sort_unstable();
        values.dedup();
        (values.len() <= MOST_VALUES).then_some(values)
    }

    fn define(&self, chart: &'c Chart) -> TiVec<VarId, Option<&'c Expr>> {
        let mut definitions: TiVec<VarId, Option<&Expr>> = ti_vec![None; chart.variables.len()];
        let mut depths: TiVec<VarId, usize> =
            chart.variables.iter().map(|it| if it.role == Role::Input { 0 } else { DEEPEST_DEFINITION }).collect();
        for line in chart.pre.iter().filter(|line| line.condition == Expr::Bool(true)) {
            let LineEffect::Equation(Store { target, value, .. }) = &line.effect else { continue };
            let mut depth = 0;
            value.each_leaf(&mut |leaf| match leaf {
                Expr::Var(id) => depth = depth.max(depths[*id]),
                Expr::Bool(_) | Expr::Int(_) => {}
                _ => depth = DEEPEST_DEFINITION,
            });
            if depth < DEEPEST_DEFINITION && self.stores(*target).nth(1).is_none() && self.drivers[*target].is_empty() {
                (definitions[*target], depths[*target]) = (Some(value), depth + 1);
            }
        }
        definitions
    }
}

/// The value of an expression, if `leaf` knows all that it reads.
pub(in crate::analysis::lint) fn evaluate(expr: &Expr, leaf: &impl Fn(&Expr) -> Option<i32>) -> Option<i32> {
    let value = |expr: &Expr| evaluate(expr, leaf);
    match expr {
        Expr::Bool(value) => Some((*value).into()),
        Expr::Int(value) => Some(*value),
        Expr::Not(inner) => Some(value(inner)? ^ 1),
        Expr::And(all) => all.iter().try_fold(1, |product, factor| Some(product & value(factor)?)),
        Expr::Or(all) => all.iter().try_fold(0, |sum, term| Some(sum | value(term)?)),
        Expr::Fold(first, rest) => {
            rest.iter().try_fold(value(first)?, |left, (operation, right)| Some(operation.apply(left, value(right)?)))
        }
        Expr::Compare(comparison, left, right) => Some(comparison.holds(value(left)?, value(right)?).into()),
        _ => leaf(expr),
    }
}
