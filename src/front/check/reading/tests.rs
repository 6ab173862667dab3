//! Prints random typed expressions with the fewest brackets that a user would write, and reads them back.

use crate::front::chart::{Chart, Expr, Operation};
use fastrand::Rng;

/// The loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Operand,
}

struct Printed {
    text: String,
    /// Every operation in brackets, under its own name.
    tree: String,
    binding: Binding,
    /// If the text starts, or ends, with a side of a comparison: whether that side holds a `+` or a `*`.
    open_ends: [Option<bool>; 2],
}

impl Printed {
    fn operand(text: &str) -> Printed {
        Printed { text: text.into(), tree: text.into(), binding: Binding::Operand, open_ends: [None; 2] }
    }

    fn bracketed_if(self, is_needed: bool, rng: &mut Rng) -> Printed {
        if !is_needed {
            return self;
        }
        let text = if rng.bool() { format!("({})", self.text) } else { format!("[{}]", self.text) };
        Printed { tree: self.tree, ..Printed::operand(&text) }
    }

    fn has_double_sign(&self) -> bool {
        let mut depth = 0;
        self.text.chars().any(|c| {
            depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
            depth == 0 && "+*".contains(c)
        })
    }
}

/// `spellings` starts with the sign that arithmetic shares, if it has one.
fn join(rng: &mut Rng, left: Printed, name: &str, spellings: &[&str], binding: Binding, right: Printed) -> Printed {
    let (left_is_looser, right_is_looser) = (left.binding < binding, right.binding <= binding);
    let (left, right) = (left.bracketed_if(left_is_looser, rng), right.bracketed_if(right_is_looser, rng));
    // Nobody could tell where `n = m + 1 + k = 2` parts, so a user writes `or` there.
    let is_unclear = left.open_ends[1].zip(right.open_ends[0]).is_some_and(|(before, after)| before || after);
    let sign = spellings[rng.usize(usize::from(is_unclear && binding <= Binding::And)..spellings.len())];
    let open_ends = match binding {
        Binding::Comparison => [Some(left.has_double_sign()), Some(right.has_double_sign())],
        _ => [left.open_ends[0], right.open_ends[1]],
    };
    let (text, tree) =
        (format!("{} {sign} {}", left.text, right.text), format!("({name} {} {})", left.tree, right.tree));
    Printed { text, tree, binding, open_ends }
}

fn variable(rng: &mut Rng) -> Printed {
    Printed::operand(rng.choice(["n", "m", "k"]).unwrap())
}

/// It holds a variable. Nobody multiplies by 1, nor adds or multiplies by 0.
fn integer(rng: &mut Rng, depth: u32) -> Printed {
    if depth == 0 || rng.u32(..4) == 0 {
        return variable(rng);
    }
    let operators =
        [("Add", "+"), ("Add", "+"), ("Subtract", "-"), ("Multiply", "*"), ("Divide", "div"), ("Remainder", "mod")];
    let (name, sign) = rng.choice(operators).unwrap();
    let binding = if "+-".contains(sign) { Binding::Sum } else { Binding::Product };
    let constant = rng.u32(if binding == Binding::Sum { 1..3 } else { 2..5 }).to_string();
    let (left, right) = match rng.u32(..4) {
        0 => (Printed::operand(&constant), integer(rng, depth - 1)),
        1 => (integer(rng, depth - 1), integer(rng, depth - 1)),
        _ => (integer(rng, depth - 1), Printed::operand(&constant)),
    };
    join(rng, left, name, &[sign], binding, right)
}

fn comparison(rng: &mut Rng) -> Printed {
    let sign = rng.choice(["=", "<>", "<", "<=", ">", ">="]).unwrap();
    let constant = Printed::operand(&rng.u32(..4).to_string());
    let (left, right) = match rng.u32(..5) {
        0 => (constant, integer(rng, 2)),
        1 | 2 => (integer(rng, 2), constant),
        _ => (integer(rng, 2), integer(rng, 2)),
    };
    join(rng, left, sign, &[sign], Binding::Comparison, right)
}

fn boolean(rng: &mut Rng, depth: u32) -> Printed {
    if depth == 0 {
        return if rng.bool() { comparison(rng) } else { Printed::operand(rng.choice(["a", "b", "X1"]).unwrap()) };
    }
    let (left, right_depth) = (boolean(rng, depth - 1), rng.u32(..depth));
    let right = boolean(rng, right_depth);
    match rng.u32(..8) {
        0..3 => join(rng, left, "Or", &["+", "or", "ou"], Binding::Or, right),
        3..6 => join(rng, left, "And", &["*", ".", "et"], Binding::And, right),
        6 => join(rng, left, "Xor", &["xor", "xor"], Binding::Or, right),
        _ => {
            let needs_brackets = left.binding < Binding::Operand || left.text.starts_with('/');
            let inner = left.bracketed_if(needs_brackets, rng);
            Printed { tree: format!("(Not {})", inner.tree), ..Printed::operand(&format!("/{}", inner.text)) }
        }
    }
}

fn tree_of(chart: &Chart, expr: &Expr) -> String {
    let tree = |expr| tree_of(chart, expr);
    let fold = |first, rest: Vec<(String, &Expr)>| {
        rest.into_iter().fold(tree(first), |left, (name, right)| format!("({name} {left} {})", tree_of(chart, right)))
    };
    let named = |operation: &Operation| format!("{operation:?}");
    match expr {
        Expr::Int(value) => value.to_string(),
        Expr::Not(inner) => format!("(Not {})", tree(inner)),
        Expr::And(all) => fold(&all[0], all[1..].iter().map(|it| ("And".into(), it)).collect()),
        Expr::Or(all) => fold(&all[0], all[1..].iter().map(|it| ("Or".into(), it)).collect()),
        Expr::Fold(first, rest) => fold(first, rest.iter().map(|(operation, it)| (named(operation), it)).collect()),
        Expr::Compare(comparison, left, right) => format!("({} {} {})", comparison.sign(), tree(left), tree(right)),
        leaf => chart.name_of(leaf).unwrap_or_else(|| format!("{leaf:?}")),
    }
}

#[test]
fn an_expression_with_the_fewest_brackets_reads_back_as_the_same_tree() {
    let mut rng = Rng::with_seed(60848);
    let mut sums_beside_ors = 0;
    for _ in 0..3000 {
        let depth = rng.u32(..4);
        let Printed { text, tree, .. } = boolean(&mut rng, depth);
        let source = format!("input a, b\ninput n, m, k : int\ninitial step 1\n1 -> 1 when {text}");
        let chart = crate::compile(&source).unwrap_or_else(|errors| panic!("{text}: {}", errors[0]));
        assert_eq!(tree_of(&chart, &chart.transitions.raw[0].receptivity), tree, "{text}");
        sums_beside_ors += usize::from(tree.contains("Add") && tree.contains("Or") && !text.contains(['(', '[', 'o']));
    }
    assert!(sums_beside_ors > 10, "{sums_beside_ors}");
}
