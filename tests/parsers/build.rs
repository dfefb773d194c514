//! Generates a parser for each grammar.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use parsergen::{Build, Method};

const RECIPES: &str = "../../docs/recipes.md";

fn main() {
    for name in
        ["shapes", "names", "lexing", "query", "outline", "counted", "large", "labels", "empties", "options", "unicode"]
    {
        Build::new(format!("grammars/{name}.grammar")).for_editors().run();
    }
    Build::new("../../examples/grammars/logic.grammar").for_editors().run();
    Build::new("../../lang-spec/tansy.grammar").for_editors().run();
    Build::new("grammars/merged.y").method(Method::Ielr).run();
    build_recipes();
}

/// Makes a module for each grammar in the page of recipes, and a macro that calls another for each.
fn build_recipes() {
    println!("cargo::rerun-if-changed={RECIPES}");
    let (page, out) =
        (fs::read_to_string(RECIPES).unwrap().replace("\r\n", "\n"), PathBuf::from(env::var("OUT_DIR").unwrap()));
    let (mut modules, mut calls) = (String::new(), String::new());
    for block in page.split("```grammar\n").skip(1).map(|rest| rest.split_once("```").unwrap().0) {
        let name = block.strip_prefix("// ").unwrap().split_once('.').unwrap().0;
        let start = block.lines().find(|line| line.starts_with(char::is_uppercase)).unwrap().split_once(' ').unwrap().0;
        let path = out.join(format!("{name}.grammar"));
        // Writing it every time would make every build stale.
        if fs::read_to_string(&path).ok().as_deref() != Some(block) {
            fs::write(&path, block).unwrap();
        }
        Build::new(path).for_editors().run();
        writeln!(modules, "/// A recipe.\npub mod {name} {{ parsergen_runtime::include_parser!({name:?}); }}").unwrap();
        writeln!(calls, "$each!({name}, parse_{}_with);", start.to_lowercase()).unwrap();
    }
    let each = format!(
        "/// Calls a macro with each recipe and its function.\n#[macro_export]\nmacro_rules! each_recipe {{ ($each:ident) => {{ {calls} }} }}"
    );
    fs::write(out.join("recipes.rs"), modules + &each).unwrap();
}
