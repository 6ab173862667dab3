//! Finds where each variable, step and grafcet is read and written. `test` blocks do not count.

use crate::base::id::{TiVec, ti_vec};
use crate::front::chart::{
    Chart, Expr, GrafcetId, LineEffect, MacroId, Order, PartLine, StepId, Store, TransitionId, VarId,
};

/// What reads or writes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// A line of `pre`, from 0.
    Pre(usize),
    /// The actions of a step.
    Step(StepId),
    /// A receptivity, or the actions on clearing.
    Transition(TransitionId),
    Post(usize),
    Property(usize),
}

/// Each place once, in the order of [`Place`]'s kinds.
#[derive(Clone, Default)]
pub(super) struct Places(pub Vec<Place>);

#[derive(Clone, Default)]
pub(super) struct VariableUse {
    pub read: Places,
    pub written: Places,
}

#[derive(Clone, Default)]
pub(super) struct StepUse {
    pub read: Places,
    /// By transitions, by orders that name it, and by the step that encloses it.
    pub activated: Places,
    /// By transitions.
    pub deactivated: Places,
}

#[derive(Clone, Default)]
pub(super) struct GrafcetUse<'c> {
    pub read: Places,
    pub forced: Vec<(Place, &'c Order)>,
}

pub(super) struct Usage<'c> {
    chart: &'c Chart,
    pub variables: TiVec<VarId, VariableUse>,
    pub steps: TiVec<StepId, StepUse>,
    pub grafcets: TiVec<GrafcetId, GrafcetUse<'c>>,
    /// Where each macro-step is read.
    pub macros: TiVec<MacroId, Places>,
}

impl Places {
    /// A place is walked in one go, so it can only repeat at the end.
    fn add(&mut self, place: Place) {
        if self.0.last() != Some(&place) {
            self.0.push(place);
        }
    }
}

impl<'c> Usage<'c> {
    pub fn of(chart: &'c Chart) -> Self {
        let mut usage = Usage {
            chart,
            variables: ti_vec![VariableUse::default(); chart.variables.len()],
            steps: ti_vec![StepUse::default(); chart.steps.len()],
            grafcets: ti_vec![GrafcetUse::default(); chart.grafcets.len()],
            macros: ti_vec![Places::default(); chart.macros.len()],
        };
        let mut started: TiVec<StepId, Vec<StepId>> = ti_vec![Vec::new(); chart.steps.len()];
        for (id, step) in chart.steps.iter_enumerated().filter(|(_, step)| step.linked) {
            chart.grafcets[step.grafcet].enclosed_by.into_iter().for_each(|enclosing| started[enclosing].push(id));
        }
        chart.pre.iter().enumerate().for_each(|(index, line)| usage.line(line, Place::Pre(index)));
        started.iter_enumerated().for_each(|(id, started)| usage.step(id, started));
        chart.transitions.keys().for_each(|id| usage.transition(id));
        chart.post.iter().enumerate().for_each(|(index, line)| usage.line(line, Place::Post(index)));
        for (index, property) in chart.properties.iter().enumerate() {
            property.expressions().for_each(|expr| usage.read(expr, Place::Property(index)));
        }
        usage
    }

    /// `started` are the activation links of the grafcets that it encloses.
    fn step(&mut self, id: StepId, started: &[StepId]) {
        let (step, place) = (&self.chart.steps[id], Place::Step(id));
        for action in &step.continuous {
            self.variables[action.target].written.add(place);
            self.read(&action.condition, place);
        }
        for (event, store) in &step.on_event {
            self.read(event, place);
            self.store(store, place);
        }
        step.on_entry.iter().chain(&step.on_exit).for_each(|store| self.store(store, place));
        step.orders.iter().for_each(|order| self.order(order, place));
        started.iter().for_each(|&linked| self.steps[linked].activated.add(place));
    }

    fn transition(&mut self, id: TransitionId) {
        let (transition, place) = (&self.chart.transitions[id], Place::Transition(id));
        self.read(&transition.receptivity, place);
        transition.actions.iter().for_each(|store| self.store(store, place));
        transition.from.iter().for_each(|&step| self.steps[step].deactivated.add(place));
        transition.to.iter().for_each(|&step| self.steps[step].activated.add(place));
    }

    fn line(&mut self, line: &'c PartLine, place: Place) {
        self.read(&line.condition, place);
        match &line.effect {
            LineEffect::Equation(store) => self.store(store, place),
            LineEffect::Orders(orders) => orders.iter().for_each(|order| self.order(order, place)),
        }
    }

    fn store(&mut self, store: &'c Store, place: Place) {
        self.variables[store.target].written.add(place);
        self.read(&store.value, place);
    }

    fn order(&mut self, order: &'c Order, place: Place) {
        self.grafcets[order.grafcet].forced.push((place, order));
        order.situation.iter().flatten().for_each(|&step| self.steps[step].activated.add(place));
    }

    fn read(&mut self, expr: &'c Expr, place: Place) {
        self.chart.each_leaf_within(expr, &mut |leaf| match *leaf {
            Expr::Var(id) => self.variables[id].read.add(place),
            Expr::Step(id) => self.steps[id].read.add(place),
            Expr::Grafcet(id) => self.grafcets[id].read.add(place),
            Expr::Macro(id) => self.macros[id].add(place),
            _ => {}
        });
    }
}
