//! Checks a JSON file, and prints its tree: `cargo run -p json-example -- FILE`.

use std::io::{self, Write};
use std::process::ExitCode;

use parsergen_runtime::{Arena, Names, Source, Sources, dump};

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).unwrap_or("-".into());
    let read = if path == "-" { io::read_to_string(io::stdin()) } else { std::fs::read_to_string(&path) };
    // `Source::read` would take any encoding, but JSON must be UTF-8.
    let text = match read {
        Ok(text) => text,
        Err(error) => {
            eprintln!("error: cannot read `{}`: {error}", path.display());
            return ExitCode::from(if error.kind() == io::ErrorKind::InvalidData { 1 } else { 2 });
        }
    };
    let mut sources = Sources::new();
    let file = sources.add(Source::new(path.to_string_lossy(), text.strip_prefix('\u{FEFF}').unwrap_or(&text)));
    let (arena, mut names) = (Arena::new(), Names::new());
    let parsed = json_example::parse_value(sources[file].text(), &arena, &mut names);
    for error in &parsed.errors {
        error.to_diagnostic(file).eprint(&sources);
    }
    // A closed pipe is no error.
    let _ = io::stdout().write_all(dump(&parsed.tree, &names).as_bytes());
    ExitCode::from(u8::from(!parsed.errors.is_empty()))
}
