//! The `parsergen` command.

mod arguments;
mod check;
mod classify;
mod command_line;
mod console;
mod editing;
mod json;
mod new;
mod parse;
mod progress;
mod tables;
mod trace;
mod workbench;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::command_line::{Arguments, Command};
use crate::console::{Console, Outcome, Status};

/// It makes `check` about a tenth faster on a large grammar than the system's allocator does.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let Arguments { color, command } = Arguments::parse();
    let console = Console::new(color, command.wants_json());
    let status = run(&command, &console).unwrap_or_else(|failure| console.fail(&failure));
    ExitCode::from(status as u8)
}

fn run(command: &Command, console: &Console) -> Outcome {
    match command {
        Command::Check(arguments) => check::check(arguments, console),
        Command::Classify(arguments) => classify::run(arguments, console),
        Command::Tables(arguments) => tables::run(arguments, console),
        Command::Parse(arguments) => parse::run(arguments, console),
        Command::Test(arguments) => workbench::test::run(arguments, console),
        Command::Sentences(arguments) => workbench::sentences::run(arguments, console),
        Command::Convert(arguments) => workbench::convert::run(arguments, console),
        Command::Diff(arguments) => workbench::diff::run(arguments, console),
        Command::Fmt(arguments) => editing::fmt::run(arguments, console),
        Command::Generate(arguments) => check::generate(arguments, console),
        Command::Lsp(arguments) => editing::lsp::run(arguments),
        Command::Editor(arguments) => editing::plugin::run(arguments, console),
        Command::New(arguments) => new::run(arguments, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "parsergen", &mut script);
            console.print(script)?;
            Ok(Status::Fine)
        }
    }
}
