//! Parsing: from tokens to the steps that build a tree.
//!
//! The [`driver`] is the fast way. It builds as it goes and cannot go back. The [`Machine`] works on states alone: it
//! can go back, and can follow several readings at once. The driver borrows it where the table forks, and recovery runs
//! on it. Both get their tokens from the [`Reader`](crate::tokens::Reader).

mod branches;
mod checkpoint;
mod directed;
mod driver;
mod follow;
mod forest;
mod glr;
mod graph;
mod machine;
mod resumable;
mod shortcut;
mod stack;
mod steps;

pub(crate) use self::branches::branches;
pub use self::branches::{Branch, Ending};
pub(crate) use self::checkpoint::{Checkpoint, LOOK_BACK, Recent};
pub(crate) use self::directed::Directed;
pub use self::driver::Builder;
pub(crate) use self::driver::{Course, Tokens, drive, replay};
pub(crate) use self::forest::Forest;
pub(crate) use self::graph::{Graph, NodeId};
pub(crate) use self::machine::{Fed, Front, Machine};
pub use self::resumable::{Pause, Resumable};
pub(crate) use self::shortcut::Shortcut;
pub use self::stack::{Stack, Values};
pub use self::steps::{MOST_READINGS, Origin, Progress, Step, Tie};
