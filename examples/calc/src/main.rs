//! A calculator: `cargo run -p calc-example -- '2 * (3 + 4)'`.

use std::process::ExitCode;

use calc::ast::{Expr, Operator};
use parsergen_runtime::{Arena, Names, Source, Sources};

mod calc {
    parsergen_runtime::include_parser!("calc");
}

fn evaluate(expr: Expr) -> f64 {
    match expr {
        Expr::Number(number) => number.text.parse().unwrap_or(f64::NAN),
        Expr::Negate(negate) => -evaluate(negate.operand),
        Expr::Binary(binary) => match binary.op {
            Operator::Add(_) => evaluate(binary.lhs) + evaluate(binary.rhs),
            Operator::Subtract(_) => evaluate(binary.lhs) - evaluate(binary.rhs),
            Operator::Multiply(_) => evaluate(binary.lhs) * evaluate(binary.rhs),
            Operator::Divide(_) => evaluate(binary.lhs) / evaluate(binary.rhs),
        },
    }
}

fn main() -> ExitCode {
    let mut sources = Sources::new();
    let file = sources.add(Source::new("input", std::env::args().skip(1).collect::<Vec<_>>().join(" ")));
    let arena = Arena::new();
    match calc::parse_expr(sources[file].text(), &arena, &mut Names::new()).into_result() {
        Ok(expr) => println!("{}", evaluate(expr)),
        Err(errors) => {
            errors.iter().for_each(|error| error.to_diagnostic(file).eprint(&sources));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn operators_bind_as_usual() {
    let arena = Arena::new();
    let parsed = calc::parse_expr("10 - 4 - -2 * (1 + 0.5)", &arena, &mut Names::new());
    assert_eq!(evaluate(parsed.into_result().unwrap()), 9.0);
}
