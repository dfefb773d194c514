//! The Rust names of a grammar's symbols and nodes, and the check that they can all be had.

use parsergen_runtime::Diagnostic;
use parsergen_runtime::plumbing::sort_by_key;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::case::{literal_name, snake, upper_camel};
use crate::error::{At, error};
use crate::grammar::{Draft, Empties};
use crate::shape::{Body, Field, Holds, Node, Type, Variant};
use crate::{Grammar, LexerRule, Location, NodeId, Nonterminal, Yield};

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// The keywords that `r#` cannot rescue.
fn is_reserved(name: &str) -> bool {
    matches!(name, "" | "_" | "self" | "Self" | "super" | "crate") || name.starts_with(|c: char| c.is_ascii_digit())
}

pub(super) fn identifier(name: &str) -> String {
    if KEYWORDS.split(' ').any(|keyword| keyword == name) { format!("r#{name}") } else { name.into() }
}

pub(super) fn field_name(field: &Field) -> String {
    identifier(&snake(&field.name))
}

/// The field of the parser that holds the values of a type.
pub(super) fn stack_name(grammar: &Grammar, ty: &Type) -> String {
    match ty {
        Type::Name => "names".into(),
        Type::Text => "texts".into(),
        Type::Node(node) => format!("{}_nodes", snake(&grammar[*node].name)),
        Type::Option(inner) => format!("{}_options", stack_name(grammar, inner)),
        Type::List(inner) => format!("{}_lists", stack_name(grammar, inner)),
        Type::Tuple(_) => {
            let holds_it =
                |each: &Nonterminal| matches!(&each.holds, Holds::Value(it) | Holds::Elements(it) if it == ty);
            format!("tuples_{}", grammar.nonterminals.iter().position(holds_it).expect("only a helper has a tuple"))
        }
    }
}

/// Whether a variant's fields are in a struct of their own.
pub(super) fn has_struct(variant: &Variant) -> bool {
    !variant.wraps && !variant.fields.is_empty()
}

/// Errors for the names that Rust would refuse, so that they show at the grammar's line.
pub(crate) fn check(draft: &Draft) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    let mut scopes: FxHashMap<(String, String), Location> = FxHashMap::default();
    let mut claim = |scope: &str, what: &str, name: String, at: Location| {
        if is_reserved(&name) || (what == "field" && name == "span") {
            let why = if name == "span" { "every node has a `span` already" } else { "Rust does not allow it" };
            faults.push(error("reserved-name", format!("`{name}` cannot be the name of a {what}")).at(at, why));
        } else if let Some(first) = scopes.insert((scope.into(), name.clone()), at) {
            let diagnostic = error("name-clash", format!("there would be two of the {what} `{name}`"));
            faults.push(diagnostic.at(at, "rename one").at(first, "the other"));
        }
    };
    for node in &draft.declared.nodes {
        claim("type", "type", node.name.clone(), node.location);
        claim("method", "visitor method", format!("enter_{}", snake(&node.name)), node.location);
        for field in node.fields(None) {
            claim(&format!("{}.", node.name), "field", snake(&field.name), node.location);
        }
        for variant in node.variants() {
            claim(&format!("{}::", node.name), "variant", variant.name.clone(), variant.location);
            if has_struct(variant) {
                claim("type", "type", format!("{}{}", node.name, variant.name), variant.location);
            }
            for field in &variant.fields {
                claim(&format!("{}.{}", node.name, variant.name), "field", snake(&field.name), variant.location);
            }
        }
    }
    let mut starts = draft.starts.clone();
    sort_by_key(&mut starts, |&it| it);
    starts.dedup();
    for start in starts.iter().map(|start| &draft.nonterminals[start.index()]) {
        for suffix in ["", "_with", "_tokens"] {
            claim("function", "function", format!("parse_{}{suffix}", snake(&start.name)), start.location);
        }
    }
    let finished = draft.declared.lexer.iter().flat_map(|lexer| lexer.rules());
    for (function, at) in finished.filter_map(|rule| Some((rule.finish.as_ref()?, rule.location))) {
        if is_reserved(function) || function == "tokenize" {
            faults.push(
                error("reserved-name", format!("`{function}` cannot be the name of your function")).at(at, "rename it"),
            );
        }
    }
    faults
}

pub(super) struct Names<'g> {
    grammar: &'g Grammar,
    /// The variants of `TokenKind`: the terminals, `Invalid`, and the comments.
    pub token_kinds: Vec<String>,
    /// The names that the tree's own types take.
    taken: FxHashSet<String>,
    pub empties: Empties,
}

impl<'g> Names<'g> {
    pub fn new(grammar: &'g Grammar) -> Names<'g> {
        let terminals = grammar.terminals.iter().skip(1).map(|terminal| match &terminal.literal {
            Some(text) if !terminal.name.starts_with(|c: char| c.is_ascii_uppercase()) => literal_name(text),
            _ if terminal.name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') => {
                upper_camel(&terminal.name)
            }
            _ => literal_name(&terminal.name),
        });
        let comments = Names::comments(grammar).map(|rule| upper_camel(&rule.name));
        let mut used = FxHashSet::from_iter(["EndOfInput".to_owned(), "Invalid".to_owned()]);
        let mut token_kinds = vec!["EndOfInput".to_owned()];
        for name in terminals.chain(comments) {
            let mut name = if is_reserved(&name) { format!("Token{name}") } else { name };
            while !used.insert(name.clone()) {
                name += "Token";
            }
            token_kinds.push(name);
        }
        token_kinds.insert(grammar.terminals.len(), "Invalid".into());

        let structs = |node: &'g Node| {
            node.variants().iter().filter(|each| has_struct(each)).map(|each| format!("{}{}", node.name, each.name))
        };
        let taken = grammar.declared.nodes.iter().flat_map(|node| structs(node).chain([node.name.clone()])).collect();
        Names { grammar, token_kinds, taken, empties: Empties::new(grammar) }
    }

    pub fn comments(grammar: &Grammar) -> impl Iterator<Item = &LexerRule> {
        grammar
            .lexer()
            .into_iter()
            .flat_map(|lexer| lexer.rules())
            .filter(|rule| matches!(rule.yields, Yield::Comment(_)))
    }

    /// Whether a node has the lifetime of the arena.
    fn borrows(&self, node: NodeId) -> bool {
        match &self.grammar[node].body {
            Body::Struct(fields) => self.any_borrows(fields),
            Body::Enum(variants) => {
                variants.iter().any(|each| has_struct(each) || each.fields.iter().any(|field| field.ty != Type::Name))
            }
        }
    }

    pub fn any_borrows(&self, fields: &[Field]) -> bool {
        fields.iter().any(|field| self.field_borrows(&field.ty))
    }

    fn field_borrows(&self, ty: &Type) -> bool {
        match ty {
            Type::Name => false,
            Type::Text | Type::List(_) => true,
            Type::Node(node) => self.is_struct(ty) || self.borrows(*node),
            Type::Option(inner) => self.field_borrows(inner),
            Type::Tuple(_) => unreachable!("no field is a tuple"),
        }
    }

    pub fn is_struct(&self, ty: &Type) -> bool {
        matches!(ty, Type::Node(node) if matches!(self.grammar[*node].body, Body::Struct(_)))
    }

    /// A type as it is on the stack or in a list. `prefix` is the path to the module `ast`.
    pub fn value_type(&self, ty: &Type, prefix: &str) -> String {
        match ty {
            Type::Name => "rt::Name".into(),
            Type::Text => "rt::Text<'a>".into(),
            Type::Node(node) => {
                format!("{prefix}{}{}", self.grammar[*node].name, if self.borrows(*node) { "<'a>" } else { "" })
            }
            Type::Tuple(parts) => {
                format!("({})", Vec::from_iter(parts.iter().map(|part| self.value_type(part, prefix))).join(", "))
            }
            Type::List(element) => format!("&'a [{}]", self.value_type(element, prefix)),
            Type::Option(inner) => {
                let option = if self.taken.contains("Option") { "::core::option::Option" } else { "Option" };
                format!("{option}<{}>", self.field_type(inner, prefix))
            }
        }
    }

    /// A type as it is in a field, where a struct is a reference so that nodes stay small and can recurse.
    pub fn field_type(&self, ty: &Type, prefix: &str) -> String {
        format!("{}{}", if self.is_struct(ty) { "&'a " } else { "" }, self.value_type(ty, prefix))
    }
}
