//! Recovery: a parse on states and token kinds alone, which mends the input as it goes.
//!
//! [`skim`] takes the correct text, and the [`pass`] an [`excerpt`] around each error, or all of a small text.
//!
//! Each error is a [`Scene`](scene::Scene), and goes through four stages with values between them:
//!
//! 1. [`propose`] gives the plans that parse furthest. Only it runs the parser.
//! 2. [`rank`] orders them by how likely they are.
//! 3. [`choose`] takes one, and decides what kind of mistake it was and how far to trust the plan.
//! 4. [`word`] makes the message and the fix.
//!
//! Every plan but a rule's gets the parse past the error, a rule cannot apply twice without progress, and every search has
//! a budget of steps. So the parse ends, in time linear in the input, and with the same result everywhere.

mod account;
mod choose;
mod error;
mod evidence;
mod excerpt;
mod journal;
mod log;
mod options;
mod outcome;
mod pass;
mod plan;
mod propose;
mod rank;
mod scene;
mod skim;
mod trials;
mod word;

pub use self::account::Account;
pub use self::error::{Edit, ErrorKind, Parsed, Strategy, SyntaxError, Trust};
pub use self::journal::Detour;
pub use self::options::{Input, Options, Recovery};
pub use self::outcome::Outcome;
pub(crate) use self::pass::whole;
pub use self::skim::parse;
pub(crate) use self::skim::{is_large, skim};
