fn main() {
    parsergen::Build::new("src/calc.grammar").run();
}
