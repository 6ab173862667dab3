//! Incremental SAT on a circuit: asks batsat, handing it only the gates that a question depends on.
//!
//! `solve(&circuit, &[a, !b])` takes its bits as assumptions, so they bind that question alone, and
//! what the solver learns serves the next. After "possible" the model can be read, and after
//! "impossible" the unsatisfiable core.

use super::clauses::Definition;
use super::{Bit, Budget, Circuit, Node};
use batsat::{Callbacks, Lit, SolverInterface, lbool};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Possible,
    Impossible,
    /// The budget ran out. This is neither of the others.
    Unknown,
}

/// Charges the solver's work to a budget, and stops it when that is spent.
struct Meter<'a> {
    budget: Budget<'a>,
    /// What a conflict costs, and how much of that the current call has paid.
    conflict_cost: usize,
    paid: usize,
    decisions: Cell<u8>,
}

impl Callbacks for Meter<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: batsat::ClauseKind) {
        if kind == batsat::ClauseKind::Learnt {
            self.budget.spend(self.conflict_cost);
            self.paid += self.conflict_cost;
        }
    }

    fn stop(&self) -> bool {
        self.decisions.set(self.decisions.get().wrapping_add(1));
        // The solver asks again before it gives up, and must get the same answer.
        if self.decisions.get() == 0 && self.budget.is_cancelled() {
            self.budget.refill(0);
        }
        self.budget.left() <= 0
    }
}

/// It may be used with one circuit only, which may grow between calls.
pub(crate) struct Solver<'a> {
    sat: batsat::Solver<Meter<'a>>,
    /// The variable of each node that it has been given.
    literals: Vec<Option<Lit>>,
    clause: Vec<Lit>,
    /// Turns on the clause that only the last question had.
    switch: Option<Lit>,
    decides_gates: bool,
}

impl<'a> Solver<'a> {
    pub fn new(budget: &Budget<'a>) -> Self {
        let meter = Meter { budget: budget.clone(), conflict_cost: 0, paid: 0, decisions: Cell::new(0) };
        Solver {
            sat: batsat::Solver::new(batsat::SolverOpts::default(), meter),
            literals: Vec::new(),
            clause: Vec::new(),
            switch: None,
            decides_gates: true,
        }
    }

    /// For many easy questions: the solver chooses only free variables, and the gates follow.
    pub fn for_easy_questions(budget: &Budget<'a>) -> Self {
        Solver { decides_gates: false, ..Solver::new(budget) }
    }

    fn known(&self, bit: Bit) -> Option<Lit> {
        self.literals
            .get(bit.node())
            .copied()
            .flatten()
            .map(|literal| if bit.is_negated() { !literal } else { literal })
    }

    fn add(&mut self, clause: &[Lit]) {
        self.clause.clear();
        self.clause.extend(clause);
        self.sat.add_clause_reuse(&mut self.clause);
    }

    fn literal(&mut self, circuit: &Circuit, root: Bit) -> Lit {
        if self.literals.len() < circuit.nodes().len() {
            self.literals.resize(circuit.nodes().len(), None);
        }
        if let Some(literal) = self.known(root) {
            return literal;
        }
        // A gate waits with its definition until its operands have their variables.
        let mut pending: Vec<(Bit, Option<Definition>)> = vec![(root.plain(), None)];
        while let Some((bit, definition)) = pending.pop() {
            match (circuit.nodes()[bit.node()], definition) {
                _ if self.known(bit).is_some() => {}
                (Node::And(..), None) => {
                    let definition = Definition::of(circuit, bit, |operand| self.known(operand).is_some());
                    let operands: Vec<_> = definition.operands.iter().map(|&operand| (operand, None)).collect();
                    pending.push((bit, Some(definition)));
                    pending.extend(operands);
                }
                (_, Some(definition)) => {
                    self.new_variable(bit, self.decides_gates);
                    for clause in definition.clauses(bit) {
                        let mut literals = std::mem::take(&mut self.clause);
                        literals.clear();
                        literals.extend(clause.map(|bit| self.known(bit).expect("an operand or the gate")));
                        self.sat.add_clause_reuse(&mut literals);
                        self.clause = literals;
                        self.sat.cb().budget.spend(3);
                    }
                }
                (Node::False, _) => {
                    let literal = self.new_variable(bit, true);
                    self.add(&[!literal]);
                }
                (Node::Free, _) => _ = self.new_variable(bit, true),
            }
        }
        self.known(root).expect("it has just been given")
    }

    fn new_variable(&mut self, bit: Bit, is_chosen: bool) -> Lit {
        self.sat.cb().budget.spend(4);
        *self.literals[bit.node()].insert(Lit::new(self.sat.new_var(lbool::UNDEF, is_chosen), true))
    }

    /// Hands over the gates that `bit` depends on, as a question about it would.
    pub fn load(&mut self, circuit: &Circuit, bit: Bit) {
        self.literal(circuit, bit);
    }

    /// Forgets how these bits are computed, so that more is possible. Call it before any question.
    pub fn cut_at(&mut self, circuit: &Circuit, bits: &[Bit]) {
        self.literals.resize(circuit.nodes().len(), None);
        for bit in bits.iter().filter(|bit| bit.node() != Bit::FALSE.node()) {
            self.literals[bit.node()].get_or_insert_with(|| Lit::new(self.sat.new_var_default(), true));
        }
    }

    /// From now on, one of `bits` is true.
    pub fn require_any(&mut self, circuit: &Circuit, bits: &[Bit]) {
        let clause: Vec<Lit> = bits.iter().map(|&bit| self.literal(circuit, bit)).collect();
        self.add(&clause);
    }

    /// Whether all of `bits` can be true together.
    pub fn solve(&mut self, circuit: &Circuit, bits: &[Bit]) -> Answer {
        self.solve_outside(circuit, &[], bits)
    }

    /// Whether all of `bits` can be true while one of `cube` is false. An empty cube excludes nothing.
    pub fn solve_outside(&mut self, circuit: &Circuit, cube: &[Bit], bits: &[Bit]) -> Answer {
        self.switch.take().into_iter().for_each(|used| self.add(&[!used]));
        if !cube.is_empty() {
            let switch = Lit::new(self.sat.new_var_default(), true);
            let clause: Vec<Lit> = cube.iter().map(|&bit| !self.literal(circuit, bit)).chain([!switch]).collect();
            self.add(&clause);
            self.switch = Some(switch);
        }
        let assumptions: Vec<Lit> =
            self.switch.into_iter().chain(bits.iter().map(|&bit| self.literal(circuit, bit))).collect();
        let (before, size) = (self.sat.num_propagations(), self.sat.num_vars() as usize);
        let meter = self.sat.cb_mut();
        if meter.budget.is_spent() {
            return Answer::Unknown;
        }
        (meter.conflict_cost, meter.paid) = (100 + size / 20, 0);
        let answer = self.sat.solve_limited(&assumptions);
        let meter = self.sat.cb();
        meter
            .budget
            .spend((20 + size / 16 + (self.sat.num_propagations() - before) as usize).saturating_sub(meter.paid));
        match answer {
            _ if answer == lbool::TRUE => Answer::Possible,
            _ if answer == lbool::FALSE => Answer::Impossible,
            _ => Answer::Unknown,
        }
    }

    /// After [`Answer::Possible`]: a free variable's value, which is false if no question has depended on it.
    pub fn value(&self, bit: Bit) -> bool {
        self.known_value(bit).unwrap_or(bit.is_negated())
    }

    /// After [`Answer::Possible`], for a bit that was asked about, or a free variable that one depends on.
    pub fn known_value(&self, bit: Bit) -> Option<bool> {
        self.known(bit).map(|literal| self.sat.value_lit(literal) == lbool::TRUE)
    }

    /// After [`Answer::Possible`], for any gate that a question has depended on.
    pub fn gate_value(&self, circuit: &Circuit, bit: Bit) -> bool {
        match (self.known_value(bit), circuit.nodes()[bit.node()]) {
            (Some(value), _) => value,
            (None, Node::And(a, b)) => (self.gate_value(circuit, a) && self.gate_value(circuit, b)) != bit.is_negated(),
            (None, _) => bit.is_negated(),
        }
    }

    /// After [`Answer::Impossible`]: whether the proof needed this one of the question's bits.
    pub fn is_in_core(&self, bit: Bit) -> bool {
        self.known(bit).is_some_and(|literal| self.sat.unsat_core_contains_lit(!literal))
    }
}
