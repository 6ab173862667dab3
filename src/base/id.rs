//! Typed indexes, so that the compiler refuses a step's number in the table of variables.

pub(crate) use typed_index_collections::{TiSlice, TiVec, ti_vec};

/// Declares index types for [`TiVec`]: `ids! { pub(crate) struct StepId; }`
macro_rules! ids {
    ($($(#[$attribute:meta])* $visibility:vis struct $name:ident;)*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        $visibility struct $name(usize);

        impl From<usize> for $name {
            fn from(index: usize) -> $name {
                $name(index)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> usize {
                id.0
            }
        }
    )*};
}
pub(crate) use ids;

/// The ids from `range.start` up to `range.end`.
pub(crate) fn each<Id: From<usize> + Into<usize>>(
    range: std::ops::Range<Id>,
) -> impl DoubleEndedIterator<Item = Id> + Clone {
    (range.start.into()..range.end.into()).map(Id::from)
}
