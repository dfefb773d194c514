//! `cargo bench -p tansy`: compiled programs against the same in C, and the speed of `tansy check`.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};
use std::time::Instant;

const TANSY: &str = env!("CARGO_BIN_EXE_tansy");
const CRATE: &str = env!("CARGO_MANIFEST_DIR");
const RUNS: usize = 7;

/// 50 lines. Each copy gets its own number for `#`, and `balance` is where an error goes.
const UNIT: &str = r#"
struct Account# { owner: string, balance: int, history: [int] }

enum Event# {
    Deposit(int),
    Rename(string),
    Close,
}

const LIMIT#: int = 1000 + #;

// Applies the events in order, and says how many were refused.
fn apply#(account: Account#, events: [Event#]) -> int {
    var refused = 0;
    for event in events {
        match event {
            Event#.Deposit(amount) if amount > LIMIT# => { refused += 1; }
            Event#.Deposit(amount) => {
                account.balance += amount;
                account.history.push(amount);
            }
            Event#.Rename(name) => { account.owner = name.trim() + " (renamed)"; }
            Event#.Close => { break; }
        }
    }
    return refused;
}

fn largest#(values: [int]) -> int? {
    var best: int? = none;
    for index in 0..values.len() {
        if best.is_none() || values[index] > best.unwrap() {
            best = some(values[index]);
        }
    }
    return best;
}

fn report#(names: [string]) {
    let totals: [string: int] = [:];
    for name in names {
        let account = Account#(owner: name, balance: 0, history: []);
        let refused = apply#(account, [Event#.Deposit(name.len() * 3 - 1), Event#.Close]);
        totals[name] = account.balance + largest#(account.history).unwrap_or(0);
        if refused > 0 && !(name == "root") {
            println(name + ": " + str(float(refused) / 2.0));
        }
    }
}

"#;

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    for (name, argument) in [("n_body", "5000000"), ("sieve", "50000000"), ("queens", "12")] {
        compare_with_c(folder.path(), name, argument);
    }
    time_check(folder.path(), "correct", UNIT, 0);
    time_check(folder.path(), "an error every 50 lines", &UNIT.replace("= account.balance", "= acount#.balance"), 1);
}

fn compare_with_c(folder: &Path, name: &str, argument: &str) {
    let (from_tansy, from_c) = (folder.join(name), folder.join(format!("{name}_c")));
    let (source, c_source) =
        (format!("{CRATE}/../examples/programs/{name}.tansy"), format!("{CRATE}/benches/c/{name}.c"));
    run(Command::new(TANSY).args(["build", &source, "-o"]).arg(&from_tansy), 0);
    run(Command::new("cc").args(["-O2", &c_source, "-lm", "-o"]).arg(&from_c), 0);

    let mut commands = [from_tansy, from_c].map(Command::new);
    let [tansy_output, c_output] = commands.each_mut().map(|command| run(command.arg(argument), 0).stdout);
    assert_eq!(tansy_output, c_output, "the two versions of {name} disagree");
    let [tansy, c] = median_seconds(commands, 0);
    println!("{name} {argument}: Tansy {tansy:.3} s, C {c:.3} s, {:.2} times", tansy / c);
}

fn time_check(folder: &Path, title: &str, unit: &str, status: i32) {
    const LINES: [usize; 2] = [100_000, 1_000_000];

    let commands = LINES.map(|lines| {
        let path = folder.join(format!("lines_{lines}.tansy"));
        let copies = (0..lines / unit.lines().count()).map(|number| unit.replace('#', &number.to_string()));
        fs::write(&path, copies.collect::<String>() + "fn main() {}\n").expect("room for the file");
        let mut command = Command::new(TANSY);
        command.arg("check").arg(path);
        command
    });
    let [small, large] = median_seconds(commands, status);
    let rate = LINES[1] as f64 / large;
    println!("check, {title}: {small:.3} s and {large:.3} s for {LINES:?} lines, {rate:.0} lines a second");
}

/// The runs are interleaved, so that a busy moment slows both alike.
fn median_seconds(mut commands: [Command; 2], status: i32) -> [f64; 2] {
    let mut times = [[0.0; RUNS]; 2];
    for round in 0..RUNS {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let start = Instant::now();
            run(command, status);
            times[round] = start.elapsed().as_secs_f64();
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[RUNS / 2]
    })
}

fn run(command: &mut Command, status: i32) -> Output {
    let output = command.output().expect("the command starts");
    assert_eq!(output.status.code(), Some(status), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}
