//! Random runs on the simulator, which find deep faults far sooner than a solver. They prove nothing.
//!
//! A run starts again from a state that showed something new, or that a solver's false trail led to.

mod moves;
mod novelty;

use super::encode::Ranges;
use super::problem::{Goal, Problem, Row};
use super::run::Run;
use crate::analysis::logic::Budget;
use crate::front::chart::Chart;
use moves::{Moves, Temper};
use novelty::{News, Novelty};

/// Most runs have this many scans. Each doubling is about three times rarer, so that long counts are reached too.
const SCANS_IN_A_RUN: usize = 24;
const MOST_DOUBLINGS: u32 = 8;
/// A run that ends, or breaks an assumption, goes back at most this many scans and takes another way.
const SCANS_TO_UNDO: usize = 8;
/// Bounds, in numbers stored, the states that are kept and the rows that lead to them.
const MEMORY: usize = 1 << 21;

/// A state to start from.
struct Camp<'p> {
    run: Run<'p>,
    /// Its last row in the history.
    last: Option<usize>,
    news: News,
    visits: u32,
}

/// A goal, and rows that reach it.
pub(super) type Found = (usize, Vec<Row>);

pub(super) struct Explorer<'p> {
    problem: &'p Problem<'p>,
    moves: Moves<'p>,
    novelty: Novelty<'p>,
    /// The first is the start.
    camps: Vec<Camp<'p>>,
    most_camps: usize,
    /// What it costs to copy a state.
    copy_cost: usize,
    /// Each row, with the one before it.
    history: Vec<(Row, Option<usize>)>,
    /// Of a stable scan.
    pub most_rounds: u32,
}

/// A run under way.
struct Walk<'p> {
    run: Run<'p>,
    /// Its last row in the history, and the rows since.
    last: Option<usize>,
    rows: Vec<Row>,
}

impl Camp<'_> {
    /// The least worn is taken first, and the most worn is given up first.
    fn wear(&self, open: &[usize]) -> u32 {
        let is_near = matches!(self.news, News::Goal(goal) if open.contains(&goal));
        (self.visits + 1).saturating_mul(if is_near { 1 } else { 2 })
    }
}

impl<'p> Explorer<'p> {
    pub fn new(problem: &'p Problem<'p>, start: Run<'p>) -> Self {
        let size = |chart: &&Chart| 8 * (chart.steps.len() + chart.variables.len() + chart.memories.len());
        let (moves, size) = (Moves::new(problem), 200 + problem.charts.iter().map(size).sum::<usize>());
        Explorer {
            problem,
            novelty: Novelty::new(problem, &moves.integers),
            moves,
            camps: vec![Camp { run: start, last: None, news: News::State, visits: 0 }],
            most_camps: (MEMORY / size).clamp(2, 1024),
            copy_cost: 30 + size / 64,
            history: Vec::new(),
            most_rounds: 1,
        }
    }

    pub fn ranges(&self) -> Ranges {
        self.novelty.ranges()
    }

    /// Until the budget is spent. Returns the goals of `open` that it reached.
    pub fn explore(&mut self, open: &[usize], budget: &Budget) -> Vec<Found> {
        let (open, mut found) = (&mut open.to_vec(), Vec::new());
        while !budget.is_spent() && !open.is_empty() {
            let camp = self.choose_camp(open);
            self.camps[camp].visits += 1;
            self.wander(self.leave(camp, budget), open, &mut found, budget);
        }
        found
    }

    /// Follows rows that missed their goal. Where they lead is often near it.
    pub fn follow(&mut self, goal: usize, rows: Vec<Row>, open: &[usize], budget: &Budget) -> Vec<Found> {
        let (mut walk, open, mut found) = (self.leave(0, budget), &mut open.to_vec(), Vec::new());
        for row in rows {
            if !self.advance(&mut walk, row, open, &mut found, budget) {
                break;
            }
            self.novelty.look_at(&walk.run, open);
            self.pitch(&mut walk, News::Goal(goal), open, budget);
        }
        found
    }

    /// Looks for a run of at most `most_scans` in which many inputs change at once.
    pub fn short_run(&mut self, goal: &Goal, most_scans: usize, budget: &Budget) -> Option<Vec<Row>> {
        let temper = Temper { changes: self.problem.inputs.len(), waits: 3, aims: 6 };
        while !budget.is_spent() {
            let Walk { mut run, mut rows, .. } = self.leave(0, budget);
            while rows.len() < most_scans.min(SCANS_IN_A_RUN) && !run.has_ended() {
                let row = self.moves.next_row(&mut run, rows.last(), temper, budget);
                if !run.scan(&row, budget) {
                    break;
                }
                rows.push(row);
                if run.reaches(goal) {
                    return Some(rows);
                }
            }
        }
        None
    }

    fn choose_camp(&mut self, open: &[usize]) -> usize {
        let (count, random) = (self.camps.len(), &mut self.moves.random);
        // A long sequence or count is followed from its newest states.
        if random.u8(..3) == 0 {
            return random.usize(count.saturating_sub(4)..count);
        }
        (0..4).map(|_| random.usize(..count)).min_by_key(|&index| self.camps[index].wear(open)).unwrap_or(0)
    }

    fn leave(&self, camp: usize, budget: &Budget) -> Walk<'p> {
        budget.spend(self.copy_cost);
        Walk { run: self.camps[camp].run.clone(), last: self.camps[camp].last, rows: Vec::new() }
    }

    fn wander(&mut self, mut walk: Walk<'p>, open: &mut Vec<usize>, found: &mut Vec<Found>, budget: &Budget) {
        let doublings = (self.moves.random.u32(..).trailing_zeros() * 2 / 3).min(MOST_DOUBLINGS);
        let temper = self.moves.temper();
        // The last state that can be gone back to, with how many of `walk.rows` lead to it.
        let mut fallback: Option<(Run, usize)> = None;
        for _ in 0..SCANS_IN_A_RUN << doublings {
            if budget.is_spent() || open.is_empty() {
                return;
            }
            if doublings > 0 && fallback.as_ref().is_none_or(|(_, rows)| walk.rows.len() >= rows + SCANS_TO_UNDO) {
                budget.spend(self.copy_cost);
                fallback = Some((walk.run.clone(), walk.rows.len()));
            }
            let before = walk.rows.last().or(walk.last.map(|index| &self.history[index].0));
            let row = self.moves.next_row(&mut walk.run, before, temper, budget);
            if self.advance(&mut walk, row, open, found, budget) {
                let news = self.novelty.look_at(&walk.run, open);
                self.pitch(&mut walk, news, open, budget);
                fallback.take_if(|_| walk.rows.is_empty());
            } else {
                let Some((run, rows)) = &fallback else { return };
                budget.spend(self.copy_cost);
                walk.run = run.clone();
                walk.rows.truncate(*rows);
            }
        }
    }

    /// Runs a scan, and notes the goals that it reaches. Returns whether another may follow.
    fn advance(
        &mut self,
        walk: &mut Walk,
        row: Row,
        open: &mut Vec<usize>,
        found: &mut Vec<Found>,
        budget: &Budget,
    ) -> bool {
        if !walk.run.scan(&row, budget) {
            return false;
        }
        walk.rows.push(row);
        budget.spend(open.len() / 4);
        for goal in open.extract_if(.., |goal| walk.run.reaches(&self.problem.goals[*goal])) {
            found.push((goal, self.rows_up_to(walk.last).into_iter().chain(walk.rows.iter().cloned()).collect()));
        }
        if !walk.run.has_ended() {
            self.most_rounds = self.most_rounds.max(walk.run.rounds);
        }
        !walk.run.has_ended()
    }

    /// Keeps the state, if there is news and room.
    fn pitch(&mut self, walk: &mut Walk<'p>, news: News, open: &[usize], budget: &Budget) {
        if news == News::None || self.history.len() * (16 + self.problem.inputs.len()) > 2 * MEMORY {
            return;
        }
        for row in walk.rows.drain(..) {
            self.history.push((row, walk.last));
            walk.last = Some(self.history.len() - 1);
        }
        if self.camps.len() == self.most_camps {
            let some = [(); 3].map(|()| self.moves.random.usize(1..self.most_camps));
            self.camps.remove(some.into_iter().max_by_key(|&index| self.camps[index].wear(open)).unwrap_or(1));
        }
        self.camps.push(Camp { run: walk.run.clone(), last: walk.last, news, visits: 0 });
        budget.spend(self.copy_cost);
    }

    fn rows_up_to(&self, last: Option<usize>) -> Vec<Row> {
        let chain = std::iter::successors(last, |&index| self.history[index].1);
        let mut rows: Vec<Row> = chain.map(|index| self.history[index].0.clone()).collect();
        rows.reverse();
        rows
    }
}
