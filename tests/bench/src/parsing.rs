//! Parse times.

use std::hint::black_box;
use std::time::Instant;

use parsergen_runtime::{Arena, Names, dump};
use serde_json::{Map, Value};

use crate::median;
use crate::workloads::Workload;

/// Panics unless every contestant builds the same tree.
pub fn assert_agreement(workload: &Workload) {
    let mut dumps = workload.language.parsers.iter().map(|(name, parse)| {
        let (arena, mut names) = (Arena::new(), Names::new());
        let tree = parse(&workload.text, &arena, &mut names);
        (name, dump(tree, &names))
    });
    let (first, expected) = dumps.next().unwrap();
    for (name, found) in dumps {
        let difference = expected.lines().zip(found.lines()).find(|(left, right)| left != right);
        assert!(expected == found, "{name} and {first} differ on {}: {difference:?}", workload.name);
    }
}

/// One run, in seconds. The arena is reused so that the kernel's page faults do not hide the differences.
pub fn run(workload: &Workload, contestant: &str, arena: &mut Arena) -> f64 {
    arena.reset();
    let (parser, mut names) = (workload.language.parsers.iter().find(|(name, _)| *name == contestant), Names::new());
    let started = Instant::now();
    match parser {
        Some((_, parse)) => _ = black_box(parse(black_box(&workload.text), arena, &mut names)),
        None => _ = black_box((workload.language.lexer)(black_box(&workload.text))),
    }
    started.elapsed().as_secs_f64()
}

/// The median of each contestant, whose runs are interleaved.
pub fn measure(workload: &Workload, rounds: usize) -> Value {
    let contestants: Vec<&str> = ["lexer"].into_iter().chain(workload.language.parsers.map(|(name, _)| name)).collect();
    let (mut arena, mut times) = (Arena::with_capacity(128 << 20), vec![Vec::new(); contestants.len()]);
    let (mut order, mut rng): (Vec<usize>, _) = ((0..contestants.len()).collect(), fastrand::Rng::with_seed(1));
    for _ in 0..rounds {
        // Whoever follows a contestant that empties the caches must not always be the same.
        rng.shuffle(&mut order);
        order.iter().for_each(|&index| times[index].push(run(workload, contestants[index], &mut arena)));
    }
    contestants
        .into_iter()
        .zip(times)
        .map(|(name, times)| (name.into(), median(times).into()))
        .collect::<Map<_, _>>()
        .into()
}

pub fn print(all: &Map<String, Value>) {
    let seconds = |times: &Value, name: &str| times[name].as_f64().unwrap();
    println!(
        "{:16}{}{:>16}",
        "parse time",
        all.keys().map(|name| format!("{name:>20}")).collect::<String>(),
        "geometric mean"
    );
    for name in all.values().take(1).flat_map(|times| times.as_object().unwrap().keys()) {
        let ratio = |times: &Value| seconds(times, name) / seconds(times, "handwritten");
        let cells: String = all
            .values()
            .map(|times| format!("{:>10.1} ms {:>5.2}×", 1000.0 * seconds(times, name), ratio(times)))
            .collect();
        println!("{name:16}{cells}{:>15.2}×", all.values().map(ratio).product::<f64>().powf(1.0 / all.len() as f64));
    }
    let shares =
        all.values().map(|times| format!("{:>19.2}×", seconds(times, "parsergen") / seconds(times, "lalrpop")));
    println!("{:16}{}", "against lalrpop", shares.collect::<String>());
}
