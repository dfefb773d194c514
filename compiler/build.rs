//! Makes Tansy's parser.

fn main() {
    // A link to lang-spec/tansy.grammar. `cargo package` copies the file that it points at.
    parsergen::Build::new("tansy.grammar").run();
}
