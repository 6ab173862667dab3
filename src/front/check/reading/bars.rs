//! A bar over a name is NOT, as on paper.

use super::{Checker, Remarks};
use crate::base::diagnostic::Rule;
use crate::base::messages::msg;
use crate::base::text::{Bar, bar_over};
use crate::front::syntax::{Expr, ExprKind, Name, Prefix, Setting};

impl Checker<'_> {
    /// Whether this spelling is the negation of a name. A variable that is declared with its bar keeps it.
    pub(in crate::front::check) fn is_barred(&self, name: Name) -> bool {
        let written = self.tree.slice(name.0);
        bar_over(written) == Bar::Whole && self.scope.value(written).is_none()
    }

    pub(super) fn read_bars(&self, name: &mut Expr, remarks: &mut Remarks) {
        if self.is_barred(name.name()) {
            name.kind = ExprKind::Prefix(Prefix::Not, Box::new(Expr { kind: ExprKind::BarredName, span: name.span }));
        } else if bar_over(self.tree.slice(name.span)) == Bar::FromOperator {
            remarks.errors.add(Rule::Syntax, name.span, msg!("bar-over-operator"));
            name.refuse();
        }
    }

    pub(super) fn read_barred_setting(&self, setting: &mut Setting) {
        setting.barred = setting.value.is_none() && self.is_barred(setting.name);
    }
}
