//! Targets: `NAME`, `"if"`, `Stmt`, `Stmt.If`, `Stmt.If."then"`, `Stmt.Let.name`, `Expr.Call.callee.Name`.

use std::ops::Range;

use parsergen_runtime::plumbing::sort_by_key;
use parsergen_runtime::{FileId, Text, nearest_name};

use super::super::rules::Rules;
use super::super::tokens::Tokens;
use super::super::{ast, unquote};
use super::{Checked, listed};
use crate::case::upper_camel;
use crate::error::{At, error};
use crate::grammar::{Kinds, Test};
use crate::shape::{Field, Node, Type};
use crate::{Location, NodeId, Terminal};

pub(super) struct Resolver<'r> {
    pub file: FileId,
    pub rules: &'r Rules<'r>,
    pub tokens: &'r Tokens<'r>,
    pub terminals: &'r [Terminal],
    pub nodes: &'r [Node],
    pub kinds: &'r Kinds<'r>,
}

/// What the steps so far name.
#[derive(Default)]
struct Reached {
    /// The nodes, each perhaps only one variant. None for a token.
    forms: Vec<(NodeId, Option<usize>)>,
    is_list: bool,
}

impl Resolver<'_> {
    /// The tests of a target, and whether it can only be a token.
    pub fn resolve(&self, steps: &[ast::Step<'_>]) -> Checked<(Vec<Test>, bool)> {
        let (mut tests, mut reached) = (Vec::<Test>::new(), Reached::default());
        for &step in steps {
            reached = match step {
                ast::Step::Number(number) => return Err(self.unknown(number, "a number names nothing".into(), &[])),
                ast::Step::Literal(string) if tests.is_empty() || !reached.forms.is_empty() => {
                    let unknown = || self.unknown(string, format!("no rule has the literal {}", string.text), &[]);
                    let kind = self.tokens.existing_literal(&unquote(string)).ok_or_else(unknown)?.0;
                    tests.push(test(kind..kind + 1, None));
                    Reached::default()
                }
                ast::Step::Name(name) if tests.is_empty() => self.first(name, &mut tests)?,
                ast::Step::Name(name) | ast::Step::Literal(name) => self.further(name, reached, &mut tests)?,
            };
        }
        Ok((tests, reached.forms.is_empty()))
    }

    fn first(&self, name: Text<'_>, tests: &mut Vec<Test>) -> Checked<Reached> {
        let comment = self.kinds.comments.iter().position(|rule| rule.name == name.text);
        let comment = comment.map(|index| (self.terminals.len() + 1 + index) as u32);
        if let Some(kind) = self.tokens.named(name.text).map(|terminal| terminal.0).or(comment) {
            tests.push(test(kind..kind + 1, None));
            return Ok(Reached::default());
        }
        let rule = self.rules.named(name.text).map(|rule| &self.rules.all[rule]);
        let wanted = if rule.is_some() { upper_camel(name.text) } else { name.text.into() };
        if let Some(node) = self.nodes.iter().position(|node| node.name == wanted).map(NodeId::new) {
            tests.push(test(self.kinds.of(node, None), None));
            return Ok(Reached { forms: vec![(node, None)], is_list: false });
        }
        if let Some(rule) = rule {
            let mut diagnostic = self.unknown(name, format!("the tree has no node `{}`", name.text), &[]);
            diagnostic.helps.push(match rule.written_type {
                Some(ty) => format!("this rule builds a `{ty}`, so name that or one of its variants"),
                None => "this rule only passes values on, so name the field that holds them".into(),
            });
            return Err(diagnostic);
        }
        let tokens = self.terminals.iter().map(|it| &it.name).chain(self.kinds.comments.iter().map(|it| &it.name));
        let known = self.nodes.iter().map(|node| &node.name).chain(tokens).map(String::as_str);
        let nearest = Vec::from_iter(nearest_name(name.text, known));
        Err(self.unknown(name, format!("there is no node or token `{}`", name.text), &nearest))
    }

    /// A variant, a field, a token, or an end of a list.
    fn further(&self, name: Text<'_>, reached: Reached, tests: &mut Vec<Test>) -> Checked<Reached> {
        let last = tests.len() - 1;
        let enums = reached.forms.iter().filter(|(_, variant)| variant.is_none());
        let variants: Vec<_> = enums
            .flat_map(|&(node, _)| (0..).zip(self.nodes[node.index()].variants()).map(move |it| (node, it)))
            .collect();
        if let Some(&(node, (index, _))) = variants.iter().find(|(_, (_, variant))| variant.name == name.text) {
            tests[last].kinds = self.kinds.of(node, Some(index));
            return Ok(Reached { forms: vec![(node, Some(index))], ..reached });
        }
        let own = reached.forms.iter().flat_map(|&(node, variant)| self.nodes[node.index()].fields(variant));
        let fields: Vec<&Field> = own.chain(variants.iter().flat_map(|(_, (_, variant))| &variant.fields)).collect();
        if fields.iter().any(|field| field.name == name.text) {
            tests.push(test(self.kinds.all(), Some(name.text.into())));
            let mut next = Reached::default();
            fields.iter().filter(|field| field.name == name.text).for_each(|field| next.add(&field.ty));
            return Ok(next);
        }
        if reached.is_list && ["first", "last"].contains(&name.text) {
            (tests[last].is_first, tests[last].is_last) = (name.text == "first", name.text == "last");
            return Ok(Reached { is_list: false, ..reached });
        }
        if let Some(terminal) = self.tokens.named(name.text).filter(|_| !reached.forms.is_empty()) {
            tests.push(test(terminal.0..terminal.0 + 1, None));
            return Ok(Reached::default());
        }
        let Some(&(node, variant)) = reached.forms.first() else {
            return Err(self.unknown(name, format!("a token has no `{}`", name.text), &[]));
        };
        let mut known: Vec<&str> = match variants.is_empty() || name.text.starts_with(char::is_lowercase) {
            true => fields.iter().map(|field| field.name.as_str()).collect(),
            false => variants.iter().map(|(_, (_, variant))| variant.name.as_str()).collect(),
        };
        sort_by_key(&mut known, |&it| it);
        known.dedup();
        let known = nearest_name(name.text, known.iter().copied()).map_or(known, |nearest| vec![nearest]);
        let node = &self.nodes[node.index()];
        let owner = variant.map_or(node.name.clone(), |it| format!("{}.{}", node.name, node.variants()[it].name));
        let what = if variants.is_empty() { "field" } else { "variant or field" };
        Err(self.unknown(name, format!("`{owner}` has no {what} `{}`", name.text), &known))
    }

    fn unknown(&self, name: Text<'_>, message: String, choices: &[&str]) -> Box<parsergen_runtime::Diagnostic> {
        let mut diagnostic = error("unknown-target", message).at(Location::new(self.file, name.span), "named here");
        diagnostic.helps.extend((!choices.is_empty()).then(|| format!("did you mean {}?", listed(choices))));
        diagnostic.into()
    }
}

impl Reached {
    fn add(&mut self, ty: &Type) {
        match ty {
            Type::Node(node) if !self.forms.contains(&(*node, None)) => self.forms.push((*node, None)),
            Type::Option(inner) => self.add(inner),
            Type::List(inner) => {
                self.is_list = true;
                self.add(inner);
            }
            _ => {}
        }
    }
}

fn test(kinds: Range<u32>, field: Option<String>) -> Test {
    Test { kinds, field, is_first: false, is_last: false }
}
