fn main() {
    parsergen::Build::new("src/lua.grammar").run();
}
