//! Generates a parser for each grammar.

use parsergen::{Build, Method};

fn main() {
    for name in ["shapes", "names", "lexing", "query", "outline", "logic", "tansy", "large"] {
        Build::new(format!("grammars/{name}.grammar")).run();
    }
    Build::new("grammars/merged.y").method(Method::Ielr).run();
}
