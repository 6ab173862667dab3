//! One scan of a chart, after docs/evolution.md. The public simulator would not do, since it hides its edges and
//! delays, and so cannot tell whether two states are the same.

use super::memory::{Assignment, Choices, Equation, Expr, Sampler, Slot, sample, solve};

#[derive(Default)]
pub struct Step {
    pub label: String,
    pub slot: Slot,
    pub is_initial: bool,
    pub on_entry: Vec<Assignment>,
    pub on_exit: Vec<Assignment>,
    /// The condition of each is its event.
    pub on_event: Vec<Assignment>,
}

pub struct Transition {
    pub from: Vec<Slot>,
    pub to: Vec<Slot>,
    pub receptivity: Expr,
    pub on_clearing: Vec<Assignment>,
}

pub enum Situation {
    Initial,
    Frozen,
    Only(Vec<Slot>),
}

pub struct Forcing {
    pub by: Slot,
    pub situation: Situation,
}

#[derive(Default)]
pub struct Grafcet {
    pub steps: Vec<Slot>,
    pub initial: Vec<Slot>,
    pub transitions: Vec<Transition>,
    pub forcings: Vec<Forcing>,
}

/// Steps come in increasing order, and a grafcet comes after those that force it.
#[derive(Default)]
pub struct Chart {
    pub steps: Vec<Step>,
    pub grafcets: Vec<Grafcet>,
    pub samplers: Vec<Sampler>,
    /// A variable, and a condition under which it is true.
    pub continuous: Vec<(Slot, Expr)>,
    pub pre: Vec<Equation>,
    pub post: Vec<Equation>,
    pub has_one_round: bool,
    pub limit: Option<usize>,
}

impl Grafcet {
    /// Applies the orders of the active steps. Returns whether there is any.
    fn obey(&self, memory: &mut [i32]) -> bool {
        let mut is_forced = false;
        for forcing in &self.forcings {
            if memory[forcing.by] == 1 {
                is_forced = true;
                let active = match &forcing.situation {
                    Situation::Frozen => continue,
                    Situation::Initial => &self.initial,
                    Situation::Only(steps) => steps,
                };
                self.steps.iter().for_each(|step| memory[*step] = active.contains(step) as i32);
            }
        }
        is_forced
    }
}

fn run_all(actions: &[Assignment], memory: &mut [i32], inputs: &mut Choices) {
    for action in actions {
        action.run(memory, inputs);
    }
}

impl Chart {
    /// Returns whether it found a stable situation.
    pub fn scan(&self, is_first: bool, memory: &mut [i32], inputs: &mut Choices) -> bool {
        if is_first {
            self.start(memory, inputs);
        }
        solve(&self.pre, memory, inputs);
        let is_stable = if self.has_one_round {
            self.round(!is_first, memory, inputs);
            true
        } else {
            let usual = || 100 + self.grafcets.iter().map(|it| it.transitions.len()).sum::<usize>();
            (0..self.limit.unwrap_or_else(usual)).any(|_| self.round(true, memory, inputs))
        };
        let image = memory.to_vec();
        for (variable, _) in &self.continuous {
            memory[*variable] = 0;
        }
        for (variable, condition) in &self.continuous {
            memory[*variable] |= inputs.value(condition, &image);
        }
        solve(&self.post, memory, inputs);
        is_stable
    }

    fn start(&self, memory: &mut [i32], inputs: &mut Choices) {
        self.steps.iter().for_each(|step| memory[step.slot] = step.is_initial as i32);
        for grafcet in &self.grafcets {
            grafcet.obey(memory);
        }
        for step in &self.steps {
            if memory[step.slot] == 1 {
                run_all(&step.on_entry, memory, inputs);
            }
        }
    }

    /// Returns whether the round was quiet.
    fn round(&self, may_clear: bool, memory: &mut [i32], inputs: &mut Choices) -> bool {
        let has_edge = sample(&self.samplers, memory, inputs);
        let image = memory.to_vec();
        let mut cleared = Vec::new();
        for grafcet in &self.grafcets {
            let is_held = grafcet.obey(memory) || grafcet.forcings.iter().any(|forcing| image[forcing.by] == 1);
            if may_clear && !is_held {
                let enabled = grafcet.transitions.iter().filter(|it| it.from.iter().all(|&step| image[step] == 1));
                let clearing: Vec<_> = enabled.filter(|it| inputs.holds(&it.receptivity, &image)).collect();
                clearing.iter().flat_map(|it| &it.from).for_each(|&step| memory[step] = 0);
                clearing.iter().flat_map(|it| &it.to).for_each(|&step| memory[step] = 1);
                cleared.extend(clearing);
            }
        }
        for step in &self.steps {
            for action in &step.on_event {
                if image[step.slot] == 1 && inputs.holds(&action.condition, &image) {
                    memory[action.target] = inputs.value(&action.value, memory);
                }
            }
        }
        for step in &self.steps {
            if image[step.slot] > memory[step.slot] {
                run_all(&step.on_exit, memory, inputs);
            }
        }
        for transition in cleared {
            run_all(&transition.on_clearing, memory, inputs);
        }
        for step in &self.steps {
            if image[step.slot] < memory[step.slot] {
                run_all(&step.on_entry, memory, inputs);
            }
        }
        !has_edge && *memory == *image
    }
}
