//! The JSON contestants.

mod handwritten;

crate::contestants::contestants!("json", parse_value, ValueParser, json_y);
