//! Tansy and the example languages. The first byte of an input chooses one.

use std::path::Path;
use std::sync::OnceLock;

use parsergen::{Grammar, Interpreter, Method, Sentences, Table};
use parsergen_editor::Language;
use parsergen_runtime::plumbing::{Blocks, Progress, Resumable};
use parsergen_runtime::{Arena, Syntax};

/// Each language, with the start of a text and a piece that is repeated to fill several chunks.
const TEXTS: [[&str; 3]; 7] = [
    ["go", "package p\n", "func f(a T) {\n\tx := `a\nb` /* c */\n\treturn g[T](x)\n}\n"],
    ["java", "", "class A<T> { L<L<T>> f() { g((a) b, (a) -> b >> 1, \"c\"); } } /* d */\n"],
    ["javascript", "", "a = b\n/c/g\nf((a, b) => `x${/y/}`) /* d */\n++c\n"],
    ["lua", "#!lua\n", "do local s = [=[\n]] ]=] --[[ a\n]] f(s, 1.5) -- b\nend\n"],
    ["python", "", "if a:\n  match (b,\n c):\n    case d: '''e\n'''\n # f\n  match(f'{g}')\n"],
    ["tansy", "", "fn f(a: [int]) {\n    g(\"b\\(a.0.1)\"); /* c */\n}\n"],
    ["toml", "", "[t]\n1.2 = [1.2, {a = 1}, # a\n  '''b\nc''']\n"],
];

pub struct Chosen {
    pub name: &'static str,
    table: &'static Table<'static>,
    syntax: Syntax<'static>,
    pub language: Language<'static>,
    /// A correct text that fills several chunks of a lossless tree.
    pub text: String,
}

impl Chosen {
    /// This is far quicker than asking a tree, which would mend the text.
    pub fn accepts(&self, text: &str) -> bool {
        let Syntax { tables, lexer, schema } = self.syntax;
        let (mut parser, mut steps) =
            (Resumable::new(tables, schema.start, text, lexer, Blocks::default()), Vec::new());
        let mut progress = std::iter::repeat_with(|| parser.advance(&mut steps));
        progress.find(|&it| it != Progress::Paused) == Some(Progress::Accepted)
    }
}

pub fn choose(byte: u8) -> &'static Chosen {
    static ALL: [OnceLock<Chosen>; TEXTS.len()] = [const { OnceLock::new() }; TEXTS.len()];
    let index = usize::from(byte) % TEXTS.len();
    ALL[index].get_or_init(|| {
        let [name, head, piece] = TEXTS[index];
        let folder = if name == "tansy" { "lang-spec" } else { "examples/languages" };
        let grammar = Grammar::read(format!("{}/../../{folder}/{name}.grammar", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let table = &*Box::leak(Box::new(Table::new(Box::leak(Box::new(grammar)), Method::Lalr).unwrap()));
        let syntax = Interpreter::new(table, Box::leak(Box::new(Arena::new()))).syntax().unwrap();
        Chosen { name, table, syntax, language: Language::new(syntax), text: head.to_owned() + &piece.repeat(12) }
    })
}

/// Starts the corpus, whose folder is the first argument, with sentences of each language.
pub fn write_seeds() {
    let Some(folder) = std::env::args().nth(1).filter(|path| Path::new(path).is_dir()) else { return };
    for byte in 0..TEXTS.len() as u8 {
        let (chosen, arena) = (choose(byte), Arena::new());
        let mut sentences = Sentences::new(chosen.table, &arena);
        let texts = std::iter::repeat_with(|| sentences.random().unwrap().text).take(60);
        for (index, text) in texts.chain([TEXTS[usize::from(byte)][1..].concat()]).enumerate() {
            std::fs::write(format!("{folder}/seed-{byte}-{index}"), [&[byte], text.as_bytes()].concat()).unwrap();
        }
    }
}
