fn main() {
    parsergen::Build::new("src/json.grammar").run();
}
