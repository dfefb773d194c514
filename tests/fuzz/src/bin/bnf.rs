//! The reader of the textbook notation, and all that comes after it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzz::grammar(bytes, parsergen::Notation::Bnf));
