//! The bounds that the `assume` lines put on integer inputs.
//!
//! Only inputs: a `var` may leave its bounds in the middle of a scan, where no `assume` looks.

use super::ranges::Range;
use crate::front::chart::{Chart, Comparison, Expr, PropertyKind, Role, VarId};
use std::collections::BTreeMap;

type Bounds = BTreeMap<VarId, Range>;

/// Bounds that contradict each other are left out.
pub(super) fn input_bounds(chart: &Chart) -> Bounds {
    let assumed = chart.properties.iter().filter(|property| property.kind == PropertyKind::Assume);
    let mut bounds = assumed.map(|property| implied(&property.condition, true)).fold(Bounds::new(), both);
    bounds.retain(|&id, range| chart.variables[id].role == Role::Input && range.0 <= range.1);
    bounds
}

/// What follows from `condition` having this value.
fn implied(condition: &Expr, value: bool) -> Bounds {
    match condition {
        Expr::Not(inner) => implied(inner, !value),
        Expr::And(all) | Expr::Or(all) => {
            let join = if matches!(condition, Expr::And(_)) == value { both } else { either };
            all.iter().map(|part| implied(part, value)).reduce(join).unwrap_or_default()
        }
        Expr::Compare(comparison, left, right) => {
            let comparison = if value { *comparison } else { comparison.negated() };
            match (&**left, &**right) {
                (&Expr::Var(id), limit) => bound(id, comparison, limit),
                (limit, &Expr::Var(id)) => bound(id, comparison.mirrored(), limit),
                _ => None,
            }
            .unwrap_or_default()
        }
        _ => Bounds::new(),
    }
}

fn bound(id: VarId, comparison: Comparison, limit: &Expr) -> Option<Bounds> {
    let (limit, Range(least, most)) = (i64::from(constant(limit)?), Range::word(32));
    let range = match comparison {
        Comparison::Equal => Range(limit, limit),
        Comparison::Unequal => return None,
        Comparison::Less => Range(least, limit - 1),
        Comparison::AtMost => Range(least, limit),
        Comparison::Greater => Range(limit + 1, most),
        Comparison::AtLeast => Range(limit, most),
    };
    Some([(id, range)].into())
}

fn constant(expr: &Expr) -> Option<i32> {
    match expr {
        Expr::Int(value) => Some(*value),
        Expr::Fold(first, rest) => rest
            .iter()
            .try_fold(constant(first)?, |left, (operation, right)| Some(operation.apply(left, constant(right)?))),
        _ => None,
    }
}

fn both(mut bounds: Bounds, more: Bounds) -> Bounds {
    for (id, range) in more {
        bounds.entry(id).and_modify(|known| *known = known.meet(range)).or_insert(range);
    }
    bounds
}

fn either(bounds: Bounds, other: Bounds) -> Bounds {
    bounds.into_iter().filter_map(|(id, range)| Some((id, range.hull(*other.get(&id)?)))).collect()
}
