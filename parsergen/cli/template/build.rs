fn main() {
    parsergen::Build::new("src/language.grammar").run();
}
