//! The commands. The comments here are the text of `--help`.

use clap::{ColorChoice, Parser, Subcommand};

use crate::arguments::{Check, Classify, Format, Generate, New, Parse, ReportFormat, Tables};
use crate::editing::{fmt, lsp, plugin};
use crate::workbench::{convert, diff, sentences, test};

const AFTER_HELP: &str = "\
A grammar is a .grammar file, a Yacc or Bison file (.y, .yy), textbook rules (.bnf, .txt) or EBNF (.ebnf).
`-` is standard input.

Exit status: 0 if all is well; 1 if the input has errors, or conflicts beyond %expect; 2 for wrong usage or a file that
cannot be read.

Examples:
  parsergen check calc.grammar
  echo 'E -> E + E | id' | parsergen classify -
  parsergen tables calc.grammar -o calc.html
  parsergen parse calc.grammar --input '1 + 2' --trace";

/// Checks, explains, tabulates and interprets LR grammars
#[derive(Parser)]
#[command(name = "parsergen", version, after_help = AFTER_HELP)]
pub struct Arguments {
    /// When to colour messages
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    pub color: ColorChoice,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the mistakes and conflicts of a grammar, with examples and fixes
    Check(Check),
    /// Count the states and conflicts of each method
    Classify(Classify),
    /// Write out the rules, sets, states and table of a grammar, or a page to explore them in
    Tables(Tables),
    /// Parse an input with a grammar, without compiling it
    Parse(Parse),
    /// Hold sample files against their expected trees and messages, and score recovery on them
    Test(test::Arguments),
    /// Make texts that the parser takes, by chance or to use every alternative
    Sentences(sentences::Arguments),
    /// Write a Yacc, BNF or EBNF grammar in parsergen's own notation
    Convert(convert::Arguments),
    /// Find sentences that a changed grammar has lost, has gained, or groups differently
    Diff(diff::Arguments),
    /// Format files of a grammar's language, or grammar files, in place
    Fmt(fmt::Arguments),
    /// Write the Rust code that a build script would
    Generate(Generate),
    /// Run a language server for a grammar's language, or for grammar files, on standard input and output
    Lsp(lsp::Arguments),
    /// Write what VS Code, Neovim or Helix needs to edit a grammar's language, or grammar files
    Editor(plugin::Arguments),
    /// Make a small crate with a grammar of its own
    New(New),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn wants_json(&self) -> bool {
        match self {
            Command::Check(Check { format, .. })
            | Command::Classify(Classify { format, .. })
            | Command::Diff(diff::Arguments { format, .. })
            | Command::Parse(Parse { format, .. }) => *format == Format::Json,
            Command::Test(arguments) => arguments.format == Format::Json,
            Command::Sentences(arguments) => arguments.format == Format::Json,
            Command::Tables(tables) => tables.format == Some(ReportFormat::Json) && tables.output.is_none(),
            _ => false,
        }
    }
}
