fn main() {
    parsergen::Build::new("../../lang-spec/tansy.grammar").run();
}
