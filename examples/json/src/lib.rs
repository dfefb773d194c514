//! JSON, as RFC 8259 defines it.
//!
//! ```
//! use json_example::{ast::Value, parse_value};
//! use parsergen_runtime::{Arena, Names};
//!
//! let arena = Arena::new();
//! let parsed = parse_value(r#"{"a": [1, 2]}"#, &arena, &mut Names::new());
//! let Ok(Value::Object(object)) = parsed.into_result() else { panic!() };
//! assert_eq!(object.members[0].key.text, r#""a""#);
//! ```

parsergen_runtime::include_parser!("json");
