//! A chart that has its plant in it, as equations of `pre` and `post`, and knows nothing of travel times.
//!
//! A new free input for each device says when it moves. Every run that the plant allows is a run of
//! this chart, so what the SAT-based prover proves of it holds with the plant. That scales to charts
//! with too many states to list, and to integers that cannot be tried one by one.

use crate::base::id::TiVec;
use crate::front::chart::plant::{Device, DeviceId, DeviceKind, Direction, Plant, Timing};
use crate::front::chart::{Chart, Expr, PartLine, Role, VarId, Zone};

pub(super) struct Untimed {
    pub chart: Chart,
    pub devices: TiVec<DeviceId, UntimedDevice>,
}

pub(super) struct UntimedDevice {
    /// The free input.
    pub moves: VarId,
    /// True at the end of a scan, unless the device has kept its direction and has not moved, though it could.
    pub is_fair: Expr,
}

fn not(expr: Expr) -> Expr {
    Expr::Not(Box::new(expr))
}

impl Untimed {
    /// `None` if a stored action could tell that the equations come after the start of the first scan, and not before.
    pub fn of(original: &Chart) -> Option<Untimed> {
        let plant = &original.plant;
        let is_computed =
            |leaf: &Expr| plant.equations.iter().filter_map(PartLine::target).any(|id| *leaf == Expr::Var(id));
        if !original
            .steps
            .iter()
            .flat_map(|step| &step.on_entry)
            .all(|it| it.value.all_leaves(|leaf| !is_computed(leaf)))
        {
            return None;
        }
        let mut chart = Chart { plant: Plant::default(), timing: Timing::Any, pre: Vec::new(), ..original.clone() };
        plant.written().for_each(|id| chart.variables[id].role = Role::Internal);
        chart.memories.iter_mut().filter(|it| it.zone == Zone::Plant).for_each(|it| it.zone = Zone::Part);
        let devices = plant.devices.iter_enumerated().map(|(id, device)| add_device(&mut chart, id, device)).collect();
        chart.pre.extend(plant.equations.iter().chain(&original.pre).cloned());
        Some(Untimed { chart, devices })
    }
}

fn add_device(chart: &mut Chart, id: DeviceId, device: &Device) -> UntimedDevice {
    // Both charts of a pair have this name for it, so they share it. No text can hold the name.
    let moves = chart.add_flag(format!("\nmove {}", usize::from(id)), Role::Input);
    let mut flag = |name: &str| chart.add_flag(format!("\n{name} {}", usize::from(id)), Role::Internal);
    let places: Vec<VarId> = (0..device.places()).map(|place| flag(&format!("place {place} of"))).collect();
    let [forward, back, is_to_move, moves_here, turns] = ["forward", "back", "pending", "here", "turns"].map(flag);
    chart.variables[places[device.start]].initial = 1;
    device.readings(device.start).for_each(|(input, value)| chart.variables[input].initial = value.into());

    let (var, set) = (Expr::Var, PartLine::unwritten);
    let mut can_move = Vec::new();
    chart.pre.push(set(is_to_move, var(moves), Expr::Bool(true)));
    for (direction, is_driven) in [(Direction::Forward, forward), (Direction::Back, back)] {
        for (from, to) in (0..places.len()).filter_map(|from| Some((from, device.next_place(from, direction)?))) {
            let is_possible = Expr::And(vec![var(is_driven), var(places[from])]);
            chart.pre.push(set(moves_here, Expr::And(vec![var(is_to_move), is_possible.clone()]), Expr::Bool(true)));
            for (target, value) in [(places[from], false), (places[to], true), (is_to_move, false)] {
                chart.pre.push(set(target, Expr::Bool(value), var(moves_here)));
            }
            can_move.push(is_possible);
        }
    }
    for input in device.inputs() {
        let is_true = |&place: &usize| device.readings(place).any(|reading| reading == (input, true));
        let value = Expr::Or((0..places.len()).filter(is_true).map(|place| var(places[place])).collect());
        chart.pre.push(set(input, value, Expr::Bool(true)));
    }

    let has_spring = device.kind == DeviceKind::Cylinder && device.back.is_none();
    let out = device.forward.clone();
    let home = device.back.clone().unwrap_or(if has_spring { not(out.clone()) } else { Expr::Bool(false) });
    let [only_out, only_home] =
        [(&out, &home), (&home, &out)].map(|(one, other)| Expr::And(vec![one.clone(), not(other.clone())]));
    // A bistable valve stays as it is while both orders, or neither, are given.
    let obeys = if device.kind == DeviceKind::Cylinder {
        Expr::Or(vec![only_out.clone(), only_home.clone()])
    } else {
        Expr::Bool(true)
    };
    let drops = |flag: VarId, order: &Expr| Expr::And(vec![var(flag), not(order.clone())]);
    let is_turned = Expr::And(vec![obeys.clone(), Expr::Or(vec![drops(forward, &only_out), drops(back, &only_home)])]);
    chart.post.extend([
        set(turns, is_turned, Expr::Bool(true)),
        set(forward, only_out, obeys.clone()),
        set(back, only_home, obeys),
    ]);

    let has_moved = Expr::And(vec![var(moves), not(var(is_to_move))]);
    UntimedDevice { moves, is_fair: Expr::Or(vec![has_moved, var(turns), not(Expr::Or(can_move))]) }
}
