//! The arguments of the commands on tables, some of which others share. The comments here are their `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use parsergen::{Method, TableOptions};

#[derive(Args)]
pub struct GrammarFile {
    /// The grammar
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,
    /// Its notation, if neither its name nor its text tells
    #[arg(long, display_order = 90)]
    pub notation: Option<Notation>,
    /// Refuse an automaton with more states than this [default: 50000]
    #[arg(long, value_name = "N", display_order = 91)]
    pub max_states: Option<usize>,
}

#[derive(Args)]
pub struct TableSource {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// How to make the table [default: the grammar's own, or lalr]
    #[arg(long, value_parser = method_parser(), ignore_case = true)]
    pub method: Option<Method>,
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()))
        .try_map(|name| name.to_lowercase().parse())
}

impl GrammarFile {
    pub fn options(&self) -> TableOptions {
        self.max_states.into_iter().fold(TableOptions::new(), TableOptions::max_states)
    }
}

impl TableSource {
    pub fn options(&self) -> TableOptions {
        self.method.into_iter().fold(self.grammar.options(), TableOptions::method)
    }
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub table: TableSource,
    /// List the conflicts without looking for examples and fixes
    #[arg(long)]
    pub no_examples: bool,
    /// Apply the fixes for conflicts that lose no sentence, to the file itself
    #[arg(long, conflicts_with = "no_examples")]
    pub fix: bool,
    /// The form of the answer
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Classify {
    #[command(flatten)]
    pub grammar: GrammarFile,
    /// The form of the answer
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Tables {
    #[command(flatten)]
    pub table: TableSource,
    /// The form of the report [default: what the extension of FILE says, or text]
    #[arg(long)]
    pub format: Option<ReportFormat>,
    /// Only these sections, in text, markdown, csv or latex [default: all, but for csv the table]
    #[arg(long = "part", value_name = "PART", value_delimiter = ',')]
    pub parts: Vec<ReportPart>,
    /// In html, replay the parse of this file too, with its forks and its recovery. May be given several times
    #[arg(long = "sample", value_name = "FILE")]
    pub samples: Vec<PathBuf>,
    /// The same for an input that is given here
    #[arg(long = "input", value_name = "TEXT", allow_hyphen_values = true)]
    pub inputs: Vec<String>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub table: TableSource,
    /// The input: source text, or terminal names if the grammar has no token patterns. Several are checked, with no trees
    #[arg(required_unless_present = "input", value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The input itself, in place of a file
    #[arg(long, value_name = "TEXT", conflicts_with = "files", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// Try every conflict both ways, count the readings, and show the first few
    #[arg(long)]
    pub glr: bool,
    /// Show the stack, the remaining input and the action of each step
    #[arg(long)]
    pub trace: bool,
    /// What to do at an error
    #[arg(long, default_value = "full")]
    pub recovery: Recovery,
    /// The start symbol, if the grammar has several
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// Read the input as terminal names, even though the grammar has patterns
    #[arg(long)]
    pub terminals: bool,
    /// Stop after mending this many errors [default: 100]
    #[arg(long, value_name = "N")]
    pub max_errors: Option<usize>,
    /// The form of the answer
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub table: TableSource,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct New {
    /// The folder to make. Its name is the crate's
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Where the crate gets parsergen from [default: where this program came from]
    #[arg(long, value_name = "PATH_OR_GIT_URL")]
    pub toolkit: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Text,
    Markdown,
    Csv,
    Latex,
    Dot,
    Json,
    Html,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ReportPart {
    Rules,
    Sets,
    States,
    Table,
    Conflicts,
    Precedence,
    Merges,
    Sizes,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Notation {
    Native,
    Yacc,
    Bnf,
    Ebnf,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Recovery {
    Full,
    Panic,
    None,
}
