//! Charts that have a plant: the exercises with their classes, and the bottling line.

use crate::Outcome;
use crate::measure::{Bench, Measured};
use crate::parts::ROOT;
use serde_json::Value;
use std::path::{Path, PathBuf};

const CLASS_SIZE: usize = 200;

struct Exercise {
    name: String,
    /// The option that names its reference.
    against: String,
    solutions: Vec<Solution>,
}

struct Solution {
    name: String,
    text: String,
}

impl Solution {
    /// Whether `grade`'s CSV gives `file` the verdict that this solution's name announces.
    fn is_marked_right(&self, file: &str, run: &Measured) -> bool {
        let verdict = if self.name.starts_with("right-") { "pass" } else { "fail" };
        run.out.contains(&format!("{file},{verdict},"))
    }
}

fn entries(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let paths = std::fs::read_dir(folder).and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(|error| format!("{}: {error}", folder.display()))?;
    paths.sort();
    Ok(paths)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn all_exercises() -> Outcome<Vec<Exercise>> {
    let solution = |path: &PathBuf| {
        let text = std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(Solution { name: name_of(path), text })
    };
    let exercise = |folder: &PathBuf| {
        let name = name_of(folder);
        let against = format!("--against={ROOT}/examples/exercises/{name}/reference.gct");
        Ok(Exercise { name, against, solutions: entries(folder)?.iter().map(solution).collect::<Outcome<_>>()? })
    };
    entries(&Path::new(ROOT).join("tests/classes"))?.iter().map(exercise).collect()
}

/// Each solution is marked alone, so its time includes the examination of the reference.
pub fn exercises(bench: &mut Bench) -> Outcome {
    for Exercise { name, against, solutions } in all_exercises()? {
        let (mut runs, mut right) = (Vec::new(), 0);
        for solution in &solutions {
            let file = format!("{name}-{}", solution.name);
            bench.write(&file, &solution.text)?;
            let run = bench.gct(&["grade", &against, &file, "--format=csv"])?;
            right += usize::from(solution.is_marked_right(&file, &run));
            runs.push((&solution.name, run));
        }
        let slowest = runs.iter().max_by(|(_, left), (_, right)| left.seconds.total_cmp(&right.seconds));
        let (slowest, run) = slowest.ok_or(format!("{name} has no solution"))?;
        let job = format!("`grade`, the slowest solution of `{name}` (`{slowest}`)");
        let result = format!("{right} of {} verdicts as expected", solutions.len());
        bench.row(&job, &result, run, "0.3 s", right == solutions.len() && run.seconds <= 0.3);
    }
    Ok(())
}

/// A class is an exercise's few solutions, copied in turn under as many names as it takes.
pub fn marks(bench: &mut Bench) -> Outcome {
    for Exercise { name, against, solutions } in all_exercises()? {
        let files: Vec<String> = (0..CLASS_SIZE).map(|student| format!("student-{student:03}.gct")).collect();
        let class = || files.iter().zip(solutions.iter().cycle());
        for (file, solution) in class() {
            bench.write(file, format!("# {file}\n{}", solution.text))?;
        }
        let options = ["grade", &against, "--format=csv"];
        let run = bench.gct(&options.into_iter().chain(files.iter().map(String::as_str)).collect::<Vec<_>>())?;
        let right = class().filter(|(file, solution)| solution.is_marked_right(file, &run)).count();
        let job = format!("`grade`, {CLASS_SIZE} solutions of `{name}`");
        let is_met = right == CLASS_SIZE && run.seconds <= 20.0 && run.megabytes <= 500.0;
        bench.row(&job, &format!("{right} verdicts as expected"), &run, "20 s, 500 MB", is_met);
    }
    Ok(())
}

/// Each `eventually` line is timed alone, without the chart's own properties.
pub fn bottling(bench: &mut Bench) -> Outcome {
    const RELEASE: &str = "43 -> 40 when X304";
    let is_property = |line: &&str| line.starts_with("never ") || line.starts_with("reachable ");
    let lines = include_str!("../../tests/faults/bottling-line.gct").lines().filter(|line| !is_property(line));
    let sound = lines.chain(include_str!("bottling-plant.gct").lines()).collect::<Vec<_>>().join("\n");
    if !sound.contains(RELEASE) {
        return Err(format!("the bottling line has no `{RELEASE}`"));
    }
    let stuck = sound.replace(RELEASE, &format!("{RELEASE} . X30"));
    // While production goes on, step 30 is only passed through, which `eventually` does not see.
    let jobs: [(&str, &str, &str, &[&str]); 3] = [
        ("bottling line", &sound, "X30", &["holds", "fails"]),
        ("line that keeps the CO2", &stuck, "X30", &["fails"]),
        ("line that keeps the CO2", &stuck, "X30 + X35", &["fails"]),
    ];
    for (index, (title, chart, goal, expected)) in jobs.into_iter().enumerate() {
        let (file, property) = (format!("bottling-{index}.gct"), format!("eventually {goal} when X31"));
        bench.write(&file, format!("{chart}\n\n{property}\n"))?;
        let run = bench.gct(&["verify", &file, "--format=json"])?;
        let report: Value = serde_json::from_str(&run.out).map_err(|error| format!("{file}: {error}"))?;
        let verdict = report["properties"][0]["verdict"].as_str().ok_or(format!("{file}: {report}"))?;
        let (job, goal) = (format!("The {title}, `{property}`"), format!("{}, in 60 s", expected.join(" or ")));
        bench.row(&job, verdict, &run, &goal, expected.contains(&verdict) && run.seconds <= 60.0);
    }
    Ok(())
}
