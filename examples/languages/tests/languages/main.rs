//! Each language on small samples, and, in the ignored tests that `.ci/languages` runs, on real code.

// A build of one language uses only some of what they share.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_imports, unused_macros))]

mod corpus;
mod language;
mod large;
mod one_line;

#[cfg(feature = "go")]
mod go;
#[cfg(feature = "java")]
mod java;
#[cfg(feature = "javascript")]
mod javascript;
#[cfg(feature = "lua")]
mod lua;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "toml")]
mod toml;
