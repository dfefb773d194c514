//! Generated parsers, for the tests beside this crate.

/// From `grammars/counted.grammar`.
pub mod counted {
    parsergen_runtime::include_parser!("counted");

    fn counted(opening: &str, rest: &str) -> Option<usize> {
        opening.trim_end_matches(':').parse().ok().filter(|&length| rest.is_char_boundary(length))
    }
}

/// From `grammars/empties.grammar`.
pub mod empties {
    parsergen_runtime::include_parser!("empties");
}

/// From `grammars/labels.grammar`.
pub mod labels {
    parsergen_runtime::include_parser!("labels");
}

/// From `grammars/large.grammar`.
pub mod large {
    parsergen_runtime::include_parser!("large");
}

/// From `grammars/lexing.grammar`.
pub mod lexing {
    parsergen_runtime::include_parser!("lexing");
}

/// From `examples/grammars/logic.grammar`.
pub mod logic {
    parsergen_runtime::include_parser!("logic");
}

/// From `grammars/merged.y`.
pub mod merged {
    parsergen_runtime::include_parser!("merged");
}

/// From `grammars/names.grammar`.
pub mod names {
    parsergen_runtime::include_parser!("names");
}

/// From `grammars/options.grammar`.
pub mod options {
    parsergen_runtime::include_parser!("options");
}

/// From `grammars/outline.grammar`.
pub mod outline {
    parsergen_runtime::include_parser!("outline");

    fn nested_comment(_: &str, rest: &str) -> Option<usize> {
        let mut depth = 1;
        let end = rest.as_bytes().windows(2).position(|pair| {
            depth += i32::from(pair == b"(*") - i32::from(pair == b"*)");
            depth == 0
        });
        end.map(|end| end + 2)
    }
}

/// From `grammars/query.grammar`.
pub mod query {
    parsergen_runtime::include_parser!("query");
}

/// From the grammars in `docs/recipes.md`.
pub mod recipes {
    include!(concat!(env!("OUT_DIR"), "/recipes.rs"));
}

/// From `grammars/shapes.grammar`.
pub mod shapes {
    parsergen_runtime::include_parser!("shapes");
}

/// From `lang-spec/tansy.grammar`.
pub mod tansy {
    parsergen_runtime::include_parser!("tansy");
}

/// Generated code gives no warning in a private module either, under the lints that strict crates turn on.
#[deny(unreachable_pub, unnameable_types, unused_results, unused_qualifications, unused_lifetimes, redundant_imports)]
#[deny(single_use_lifetimes, elided_lifetimes_in_paths, trivial_casts, trivial_numeric_casts, let_underscore_drop)]
#[deny(missing_debug_implementations, missing_copy_implementations, variant_size_differences)]
mod strict {
    mod empties {
        parsergen_runtime::include_parser!("empties");
    }

    mod labels {
        parsergen_runtime::include_parser!("labels");
    }

    mod merged {
        parsergen_runtime::include_parser!("merged");
    }

    mod shapes {
        parsergen_runtime::include_parser!("shapes");
    }
}

/// From `grammars/unicode.grammar`.
pub mod unicode {
    parsergen_runtime::include_parser!("unicode");
}
