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

/// A clean debug build of a JSON parser. The peers get logos and bumpalo, but no interner and no diagnostics.
pub fn builds() -> Value {
    const LEXER: &str = "logos = \"0.16\"\nbumpalo = \"3\"\n";

    let root = Path::new(ROOT).canonicalize().unwrap();
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap();
    let toolkit =
        |name: &str, folder: &str| format!("{name} = {{ path = {:?} }}\n", root.join("parsergen").join(folder));
    let lalrpop = |options: &str| {
        let manifest = format!(
            "{LEXER}lalrpop-util = {{ version = \"0.23\"{options} }}\n[build-dependencies]\nlalrpop = {{ version = \"0.23\"{options} }}"
        );
        (manifest, "lalrpop::process_src().unwrap();", "json.lalrpop", read("tests/bench/peers/json.lalrpop"), "")
    };
    let crates = [
        ("logos_and_bumpalo", (LEXER.to_owned(), "", "empty", String::new(), "")),
        (
            "parsergen",
            (
                format!(
                    "{}[build-dependencies]\n{}",
                    toolkit("parsergen-runtime", "runtime"),
                    toolkit("parsergen", "generator")
                ),
                "parsergen::Build::new(\"src/json.grammar\").run();",
                "json.grammar",
                read("examples/json/src/json.grammar"),
                "parsergen_runtime::include_parser!(\"json\");",
            ),
        ),
        ("lalrpop", lalrpop("")),
        ("lalrpop_without_default_features", lalrpop(", default-features = false")),
    ];
    let times = crates.map(|(name, (dependencies, build, file, grammar, library))| {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("src")).unwrap();
        let manifest = format!("[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependencies}");
        for (path, text) in [
            ("Cargo.toml", &*manifest),
            ("build.rs", &format!("fn main() {{ {build} }}")),
            (&format!("src/{file}"), &grammar),
            ("src/lib.rs", library),
        ] {
            fs::write(folder.path().join(path), text).unwrap();
        }
        cpu_time("cargo fetch", folder.path(), &[]);
        (name.into(), cpu_time("cargo build --offline --target-dir target", folder.path(), &[]).into())
    });
    Map::from_iter(times).into()
}
