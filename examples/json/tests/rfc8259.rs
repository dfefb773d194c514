//! What the RFC accepts and refuses.

use parsergen_runtime::{Arena, Names};

fn is_json(text: &str) -> bool {
    json_example::parse_value(text, &Arena::new(), &mut Names::new()).errors.is_empty()
}

#[test]
fn accepts() {
    let numbers = ["0", "-0", "10", "-1.5", "1e5", "1E+05", "0.0e-0", "123456789012345678901234567890"];
    let strings = [r#""""#, r#""\"\\\/\b\f\n\r\t""#, r#""\u00e9\uD834\uDD1E\uDEAD""#, "\"é🦀\u{7F}\u{2028}\""];
    let others = ["true", "false", " \t\r\nnull\n", "[]", "{}", "[[], {}]", r#"{"": 0, "": [1, "a"]}"#];
    for text in [&numbers[..], &strings, &others].concat() {
        assert!(is_json(text), "{text}");
    }
}

#[test]
fn refuses() {
    let numbers = ["01", "-01", "+1", "-", "1.", ".5", "1e", "1e+", "0x1", "1_000", "NaN", "Infinity", "- 1", "１"];
    let strings = ["\"", "'a'", r#""\x41""#, r#""\u12""#, r#""\U0041""#, r#""\'""#, "\"\t\"", "\"\n\"", "\"\0\""];
    let structure = ["", " ", "[", "]", "[1,]", "[,1]", "[1 2]", "{1: 2}", "{a: 1}", r#"{"a"}"#, r#"{"a": 1,}"#, "1 2"];
    let others = ["True", "nul", "nullx", "[1] // no", "/* no */ 1", "\u{A0}1", "\x0c1", "[1]\0"];
    for text in [&numbers[..], &strings, &structure, &others].concat() {
        assert!(!is_json(text), "{text}");
    }
}
