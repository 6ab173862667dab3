//! Which variables have been read, so that a prover tries both values only of the inputs that matter.

use crate::front::chart::VarId;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A set that may hold too much: variables whose ids differ by 64 share a bit.
/// It is atomic only so that a simulator stays `Sync`, and is no part of the state that is compared.
#[derive(Default)]
pub(super) struct Reads(AtomicU64);

fn bit(id: VarId) -> u64 {
    1 << (usize::from(id) % 64)
}

impl Reads {
    #[inline]
    pub fn note(&self, id: VarId) {
        self.0.store(self.0.load(Relaxed) | bit(id), Relaxed);
    }

    pub fn may_hold(&self, id: VarId) -> bool {
        self.0.load(Relaxed) & bit(id) != 0
    }

    pub fn clear(&mut self) {
        *self = Reads::default();
    }
}

impl Clone for Reads {
    fn clone(&self) -> Reads {
        Reads::default()
    }
}

impl PartialEq for Reads {
    fn eq(&self, _: &Reads) -> bool {
        true
    }
}
