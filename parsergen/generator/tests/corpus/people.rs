//! How well recovery does on people's mistakes. With `--nocapture` this prints the figures of docs/recovery.md.

use std::fs;

use fastrand::Rng;
use parsergen::{Grammar, Interpreter, Method, Table};
use parsergen_runtime::{Arena, Source, SyntaxError, Trust};
use serde_json::Value;

use crate::corpus;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// The errors of a text, and the texts of its tokens.
fn parse(table: &Table<'_>, text: &str) -> (Vec<SyntaxError>, Vec<String>) {
    let arena = Arena::new();
    let interpreter = Interpreter::new(table, &arena);
    let parse = interpreter.parse(text).unwrap();
    (parse.errors().to_vec(), parse.tokens().map(|(_, span)| text[span.range()].to_owned()).collect())
}

fn percent(count: usize, all: usize) -> f64 {
    100.0 * count as f64 / all as f64
}

#[test]
#[ignore = "needs the corpus"]
fn recovery_mostly_gives_what_students_meant() {
    let grammar = Grammar::read(corpus("mistakes/c.grammar")).unwrap();
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    let (mut all, mut one, mut restored, mut certain, mut right) = (0, 0, 0, 0, 0);
    for line in fs::read_to_string(corpus("mistakes/c.jsonl")).unwrap().lines() {
        let pair: Value = serde_json::from_str(line).unwrap();
        let [broken, meant] = ["broken", "fixed"].map(|key| pair[key].as_str().unwrap());
        let (errors, _) = parse(&table, broken);
        let fixed = Source::new("text", broken).with_fixes(errors.iter().flat_map(|error| &error.fix));
        let fixed = fixed.map_or(broken.into(), |bytes| String::from_utf8(bytes).unwrap());
        let is_restored = parse(&table, &fixed).1 == parse(&table, meant).1;
        let is_certain = errors.iter().all(|error| error.fix.as_ref().is_some_and(|fix| fix.certain));
        all += 1;
        one += usize::from(errors.len() == 1);
        restored += usize::from(is_restored);
        certain += usize::from(is_certain);
        right += usize::from(is_certain && is_restored);
    }
    let figures = [percent(one, all), percent(restored, all), percent(certain, all), percent(right, certain)];
    println!("{all} programs in C: one message, restored, certain, right: {figures:.1?}");
    assert!(figures.iter().zip([98.0, 75.0, 45.0, 96.0]).all(|(&figure, least)| figure >= least));
}

#[test]
#[ignore = "slow without --release"]
fn recovery_keeps_a_half_typed_line_in_its_function() {
    let grammar = Grammar::read(format!("{ROOT}/lang-spec/tansy.grammar")).unwrap();
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    let folders = ["examples/programs", "compiler/selfhost/check", "compiler/selfhost/emit"];
    let paths = folders.iter().flat_map(|folder| fs::read_dir(format!("{ROOT}/{folder}")).unwrap());
    let mut paths: Vec<_> = paths.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "tansy"));
    paths.sort();
    let texts: Vec<String> = paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect();

    let (mut rng, mut all, mut one, mut contained, mut harmful) = (Rng::with_seed(1), 0, 0, 0, 0);
    while all < 1000 {
        let Some((text, cut, function)) = half_typed(&table, &texts[rng.usize(..texts.len())], &mut rng) else {
            continue;
        };
        let (errors, _) = parse(&table, &text);
        let line = text[..cut].rfind('\n').unwrap()..=cut;
        let trusted = errors.iter().filter(|error| error.trust > Trust::Guess).flat_map(|error| &error.fix);
        let mut edits = errors.iter().flat_map(|error| &error.edits);
        all += usize::from(!errors.is_empty());
        one += usize::from(errors.len() == 1);
        contained += usize::from(
            !errors.is_empty()
                && edits.all(|edit| {
                    function.contains(&(edit.span.start as usize)) && function.contains(&(edit.span.end as usize))
                }),
        );
        // A closer that goes on a line of its own changes no line.
        let mut changes = trusted.flat_map(|fix| &fix.replacements).filter(|it| !it.text.starts_with('\n'));
        let is_harmful = changes.any(|it| !line.contains(&(it.span.start as usize)));
        if is_harmful {
            println!("{:?}:\n{}", errors[0].fix, &text[function.clone()]);
        }
        harmful += usize::from(is_harmful);
    }
    let (one, contained) = (percent(one, all), percent(contained, all));
    println!(
        "{all} half-typed files: one error {one:.1}%, all edits in the function {contained:.1}%, {harmful} harmful"
    );
    assert!(one >= 95.0 && contained >= 99.0 && harmful == 0);
}

/// Cuts the rest of a line, and up to two more, from some token of a function's body. Gives the place of the cut, and
/// what is left of the function.
fn half_typed(
    table: &Table<'_>,
    text: &str,
    rng: &mut Rng,
) -> Option<(String, usize, std::ops::RangeInclusive<usize>)> {
    let arena = Arena::new();
    let interpreter = Interpreter::new(table, &arena);
    let starts: Vec<usize> = interpreter.parse(text).unwrap().tokens().map(|(_, span)| span.start as usize).collect();
    let cut = starts[rng.usize(..starts.len())];
    let (start, end) = (text[..cut].rfind("\nfn ")?, cut + text[cut..].find("\n}\n")?);
    let (_, body) = text[start..cut].split_once("{\n")?;
    let line_ends: Vec<usize> = text[cut..=end].match_indices('\n').take(3).map(|(at, _)| cut + at).collect();
    let resume = line_ends[rng.usize(..line_ends.len())];
    let is_inside =
        body.lines().all(|line| line.is_empty() || line.starts_with(' ')) && !body.is_empty() && !body.ends_with('\n');
    is_inside.then(|| ([&text[..cut], &text[resume..]].concat(), cut, start..=end + 2 - (resume - cut)))
}
