//! The command line: its commands, exit statuses, files and streams.

use std::fs;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Folder, Outcome, run};

const HELLO: &str = "fn main() {\n\tprintln(\"héllo\");\n}\n";
const MISSPELT: &str = "fn main() {\n    let total = 1;\n    println(\"é\" + totl);\n}\n";

#[test]
fn help_version_and_completions() {
    let folder = Folder::new();
    insta::assert_snapshot!(folder.run("--help").stdout);
    assert_eq!(folder.run("--version"), Outcome::success(concat!("tansy ", env!("CARGO_PKG_VERSION"), "\n")));
    assert!(folder.run("completions bash").stdout.contains("--emit"));
    folder.run("frobnicate").assert_refusal(2, "unrecognized subcommand");
}

#[test]
fn tokens_and_trees() {
    let source = "#!/usr/bin/env tansy\nconst S: string = \"é\" + str(-1.5); // Not a token.\n";
    let folder = Folder::with("a.tansy", source);
    let shown = ["tokens a.tansy", "ast a.tansy"].map(|line| format!("--- tansy {line}\n{}", folder.run(line).stdout));
    insta::assert_snapshot!(format!("{source}\n{}", shown.join("\n")));

    let answer: Value = serde_json::from_str(&folder.run("ast a.tansy --format json").stdout).unwrap();
    assert_eq!((&answer["tree"]["kind"], &answer["diagnostics"]), (&json!("Program"), &json!([])));
    Folder::with("a.tansy", "let @ = 1;").run("tokens a.tansy").assert_refusal(1, "a.tansy:1:5");
}

#[test]
fn json_is_one_object_on_standard_output() {
    let folder = Folder::with("a.tansy", MISSPELT);
    let outcome = folder.run("check a.tansy --format json");
    let edit = json!({"line": 3, "column": 19, "end_line": 3, "end_column": 23, "text": "total"});
    let expected = json!({"diagnostics": [{
        "severity": "error", "code": "unknown-name", "message": "unknown name `totl`",
        "file": "a.tansy", "line": 3, "column": 19, "notes": [], "helps": [],
        "fixes": [{"message": "did you mean `total`?", "certain": false, "edits": [edit]}],
    }]});
    assert_eq!(outcome, Outcome { status: Some(1), stdout: format!("{expected}\n"), stderr: String::new() });

    folder.write("a.tansy", HELLO);
    assert_eq!(folder.run("check a.tansy --format json"), Outcome::success("{\"diagnostics\":[]}\n"));
    assert!(folder.run("check absent.tansy --format json").stdout.contains("there is no such file"));
}

#[test]
fn colour_is_off_unless_on_a_terminal_or_asked_for() {
    let folder = Folder::with("a.tansy", MISSPELT);
    assert!(!folder.run("check a.tansy").stderr.contains('\x1b'));
    assert!(folder.run("check a.tansy --color always").stderr.contains('\x1b'));
}

#[test]
fn a_program_with_errors_is_not_built_or_run() {
    let folder = Folder::with("a.tansy", MISSPELT);
    for line in ["run a.tansy", "build a.tansy", "build a.tansy --emit c"] {
        folder.run(line).assert_refusal(1, "unknown name `totl`");
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_warning_does_not_stop_a_program() {
    let folder = Folder::with("a.tansy", "fn main() { match 1 { _ => { exit(7); } 1 => {} } }");
    folder.run("run a.tansy").assert_refusal(7, "warning[unreachable-arm]");
}

#[test]
fn build_makes_an_executable_or_one_c_file() {
    let folder = Folder::with("source/hello.tansy", HELLO);
    assert_eq!(folder.run("build source/hello.tansy"), Outcome::success(""));
    assert_eq!(run(&mut folder.command(folder.path("hello"))), Outcome::success("héllo\n"));

    assert_eq!(folder.run("build source/hello.tansy --emit c"), Outcome::success(""));
    assert_eq!(folder.run("build source/hello.tansy --emit c -o -").stdout, folder.read("hello.c"));
    assert_eq!(run(folder.command("cc").args(["hello.c", "-lm"])), Outcome::success(""));
    assert_eq!(run(&mut folder.command(folder.path("a.out"))), Outcome::success("héllo\n"));

    folder.run("build source/hello.tansy -o absent/hello").assert_refusal(2, "cannot write `absent/hello`");
}

#[test]
fn build_never_replaces_a_source_file() {
    let folder = Folder::with("script", "import \"part.tansy\"; fn main() {}");
    folder.write("part.tansy", "");
    folder.run("build script").assert_refusal(2, "would replace a source file");
    folder.run("build script --emit c -o ./part.tansy").assert_refusal(2, "would replace a source file");
}

#[test]
fn a_dash_is_standard_input() {
    let folder = Folder::with("a.tansy", HELLO);
    assert_eq!(run(folder.tansy(["run", "-"]).stdin(folder.stdin("a.tansy"))), Outcome::success("héllo\n"));
    folder.write("a.tansy", MISSPELT);
    run(folder.tansy(["check", "-"]).stdin(folder.stdin("a.tansy"))).assert_refusal(1, "<stdin>:3:19");
}

#[test]
fn files_as_people_save_them_give_the_same_c() {
    let c_of = |bytes: &[u8]| Folder::with("a.tansy", bytes).run("build a.tansy --emit c -o -");
    let clean = c_of(HELLO.as_bytes());
    let utf16: Vec<u8> = format!("\u{FEFF}{HELLO}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(c_of(&utf16), clean);
    for text in [&format!("\u{FEFF}{HELLO}"), &HELLO.replace('\n', "\r\n"), &HELLO.replace('\n', "\r"), HELLO.trim()] {
        assert_eq!(c_of(text.as_bytes()), clean, "{text:?}");
    }
    let windows = c_of(&HELLO.chars().map(|character| character as u8).collect::<Vec<u8>>());
    assert_eq!(windows.stdout, clean.stdout);
    windows.assert_refusal(0, "Windows-1252");
}

#[test]
fn a_path_stays_text_in_c() {
    let path = "é ??/ */ %s/\"a\\b\".tansy";
    let outcome = run(&mut Folder::with(path, "fn main() { panic(\"!\"); }").tansy(["run", path]));
    outcome.assert_refusal(101, &format!("{path}:1: error: !\n"));
}

#[test]
fn a_file_that_cannot_be_read_is_named_with_the_cause() {
    let folder = Folder::with("folder/binary.tansy", b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0");
    folder.run("run absent.tansy").assert_refusal(2, "cannot read `absent.tansy`: there is no such file");
    folder.run("check folder").assert_refusal(2, "it is a folder");
    folder.run("ast folder/binary.tansy").assert_refusal(2, "binary file");
    folder.write("a.tansy", "import \"folder/binary.tansy\"; fn main() {}");
    folder.run("check a.tansy").assert_refusal(1, "binary file");
}

#[test]
fn a_missing_c_compiler_gets_advice() {
    let folder = Folder::with("a.tansy", HELLO);
    let outcome = run(folder.tansy(["run", "a.tansy"]).env("CC", "no-such-compiler"));
    outcome.assert_refusal(2, "`no-such-compiler`: it is not installed");
    outcome.assert_refusal(2, "install gcc");
}

#[test]
fn an_unchanged_program_is_compiled_once() {
    let folder = Folder::with("a.tansy", "import \"part.tansy\"; fn main() { print(part.N); }");
    folder.write("logging-cc", "echo compiled >> log; exec cc \"$@\"");
    let run_with = |value: &str| {
        folder.write("part.tansy", format!("const N: int = {value};"));
        assert_eq!(run(folder.tansy(["run", "a.tansy"]).env("CC", "sh logging-cc")), Outcome::success(value));
        folder.read("log").lines().count()
    };
    assert_eq!(["1", "1", "2", "1"].map(run_with), [1, 1, 2, 2]);
}

#[test]
fn runs_at_the_same_time_do_not_collide() {
    let folder = Folder::with("a.tansy", HELLO);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(folder.run("run a.tansy"), Outcome::success("héllo\n")));
        }
    });
    let entries: Vec<_> =
        fs::read_dir(folder.path("cache")).unwrap().map(|entry| entry.unwrap().metadata().unwrap()).collect();
    assert!(matches!(&entries[..], [only] if only.permissions().mode() & 0o100 != 0), "{entries:?}");
}

#[test]
fn a_program_runs_where_no_cache_can_be_made() {
    let folder = Folder::with("a.tansy", "fn main() { eprint(\"ran\"); exit(3); }");
    folder.write("cache", "a file in the way");
    folder.run("run a.tansy").assert_refusal(3, "ran");
}

#[test]
fn a_program_runs_where_the_cache_cannot_run_it() {
    let folder = Folder::with("a.tansy", HELLO);
    folder.run("run a.tansy");
    let cached = fs::read_dir(folder.path("cache")).unwrap().next().unwrap().unwrap().path();
    fs::set_permissions(cached, fs::Permissions::from_mode(0o600)).unwrap();
    assert_eq!(folder.run("run a.tansy"), Outcome::success("héllo\n"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let endless = format!("fn main() {{ while true {{ {} }} }}", "println(1);".repeat(20));
    let folder = Folder::with("endless.tansy", endless);
    folder.write("long.tansy", HELLO.repeat(5_000));
    for arguments in [["run", "endless.tansy"], ["tokens", "long.tansy"], ["ast", "long.tansy"]] {
        let mut child = folder.tansy(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(
            output.stderr.is_empty() && matches!(output.status.code(), Some(0) | None),
            "{arguments:?}: {output:?}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let folder = Folder::with("a.tansy", HELLO);
    for (command, status) in [("run", 101), ("tokens", 2)] {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        run(folder.tansy([command, "a.tansy"]).stdout(full)).assert_refusal(status, "cannot write to standard output");
    }
}
