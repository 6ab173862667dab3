//! The debugger: a run of the simulator that can be paused, stepped and rewound, and what its page shows.
//!
//! Invariant: the page holds no rule of evolution. It sends commands and draws the answers.

mod export;
mod journal;
mod plant;
mod reload;
mod session;
mod view;
mod why;

pub(crate) use export::{inputs_csv, test_block};
pub(crate) use journal::Script;
pub(crate) use session::{Command, Session};
pub(crate) use view::{Known, Outline, View};

/// One page with nothing to load. Only the script that carries `nonce` may run.
pub(crate) fn page(nonce: &str) -> String {
    let script = [
        include_str!("page/timing.js"),
        include_str!("page/panels.js"),
        include_str!("page/plant.js"),
        include_str!("page/main.js"),
    ]
    .concat();
    include_str!("page/index.html")
        .replace("<style></style>", &format!("<style>\n{}</style>", include_str!("page/page.css")))
        .replace("<script></script>", &format!("<script nonce=\"{nonce}\">\n{script}</script>"))
}
