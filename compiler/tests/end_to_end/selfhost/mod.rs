//! The compiler in Tansy: its bootstrap, and its agreement with the Rust compiler. `docs/bootstrap.md` has a summary.

mod agreement;
mod bootstrap;
mod compilers;
mod extending;
mod generated_programs;
mod generator;
mod standing_alone;
mod syntax_errors;
