//! Checks Lua files, as `luac -p` does: `cargo run -p lua-example -- FILE…`.

use std::process::ExitCode;

use parsergen_runtime::{Source, Sources};

fn main() -> ExitCode {
    let mut status = 0;
    for path in std::env::args_os().skip(1) {
        let mut sources = Sources::new();
        match Source::read(path).map(|source| sources.add(source)) {
            Ok(file) => {
                for error in lua_example::check(sources[file].text(), file) {
                    error.eprint(&sources);
                    status = status.max(1);
                }
            }
            Err(error) => {
                eprintln!("error: {error}");
                status = 2;
            }
        }
    }
    ExitCode::from(status)
}
