//! The cost of the generator itself: against Bison on a large grammar, and in a user's first build.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Map, Value};

use crate::{ROOT, median};

/// The CPU time of a shell command and its children, in seconds.
fn cpu_time(command: &str, folder: &Path, arguments: &[&Path]) -> f64 {
    let script = format!("TIMEFORMAT='%3U %3S'; time {{ {command} >/dev/null; }}");
    let output =
        Command::new("bash").current_dir(folder).args(["-c", &script, "bash"]).args(arguments).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command}: {printed}");
    printed.lines().last().unwrap().split(' ').map(|seconds| seconds.parse::<f64>().unwrap()).sum()
}

pub fn generator(grammar: &Path) -> Value {
    let (root, grammar) = (Path::new(ROOT), grammar.canonicalize().expect("the grammar exists"));
    cpu_time(
        "cargo build -p parsergen-cli --target-dir target; cargo build -p parsergen-cli --target-dir target --release",
        root,
        &[],
    );
    let commands = [
        ("parsergen", "target/release/parsergen check \"$1\""),
        ("bison", "bison -Wnone -fsyntax-only \"$1\""),
        ("parsergen_ielr", "target/release/parsergen check --method ielr \"$1\""),
        ("bison_ielr", "bison -Wnone -fsyntax-only -Flr.type=ielr \"$1\""),
        ("parsergen_unoptimised", "target/debug/parsergen check \"$1\""),
        ("parsergen_unoptimised_ielr", "target/debug/parsergen check --method ielr \"$1\""),
    ];
    let rounds: Vec<_> = (0..7).map(|_| commands.map(|(_, command)| cpu_time(command, root, &[&grammar]))).collect();
    let medians = commands
        .iter()
        .enumerate()
        .map(|(index, &(name, _))| (name.into(), median(rounds.iter().map(|round| round[index]).collect()).into()));
    medians.collect::<Map<_, _>>().into()
}

/// A clean debug build of a JSON parser. LALRPOP's gets logos and bumpalo, but no interner and no diagnostics.
///
/// Cargo builds a dependency incrementally only if it has a path, which costs more, so that is measured on its own.
pub fn builds() -> Value {
    const LEXER: &str = "logos = \"0.16\"\nbumpalo = \"3\"\n";
    const OWN_BUILD: &str = "parsergen::Build::new(\"src/json.grammar\").run();";
    const OWN_LIBRARY: &str = "parsergen_runtime::include_parser!(\"json\");";

    let root = Path::new(ROOT).canonicalize().unwrap();
    let toolkit =
        |name: &str, folder: &str| format!("{name} = {{ path = {:?} }}\n", root.join("parsergen").join(folder));
    let own = format!(
        "{}[build-dependencies]\n{}",
        toolkit("parsergen-runtime", "runtime"),
        toolkit("parsergen", "generator")
    );
    let peer = format!("{LEXER}lalrpop-util = \"0.23\"\n[build-dependencies]\nlalrpop = \"0.23\"");
    let crates = [
        ("logos_and_bumpalo", LEXER, "", "", 0),
        ("parsergen", &own, OWN_BUILD, OWN_LIBRARY, 0),
        ("parsergen_by_path", &own, OWN_BUILD, OWN_LIBRARY, 1),
        ("lalrpop", &peer, "lalrpop::process_src().unwrap();", include_str!("../peers/first_build.rs"), 0),
    ];
    let times = crates.map(|(name, dependencies, build, library, incremental)| {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("src")).unwrap();
        for (path, text) in [
            ("Cargo.toml", &*format!("[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependencies}")),
            ("build.rs", &format!("fn main() {{ {build} }}")),
            ("src/json.grammar", include_str!("../../../examples/json/src/json.grammar")),
            ("src/json.lalrpop", include_str!("../peers/first_build.lalrpop")),
            ("src/lib.rs", library),
        ] {
            fs::write(folder.path().join(path), text).unwrap();
        }
        cpu_time("cargo fetch", folder.path(), &[]);
        let command = format!("CARGO_INCREMENTAL={incremental} cargo build --offline --target-dir target");
        (name.into(), cpu_time(&command, folder.path(), &[]).into())
    });
    Map::from_iter(times).into()
}
