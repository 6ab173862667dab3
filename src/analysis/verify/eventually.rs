//! The verdict on an `eventually` line, and the words that end its counterexample.

use super::Verdict;
use super::problem::Problem;
use super::story::{Replay, Story, replay};
use super::timed::{self, Breach, Ending, Response};
use crate::base::messages::{Message, msg};
use crate::front::chart::plant::Timing;
use crate::front::chart::{Expr, Property};
use crate::run::sim::Interrupt;

/// `problem` has no goals.
pub(super) fn judge(problem: &Problem, claim: &Property, work: i64, interrupt: Interrupt) -> Verdict {
    let problem = Problem { timing: Timing::Prompt, response: Some(claim), ..problem.clone() };
    match timed::response(&problem, work, interrupt) {
        Response::Holds => Verdict::Holds,
        Response::Unknown(depth) => Verdict::Inconclusive(depth),
        Response::Fails(breach) => Verdict::Fails(Some(told(&problem, claim, &breach))),
    }
}

fn told(problem: &Problem, claim: &Property, breach: &Breach) -> Story {
    let Replay { story, run } = replay(problem, &breach.rows);
    let time = |scan: usize| story.scenes[scan].time_ms.to_string();
    let (since, last) = (time(breach.owed_from), story.scenes.len() - 1);
    let (fault, loop_start) = match breach.ending {
        Ending::Late => {
            let limit = crate::base::duration::spell(claim.within_ms.unwrap_or(0).into());
            (msg!("eventually-late", since = since, limit = limit, time = time(last)), None)
        }
        Ending::Unstable => (msg!("eventually-unstable", since = since, time = time(last)), None),
        Ending::Stuck => (msg!("eventually-stuck", since = since, time = time(last)), None),
        Ending::Wait => (msg!("eventually-waits", since = since, time = time(last.saturating_sub(1))), Some(last)),
        Ending::Loop(first) => {
            (msg!("eventually-loops", since = since, first = time(first), last = time(last)), Some(first))
        }
    };
    let reads = if run.has_ended() {
        Some(run.subject().describe_loop().message())
    } else {
        run.subject().describe_reads(&claim.condition)
    };
    let ending = [fault].into_iter().chain(reads).chain(passed_through(problem, claim, &story, breach)).collect();
    Story { ending, loop_start, ..story }
}

/// A chart that starts its next cycle at once is never seen at rest, which its author may not expect.
fn passed_through(problem: &Problem, claim: &Property, story: &Story, breach: &Breach) -> Option<Message> {
    let mut labels = Vec::new();
    claim.condition.each_leaf(&mut |leaf| {
        labels.extend(if let Expr::Step(id) = *leaf { Some(&problem.subject().steps[id].label) } else { None })
    });
    let passed =
        story.scenes[breach.owed_from..].iter().flat_map(|scene| &scene.passed).find(|label| labels.contains(label))?;
    Some(msg!("eventually-passed-through", step = passed))
}
