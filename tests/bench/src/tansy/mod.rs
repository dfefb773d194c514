//! The Tansy contestants.

mod handwritten;

crate::contestants::contestants!("tansy", parse_program, ProgramParser, tansy_y);
