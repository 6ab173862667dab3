//! A run with a plant.

use super::http::eventually;
use super::{Debugger, steps};
use crate::command::Folder;
use crate::plant::drill;
use serde_json::{Value, json};

impl Debugger {
    fn scans(&self, count: usize) -> Value {
        (1..count).for_each(|_| _ = self.press("scan"));
        self.press("scan")
    }

    /// A tenth of a second into the clamp's travel.
    fn clamping(chart: &str) -> Debugger {
        let debugger = Debugger::paused(chart);
        debugger.set("dcy", 1);
        assert_eq!(debugger.scans(11)["movements"][0], json!({"by_hand": false, "position": 0.5, "direction": 1}));
        debugger
    }

    fn saved_test_passes(&self, chart: &str) -> String {
        let test = self.download("test.gct");
        self.folder.write("tested.gct", format!("{chart}{test}"));
        assert_eq!(self.folder.gct("test tested.gct").code, 0, "{test}");
        test
    }
}

fn quick_drill() -> String {
    drill().replace("FREE\n  axis", "FREE in 200ms\n  axis")
}

#[test]
fn the_sensors_move_through_a_rewind_and_a_reload() {
    let debugger = Debugger::clamping(&quick_drill());
    assert_eq!(steps(&debugger.scans(10)), "2");
    let back = debugger.press("back");
    assert_eq!((steps(&back).as_str(), &back["movements"][0]["position"]), ("1", &json!(0.95)));
    debugger.scans(2);
    let test = debugger.saved_test_passes(&quick_drill());
    assert!(test.contains(" . DOWN") && !test.contains("a0"), "{test}");
    let slower = debugger.reload(&quick_drill().replace("200ms", "420ms"));
    assert_eq!((steps(&slower).as_str(), &slower["movements"][0]["position"]), ("1", &json!(0.5)));
}

#[test]
fn a_whole_cycle_runs_in_time() {
    let debugger = Debugger::clamping(&quick_drill());
    debugger.send(json!({"do": "speed", "factor": 100}));
    debugger.press("run");
    eventually(|| Some(debugger.press("tick")).filter(|view| steps(view) == "0").ok_or("it is not back".into()));
    debugger.press("pause");
    assert!(debugger.download("inputs.csv").contains("\n4410,1,1,0,1,0\n"));
    debugger.saved_test_passes(&quick_drill());
}

#[test]
fn a_device_is_taken_over_and_given_back() {
    let debugger = Debugger::clamping(&quick_drill());
    debugger.send(json!({"do": "hand", "input": 1, "taken": true}));
    let stuck = debugger.scans(20);
    assert_eq!((steps(&stuck).as_str(), &stuck["movements"][0]["by_hand"]), ("1", &json!(true)));
    assert_eq!(steps(&debugger.reload(&(quick_drill() + "# saved\n"))), "1");
    debugger.send(json!({"do": "hand", "input": 2, "taken": false}));
    assert_eq!([9, 1].map(|count| steps(&debugger.scans(count))), ["1", "2"]);
    // Setting a sensor takes its device over, which later goes on from there.
    debugger.set("h", 0);
    debugger.set("b", 1);
    assert_eq!(steps(&debugger.press("scan")), "3");
    debugger.send(json!({"do": "hand", "input": 3, "taken": false}));
    assert_eq!(debugger.scans(20)["movements"][1], json!({"by_hand": false, "position": 0.9, "direction": -1}));
    assert!(debugger.saved_test_passes(&quick_drill()).contains(" . UP"));
}

#[test]
fn a_replay_gives_the_sensors_that_it_has_columns_for() {
    let trace = "time,dcy,a0,a1\n0,0,1,0\n10,1,1,0\n20,1,0,1\n";
    let debugger =
        Debugger::in_folder(Folder::with(&[("chart.gct", &drill()), ("in.csv", trace)]), &["--replay", "in.csv"]);
    let view = debugger.scans(2);
    assert_eq!((steps(&view).as_str(), &view["movements"][0]["by_hand"]), ("2", &json!(true)));
    assert_eq!(view["movements"][1]["direction"], 1);
}
