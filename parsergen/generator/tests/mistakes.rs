//! People's mistakes in several languages: each gets one error, and the fix that its author would make.

use parsergen::{Grammar, Interpreter, Method, Notation, Table};
use parsergen_runtime::{Arena, ErrorKind, Source, SyntaxError, Trust};

/// Enough of C for the mistakes of a first course. Nothing in it has a description.
const C: &str = r#"
    %token IDENT /[a-z_][a-z0-9_]*/;
    %token INT_LIT /[0-9]+/;
    %token STR /"([^"\\\n]|\\.)*"/;
    %skip /\s+/;
    %left "&&";
    %left "==" "!=" "<=>";
    %left "<" "<=" ">" ">=";
    %left "+" "-";
    %left "*" "/";
    %recover Stmt;
    Program = functions:Function*;
    Function = "void" name:IDENT "(" ")" "{" body:Stmt* "}";
    Stmt =
      | "{" body:Stmt* "}"                                      => Block
      | "if" "(" test:Exprs ")" body:Stmt                       => If
      | "for" "(" a:Exprs ";" b:Exprs ";" c:Exprs ")" body:Stmt => For
      | Exprs ";"                                               => Do;
    Exprs = items:NonEmptyList<Assignment, ",">;
    Assignment = (target:IDENT "=")? value:Expr;
    Expr =
      | left:Expr op:BinOp right:Expr                    => Binary
      | callee:IDENT "(" args:List<Assignment, ","> ")"  => Call
      | "(" Exprs ")"                                    => Group
      | IDENT "++"                                       => Step
      | "~" IDENT                                        => Invert
      | "sizeof" IDENT                                   => Size
      | IDENT                                            => Name
      | INT_LIT                                          => Integer
      | STR                                              => String;
    %inline BinOp = "&&" => And | "==" => Eq | "!=" => Ne | "<=>" => Cmp | "<" => Lt | "<=" => Le | ">" => Gt | ">=" => Ge
      | "+" => Add | "-" => Sub | "*" => Mul | "/" => Div;
"#;

fn example(path: &str) -> Grammar {
    Grammar::read(format!("{}/../../examples/{path}.grammar", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn errors(table: &Table<'_>, text: &str) -> Vec<SyntaxError> {
    Interpreter::new(table, &Arena::new()).parse(text).unwrap().errors().to_vec()
}

fn only_error(table: &Table<'_>, text: &str) -> SyntaxError {
    let mut errors = errors(table, text);
    assert_eq!(errors.len(), 1, "{text}: {errors:#?}");
    errors.remove(0)
}

fn assert_mended(table: &Table<'_>, broken: &str, meant: &str) {
    let fixed = Source::new("text", broken).with_fixes(&only_error(table, broken).fix).unwrap();
    assert_eq!(String::from_utf8(fixed).unwrap(), meant);
}

fn in_function(line: &str) -> String {
    format!("void main() {{\n    a = 1;\n    {line}\n    f(a, 2);\n}}\n")
}

#[test]
fn c() {
    let grammar = Grammar::from_text(C, Notation::Native).unwrap();
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    for (broken, meant) in [
        ("if (i =< n) f();", "if (i <= n) f();"),
        ("if (j => n) f();", "if (j >= n) f();"),
        ("if (a !== b) f();", "if (a != b) f();"),
        (r#"printf("%d" b);"#, r#"printf("%d", b);"#),
        (r#"printf("%f", area area1);"#, r#"printf("%f", area, area1);"#),
        (r#"printf "hi";"#, r#"printf("hi");"#),
        ("for (i = 0, i < n, i++) f();", "for (i = 0; i < n; i++) f();"),
        ("for (i = 0, i < n; i++) f();", "for (i = 0; i < n; i++) f();"),
        ("if (a > 0) && (b > 0) f();", "if ((a > 0) && (b > 0)) f();"),
        ("if (a + b = n) f();", "if (a + b == n) f();"),
        ("d = 4ac;", "d = 4 * ac;"),
    ] {
        assert_mended(&table, &in_function(broken), &in_function(meant));
    }
    let error = |line| only_error(&table, &in_function(line));
    for (line, trust) in
        [("f()", Trust::Certain), ("d = 4ac;", Trust::Guess), ("f(a,);", Trust::Guess), ("x", Trust::Guess)]
    {
        assert_eq!(error(line).trust, trust, "{line}");
    }
    assert!(error("d = a + * b;").other_fix.is_some());
    assert_eq!(error("a = b + ;").message, "expected an expression, found `;`");
    assert_eq!(only_error(&table, "void 1() {}").message, "expected a name, found `1`");
    assert!(error("a = 1 if;").message.contains("an operator"));
}

#[test]
fn a_half_typed_line_is_one_error_and_no_certain_fix() {
    let grammar = Grammar::from_text(C, Notation::Native).unwrap();
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    for lines in ["if (a < \n        b = 2;\n    }", "if (a) {\n        f(b, ", "g(f(1\n        c = 3;\n    }"] {
        let text = in_function(lines) + &in_function("b = 1;");
        let error = only_error(&table, &text);
        assert_eq!(error.trust, Trust::Guess, "{text}");
        assert!(error.edits.iter().all(|edit| edit.span.end as usize <= in_function(lines).len()), "{error:#?}");
    }
}

#[test]
fn no_fix_is_trusted_in_the_lines_that_an_unfinished_one_takes_in() {
    let grammar = example("../lang-spec/tansy");
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    let text =
        "fn f() {\n    a();\n    let b = c -\n    if d {\n        e();\n        g();\n    }\n    h();\n    i();\n}\n";
    assert_eq!(only_error(&table, text).trust, Trust::Guess);
}

#[test]
fn lua() {
    let grammar = example("languages/lua");
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    for (broken, meant) in [
        ("if a != b then f() end", "if a ~= b then f() end"),
        ("if !done then f() end", "if not done then f() end"),
        ("x = a && b", "x = a and b"),
        ("if a thenlocal b = 1 end", "if a then local b = 1 end"),
        ("if a then\n  f()\nelse if b then\n  g()\nend\n", "if a then\n  f()\nelseif b then\n  g()\nend\n"),
        ("// note\nx = 1\n", "-- note\nx = 1\n"),
        ("for i = 1, 10\n  f(i)\nend", "for i = 1, 10 do\n  f(i)\nend"),
        ("local function f()\n  x = 1\n\ny = 2\n", "local function f()\n  x = 1\nend\n\ny = 2\n"),
    ] {
        assert_mended(&table, broken, meant);
    }
    assert_eq!(only_error(&table, "local function f()\n  x = 1\n\ny = 2\n").message, "unclosed `function`");
    let update = only_error(&table, "count += 1");
    assert_eq!((update.message.as_str(), update.fix), ("there is no `+=`", None));
    let page =
        "<!DOCTYPE html>\n<html>\n<head><title>Hi there</title></head>\n<body>\n<p>Some text.</p>\n</body>\n</html>\n";
    assert_eq!(only_error(&table, page).kind, ErrorKind::OtherLanguage);
}

#[test]
fn json() {
    let grammar = example("json/src/json");
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    for (broken, meant) in [
        ("[1, // note\n 2]", "[1, \n 2]"),
        (r#"{name: "a", size: 2}"#, r#"{"name": "a", "size": 2}"#),
        ("{'name': 'a', 'size': 2}", r#"{"name": "a", "size": 2}"#),
        (r#"["C:\Users\me"]"#, r#"["C:\\Users\\me"]"#),
        (r#"["he said "hi" to me"]"#, r#"["he said \"hi\" to me"]"#),
        ("[True]", "[true]"),
    ] {
        assert_mended(&table, broken, meant);
    }
}

#[test]
fn python() {
    let grammar = example("languages/python");
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    for (broken, meant) in [
        ("x = f(a, b\ny = 2\nz = 3\n", "x = f(a, b)\ny = 2\nz = 3\n"),
        ("print 'hello'\n", "print('hello')\n"),
        ("print('it's')\n", "print('it\\'s')\n"),
        ("def f(x)\n    return x\n", "def f(x):\n    return x\n"),
        ("if x = 1:\n    pass\n", "if x == 1:\n    pass\n"),
        ("x = 'a\"\n", "x = \"a\"\n"),
        ("\"\"\"doc\"\"\n", "\"\"\"doc\"\"\"\n"),
        ("x = ['a', d', 'c']\n", "x = ['a', 'd', 'c']\n"),
        ("d = {'a': 1, 'b' 2}\n", "d = {'a': 1, 'b': 2}\n"),
        ("f(a\n  b)\n", "f(a,\n  b)\n"),
        ("x = [1 2 3 4 5 6]\n", "x = [1, 2, 3, 4, 5, 6]\n"),
        ("print(\"a \\\"b\"\\\")\n", "print(\"a \\\"b\\\"\")\n"),
        ("x = 09\n", "x = 9\n"),
        ("y = 3x + 1\n", "y = 3 * x + 1\n"),
        ("if a:\n    b()\nelse x > 1:\n    c()\n", "if a:\n    b()\nelif x > 1:\n    c()\n"),
        ("if a:\nb\n", "if a:\n    b\n"),
        ("class A:\ndef f():\n    pass\nb\n", "class A:\n    def f():\n        pass\nb\n"),
        ("  a\n  if b:\n    c\nd\n", "a\nif b:\n  c\nd\n"),
        ("if a:\n    x\n  else:\n    y\n", "if a:\n    x\nelse:\n    y\n"),
        ("if a:\n    x\n   y\n    z\n", "if a:\n    x\n    y\n    z\n"),
        ("if a:\n     x\n    y\n    z\n", "if a:\n    x\n    y\n    z\n"),
        ("if a:\n    x\n\ty\n", "if a:\n    x\n    y\n"),
    ] {
        assert_mended(&table, broken, meant);
    }
    // `or` would parse, but `for` is no misspelling.
    assert_eq!(only_error(&table, "print(i) for i in x\n").trust, Trust::Guess);
}

#[test]
fn java() {
    let grammar = example("languages/java");
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    let in_method = |line| format!("class A {{\n  void f() {{\n    {line}\n  }}\n}}\n");
    for (broken, meant) in [
        ("x.forEach(a => g(a));", "x.forEach(a -> g(a));"),
        ("if (a => b) g();", "if (a >= b) g();"),
        ("String s = 'abc';", "String s = \"abc\";"),
    ] {
        assert_mended(&table, &in_method(broken), &in_method(meant));
    }
}

#[test]
fn toml() {
    let grammar = example("languages/toml");
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    assert_mended(&table, "name = hello\n", "name = \"hello\"\n");
    assert_mended(&table, "name = hello world\nb = 1\n", "name = \"hello world\"\nb = 1\n");
    assert_mended(&table, "a = tru\n", "a = true\n");
}

#[test]
fn go() {
    let grammar = example("languages/go");
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    assert_mended(&table, "package p\nfunc f() {\n\tif x\n\t{\n\t}\n}\n", "package p\nfunc f() {\n\tif x {\n\t}\n}\n");
    assert_mended(&table, "package p\nvar a = T{\n\t1,\n\t2\n}\n", "package p\nvar a = T{\n\t1,\n\t2,\n}\n");
    let in_function = |head| format!("package p\nfunc f() {{\n\tfor {head} {{\n\t}}\n}}\n");
    assert_mended(&table, &in_function("(i := 0; i < 3; i++)"), &in_function("i := 0; i < 3; i++"));
}

#[test]
fn the_front_of_a_longer_token_is_named_as_unfinished() {
    let grammar = r#"%token N /[a-z]+/; %skip / /; Compare = left:N "<=>" right:N;"#;
    let grammar = Grammar::from_text(grammar, Notation::Native).unwrap();
    let table = Table::new(&grammar, Method::Lalr).unwrap();
    assert_eq!(only_error(&table, "a <= b").message, "`<=` is only the start of `<=>`");
}
