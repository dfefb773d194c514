//! Lua 5.4, against `luac -p` on Penlight.

use std::path::Path;
use std::process::Command;

use crate::corpus::{self, File};
use crate::language::{Language, language};
use crate::large;

static LUA: Language = language!(lua, parse_block_with);

const GOOD: &[&str] = &[
    "#!/bin/lua\nreturn;",
    "a = b (c)() f 'x' {y} [[z]] :m() (g).h = -2 ^ -3 .. #t // 1",
    "x = {1, [2] = 3; y = 4,} --[==[ ]] \n ]==] --[= line\n y = [=[ ]] ]=]",
    "f(--[[ a comment ]] 1) --[[\n]] g() --",
    "x = 0x.8p-1 + 0xe+1 + 3. + .5e3 .. '\\255\\z  \n \\u{7FFFFFFF}\\\n\\25\\2a\\0010'",
    "local a <const>, b <close> = ... local const, close = a.const, b:close()",
    "for i = 1, 2, 3 do if i then break elseif j then goto next else end ::next:: ; end",
    "for k, v in pairs(t) do repeat local n until n end while not x do end",
    "function a.b:c(x, ...) return ... end local function f(...) end",
];

const BAD: &[&str] = &[
    "x = 1..2",
    "x = 1y = 2",
    "x = '\\256'",
    "x = '\\u{80000000}'",
    "x = '\\q'",
    "x = 'a\nb'",
    "x = [==[ ]]",
    "--[[ x",
    "f() = 1",
    "(a) = 1",
    "a.b",
    "a:b = 1",
    "'a':len()",
    "f(1,)",
    "function f(..., a) end",
    "return 1 x = 2",
    "local a <final>",
    "local end",
];

#[test]
fn corners_of_the_language() {
    LUA.assert_verdicts(GOOD, BAD);
}

#[test]
fn mistakes_in_a_large_text() {
    let piece = "function f(a, b)\n  if a[1] then -- c\n    return { x = \"y\", g([[z]], 2) }\n  end\nend\n";
    large::assert_excerpts_serve(&LUA, &large::repeated("#!lua\n", piece));
}

#[test]
fn the_engines_agree() {
    LUA.assert_engines_agree(GOOD);
}

#[test]
fn trees_and_errors() {
    insta::assert_snapshot!(LUA.show(&["local a <const> = -b ^ 2 .. c:d [=[e]=]", "if a = 1 then f(a b) end"]));
}

fn luac_takes(text: &str) -> bool {
    luac_error(text).is_none()
}

fn luac_error(text: &str) -> Option<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let luac = Command::new("luac5.4").arg("-p").arg(file.path()).output().expect("install Debian's lua5.4");
    (!luac.status.success()).then(|| String::from_utf8_lossy(&luac.stderr).into())
}

fn penlight() -> Vec<File> {
    let mut files = corpus::files(Path::new("/usr/share/lua/5.4/pl"), "lua", &[]);
    files.retain(|file| luac_takes(&file.text));
    assert!(files.len() > 30, "install Debian's lua-penlight");
    files
}

#[test]
#[ignore = "needs luac: run .ci/languages"]
fn luac_agrees_on_the_corners() {
    GOOD.iter().for_each(|text| assert!(luac_takes(text), "{text}"));
    BAD.iter().for_each(|text| assert!(!luac_takes(text), "{text}"));
}

#[test]
#[ignore = "needs luac and Penlight: run .ci/languages"]
fn penlight_parses() {
    corpus::assert_all_parse(&LUA, &penlight());
}

#[test]
#[ignore = "needs luac and Penlight: run .ci/languages"]
fn penlight_less_one_token_gets_the_verdict_of_luac() {
    let mutants = corpus::less_one_token(&LUA, &penlight(), 50);
    let verdicts: Vec<bool> = mutants.iter().map(|mutant| luac_takes(&mutant.text)).collect();
    corpus::assert_same_verdicts(&LUA, &mutants, &verdicts, 98);
}

#[test]
#[ignore = "needs luac: run .ci/languages"]
fn luac_finds_no_fault_of_syntax_in_sentences() {
    // The rules about scopes, which `examples/lua` checks on the tree.
    const BEYOND_SYNTAX: [&str; 6] =
        ["no visible label", "break outside", "outside a vararg", "already defined", "to-be-closed", "const variable"];

    let sentences = corpus::sentences(&LUA, 1000);
    let is_sound = |text| luac_error(text).is_none_or(|error| BEYOND_SYNTAX.iter().any(|rule| error.contains(rule)));
    let verdicts: Vec<bool> = sentences.iter().map(|sentence| is_sound(&sentence.text)).collect();
    corpus::assert_same_verdicts(&LUA, &sentences, &verdicts, 99);
}
